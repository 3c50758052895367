//! Builds range tables from iterators.

use morphishash_construct::choose;
use morphishash_construct::ranges::{Rows, Span, ToRange};
use morphishash_construct::values::{ToValue, Values};

use crate::blob::Blob;
use crate::build_script;
use crate::builder::Builder;
use crate::error::Error;

impl Builder {
    /// Builds a blob for [`morphishash::Ranges`], from ranges in any order.
    ///
    /// Where one range lies inside another, the inner one wins. Neighbours that have equal values are merged.
    ///
    /// ```
    /// use std::net::IpAddr;
    ///
    /// use morphishash::{Prefix, Ranges};
    ///
    /// let (all, lan): (Prefix, Prefix) = ("0.0.0.0/0".parse()?, "10.1.0.0/16".parse()?);
    /// let blob = morphishash_builder::Builder::new().ranges([(all, "wan"), (lan, "lan")])?;
    ///
    /// let routes: Ranges<IpAddr, &str> = Ranges::open(blob.as_bytes())?;
    /// assert_eq!(routes.get([10, 1, 2, 3].into()), Some("lan"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a range is empty or repeats, or two ranges partly overlap. [`OnDuplicate::Merge`](crate::OnDuplicate::Merge) allows
    /// repeats and overlaps whose values are equal. It is also an error if the blob is over a limit, or if the builder
    /// has an option that applies only to hashed keys, such as a check.
    pub fn ranges<R: ToRange, V: ToValue>(&self, entries: impl IntoIterator<Item = (R, V)>) -> Result<Blob, Error> {
        let (spans, values) = Values::split(entries.into_iter().map(|(range, value)| (range.span(), value)))?;
        Ok(self.range_table(&Rows::of::<R::Key>(&spans, Some(&values)))?)
    }

    /// Builds a blob for a [`morphishash::RangeSet`], from ranges in any order.
    ///
    /// ```
    /// let blob = morphishash_builder::Builder::new().range_set(['a'..='f', '0'..='9'])?;
    ///
    /// let digits = morphishash::RangeSet::<char>::open(blob.as_bytes())?;
    /// assert!(digits.contains('c') && !digits.contains('g'));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`ranges`](Self::ranges).
    pub fn range_set<R: ToRange>(&self, ranges: impl IntoIterator<Item = R>) -> Result<Blob, Error> {
        let spans: Vec<Span> = ranges.into_iter().map(|range| range.span()).collect();
        Ok(self.range_table(&Rows::of::<R::Key>(&spans, None))?)
    }

    /// This is not generic, so that the build is compiled into this crate and gets this crate's optimisation level.
    pub(crate) fn range_table(&self, rows: &Rows<'_>) -> Result<Blob, morphishash_construct::Error> {
        build_script::warn_if_slow(rows.spans.len());
        choose::ranges(&self.options, rows).map(Blob)
    }
}
