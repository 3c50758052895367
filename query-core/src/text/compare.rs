//! Compares texts with strings and with each other. The results depend only on the bytes, not on how they are stored.

use core::cmp::Ordering;
use core::hash::{Hash, Hasher};

use super::Text;

impl<T: AsRef<[u8]> + ?Sized> Text<'_, T> {
    /// Whether it begins with `prefix`.
    #[inline]
    pub fn starts_with(&self, prefix: &T) -> bool {
        self.begins(prefix.as_ref(), u8::eq)
    }

    /// Whether it equals `other` when ASCII letter case is ignored.
    #[inline]
    pub fn eq_ignore_ascii_case(&self, other: &T) -> bool {
        self.len() == other.as_ref().len() && self.begins(other.as_ref(), u8::eq_ignore_ascii_case)
    }

    #[inline(always)]
    fn begins(&self, prefix: &[u8], same: impl Fn(&u8, &u8) -> bool) -> bool {
        prefix.len() <= self.len() && prefix.iter().zip(self.bytes()).all(|(a, b)| same(a, &b))
    }
}

macro_rules! equal_to {
    ($($contents:ty: $($other:ty),*;)*) => {$($(
        impl PartialEq<$other> for Text<'_, $contents> {
            #[inline]
            fn eq(&self, other: &$other) -> bool {
                self.len() == other.len() && self.starts_with(other)
            }
        }

        impl PartialEq<Text<'_, $contents>> for $other {
            #[inline]
            fn eq(&self, other: &Text<'_, $contents>) -> bool {
                other == self
            }
        }
    )*)*};
}

equal_to! {
    str: str, &str;
    [u8]: [u8], &[u8];
}

impl<T: ?Sized> PartialEq for Text<'_, T> {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && self.bytes().eq(other.bytes())
    }
}

impl<T: ?Sized> Eq for Text<'_, T> {}

impl<T: ?Sized> PartialOrd for Text<'_, T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<T: ?Sized> Ord for Text<'_, T> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.bytes().cmp(other.bytes())
    }
}

impl<T: ?Sized> Hash for Text<'_, T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_usize(self.len());
        self.bytes().for_each(|byte| state.write_u8(byte));
    }
}
