//! The three sizes of number that starts can be, and the binary search that finds them.

use core::fmt::Debug;
use core::hint::select_unpredictable;

use crate::format::bits::prevent_unrolling;
use crate::sealed::Sealed;

/// `u32`, `u64` or `u128`. A table uses the smallest that holds its keys, so that narrow keys need no wide arithmetic.
///
/// The arithmetic wraps, so that damaged bytes cannot cause a panic.
pub trait Word: Copy + Ord + Debug + From<u32> + Into<u128> + Send + Sync + Sealed + 'static {
    /// The size in bytes.
    const BYTES: usize;
    /// The highest number.
    const MAX: Self;

    /// The number that these bytes start with, in little-endian order.
    fn read(bytes: &[u8]) -> Option<Self>;

    /// The low bits of a wider number.
    fn truncate(number: u128) -> Self;

    /// `(self - origin) >> shift`.
    fn distance_from(self, origin: Self, shift: u8) -> Self;

    /// `self + (distance << shift)`.
    fn advance(self, distance: Self, shift: u8) -> Self;

    /// The lowest `bits` bits, which are fewer than the word has.
    fn low_bits(self, bits: u8) -> Self;

    /// The number, or `u32::MAX` if it is higher.
    #[inline(always)]
    fn saturate(self) -> u32 {
        self.min(u32::MAX.into()).into() as u32
    }
}

impl Sealed for u64 {}

macro_rules! words {
    ($($word:ty)*) => {$(
        impl Word for $word {
            const BYTES: usize = size_of::<Self>();
            const MAX: Self = Self::MAX;

            #[inline(always)]
            fn read(bytes: &[u8]) -> Option<Self> {
                Some(Self::from_le_bytes(*bytes.first_chunk()?))
            }

            #[inline]
            fn truncate(number: u128) -> Self {
                number as Self
            }

            #[inline(always)]
            fn distance_from(self, origin: Self, shift: u8) -> Self {
                self.wrapping_sub(origin).wrapping_shr(shift.into())
            }

            #[inline(always)]
            fn advance(self, distance: Self, shift: u8) -> Self {
                self.wrapping_add(distance.wrapping_shl(shift.into()))
            }

            #[inline(always)]
            fn low_bits(self, bits: u8) -> Self {
                self & !Self::MAX.wrapping_shl(bits.into())
            }
        }
    )*};
}

words!(u32 u64 u128);

/// A binary search for the last of `len` numbers from `first` that passes a test. `first` is assumed to pass.
#[inline(always)]
pub(crate) fn last_where(mut first: u32, mut len: u32, passes: impl Fn(u32) -> Option<bool>) -> Option<u32> {
    while len > 1 {
        prevent_unrolling();
        let middle = first.wrapping_add(len / 2);
        first = select_unpredictable(passes(middle)?, middle, first);
        len = len.wrapping_sub(len / 2);
    }
    Some(first)
}
