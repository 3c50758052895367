//! MorphisHash-RS: a key hashes to a bucket, which is split in two until one leaf is left.
//!
//! Leaves are runs of ranks and cross the borders of buckets, so all but the last are full. Split seeds and leaf records
//! are two bit streams at fractional strides, so the place of each is a multiplication.

use core::hint::select_unpredictable;

use zerocopy::little_endian::U32;
use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout, Unaligned};

use super::layout::LayoutKind;
use crate::Error;
use crate::column::Ramp;
use crate::format::Bytes;
use crate::format::bits::{funnel, mask, scale, scale_short};
use crate::format::window::{prefetch_bits, window};
use crate::format::{Frame, Subject, split_struct};
use crate::hash::Signature;
use crate::index::leaf::{Edge, MAX_LEAF_SIZE, seed_field};

/// The code of this layout in an index's first section.
pub const CODE: u8 = LayoutKind::Rs as u8;
/// The bits before a leaf record that salt it, and the bits that seed a split.
pub const SALT_BITS: u32 = 16;
/// The bits of fraction in [`TreeHeader::leaf_stride`].
pub const LEAF_FRACTION: u32 = 8;
/// The bits of fraction in [`TreeHeader::split_stride`].
pub const SPLIT_FRACTION: u32 = 5;
/// The leaves whose records form one chain. Threads build segments independently.
pub const SEGMENT_LEAVES: u32 = 1024;
/// The buckets whose split seeds form one chain.
pub const SEGMENT_BUCKETS: u32 = 64;
/// [`TreeHeader::reciprocal`] is 2 to this power over the leaf size, rounded up: exact for ranks up to 2^28.
pub const RECIPROCAL_SHIFT: u32 = 34;

/// The parameters of the layout.
#[derive(Clone, Copy, Debug, FromBytes, Immutable, IntoBytes, KnownLayout, Unaligned)]
#[repr(C)]
pub struct TreeHeader {
    /// The number of buckets.
    pub buckets: U32,
    /// Replaces a division by the leaf size.
    pub reciprocal: U32,
    /// The mean bits of a leaf record, in fixed point.
    pub leaf_stride: U32,
    /// The mean bits that a split adds to its stream, in fixed point.
    pub split_stride: u8,
    /// The keys of a leaf: the paper's n.
    pub leaf_size: u8,
    /// The bits of a retrieval vector: the paper's b.
    pub retrieval_bits: u8,
}

/// Where a bucket's splits and a leaf's record lie.
#[derive(Clone, Copy, Debug)]
pub struct Geometry {
    buckets: u32,
    reciprocal: u32,
    leaf_stride: u32,
    split_stride: u32,
    leaf_size: u32,
    retrieval_bits: u32,
}

impl Geometry {
    /// Decodes the parameters.
    #[inline(always)]
    pub const fn new(header: &TreeHeader) -> Self {
        Self {
            buckets: header.buckets.get(),
            reciprocal: header.reciprocal.get(),
            leaf_stride: header.leaf_stride.get(),
            split_stride: header.split_stride as u32,
            leaf_size: header.leaf_size as u32,
            retrieval_bits: header.retrieval_bits as u32,
        }
    }

    /// The key's bucket.
    #[inline(always)]
    pub fn bucket(&self, key: Signature) -> u32 {
        scale(key.high, self.buckets)
    }

    #[inline(always)]
    fn leaf_of_rank(&self, rank: u32) -> u32 {
        if self.leaf_size == MAX_LEAF_SIZE {
            rank / MAX_LEAF_SIZE
        } else {
            scale(rank, self.reciprocal) >> (RECIPROCAL_SHIFT - 32)
        }
    }

    /// The whole of a bucket that holds the ranks `start..end`, of which there is at least one.
    #[inline(always)]
    pub fn root(&self, bucket: u32, start: u32, end: u32) -> Node {
        let leaf = self.leaf_of_rank(start);
        let salts = (bucket / SEGMENT_BUCKETS).wrapping_mul(SALT_BITS << SPLIT_FRACTION);
        Node {
            start,
            end,
            leaf,
            borders: self.leaf_of_rank(end.wrapping_sub(1)).wrapping_sub(leaf),
            place: leaf.wrapping_mul(self.split_stride).wrapping_add(salts),
        }
    }

    /// The two halves of a node, cut at its middle border. Seeds lie in preorder, a stride apart.
    #[inline(always)]
    pub fn children(&self, node: Node) -> [Node; 2] {
        let left_leaves = node.borders.wrapping_add(1) >> 1;
        let leaf = node.leaf.wrapping_add(left_leaves);
        let cut = leaf.wrapping_mul(self.leaf_size);
        let left_place = node.place.wrapping_add(self.split_stride);
        let right_place = node.place.wrapping_add(left_leaves.wrapping_mul(self.split_stride));
        [
            Node { end: cut, borders: node.borders.wrapping_sub(1) >> 1, place: left_place, ..node },
            Node { start: cut, end: node.end, leaf, borders: node.borders >> 1, place: right_place },
        ]
    }

    /// The bit where a leaf's salt starts, and the width of its seed. The seed follows the salt, and the vector the seed.
    #[inline(always)]
    pub fn record(&self, leaf: u32) -> (usize, u32) {
        let segment_bits = self.leaf_stride.wrapping_mul(SEGMENT_LEAVES >> LEAF_FRACTION).wrapping_add(SALT_BITS);
        let place = (leaf % SEGMENT_LEAVES).wrapping_mul(self.leaf_stride);
        let start = (leaf / SEGMENT_LEAVES).wrapping_mul(segment_bits).wrapping_add(place >> LEAF_FRACTION);
        let width = (place & mask(LEAF_FRACTION)).wrapping_add(self.leaf_stride) >> LEAF_FRACTION;
        (start as usize, width.wrapping_sub(self.retrieval_bits))
    }
}

/// A run of ranks inside one bucket.
#[derive(Clone, Copy, Debug)]
pub struct Node {
    /// The first rank.
    pub start: u32,
    /// The rank after the last.
    pub end: u32,
    /// The leaf of the first rank.
    pub leaf: u32,
    /// The leaf borders inside the run. Each takes a split.
    pub borders: u32,
    /// Where the seed of its split starts, in fixed point.
    place: u32,
}

impl Node {
    /// The number of ranks.
    #[inline]
    pub const fn size(&self) -> u32 {
        self.end.wrapping_sub(self.start)
    }

    /// The bit where the seed of this node's split starts.
    #[inline]
    pub const fn seed_position(&self) -> usize {
        (self.place >> SPLIT_FRACTION) as usize
    }
}

/// The hash of a key under a split's seed. A node of `size` ranks sends the key left if this, scaled to `size`, is less
/// than the size of its left child.
#[inline]
pub const fn split_hash(key: Signature, seed: u32) -> u32 {
    key.low.wrapping_mul(seed).wrapping_add(key.high)
}

/// The buckets, the splits and the leaves.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tree<'a, B = &'a [u8]> {
    pub(crate) geometry: Geometry,
    pub(crate) directory: Ramp<'a, B>,
    pub(crate) splits: B,
    pub(crate) records: B,
}

impl<'a> Tree<'a> {
    #[inline(always)]
    pub(crate) const fn open(frame: &mut Frame<'a>) -> Result<Self, Error> {
        let section = attempt!(frame.section(Subject::TREE));
        let (header, _) = split_struct!(section.payload, TreeHeader, Err(Error::Damaged));
        Ok(Self {
            geometry: Geometry::new(header),
            directory: attempt!(Ramp::open(frame, Subject::DIRECTORY)),
            splits: attempt!(frame.section(Subject::SPLITS)).padded,
            records: attempt!(frame.section(Subject::LEAVES)).padded,
        })
    }

    /// The leaf size and the retrieval bits.
    pub(crate) const fn leaf_shape(&self) -> (u32, u32) {
        (self.geometry.leaf_size, self.geometry.retrieval_bits)
    }

    /// Reads from the memory that most lookups of this key need: its bucket's seeds, and the ends and middle of its records.
    #[inline(always)]
    pub(crate) fn touch(&self, key: Signature) -> Option<u8> {
        let bucket = self.geometry.bucket(key);
        let (start, end) = self.directory.span(bucket)?;
        let root = self.geometry.root(bucket, start, end);
        let record = |skip: u32| self.records.get(self.geometry.record(root.leaf.wrapping_add(skip)).0 >> 3);
        Some(
            self.splits.get(root.seed_position() >> 3)?
                ^ record(0)?
                ^ record(root.borders >> 1)?
                ^ record(root.borders)?,
        )
    }
}

impl<'a, B: Bytes<'a>> Tree<'a, B> {
    /// The key's slot among those of all leaves.
    #[inline(always)]
    pub(crate) fn slot(&self, key: Signature) -> Option<u32> {
        let leaf = self.leaf(key)?;
        Some(leaf.wrapping_mul(self.geometry.leaf_size).wrapping_add(self.slot_in_leaf(leaf, key)?))
    }

    /// Each step halves the borders, so there are at most 32 of them, whatever the bytes.
    #[inline(always)]
    fn leaf(&self, key: Signature) -> Option<u32> {
        let bucket = self.geometry.bucket(key);
        let (start, end) = self.directory.span(bucket)?;
        if start >= end {
            return None;
        }
        let mut node = self.geometry.root(bucket, start, end);
        let seed_bits = node.borders.wrapping_mul(self.geometry.split_stride) >> SPLIT_FRACTION;
        prefetch_bits(self.splits, node.seed_position(), seed_bits as usize);
        while node.borders != 0 {
            let seed = window(self.splits, node.seed_position())? & mask(SALT_BITS);
            let [left, right] = self.geometry.children(node);
            node = choose(scale_short(split_hash(key, seed), node.size()) < left.size(), left, right);
        }
        Some(node.leaf)
    }

    #[inline(always)]
    fn slot_in_leaf(&self, leaf: u32, key: Signature) -> Option<u32> {
        let Geometry { leaf_size, retrieval_bits, .. } = self.geometry;
        let (salt_at, seed_bits) = self.geometry.record(leaf);
        prefetch_bits(self.records, salt_at, seed_bits.wrapping_add(SALT_BITS + u32::BITS) as usize);
        let edge = Edge::new(key, window(self.records, salt_at)? & mask(SALT_BITS));

        let seed_at = salt_at.wrapping_add(SALT_BITS as usize);
        let vector_at = seed_at.wrapping_add(seed_bits as usize);
        let [a, b, c, d, e, f, g, h, last] = *self.records.after(vector_at >> 3)?.split_first_chunk()?.0;
        let (low, high) = (u32::from_le_bytes([a, b, c, d]), u32::from_le_bytes([e, f, g, h]));
        let side = edge.side(
            funnel(low, high, vector_at) & mask(retrieval_bits),
            funnel(high, last.into(), vector_at) & mask(retrieval_bits.saturating_sub(32)),
        );

        let (field_at, field_bits) = seed_field(seed_bits, side, edge.class());
        let field = window(self.records, seed_at.wrapping_add(field_at as usize))? & !u32::MAX.wrapping_shl(field_bits);
        Some(edge.slot(side, field, leaf_size >> 1))
    }
}

/// A split goes either way at random, so a host would mispredict half of the branches. On a small core a branch is cheapest.
#[inline(always)]
fn choose(first: bool, a: Node, b: Node) -> Node {
    if cfg!(target_pointer_width = "64") {
        Node {
            start: select_unpredictable(first, a.start, b.start),
            end: select_unpredictable(first, a.end, b.end),
            leaf: select_unpredictable(first, a.leaf, b.leaf),
            borders: select_unpredictable(first, a.borders, b.borders),
            place: select_unpredictable(first, a.place, b.place),
        }
    } else if first {
        a
    } else {
        b
    }
}
