//! The minimal perfect hash: from a signature to a slot below the key count.

use zerocopy::little_endian::U32;
use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout, Unaligned};

use crate::column::Integers;
use crate::layout::{LayoutKind, flat, rs};
use crate::signature::Signature;
use crate::wire::{Encoding, Frame, Subject, split_struct};
use crate::{Error, Layout};

/// The most keys that an index holds.
pub const MAX_KEYS: u32 = 1 << 28;

/// The payload of an index's first section, whose parameter is the layout's code.
#[derive(Clone, Copy, Debug, FromBytes, Immutable, IntoBytes, KnownLayout, Unaligned)]
#[repr(C)]
pub struct IndexHeader {
    /// The number of keys.
    pub keys: U32,
    /// The seed of their signatures.
    pub seed: U32,
}

#[derive(Clone, Copy, Debug)]
enum Partition<'a> {
    Flat(flat::Layers<'a>),
    Rs(rs::Tree<'a>),
}

/// A minimal perfect hash function over signatures.
#[derive(Clone, Copy, Debug)]
pub struct Index<'a> {
    keys: u32,
    seed: u32,
    partition: Partition<'a>,
    /// Leaves have a few more slots than there are keys. For each slot past the key count, an unused one below it.
    remap: Integers<'a>,
}

impl<'a> Index<'a> {
    /// Takes the index's sections, if it has a layout that `L` accepts.
    #[inline(always)]
    pub const fn open<L: Layout>(frame: &mut Frame<'a>) -> Result<Self, Error> {
        let section = attempt!(frame.section(Subject::INDEX));
        let (header, _) = split_struct!(section.payload, IndexHeader, Error::Damaged);
        let partition = match section.header.parameter {
            flat::CODE if const { LayoutKind::Flat.is_in::<L>() } => {
                Partition::Flat(attempt!(flat::Layers::open(frame)))
            }
            rs::CODE if const { LayoutKind::Rs.is_in::<L>() } => Partition::Rs(attempt!(rs::Tree::open(frame))),
            _ => return Err(Error::WrongLayout),
        };
        let remap = attempt!(Integers::open(frame, Subject::REMAP, Encoding::Integers));
        // A key takes more than a bit, and holding a count to that keeps iteration short on a damaged blob.
        let keys = header.keys.get();
        if (keys >> 3) as usize > frame.blob.len() {
            return Err(Error::Damaged);
        }
        Ok(Self { keys, seed: header.seed.get(), partition, remap })
    }

    /// The number of keys.
    #[inline(always)]
    pub const fn keys(&self) -> u32 {
        self.keys
    }

    /// The seed to make signatures with.
    #[inline(always)]
    pub const fn seed(&self) -> u32 {
        self.seed
    }

    /// The layout.
    pub const fn layout(&self) -> LayoutKind {
        match self.partition {
            Partition::Flat(_) => LayoutKind::Flat,
            Partition::Rs(_) => LayoutKind::Rs,
        }
    }

    /// The leaf size and the retrieval bits of an rs index; `None` for a flat one.
    pub const fn rs_leaf_shape(&self) -> Option<(u32, u32)> {
        match &self.partition {
            Partition::Flat(_) => None,
            Partition::Rs(tree) => Some(tree.leaf_shape()),
        }
    }

    /// Calls `each` with the number and the signature of each of `count` keys, once the memory for its slot is on its way.
    ///
    /// A lookup in a large index waits for one cache miss. Starting a group of them first lets those waits overlap.
    #[inline(always)]
    pub fn prefetching<L: Layout>(
        &self,
        count: usize,
        signature: impl Fn(usize) -> Signature,
        mut each: impl FnMut(usize, Signature),
    ) {
        /// More misses than a CPU has in flight.
        const GROUP: usize = 32;
        let mut group = [Signature::default(); GROUP];
        let mut rest = 0..count;
        while !rest.is_empty() {
            for (key, at) in group.iter_mut().zip(rest.clone()) {
                *key = signature(at);
            }
            for &key in group.iter().take(rest.len()) {
                core::hint::black_box(match &self.partition {
                    Partition::Flat(layers) if const { LayoutKind::Flat.is_in::<L>() } => layers.touch(key),
                    Partition::Rs(tree) if const { LayoutKind::Rs.is_in::<L>() } => tree.touch(key),
                    _ => None,
                });
            }
            for (&key, at) in group.iter().zip(&mut rest) {
                each(at, key);
            }
        }
    }

    /// A member's own slot. Any other key gets `None` or any slot below the key count.
    #[inline(always)]
    pub fn slot<L: Layout>(&self, key: Signature) -> Option<u32> {
        let slot = match &self.partition {
            Partition::Flat(layers) if const { LayoutKind::Flat.is_in::<L>() } => layers.slot(key)?,
            Partition::Rs(tree) if const { LayoutKind::Rs.is_in::<L>() } => tree.slot(key)?,
            _ => return None,
        };
        match slot.checked_sub(self.keys) {
            None => Some(slot),
            Some(beyond) => self.remap.get32(beyond).filter(|&slot| slot < self.keys),
        }
    }
}
