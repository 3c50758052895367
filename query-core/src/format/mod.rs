//! What every blob has: a header, sections, type tags and a checksum, and the checked reads that the other layers use.

pub(crate) mod bits;
mod bytes;
pub(crate) mod check;
pub(crate) mod checksum;
mod error;
mod frame;
mod section;
mod tag;
pub(crate) mod window;

pub use bytes::Bytes;
pub(crate) use bytes::MAX_PREFETCH;
pub use error::Error;
pub use frame::{Frame, Header, feature, kind};
pub use section::{Encoding, Section, SectionHeader, Storage, Subject};
pub use tag::{Shape, TypeTag};

/// The first bytes of a blob. The first is not ASCII, so that no text file is mistaken for a blob.
pub const MAGIC: [u8; 4] = *b"\x89MPH";
/// The format version that this crate reads.
pub const VERSION: u8 = 1;
/// The size of the checksum that ends a blob.
pub const CHECKSUM_BYTES: usize = 4;
/// The size of the largest blob in which every bit position fits a `usize`.
pub(crate) const MAX_BLOB_BYTES: usize = usize::MAX >> 3;
/// The most keys that a table holds.
pub const MAX_KEYS: u32 = 1 << 28;

/// Splits a zerocopy struct off the front of a slice or of bytes on a device, or returns `$failure`. It works in a
/// `const fn`, which zerocopy's own methods do not.
macro_rules! split_struct {
    ($bytes:expr, $type:ty, $failure:expr) => {
        match $bytes.split_first_chunk::<{ size_of::<$type>() }>() {
            Some((front, rest)) => {
                let front: &$type = zerocopy::transmute_ref!(front);
                (front, rest)
            }
            None => return $failure,
        }
    };
}
pub(crate) use split_struct;
