//! Why a table on a device gave no answer.

use core::convert::Infallible;
use core::fmt;

/// Why a table on a device gave no answer. `E` is the device's own error.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Error<E> {
    /// A read failed.
    Device(E),
    /// The blob cannot be used.
    Table(crate::Error),
    /// The buffer is too small for a row, or the memory is too small for the index.
    TooSmall {
        /// It must have at least this many bytes.
        needed: usize,
    },
    /// The copy of the index is not that of the blob on the device.
    WrongIndex,
}

/// An error that is not the device's.
pub type Refusal = Error<Infallible>;

impl Refusal {
    #[inline(always)]
    pub(super) fn on_device<E>(self) -> Error<E> {
        match self {
            Self::Table(error) => Error::Table(error),
            Self::TooSmall { needed } => Error::TooSmall { needed },
            Self::WrongIndex => Error::WrongIndex,
        }
    }
}

impl<E> From<crate::Error> for Error<E> {
    #[inline(always)]
    fn from(error: crate::Error) -> Self {
        Self::Table(error)
    }
}

/// Drivers' errors usually implement only `Debug`, so that is what this prints.
impl<E: fmt::Debug> fmt::Display for Error<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Device(error) => write!(f, "the device cannot be read: {error:?}"),
            Self::Table(error) => error.fmt(f),
            Self::TooSmall { needed } => write!(f, "the buffer is too small: give it at least {needed} bytes"),
            Self::WrongIndex => f.write_str("the index is not that of the table on the device: use one build for both"),
        }
    }
}

impl<E: fmt::Debug> core::error::Error for Error<E> {}
