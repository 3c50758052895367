//! The two ways to send a key to its leaf.

pub(crate) mod flat;
pub(crate) mod rs;

use crate::sealed::Sealed;

/// The layouts that a table accepts, and so links the code for: [`Flat`], [`Rs`] or [`AnyLayout`].
pub trait Layout: Sealed {
    #[doc(hidden)]
    const FLAT: bool;
    #[doc(hidden)]
    const RS: bool;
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
    ($($layout:ty: $flat:literal, $rs:literal;)*) => {$(
        impl Sealed for $layout {}

        impl Layout for $layout {
            const FLAT: bool = $flat;
            const RS: bool = $rs;
        }
    )*};
}

layouts! {
    Flat: true, false;
    Rs: false, true;
    AnyLayout: true, true;
}
