//! The codes that functions return. A code keeps its number for ever, and new ones go at the end.

use core::ffi::{c_char, c_int};

use morphishash::Error;

macro_rules! failures {
    ($($variant:ident = $code:literal, $name:literal;)*) => {
        /// Any code but `MPH_OK`.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Failure {
            $($variant = $code,)*
        }

        /// The names in the order of their codes. One string needs no relocations, which an array of them would.
        const NAMES: &[u8] = concat!("MPH_OK\0", $($name, "\0",)*).as_bytes();

        #[cfg(test)]
        pub(crate) const FAILURES: &[Failure] = &[$(Failure::$variant,)*];
    };
}

failures! {
    NotFound = 1, "MPH_NOT_FOUND";
    Null = 2, "MPH_ERROR_NULL";
    Argument = 3, "MPH_ERROR_ARGUMENT";
    NotOpen = 4, "MPH_ERROR_NOT_OPEN";
    NotATable = 5, "MPH_ERROR_NOT_A_TABLE";
    Unsupported = 6, "MPH_ERROR_UNSUPPORTED";
    Truncated = 7, "MPH_ERROR_TRUNCATED";
    TooLarge = 8, "MPH_ERROR_TOO_LARGE";
    Damaged = 9, "MPH_ERROR_DAMAGED";
    Checksum = 10, "MPH_ERROR_CHECKSUM";
    WrongKind = 11, "MPH_ERROR_WRONG_KIND";
    Layout = 12, "MPH_ERROR_LAYOUT";
    KeyType = 13, "MPH_ERROR_KEY_TYPE";
    ValueType = 14, "MPH_ERROR_VALUE_TYPE";
    Unchecked = 15, "MPH_ERROR_UNCHECKED";
    NoKeys = 16, "MPH_ERROR_NO_KEYS";
    Index = 17, "MPH_ERROR_INDEX";
    Range = 18, "MPH_ERROR_RANGE";
    Device = 19, "MPH_ERROR_DEVICE";
    WrongIndex = 20, "MPH_ERROR_WRONG_INDEX";
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error {
            Error::NotATable => Self::NotATable,
            Error::UnknownVersion(_) | Error::UnknownFeature(_) => Self::Unsupported,
            Error::WrongLayout | Error::RowsTogether | Error::Compressed | Error::SortedStrings => Self::Layout,
            Error::Truncated => Self::Truncated,
            Error::TooLarge => Self::TooLarge,
            Error::WrongKind => Self::WrongKind,
            Error::WrongKeyType => Self::KeyType,
            Error::WrongValueType => Self::ValueType,
            Error::Checksum => Self::Checksum,
            _ => Self::Damaged,
        }
    }
}

/// Runs the body of an exported function, and gives its code.
#[inline(always)]
pub(crate) fn status(body: impl FnOnce() -> Result<(), Failure>) -> c_int {
    body().err().map_or(0, |failure| failure as c_int)
}

#[unsafe(no_mangle)]
pub(crate) extern "C" fn mph_status_name(status: c_int) -> *const c_char {
    let name = usize::try_from(status).ok().and_then(|code| NAMES.split_inclusive(|&byte| byte == 0).nth(code));
    name.map_or(c"MPH_UNKNOWN_STATUS".as_ptr(), |name| name.as_ptr().cast())
}
