//! The fields of one row, as text.

use crate::error::{Error, ErrorKind};

/// The maximum number of fields in a row.
pub(super) const MAX_FIELDS: usize = 1 << 16;

/// How a field is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Spelling {
    Bare,
    /// In quotation marks, which show that any white space in it is meant.
    Quoted,
    /// As a JSON number, which is decimal whatever the flags say.
    Number,
    /// The row lacks the field.
    Absent,
}

/// The fields of one row. It is reused for the next row, to avoid allocating.
#[derive(Clone, Debug, Default)]
pub(crate) struct TextRow {
    /// The line that it starts on.
    pub(crate) line: u64,
    /// The finished fields, and then the one that is being read.
    pub(super) bytes: Vec<u8>,
    /// Where each field ends, and how it is written.
    ends: Vec<(usize, Spelling)>,
}

impl TextRow {
    pub(super) fn start(&mut self, line: u64) {
        self.line = line;
        self.bytes.clear();
        self.ends.clear();
    }

    /// Appends these bytes to the field that is being read, and finishes it.
    #[inline]
    pub(super) fn push(&mut self, bytes: &[u8], spelling: Spelling) -> Result<(), Error> {
        if self.ends.len() >= MAX_FIELDS {
            let message = format!("the row is over the limit of {MAX_FIELDS} fields: check the file's format");
            return Err(Error::new(ErrorKind::TooLarge, message).on_line(self.line));
        }
        self.bytes.extend_from_slice(bytes);
        self.ends.push((self.bytes.len(), spelling));
        Ok(())
    }

    /// The fields as text, for headings and for guesses.
    pub(super) fn texts(&self) -> Vec<String> {
        self.fields().map(|field| String::from_utf8_lossy(field).into_owned()).collect()
    }

    pub(super) fn len(&self) -> usize {
        self.ends.len()
    }

    /// A field, which is empty if the row lacks it.
    #[inline]
    pub(super) fn field(&self, place: usize) -> &[u8] {
        let Some(&(end, _)) = self.ends.get(place) else { return &[] };
        &self.bytes[place.checked_sub(1).map_or(0, |before| self.ends[before].0)..end]
    }

    #[inline]
    pub(super) fn spelling(&self, place: usize) -> Spelling {
        self.ends.get(place).map_or(Spelling::Absent, |&(_, spelling)| spelling)
    }

    #[inline]
    pub(super) fn has(&self, place: usize) -> bool {
        self.spelling(place) != Spelling::Absent
    }

    pub(super) fn fields(&self) -> impl DoubleEndedIterator<Item = &[u8]> + ExactSizeIterator + Clone {
        (0..self.len()).map(|place| self.field(place))
    }

    /// The number of fields, without any blank ones at the end.
    pub(super) fn extent(&self) -> usize {
        self.fields().rposition(|field| !field.trim_ascii().is_empty()).map_or(0, |last| last + 1)
    }
}
