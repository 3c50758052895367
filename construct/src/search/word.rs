//! The machine word that holds a set of keys, or a row over GF(2).

use std::ops::{BitAnd, BitOr, BitXor, Not, Shl};

/// A set of at most 64 or 128 bits. Leaves use `u64`. The `paper` example has more than 64 keys, and uses `u128`.
pub trait Word:
    Copy
    + Eq
    + From<bool>
    + Not<Output = Self>
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
    + BitXor<Output = Self>
    + Shl<u32, Output = Self>
{
    /// The empty set.
    const ZERO: Self;
    /// The set of member 0 alone.
    const ONE: Self;

    /// The number of members.
    fn count_ones(self) -> u32;
    /// The lowest member.
    fn trailing_zeros(self) -> u32;
    /// The difference of the two words as numbers.
    fn wrapping_sub(self, other: Self) -> Self;

    /// The set without its lowest member.
    #[inline(always)]
    fn without_lowest(self) -> Self {
        self & self.wrapping_sub(Self::ONE)
    }

    /// Every bit if `condition` holds, or else none.
    #[inline(always)]
    fn all_if(condition: bool) -> Self {
        Self::ZERO.wrapping_sub(Self::from(condition))
    }
}

macro_rules! impl_word {
    ($($word:ty),*) => {$(
        impl Word for $word {
            const ZERO: Self = 0;
            const ONE: Self = 1;

            #[inline(always)]
            fn count_ones(self) -> u32 {
                <$word>::count_ones(self)
            }

            #[inline(always)]
            fn trailing_zeros(self) -> u32 {
                <$word>::trailing_zeros(self)
            }

            #[inline(always)]
            fn wrapping_sub(self, other: Self) -> Self {
                <$word>::wrapping_sub(self, other)
            }
        }
    )*};
}

impl_word!(u64, u128);
