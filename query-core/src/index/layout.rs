//! The ways to send a key's signature to its slot, and the types that declare which of them a table has.

use core::convert::Infallible;
use core::marker::PhantomData;

use crate::sealed::Sealed;

/// The layouts that a table accepts, and so links the code for: [`Flat`], [`Rs`], [`Fast`], [`Sorted`], [`WideHash`] or
/// [`AnyLayout`].
pub trait Layout: Sealed {
    #[doc(hidden)]
    const KINDS: &'static [LayoutKind];
    #[doc(hidden)]
    const HASH: HashWidth;
    #[doc(hidden)]
    const IS_FOR_TOOLS: bool = matches!(Self::HASH, HashWidth::Either);
}

/// A layout that a blob can have. Its number is the parameter of an index's first section.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LayoutKind {
    /// See [`Flat`].
    Flat = 0,
    /// See [`Rs`].
    Rs = 1,
    /// See [`Fast`].
    Fast = 2,
    /// See [`Sorted`].
    Sorted = 3,
}

/// Added to a layout's number if keys have the wide hash.
pub const WIDE_HASH: u8 = 0x80;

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

    /// Whether `L` accepts this layout and no other.
    pub(crate) const fn is_all_of<L: Layout>(self) -> bool {
        L::KINDS.len() == 1 && self.is_in::<L>()
    }
}

/// The hashes that a [`Layout`] accepts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HashWidth {
    /// Those of 32-bit operations.
    Narrow,
    /// That of 64-bit products.
    Wide,
    /// Whichever the blob has.
    Either,
}

impl HashWidth {
    /// Whether to use the wide hash. Only [`Either`](Self::Either) leaves that to the blob, and so to run time.
    #[inline(always)]
    pub(crate) const fn is_wide(self, in_blob: bool) -> bool {
        match self {
            Self::Narrow => false,
            Self::Wide => true,
            Self::Either => in_blob,
        }
    }
}

/// MorphisHash-Flat: the default, with an index of about 1.5 bits a key.
#[derive(Clone, Copy, Debug)]
pub enum Flat {}

/// MorphisHash-RS: the smallest index, with slower lookups.
#[derive(Clone, Copy, Debug)]
pub enum Rs {}

/// The fastest hash, with an index of about 2.5 bits a key. Stored integer keys take fewer bits too.
///
/// In a [`Ranges`](crate::Ranges) table or a [`RangeSet`](crate::RangeSet) it stands for paged starts, which are a little
/// larger than the default and several times as fast.
///
/// ```
/// use morphishash::{Exact, Fast, Map};
/// use morphishash_builder::{Builder, Layout};
///
/// let blob = Builder::new().layout(Layout::Fast).map([("reboot", 1_u8), ("status", 2)])?;
/// let commands: Map<&str, u8, Exact, Fast> = Map::open(blob.as_bytes())?;
/// assert_eq!(commands.get("status"), Some(2));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub enum Fast {}

/// The keys in ascending order, with no hash. A key's index is its rank, and maps and sets gain searches by range and by
/// prefix.
///
/// It is the smallest layout for dense or clustered integers, and often the fastest. Compressed, it is the smallest for
/// strings that share prefixes. Scattered keys are found faster by a hash. A lookup's time depends on the key.
///
/// ```
/// use morphishash::{Exact, Map, Sorted};
/// use morphishash_builder::{Builder, Layout};
///
/// let blob = Builder::new().layout(Layout::Sorted).map([('b', 2_u8), ('a', 1), ('é', 3)])?;
/// let glyphs: Map<char, u8, Exact, Sorted> = Map::open(blob.as_bytes())?;
/// assert_eq!((glyphs.get('é'), glyphs.index_of('b'), glyphs.key_at(0)), (Some(3), Some(1), Some('a')));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub enum Sorted {}

/// Declares that a [`Flat`] or [`Fast`] table was built with the hash of 64-bit products.
///
/// That hash is faster on a 64-bit CPU. The table still works on a 32-bit one, where it is slower and takes more code.
///
/// ```
/// use morphishash::{Exact, Flat, Set, WideHash};
/// use morphishash_builder::Builder;
///
/// let blob = Builder::new().wide_hash(true).set(["/etc/hosts", "/etc/fstab"])?;
/// let paths: Set<&str, Exact, WideHash<Flat>> = Set::open(blob.as_bytes())?;
/// assert!(paths.contains("/etc/fstab"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct WideHash<L>(Infallible, PhantomData<L>);

/// [`Flat`] or [`Rs`], whichever the blob has, at the cost of the code for both. It accepts no other layout.
#[derive(Clone, Copy, Debug)]
pub enum AnyLayout {}

/// Every layout and hash that this release knows, for tools on the host.
#[derive(Clone, Copy, Debug)]
pub enum EveryLayout {}

macro_rules! layouts {
    ($($layout:ty: $hash:ident, [$($kind:ident),+];)*) => {$(
        impl Sealed for $layout {}

        impl Layout for $layout {
            const KINDS: &'static [LayoutKind] = &[$(LayoutKind::$kind),+];
            const HASH: HashWidth = HashWidth::$hash;
        }
    )*};
}

layouts! {
    Flat: Narrow, [Flat];
    Rs: Narrow, [Rs];
    Fast: Narrow, [Fast];
    Sorted: Narrow, [Sorted];
    WideHash<Flat>: Wide, [Flat];
    WideHash<Fast>: Wide, [Fast];
    AnyLayout: Narrow, [Flat, Rs];
    EveryLayout: Either, [Flat, Rs, Fast, Sorted];
}
