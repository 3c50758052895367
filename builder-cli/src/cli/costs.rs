//! The size that a table would have with another layout, check or compression, or with what a goal chooses.
//!
//! The rows are read back and built again with each choice. That gives exact sizes if it reproduces the table itself.
//! It does not if the table is so large that only a sample is built, if it does not store its keys, or if it was built
//! with an effort that it does not record. The sizes are then estimated from how each part changes in the trial builds.

use std::collections::BTreeMap;

use morphishash::raw::{CHECKSUM_BYTES, EXACT, Header, LayoutKind, SectionHeader, Subject, UNCHECKED};
use morphishash_construct::{Blob, Check, Choice, Goal, Layout, Options};

use super::kinds::{Opened, Sample, Sampler};
use super::stored::{Stored, is_index};
use super::table_flags::LAYOUTS;
use crate::emit::Description;
use crate::error::Error;
use crate::schema::{ColumnType, KeyType, ValueType};

/// The most rows of a trial build, which keeps `inspect` quick for a table of any size. A set of 104,334 English words
/// takes it about 1.4 seconds of processor time.
pub(super) const MAX_TRIAL_ROWS: usize = 1 << 16;

/// The checks that are tried.
const CHECKS: [Check; 5] =
    [Check::Exact, Check::Fingerprint(32), Check::Fingerprint(16), Check::Fingerprint(8), Check::None];

/// The bytes of a column of integers that do not grow with its rows: the section's header and the base.
const COLUMN_OVERHEAD: usize = size_of::<SectionHeader>() + size_of::<u64>();

/// The size of a table with some options.
pub(super) struct Cost {
    pub(super) options: Options,
    pub(super) change: Change,
    /// `None` if it depends on keys that the table does not store.
    pub(super) bytes: Option<usize>,
    pub(super) is_estimate: bool,
}

/// Which choice differs from the table's own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Change {
    Nothing,
    Layout,
    Compression,
    Check,
    /// Whatever this goal chooses.
    Goal(Goal),
}

impl Cost {
    /// The probability that a missing key is taken for a member.
    pub(super) fn false_positive_rate(&self) -> f64 {
        match self.options.check {
            Check::Fingerprint(bits) => 0.5_f64.powi(bits.into()),
            Check::None => 1.0,
            _ => 0.0,
        }
    }
}

/// The options that a table was built with. An rs index gets the default leaves, because others can be very slow to build.
pub(super) fn options_of(table: &Description<'_>) -> Options {
    let is_text = |key: &KeyType| matches!(key.0[..], [ColumnType::Str | ColumnType::Bytes]);
    let has_text_keys = table.check == EXACT && table.key.as_ref().is_some_and(is_text);
    let has_text_values = table.value.as_ref().is_some_and(ValueType::has_text);
    Options {
        check: match table.check {
            EXACT => Check::Exact,
            UNCHECKED => Check::None,
            bits => Check::Fingerprint(bits),
        },
        layout: match table.layout {
            None | Some(LayoutKind::Flat) => Layout::Flat,
            Some(LayoutKind::Rs) => Layout::Rs,
            Some(LayoutKind::Fast) => Layout::Fast,
            Some(LayoutKind::Sorted) => Layout::Sorted,
        },
        wide_hash: table.has_wide_hash,
        keep_order: table.keeps_order,
        compress: table.is_compressed(),
        plain_keys: table.packs(Subject::VALUES)
            && has_text_keys
            && !table.packs(Subject::KEYS)
            && table.block_size().is_none(),
        plain_values: table.packs(Subject::KEYS) && has_text_values && !table.packs(Subject::VALUES),
        block_size: table.block_size(),
        ..Options::default()
    }
}

/// The options that differ from these in one choice. The sorted layout is left to the goals.
fn variations(own: &Options) -> impl Iterator<Item = (Change, Options)> {
    let with_layout = |layout| Options { layout, wide_hash: own.wide_hash && layout != Layout::Rs, ..own.clone() };
    let layouts =
        LAYOUTS.iter().map(|&(_, layout)| layout).filter(|&layout| layout != own.layout && layout != Layout::Sorted);
    // Only a hash works without the keys.
    let hashed = Options {
        plain_keys: false,
        ..with_layout(if own.layout == Layout::Sorted { Layout::Flat } else { own.layout })
    };
    let checks = CHECKS.into_iter().filter(|&check| check != own.check);
    (layouts.map(move |layout| (Change::Layout, with_layout(layout))))
        .chain([(Change::Compression, Options { compress: !own.compress, ..own.clone() })])
        .chain(checks.map(move |check| (Change::Check, Options { check, ..hashed.clone() })))
}

/// Builds a table's rows, or a sample of them, with other options.
pub(super) struct Trials<'a> {
    stored: &'a Stored,
    own: Options,
    /// `None` if the rows cannot be read back and built again.
    builder: Option<(Sample, Estimator)>,
    is_estimate: bool,
}

impl<'a> Trials<'a> {
    pub(super) fn new(stored: &'a Stored, table: &Opened<'_>, max_trial_rows: usize) -> Result<Self, Error> {
        let description = stored.describe()?;
        let (own, rows) = (options_of(&description), description.keys);
        let build = Sampler::fit(rows, max_trial_rows, |sampler| table.sample(sampler));
        let Some((Blob { bytes, keys: trial_rows, .. }, build)) = build.and_then(|build| Some((build(&own)?, build)))
        else {
            return Ok(Self { stored, own, builder: None, is_estimate: false });
        };
        let baseline = Stored::new(stored.path.clone(), bytes);
        let estimator = Estimator { actual: parts(stored)?, baseline: parts(&baseline)?, rows, trial_rows };
        Ok(Self { stored, own, builder: Some((build, estimator)), is_estimate: !has_same_rows(stored, &baseline)? })
    }

    /// The size with some options, unless this kind of table does not support them.
    fn cost(&self, change: Change, mut options: Options) -> Option<Cost> {
        let (build, estimator) = self.builder.as_ref()?;
        let trial = build(&options)?;
        if let Some(Choice { layout, compress, plain_keys, plain_values }) = trial.chosen {
            options = Options { goal: None, layout, compress, plain_keys, plain_values, ..options };
        }
        let is_known = options.check != Check::Exact || self.own.check == Check::Exact;
        let bytes = estimator.size(&parts(&Stored::new(self.stored.path.clone(), trial.bytes)).ok()?);
        Some(Cost { options, change, bytes: is_known.then_some(bytes), is_estimate: self.is_estimate && is_known })
    }

    /// The size with what a goal chooses, for the table's own check, order, hash and block size.
    pub(super) fn best(&self, goal: Goal) -> Option<Cost> {
        let Options { check, keep_order, wide_hash, block_size, .. } = self.own;
        let options = Options { goal: Some(goal), check, keep_order, wide_hash, block_size, ..Options::default() };
        self.cost(Change::Goal(goal), options)
    }

    /// The table's own size, and then its size with each other choice that its kind supports.
    pub(super) fn alternatives(&self) -> Vec<Cost> {
        let bytes = Some(self.stored.bytes.len());
        let own = Cost { options: self.own.clone(), change: Change::Nothing, bytes, is_estimate: false };
        let others = variations(&self.own).filter_map(|(change, options)| {
            // Without its keys, a compressed table may have nothing left to compress.
            let plain =
                (change == Change::Check && options.compress).then(|| Options { compress: false, ..options.clone() });
            self.cost(change, options).or_else(|| self.cost(change, plain?))
        });
        std::iter::once(own).chain(others).collect()
    }
}

/// Whether two blobs have the same sections. A trial build has no schema, so that is left out.
fn has_same_rows(a: &Stored, b: &Stored) -> Result<bool, Error> {
    let [a, b] = [a.sections()?, b.sections()?].map(|sections| {
        let sections = sections.into_iter().filter(|section| section.header.subject() != Subject::SCHEMA);
        sections.map(|section| (section.header.tag, section.header.parameter, section.payload))
    });
    Ok(a.eq(b))
}

/// The bytes of a blob's sections for each subject. The whole index counts as [`Subject::INDEX`].
type Parts = BTreeMap<u8, usize>;

fn parts(blob: &Stored) -> Result<Parts, Error> {
    let mut parts = Parts::new();
    for section in blob.sections()? {
        let subject = Some(section.header.subject()).filter(|&subject| !is_index(subject)).unwrap_or(Subject::INDEX);
        *parts.entry(subject.0).or_default() += size_of::<SectionHeader>() + section.payload.len();
    }
    Ok(parts)
}

/// Converts the size of a trial build to that of the whole table. If the baseline is the table, the result is exact.
struct Estimator {
    /// The table.
    actual: Parts,
    /// The trial build that has the table's own options.
    baseline: Parts,
    rows: usize,
    trial_rows: usize,
}

impl Estimator {
    fn size(&self, trial: &Parts) -> usize {
        let scaled = |bytes: usize, to: usize, from: usize| match from {
            0 => bytes,
            _ => (bytes as u128 * to as u128 / from as u128) as usize,
        };
        let part = |subject: u8| {
            let [actual, old, new] =
                [&self.actual, &self.baseline, trial].map(|parts| parts.get(&subject).copied().unwrap_or(0));
            let grows_with_rows = old == 0 || [Subject::INDEX, Subject::FINGERPRINTS].contains(&Subject(subject));
            if new == old {
                actual
            } else if grows_with_rows {
                let overhead = new.min(COLUMN_OVERHEAD);
                overhead + scaled(new - overhead, self.rows, self.trial_rows)
            } else {
                scaled(new, actual, old)
            }
        };
        size_of::<Header>() + (0..=u8::MAX).map(part).sum::<usize>() + CHECKSUM_BYTES
    }
}

#[cfg(test)]
mod tests {
    use std::net::Ipv4Addr;

    use morphishash::Prefix;
    use morphishash::raw::mix;
    use morphishash_construct::symbols::SymbolEntry;
    use morphishash_construct::{Check, Effort, Layout};

    use super::{Change, Trials};
    use crate::cli::kinds;
    use crate::cli::stored::Stored;
    use crate::{Blob, Builder, Error};

    const ROWS: u32 = 8_000;

    fn name(row: u32) -> String {
        let words = ["usb", "device", "probe", "init", "remove", "buffer", "alloc", "irq", "platform", "timer", "read"];
        let word = |salt: u32| words[(mix(mix(row) ^ salt) >> 16) as usize % words.len()];
        format!("{}_{}_{}_{row}", word(1), word(2), word(3))
    }

    /// Compares each estimate with a real build. `count` is the number of estimates.
    #[track_caller]
    fn assert_close(own: &Builder, max_trial_rows: u32, count: usize, build: impl Fn(&Builder) -> Result<Blob, Error>) {
        let stored = Stored::new("t.mph".into(), build(own).unwrap().into_bytes());
        let costs =
            Trials::new(&stored, &kinds::open(&stored).unwrap(), max_trial_rows as usize).unwrap().alternatives();
        let estimates: Vec<_> = costs.iter().filter(|cost| cost.is_estimate).collect();
        assert_eq!(estimates.len(), count);
        for cost in estimates {
            let mut options = cost.options.clone();
            options.effort = own.options.effort;
            let real = build(&Builder { options }).unwrap().as_bytes().len();
            let estimate = cost.bytes.unwrap();
            // The dictionary of a small sample is a larger share of its size, so compression has the widest margin.
            let percent = match cost.change {
                Change::Compression => 20,
                Change::Layout => 7,
                _ => 1,
            };
            assert!(
                estimate.abs_diff(real) * 100 <= real * percent,
                "`{}`: {estimate} bytes for {real}",
                crate::cli::table_flags::flags(&cost.options)
            );
        }
    }

    #[test]
    fn estimates_from_a_sample_are_close() {
        let (own, quarter, rows) = (Builder::new(), ROWS / 4, || 0..ROWS);
        assert_close(&own, quarter, 7, |builder| builder.map(rows().map(|row| (name(row), row % 200))));
        assert_close(&own, quarter, 6, |builder| builder.map(rows().map(|row| (row + 5, true))));
        assert_close(&own, quarter, 6, |builder| builder.map(rows().map(|row| (mix(row), true))));
        assert_close(&own, quarter, 2, |builder| builder.ranges(rows().map(|row| (9 * row..9 * row + 4, name(row)))));
        let route = |row: u32| (Prefix::new(Ipv4Addr::from(row * 3 * 256), 24).unwrap(), name(row % 50));
        assert_close(&own, quarter, 2, |builder| builder.routes(rows().map(route)));
        let symbol = |row| SymbolEntry::new(name(row), u64::from(0x8000 + 64 * row + (mix(row) >> 27)));
        assert_close(&own, quarter, 5, |builder| builder.symbols(rows().map(symbol)));
    }

    #[test]
    fn estimates_without_the_keys_or_the_effort_are_close() {
        let rows = || (0..ROWS / 4).map(|row| (name(row), name(row + 1)));
        assert_close(&Builder::new().check(Check::Fingerprint(12)), ROWS, 7, |builder| builder.map(rows()));
        assert_close(&Builder::new().layout(Layout::Rs).effort(Effort::Fast), ROWS, 7, |builder| builder.map(rows()));
    }

    #[test]
    fn a_table_with_more_text_than_a_sample_holds_is_estimated() {
        let value = "text ".repeat(20_000);
        let blob = Builder::new().map((0..40_u8).map(|key| (key, value.as_str()))).unwrap();
        let stored = Stored::new("t.mph".into(), blob.into_bytes());
        let costs = Trials::new(&stored, &kinds::open(&stored).unwrap(), super::MAX_TRIAL_ROWS).unwrap().alternatives();
        let cost = costs.iter().find(|cost| cost.options.check == Check::Fingerprint(16)).unwrap();
        let real = Builder::new().check(Check::Fingerprint(16)).map((0..40_u8).map(|key| (key, value.as_str())));
        assert!(cost.is_estimate);
        assert_eq!(cost.bytes, Some(real.unwrap().as_bytes().len()));
    }
}
