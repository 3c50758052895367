//! The routes of one address family: a binary search on prefix lengths, with one probe of the perfect hash in each step.
//!
//! This is the scheme of Waldvogel, Varghese, Turner and Plattner (SIGCOMM 1997). A hit sends the search to longer
//! lengths and a miss to shorter ones. So on the way to each prefix, every shorter length that is probed needs an entry:
//! a prefix, or else a *marker*, which knows the longest prefix that holds it.

use zerocopy::little_endian::U32;
use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout, Unaligned};

use super::Prefix;
use super::bits::Bits;
use crate::column::{Integers, Strings};
use crate::format::{Encoding, Frame, Subject, split_struct};
use crate::index::Index;
use crate::{Error, Layout};

/// The start of a family's first section, whose parameter is the number of the root. The nodes follow it.
#[derive(Clone, Copy, Debug, FromBytes, Immutable, IntoBytes, KnownLayout, Unaligned)]
#[repr(C)]
pub struct FamilyHeader {
    /// The number of entries that are not markers.
    pub prefixes: U32,
    /// The number of entries that are stored in their long form.
    pub long_keys: U32,
}

/// A prefix length, the node to try after a miss, the node to try after a hit, and a zero byte, which saves the reader a
/// division by three. Nodes are in order of length.
pub type Node = [u8; 4];

/// Stands for a child that a node does not have.
pub const NO_NODE: u8 = 0xff;

/// What an entry is.
pub mod step {
    /// A prefix, after which the search can stop.
    pub const LAST: u32 = 0;
    /// A prefix on the way to a longer one.
    pub const PREFIX: u32 = 1;
    /// A marker that no prefix holds. Add `d` for one whose longest prefix is `d` bits shorter; it has that one's value.
    pub const MARKER: u32 = 2;
}

/// The entries of one family.
#[derive(Clone, Copy, Debug)]
pub(super) struct Family<'a> {
    header: &'a FamilyHeader,
    pub(super) nodes: &'a [Node],
    root: u8,
    pub(super) index: Index<'a>,
    /// The number of a long key, or else the count of long keys plus a short form.
    keys: Integers<'a>,
    long_keys: Strings<'a>,
    steps: Integers<'a>,
    /// The row, among the values, of slot 0.
    first_row: u32,
}

impl<'a> Family<'a> {
    /// Takes a family's sections. A family without routes has only its first section, which is empty.
    pub(super) const fn open<L: Layout>(frame: &mut Frame<'a>, first_row: u32) -> Result<Option<Self>, Error> {
        let lengths = attempt!(frame.section(Subject::LENGTHS));
        if lengths.payload.is_empty() {
            return Ok(None);
        }
        let (header, nodes) = split_struct!(lengths.payload, FamilyHeader, Err(Error::Damaged));
        Ok(Some(Self {
            header,
            nodes: nodes.as_chunks().0,
            root: lengths.header.parameter,
            index: attempt!(Index::open::<L>(frame)),
            keys: attempt!(Integers::open(frame, Subject::KEYS, Encoding::Integers)),
            long_keys: attempt!(Strings::open(frame, Subject::LONG_KEYS)),
            steps: attempt!(Integers::open(frame, Subject::STEPS, Encoding::Integers)),
            first_row,
        }))
    }

    pub(super) const fn prefixes(&self) -> u32 {
        self.header.prefixes.get()
    }

    /// The row after this family's last.
    pub(super) const fn end_row(&self) -> u32 {
        self.first_row.wrapping_add(self.index.keys())
    }

    #[inline]
    fn long_key<B: Bits>(&self, number: u32) -> Option<(B, u8)> {
        let (&length, octets) = self.long_keys.get(number)?.split_first()?;
        Some((B::from_octets(octets), length))
    }

    /// The row and the step of the entry for the first `length` bits of the address, if there is one.
    #[inline]
    fn probe<B: Bits, L: Layout>(&self, address: B, length: u8) -> Option<(u32, u32)> {
        let bits = address.first(length);
        let slot = self.index.slot::<L>(bits.signature(length, self.index.seed()))?;
        let key = self.keys.get(slot)?;
        let hit = match key.checked_sub(self.header.long_keys.get().into()) {
            Some(short_form) => bits.short_form(length)? == short_form,
            None => self.long_key(key as u32)? == (bits, length),
        };
        if hit { Some((self.first_row.wrapping_add(slot), self.steps.get32(slot)?)) } else { None }
    }

    /// The length of the longest prefix that holds the address, and the row of its value.
    #[inline]
    pub(super) fn longest<B: Bits, L: Layout>(&self, address: B) -> Option<(u8, u32)> {
        let (mut node, mut best) = (self.root, None);
        for _ in 0..B::MAX_PROBES {
            let Some(&[length, shorter, longer, _]) = self.nodes.get(usize::from(node)) else { break };
            node = match self.probe::<B, L>(address, length) {
                None => shorter,
                Some((row, step::LAST)) => return Some((length, row)),
                Some((_, step::MARKER)) => longer,
                Some((row, step)) => {
                    best = Some((length.wrapping_sub(step.saturating_sub(step::MARKER) as u8), row));
                    longer
                }
            };
        }
        best
    }

    /// The row of the prefix of this length that holds the address, if there is one.
    #[inline]
    pub(super) fn exact<B: Bits, L: Layout>(&self, address: B, length: u8) -> Option<u32> {
        self.probe::<B, L>(address, length).and_then(|(row, step)| (step < step::MARKER).then_some(row))
    }

    /// The prefix in a row, unless that is a marker or belongs to the other family.
    pub(super) fn prefix<B: Bits>(&self, row: u32) -> Option<Prefix> {
        let slot = row.checked_sub(self.first_row).filter(|&slot| slot < self.index.keys())?;
        if self.steps.get32(slot)? >= step::MARKER {
            return None;
        }
        let key = self.keys.get(slot)?;
        let (bits, length) = match key.checked_sub(self.header.long_keys.get().into()) {
            Some(short_form) => {
                let length = short_form.checked_ilog2()?;
                (B::from_octets(&short_form.unbounded_shl(u64::BITS.wrapping_sub(length)).to_be_bytes()), length as u8)
            }
            None => self.long_key(key as u32)?,
        };
        Some(Prefix::around(bits.address(), length))
    }
}
