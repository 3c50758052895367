//! From a key to a slot below the key count: by a minimal perfect hash of its signature, or by a search of sorted keys.

pub(crate) mod fast;
pub(crate) mod finder;
pub(crate) mod flat;
pub(crate) mod layout;
pub(crate) mod leaf;
pub(crate) mod query;
pub(crate) mod rs;
pub(crate) mod sorted;

use zerocopy::little_endian::U32;
use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout, Unaligned};

use self::layout::{LayoutKind, WIDE_HASH};
use self::sorted::SortedKeys;
use crate::column::Integers;
use crate::format::Bytes;
use crate::format::{Encoding, Frame, Header, Subject, feature, split_struct};
use crate::hash::{Hash, Signature};
use crate::key::format::KeyFormat;
use crate::{Error, Layout};

/// The keys that a batch of lookups handles together: more than the cache misses that a CPU has in flight.
pub(crate) const GROUP: usize = 64;

/// The payload of an index's first section, whose parameter is the layout's code.
#[derive(Clone, Copy, Debug, FromBytes, Immutable, IntoBytes, KnownLayout, Unaligned)]
#[repr(C)]
pub struct IndexHeader {
    /// The number of keys.
    pub keys: U32,
    /// The seed of their signatures.
    pub seed: U32,
}

/// The sections that differ from layout to layout.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Scheme<'a, B> {
    Flat(flat::Layers<'a, B>),
    Rs(rs::Tree<'a, B>),
    Fast(fast::Pilots<'a, B>),
    Sorted(SortedKeys<'a, B>),
}

/// A minimal perfect hash function over signatures, or the sorted keys that take its place.
#[derive(Clone, Copy, Debug)]
pub struct Index<'a, B = &'a [u8]> {
    keys: u32,
    seed: u32,
    has_wide_hash: bool,
    scheme: Scheme<'a, B>,
    /// Leaves have a few more slots than there are keys. For each slot past the key count, an unused one below it.
    /// Only the flat and the rs layout have these.
    remap: Integers<'a, B>,
}

/// The layout that an index's parameter names, and whether it has the wide hash, if `L` accepts both.
#[inline(always)]
pub(crate) const fn accepted_layout<L: Layout>(header: &Header, code: u8) -> Result<(LayoutKind, bool), Error> {
    let has_wide_hash = L::HASH.is_wide(code >= WIDE_HASH);
    if has_wide_hash && !header.has(feature::WIDE_HASH) {
        return Err(if code >= WIDE_HASH { Error::Damaged } else { Error::WrongLayout });
    }
    let layout = match if has_wide_hash { code ^ WIDE_HASH } else { code } {
        flat::CODE if const { LayoutKind::Flat.is_in::<L>() } => LayoutKind::Flat,
        rs::CODE if const { LayoutKind::Rs.is_in::<L>() } && !has_wide_hash => LayoutKind::Rs,
        fast::CODE if const { LayoutKind::Fast.is_in::<L>() } => LayoutKind::Fast,
        code if const { LayoutKind::Sorted.is_in::<L>() } && code == LayoutKind::Sorted as u8 && !has_wide_hash => {
            LayoutKind::Sorted
        }
        _ => return Err(Error::WrongLayout),
    };
    Ok((layout, has_wide_hash))
}

impl<'a> Index<'a> {
    /// Takes the sections of a perfect hash, if it has a layout that `L` accepts.
    #[inline(always)]
    pub const fn open<L: Layout>(frame: &mut Frame<'a>) -> Result<Self, Error> {
        Self::open_for::<L>(frame, None)
    }

    /// The same, but given the format of the keys it accepts the sorted layout too.
    #[inline(always)]
    pub(crate) const fn open_for<L: Layout>(frame: &mut Frame<'a>, format: Option<KeyFormat>) -> Result<Self, Error> {
        let section = attempt!(frame.section(Subject::INDEX));
        let (header, _) = split_struct!(section.payload, IndexHeader, Err(Error::Damaged));
        let (layout, has_wide_hash) = attempt!(accepted_layout::<L>(frame.header, section.header.parameter));
        let scheme = match layout {
            LayoutKind::Flat => Scheme::Flat(attempt!(flat::Layers::open(frame))),
            LayoutKind::Rs => Scheme::Rs(attempt!(rs::Tree::open(frame))),
            LayoutKind::Fast => Scheme::Fast(attempt!(fast::Pilots::open(frame))),
            LayoutKind::Sorted => {
                let Some(format) = format else { return Err(Error::WrongLayout) };
                let keys = attempt!(SortedKeys::open(frame, format, header.keys.get()));
                return Ok(Self::of(header, false, Scheme::Sorted(keys), Integers::EMPTY));
            }
        };
        let remap = match scheme {
            Scheme::Fast(_) => Integers::EMPTY,
            _ => attempt!(Integers::open(frame, Subject::REMAP, Encoding::Integers)),
        };
        // A key takes more than a bit. Refusing a larger count keeps iteration short on a damaged blob.
        if (header.keys.get() >> 3) as usize > frame.blob.len() {
            return Err(Error::Damaged);
        }
        Ok(Self::of(header, has_wide_hash, scheme, remap))
    }

    /// The leaf size and the retrieval bits of an rs index; `None` for other layouts.
    pub const fn rs_leaf_shape(&self) -> Option<(u32, u32)> {
        match &self.scheme {
            Scheme::Rs(tree) => Some(tree.leaf_shape()),
            _ => None,
        }
    }

    /// Calls `each` with the number and the signature of each of `count` keys, and with its leaf for
    /// [`slot_given`](Self::slot_given) if the batch has found that.
    ///
    /// A lookup in a large index waits for a cache miss. Starting a group of lookups first lets those waits overlap.
    #[inline(always)]
    pub fn batch<L: Layout>(
        &self,
        count: usize,
        signature: impl Fn(usize) -> Signature,
        mut each: impl FnMut(usize, Signature, Option<flat::Leaf<'a>>),
    ) {
        // A microcontroller has no cache misses to overlap, and little stack.
        if cfg!(all(target_os = "none", not(target_pointer_width = "64"))) {
            return (0..count).map(|at| (at, signature(at))).for_each(|(at, key)| each(at, key, None));
        }
        let mut group = [Signature::default(); GROUP];
        for start in (0..count).step_by(GROUP) {
            let Some(group) = group.get_mut(..count.wrapping_sub(start).min(GROUP)) else { return };
            for (at, key) in group.iter_mut().enumerate() {
                *key = signature(start.wrapping_add(at));
            }
            if let Scheme::Flat(layers) = &self.scheme
                && const { LayoutKind::Flat.is_in::<L>() }
            {
                for (at, (&key, &leaf)) in group.iter().zip(&layers.leaves(group)).enumerate() {
                    each(start.wrapping_add(at), key, leaf);
                }
                continue;
            }
            for &key in group.iter() {
                core::hint::black_box(match &self.scheme {
                    Scheme::Rs(tree) if const { LayoutKind::Rs.is_in::<L>() } => tree.touch(key),
                    Scheme::Fast(pilots) if const { LayoutKind::Fast.is_in::<L>() } => pilots.touch(key),
                    _ => None,
                });
            }
            for (at, &key) in group.iter().enumerate() {
                each(start.wrapping_add(at), key, None);
            }
        }
    }
}

impl<'a, B: Bytes<'a>> Index<'a, B> {
    #[inline(always)]
    pub(crate) const fn of(
        header: &IndexHeader,
        has_wide_hash: bool,
        scheme: Scheme<'a, B>,
        remap: Integers<'a, B>,
    ) -> Self {
        Self { keys: header.keys.get(), seed: header.seed.get(), has_wide_hash, scheme, remap }
    }

    /// The number of keys.
    #[inline]
    pub const fn keys(&self) -> u32 {
        self.keys
    }

    /// The seed of the hash.
    #[inline]
    pub const fn seed(&self) -> u32 {
        self.seed
    }

    /// Whether the index was built with the hash of 64-bit products.
    pub const fn has_wide_hash(&self) -> bool {
        self.has_wide_hash
    }

    /// The hash to make signatures with. Only the code for the hashes of `L` is linked.
    #[inline(always)]
    pub fn hash<L: Layout>(&self) -> Hash<'a> {
        if L::HASH.is_wide(self.has_wide_hash) {
            return Hash::Wide(self.seed);
        }
        match self.pilots::<L>().and_then(fast::Pilots::sampled_positions) {
            Some(positions) => Hash::Sampled(self.seed, positions),
            None => Hash::Marvin(self.seed),
        }
    }

    /// How to find keys of this format, if the table stores them as quotients. [`slot`](Self::slot) cannot find those.
    #[inline(always)]
    pub fn quotients<L: Layout>(&self, format: KeyFormat) -> Option<fast::Quotients<'_, 'a, B>> {
        let pilots = self.pilots::<L>().filter(|_| format.is_integer())?;
        fast::Quotients::new(pilots, self.hash::<L>(), self.keys, format.code())
    }

    #[inline(always)]
    pub(crate) fn pilots<L: Layout>(&self) -> Option<&fast::Pilots<'a, B>> {
        match &self.scheme {
            Scheme::Fast(pilots) if const { LayoutKind::Fast.is_in::<L>() } => Some(pilots),
            _ => None,
        }
    }

    /// The keys, if the layout is the sorted one and `L` accepts that.
    #[inline(always)]
    pub const fn sorted<L: Layout>(&self) -> Option<&SortedKeys<'a, B>> {
        match &self.scheme {
            Scheme::Sorted(keys) if const { LayoutKind::Sorted.is_in::<L>() } => Some(keys),
            _ => None,
        }
    }

    /// The layout.
    pub const fn layout(&self) -> LayoutKind {
        match self.scheme {
            Scheme::Flat(_) => LayoutKind::Flat,
            Scheme::Rs(_) => LayoutKind::Rs,
            Scheme::Fast(_) => LayoutKind::Fast,
            Scheme::Sorted(_) => LayoutKind::Sorted,
        }
    }

    /// A member's own slot. Any other key gets `None` or any slot below the key count.
    #[inline(always)]
    pub fn slot<L: Layout>(&self, key: Signature) -> Option<u32> {
        self.slot_given::<L>(key, None)
    }

    /// [`slot`](Self::slot), given the leaf that a [`batch`](Self::batch) may have found.
    #[inline(always)]
    pub fn slot_given<L: Layout>(&self, key: Signature, leaf: Option<flat::Leaf<'_>>) -> Option<u32> {
        let slot = match &self.scheme {
            Scheme::Flat(layers) if const { LayoutKind::Flat.is_in::<L>() } => match leaf {
                Some(leaf) => leaf.slot(key),
                None => layers.slot(key)?,
            },
            Scheme::Rs(tree) if const { LayoutKind::Rs.is_in::<L>() } => tree.slot(key)?,
            Scheme::Fast(pilots) if const { LayoutKind::Fast.is_in::<L>() } => {
                return pilots.slot(key, self.keys).filter(|&slot| slot < self.keys);
            }
            _ => return None,
        };
        match slot.checked_sub(self.keys) {
            None => Some(slot),
            Some(beyond) => self.remap.get32(beyond).filter(|&slot| slot < self.keys),
        }
    }
}
