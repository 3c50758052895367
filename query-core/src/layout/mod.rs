//! The two ways to send a key to its leaf.

pub(crate) mod flat;
pub(crate) mod rs;

use crate::sealed::Sealed;

/// The layouts that a table accepts, and so links the code for: [`Flat`], [`Rs`] or [`AnyLayout`].
pub trait Layout: Sealed {
    #[doc(hidden)]
    const KINDS: &'static [LayoutKind];
}

/// A layout that a blob can have. Its number is the parameter of an index's first section.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LayoutKind {
    /// See [`Flat`].
    Flat = 0,
    /// See [`Rs`].
    Rs = 1,
}

impl LayoutKind {
    /// Whether `L` accepts this layout. Call it in a `const` block, so that the code for other layouts is not linked.
    pub(crate) const fn is_in<L: Layout>(self) -> bool {
        let mut rest = L::KINDS;
        while let [kind, others @ ..] = rest {
            if *kind as u8 == self as u8 {
                return true;
            }
            rest = others;
        }
        false
    }
}

/// MorphisHash-Flat: the default, with the fastest lookups.
#[derive(Clone, Copy, Debug)]
pub enum Flat {}

/// MorphisHash-RS: the smallest index, with slower lookups.
#[derive(Clone, Copy, Debug)]
pub enum Rs {}

/// Whichever of the two layouts the blob has, at the cost of the code for both.
#[derive(Clone, Copy, Debug)]
pub enum AnyLayout {}

macro_rules! layouts {
    ($($layout:ty: $($kind:ident),+;)*) => {$(
        impl Sealed for $layout {}

        impl Layout for $layout {
            const KINDS: &'static [LayoutKind] = &[$(LayoutKind::$kind),+];
        }
    )*};
}

layouts! {
    Flat: Flat;
    Rs: Rs;
    AnyLayout: Flat, Rs;
}
