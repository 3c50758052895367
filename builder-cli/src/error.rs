//! Why a build failed.

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::{fmt, io};

use morphishash::raw::MAX_FINGERPRINT_BITS;
use morphishash_construct::{Error as Cause, Setting};

use crate::message::{Caller, Message, message};

/// The message for a row that there is no memory for.
pub(crate) const MEMORY_FULL: &str = "the rows so far fill the memory: split the input, or allow more memory";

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
    message: Message,
    file: Option<PathBuf>,
    line: Option<u64>,
    duplicate_rows: Option<(usize, usize)>,
    /// The one row that the error is about.
    row: Option<usize>,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<Message>) -> Self {
        Self(Box::new(Details {
            kind,
            message: message.into(),
            file: None,
            line: None,
            duplicate_rows: None,
            row: None,
        }))
    }

    /// `doing` completes "cannot ...".
    pub(crate) fn io(doing: &str, file: &Path, cause: &io::Error) -> Self {
        Self::new(ErrorKind::Io, format!("cannot {doing}: {cause}")).in_file(file)
    }

    /// A fault in a line of the input.
    pub(crate) fn input(line: u64, message: impl Into<Message>) -> Self {
        Self::new(ErrorKind::Input, message).on_line(line)
    }

    pub(crate) fn on_line(mut self, line: u64) -> Self {
        self.0.line = Some(line);
        self
    }

    /// This error, with more at the end of its message.
    pub(crate) fn adding(mut self, more: impl Into<Message>) -> Self {
        let more: Message = more.into();
        self.0.message = message!("{}{}", self.0.message, more);
        self
    }

    pub(crate) fn in_file(mut self, file: impl Into<PathBuf>) -> Self {
        self.0.file = Some(file.into());
        self
    }

    /// The file, the line and the message, which names settings as this caller chooses them.
    pub(crate) fn for_caller(&self, caller: Caller) -> String {
        self.0.message.located(caller, self.file(), self.line())
    }

    /// The row that the error is about, if it is about one.
    pub(crate) fn row(&self) -> Option<usize> {
        self.0.row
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

/// Adds the remedy to the cause.
impl From<Cause> for Error {
    fn from(cause: Cause) -> Self {
        let (kind, remedy) = remedy(&cause);
        let mut error = Self::new(kind, message!("{cause}: {}", remedy));
        match cause {
            Cause::DuplicateKey { rows, .. } => error.0.duplicate_rows = Some(rows.into()),
            Cause::RowTooLarge { row, .. } => error.0.row = Some(row),
            _ => {}
        }
        error
    }
}

fn remedy(cause: &Cause) -> (ErrorKind, Message) {
    use ErrorKind::{DuplicateKey, Failed, Input, Options, TooLarge};
    const BLOCK_SIZES: RangeInclusive<u32> = morphishash_construct::Options::BLOCK_SIZES;
    let setting =
        |name: &str| Message::setting(format_args!("--{name}"), format_args!("Builder::{}", name.replace('-', "_")));
    match cause {
        Cause::DuplicateKey { .. } => {
            (DuplicateKey, message!("remove one, or choose with {}", setting("on-duplicate")))
        }
        Cause::EmptyRange { .. } => (Input, "put the lower end first, or remove the range".into()),
        Cause::MixedRange { .. } => (Input, "write one range for each family".into()),
        Cause::Overlap { .. } => {
            let merge = Message::setting("--on-duplicate merge", "Builder::on_duplicate(OnDuplicate::Merge)");
            (Input, message!("shorten one, or join them with {} if they have the same value", merge))
        }
        Cause::UnnamedSymbol(_) => (Input, "leave it out".into()),
        Cause::Unencodable { .. } => (Input, "use a type that postcard supports".into()),
        Cause::Unsupported { setting: unsupported, .. } => match unsupported {
            Setting::InexactCheck => (Options, message!("remove {}", setting("check"))),
            Setting::NoCheck => (Options, message!("choose stored keys or a fingerprint with {}", setting("check"))),
            Setting::FastLayout | Setting::SortedLayout => {
                (Options, message!("choose flat or rs with {}", setting("layout")))
            }
            Setting::WideHash => (Options, message!("remove {}", setting("wide-hash"))),
            Setting::KeepOrder => (Options, message!("remove {}", setting("keep-order"))),
            Setting::IgnoreCase => (Options, message!("remove {}", setting("ignore-case"))),
            Setting::Compress => (Options, message!("remove {}", setting("compress"))),
            Setting::BlockSize => (Options, message!("remove {}", setting("block-size"))),
            Setting::Index => (
                Options,
                message!("remove {}, {} and {}", setting("layout"), setting("leaf-size"), setting("retrieval-bits")),
            ),
            Setting::LeafShape => (
                Options,
                message!("use {} to set them", Message::setting("--layout rs", "Builder::layout(Layout::Rs)")),
            ),
        },
        Cause::FingerprintBits(_) => (Options, message!("choose 1 to {MAX_FINGERPRINT_BITS}")),
        Cause::BlockSize(_) => {
            let (least, most) = (BLOCK_SIZES.start(), BLOCK_SIZES.end());
            (Options, message!("choose a power of two from {least} to {most}, such as the 512 of an SD card's sector"))
        }
        Cause::RowTooLarge { size, .. } => match size.next_power_of_two() {
            enough if enough <= *BLOCK_SIZES.end() as usize => {
                (Options, message!("raise {} to {enough}, or shorten the row", setting("block-size")))
            }
            _ => (Options, message!("remove {}, or shorten the row", setting("block-size"))),
        },
        Cause::LeafSize { allowed, .. } => {
            let (least, most) = (allowed.start(), allowed.end());
            let effort = setting("effort");
            (
                Options,
                message!("choose an even number from {least} to {most}, and raise {} for a smaller index", effort),
            )
        }
        Cause::RetrievalBits { allowed, .. } => {
            (Options, format!("choose {} to {}", allowed.start(), allowed.end()).into())
        }
        Cause::TooSlow(_) => {
            let (effort, bits) = (setting("effort"), setting("retrieval-bits"));
            (Options, message!("lower {}, or raise {}, where each bit about halves the time", effort, bits))
        }
        Cause::TooManyKeys(_) => (TooLarge, "split them into several tables".into()),
        Cause::TooManyBytes(_) => (
            TooLarge,
            message!("split the table, or store fingerprints in place of its keys with {}", setting("check")),
        ),
        Cause::OverMaxBytes { .. } => {
            (TooLarge, message!("raise {}, or store less of each key with {}", setting("max-bytes"), setting("check")))
        }
        Cause::NoIndex(_) | Cause::WrongKeys(_) => {
            let remedy = "if the keys are of your own type, check that its `write` always writes the same, and \
                          otherwise report this bug";
            (Failed, remedy.into())
        }
        Cause::WrongAnswer(_) | Cause::Unreadable(_) => (Failed, "please report this bug".into()),
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.for_caller(Caller::Library))
    }
}

/// The same as `Display`, since this is what a build script shows when its `main` returns an error.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}
