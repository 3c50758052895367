//! Why a blob cannot be used.

use core::fmt;

/// Why a blob did not open or verify, or a value could not be read.
///
/// For a mismatch, [`explain`](Self::explain) says what the blob was built with.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Error {
    /// The bytes do not start as a morphishash blob does.
    NotATable,
    /// The blob has this format version, which this reader does not know.
    UnknownVersion(u8),
    /// The blob needs these feature bits, which this reader does not know.
    UnknownFeature(u16),
    /// There are fewer bytes than the blob's header says.
    Truncated,
    /// The blob has too many bits for a `usize` to count: 512 MiB or more on a 32-bit target, or 8 KiB on a 16-bit one.
    TooLarge,
    /// The blob is another kind of table, such as a routing table opened as a map.
    WrongKind,
    /// The blob was built with another key type.
    WrongKeyType,
    /// The blob was built with another value type, or the fields of that type have changed.
    WrongValueType,
    /// The blob was built with another check for missing keys.
    WrongCheck,
    /// The blob was built with another layout.
    WrongLayout,
    /// The blob's sections do not fit together.
    Damaged,
    /// The blob's bytes do not match its checksum.
    Checksum,
    /// The table has no rows, so no key is a member.
    Empty,
    /// A postcard value does not decode as its type: a bounded collection is too small, or the blob is damaged.
    Decode,
    /// The blob was built with a block size, so only the types in [`storage`](crate::storage) open it.
    RowsTogether,
    /// The blob is compressed and has no block size, so the types in [`storage`](crate::storage) do not open it.
    Compressed,
    /// The blob has the sorted layout and keys that are not integers, so the types in [`storage`](crate::storage) do not
    /// open it.
    SortedStrings,
}

impl Error {
    /// The cause and the remedy, for firmware that links no formatting code.
    pub const fn as_str(self) -> &'static str {
        match self {
            Self::NotATable => "not a morphishash table: check the file or the address",
            Self::UnknownVersion(_) => "the table has an unknown format version: update morphishash",
            Self::UnknownFeature(_) => "the table needs an unknown format feature: update morphishash",
            Self::Truncated => "the table is cut short: copy or build it again",
            Self::TooLarge => const { too_large(usize::BITS) },
            Self::WrongKind => "the table is of another kind than declared: make the two agree",
            Self::WrongKeyType => "the table has another key type than declared: make the two agree",
            Self::WrongValueType => "the table has another value type than declared: make the two agree",
            Self::WrongCheck => "the table has another check than declared: make the two agree",
            Self::WrongLayout => "the table has another layout than declared: make the two agree",
            Self::Damaged => "the table is damaged: copy or build it again",
            Self::Checksum => "the table does not match its checksum: copy or build it again",
            Self::Empty => "the table is empty, so no key has a value",
            Self::Decode => "a value does not decode: enlarge its bounded collections, or verify the table",
            Self::RowsTogether => "the table has a block size: open it as a table on storage, or build it without",
            Self::Compressed => "a compressed table on storage needs a block size: add one, or do not compress",
            Self::SortedStrings => "a table on storage cannot have sorted strings: build it with another layout",
        }
    }
}

/// The message of [`Error::TooLarge`] on a target whose `usize` has this many bits.
const fn too_large(bits: u32) -> &'static str {
    match bits {
        16 => "a table must be under 8 KiB on a 16-bit target: split it",
        _ => "a table must be under 512 MiB on a 32-bit target: split it",
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())?;
        match self {
            Self::UnknownVersion(found) => write!(f, " (found version {found}, expected {})", crate::format::VERSION),
            Self::UnknownFeature(bits) => write!(f, " (found feature bits {bits:#06x})"),
            _ => Ok(()),
        }
    }
}

impl core::error::Error for Error {}

#[cfg(test)]
mod tests {
    #[test]
    fn the_stated_size_limit_is_where_bit_positions_overflow() {
        for (bits, unit, shift) in [(16, "KiB", 10), (32, "MiB", 20)] {
            let limit = alloc::format!("under {} {unit} on a {bits}-bit target", (1_u64 << bits) / 8 / (1 << shift));
            assert!(super::too_large(bits).contains(&limit), "{limit}");
        }
    }
}
