//! The payload of a packed column: a header, the tokens, and the codes that stand for them.

use zerocopy::little_endian::{U16, U32};
use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout, Unaligned};

use crate::format::bits::mask;
use crate::format::window::window;

/// The widest code. It lets a reader count tokens in 16 bits.
pub(crate) const MAX_CODE_WIDTH: u8 = 15;
/// The largest [`TextHeader::group_shift`].
pub(crate) const MAX_GROUP_SHIFT: u8 = 7;

/// The start of a packed column.
#[derive(Clone, Copy, Debug, Default, FromBytes, Immutable, IntoBytes, KnownLayout, Unaligned)]
#[repr(C)]
pub struct TextHeader {
    /// The length of the longest string, in bytes.
    pub longest: U32,
    /// The number of tokens.
    pub tokens: U16,
    /// A code below this number is the last of its string.
    pub closers: U16,
    /// The size of the pool that holds the tokens' bytes.
    pub pool: U16,
    /// The bits of a code, or 0 if the strings are stored as they are.
    pub width: u8,
    /// Each run of `1 << group_shift` strings has one offset.
    pub group_shift: u8,
}

impl TextHeader {
    /// Whether this can start the dictionary of rows that are kept together.
    #[inline(always)]
    pub(crate) const fn suits_rows(&self) -> bool {
        matches!(self.width, 1..=MAX_CODE_WIDTH)
    }

    /// Splits the header off a payload.
    #[inline(always)]
    pub(crate) const fn split(payload: &[u8]) -> Option<(&Self, &[u8])> {
        match payload.split_first_chunk::<{ size_of::<Self>() }>() {
            Some((header, rest)) => Some((zerocopy::transmute_ref!(header), rest)),
            None => None,
        }
    }
}

/// A token's start in the pool, as two little-endian bytes, and then its length.
pub type TokenEntry = [u8; 3];

/// A payload, split into its parts. For a `static` the compiler does the splitting.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Dictionary<'a> {
    pub(crate) width: u8,
    pub(crate) closers: u32,
    tokens: &'a [TokenEntry],
    /// The pool, and the rest of the blob.
    pool: &'a [u8],
    /// The codes, and the rest of the blob.
    pub(crate) codes: &'a [u8],
}

impl<'a> Dictionary<'a> {
    #[inline(always)]
    pub(crate) fn of(payload: &'a [u8]) -> Option<Self> {
        let (header, rest) = TextHeader::split(payload)?;
        let (tokens, pool) = <[TokenEntry]>::ref_from_prefix_with_elems(rest, header.tokens.get().into()).ok()?;
        let codes = pool.get(header.pool.get().into()..)?;
        Some(Self { width: header.width, closers: header.closers.get().into(), tokens, pool, codes })
    }

    /// The code at a position.
    #[inline(always)]
    pub(crate) fn code(&self, at: u32) -> Option<u32> {
        match self.width {
            8 => self.codes.get(at as usize).copied().map(u32::from),
            width => Some(window(self.codes, (at as usize).wrapping_mul(width.into()))? & mask(width.into())),
        }
    }

    /// The bytes that a code stands for.
    #[inline(always)]
    pub(crate) fn token(&self, code: u32) -> Option<&'a [u8]> {
        let [low, high, length] = *self.tokens.get(code as usize)?;
        let start = usize::from(u16::from_le_bytes([low, high]));
        self.pool.get(start..start.wrapping_add(length.into()))
    }
}
