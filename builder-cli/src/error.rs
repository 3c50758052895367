//! Why a build failed.

use std::path::{Path, PathBuf};
use std::{fmt, io};

/// The broad cause of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// Two rows have the same key.
    DuplicateKey,
    /// The input is malformed or ambiguous.
    Input,
    /// An option is out of range, contradicts another, or would take hours.
    Options,
    /// The input or the table is over a limit, such as [`Builder::max_bytes`](crate::Builder::max_bytes).
    TooLarge,
    /// A file could not be read or written.
    Io,
    /// The search ran out of seeds, or the table failed its check. This is a bug, or a faulty [`Key`](morphishash::Key).
    Failed,
}

/// Why a build failed. The message gives the cause and the remedy, and the file and the line where there are any.
pub struct Error(Box<Details>);

struct Details {
    kind: ErrorKind,
    message: String,
    file: Option<PathBuf>,
    line: Option<u64>,
    duplicate_rows: Option<(usize, usize)>,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new(Details { kind, message: message.into(), file: None, line: None, duplicate_rows: None }))
    }

    /// `doing` completes "cannot ...".
    pub(crate) fn io(doing: &str, file: &Path, cause: &io::Error) -> Self {
        Self::new(ErrorKind::Io, format!("cannot {doing}: {cause}")).in_file(file)
    }

    /// `key` is shown as it is, so the caller quotes it.
    pub(crate) fn duplicate(key: &str, first: usize, second: usize) -> Self {
        let remedy = "remove one, or choose with `Builder::on_duplicate`";
        let message = format!("items {first} and {second} (counted from 0) have the same key, {key}: {remedy}");
        let mut error = Self::new(ErrorKind::DuplicateKey, message);
        error.0.duplicate_rows = Some((first, second));
        error
    }

    /// The reader refused what was built.
    pub(crate) fn unreadable(cause: morphishash::Error) -> Self {
        Self::new(ErrorKind::Failed, format!("the new table does not open ({cause}): please report this bug"))
    }

    /// A fault in a line of the input.
    pub(crate) fn input(line: u64, message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Input, message).on_line(line)
    }

    pub(crate) fn on_line(mut self, line: u64) -> Self {
        self.0.line = Some(line);
        self
    }

    /// This error, with more at the end of its message.
    pub(crate) fn adding(mut self, more: &str) -> Self {
        self.0.message.push_str(more);
        self
    }

    pub(crate) fn in_file(mut self, file: impl Into<PathBuf>) -> Self {
        self.0.file = Some(file.into());
        self
    }

    /// The broad cause.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The file that the error is about.
    pub fn file(&self) -> Option<&Path> {
        self.0.file.as_deref()
    }

    /// The line of that file, counted from 1.
    pub fn line(&self) -> Option<u64> {
        self.0.line
    }

    /// For a duplicate key in an iterator, the positions of its first two items, counted from 0.
    pub fn duplicate_rows(&self) -> Option<(usize, usize)> {
        self.0.duplicate_rows
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.file(), self.line()) {
            (Some(file), Some(line)) => write!(f, "{}:{line}: ", file.display())?,
            (Some(file), None) => write!(f, "{}: ", file.display())?,
            (None, Some(line)) => write!(f, "line {line}: ")?,
            (None, None) => {}
        }
        f.write_str(&self.0.message)
    }
}

/// The same as `Display`, since this is what a build script shows when its `main` returns an error.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}
