//! Writes the sections of one address family: its prefixes, and the markers that lead to them.

use std::net::IpAddr;

use morphishash::raw::routes::{Bits, FamilyHeader, MAX_SHORT_LENGTH, step};
use morphishash::raw::{KeyFormat, Subject};
use morphishash::{Key, KeyParts};
use zerocopy::IntoBytes;

use super::tree::Tree;
use crate::encode::Sections;
use crate::encode::bits::width_of;
use crate::index::BuiltIndex;
use crate::keys::Keys;
use crate::{Error, Options};

/// An estimate of the size of the offset of a long key.
const OFFSET_BITS: u64 = 8;

/// A prefix or a marker.
struct Entry {
    step: u32,
    /// The number of the prefix whose value it has. For a marker that lies in no prefix, the value is never read.
    prefix: usize,
}

/// Adds a family's sections, and returns the number of the prefix whose value each slot has.
///
/// `prefixes` are sorted and distinct.
pub(super) fn encode<B>(options: &Options, prefixes: &[(B, u8)], sections: &mut Sections) -> Result<Vec<usize>, Error>
where
    B: Bits + Sync,
    (B, u8): Key + KeyParts,
{
    if prefixes.is_empty() {
        sections.bytes(Subject::LENGTHS, 0, &[]);
        return Ok(Vec::new());
    }
    let tree = Tree::new(prefixes);
    let (keys, entries) = with_markers(prefixes, &tree);
    let hashed = Keys { rows: &keys, format: KeyFormat::of::<(B, u8)>() };
    let index = BuiltIndex::new(options, hashed, None)?;
    let slots = index.rows_by_slot(hashed, options.thread_count())?;
    let slots = slots.iter().map(|&row| (keys[row as usize], &entries[row as usize]));

    let limit = short_limit(&keys);
    let long_keys: Vec<Vec<u8>> =
        slots.clone().filter(|&((_, length), _)| length > limit).map(|(key, _)| long_form(key)).collect();
    let mut long_numbers = 0..;
    let stored: Vec<u64> = slots
        .clone()
        .filter_map(|((bits, length), _)| match bits.short_form(length) {
            Some(short_form) if length <= limit => Some(long_keys.len() as u64 + short_form),
            _ => long_numbers.next(),
        })
        .collect();

    let header = FamilyHeader { prefixes: (prefixes.len() as u32).into(), long_keys: (long_keys.len() as u32).into() };
    sections.bytes(Subject::LENGTHS, tree.root, &[header.as_bytes(), tree.nodes.as_bytes()].concat());
    sections.append(&index.sections);
    sections.integers(Subject::KEYS, stored.iter().copied());
    sections.strings(Subject::LONG_KEYS, long_keys.iter().map(Vec::as_slice));
    sections.integers(Subject::STEPS, slots.clone().map(|(_, entry)| entry.step.into()));
    Ok(slots.map(|(_, entry)| entry.prefix).collect())
}

/// The keys of the prefixes and their markers, sorted, and what each one is.
fn with_markers<B: Bits>(prefixes: &[(B, u8)], tree: &Tree) -> (Vec<(B, u8)>, Vec<Entry>) {
    let on_the_way = |&(bits, length): &(B, u8)| tree.hits_before(length).map(move |hit| (bits.first(hit), hit));
    // Each key, with its number if it is a prefix. If a key is both a marker and a prefix, the marker sorts first.
    let mut all: Vec<_> = prefixes.iter().flat_map(on_the_way).map(|key| (key, None)).collect();
    all.dedup();
    all.extend(prefixes.iter().enumerate().map(|(number, &key)| (key, Some(number))));
    all.sort_unstable();

    // In this order a key follows all the prefixes that contain it.
    let mut holders: Vec<usize> = Vec::new();
    let entry = |same: &[((B, u8), Option<usize>)]| {
        let ((bits, length), prefix) = same[same.len() - 1];
        while holders.pop_if(|&mut holder| bits.first(prefixes[holder].1) != prefixes[holder].0).is_some() {}
        let (step, prefix) = match (prefix, holders.last()) {
            (Some(prefix), _) => {
                holders.push(prefix);
                (if same.len() == 1 { step::LAST } else { step::PREFIX }, prefix)
            }
            (None, Some(&holder)) => (step::MARKER + u32::from(length - prefixes[holder].1), holder),
            (None, None) => (step::MARKER, 0),
        };
        ((bits, length), Entry { step, prefix })
    };
    all.chunk_by(|a, b| a.0 == b.0).map(entry).unzip()
}

/// The longest length to store in the short form, so that the keys take the fewest bits.
fn short_limit<B: Bits>(keys: &[(B, u8)]) -> u8 {
    let mut counts = [0_u64; 256];
    keys.iter().for_each(|&(_, length)| counts[usize::from(length)] += 1);
    let bits = |&limit: &u8| {
        let longer = (limit + 1..=B::WIDTH).map(|length| (u64::from(length), counts[usize::from(length)]));
        let long_bits: u64 =
            longer.clone().map(|(length, count)| count * (8 + length.next_multiple_of(8) + OFFSET_BITS)).sum();
        let width = width_of(longer.map(|(_, count)| count).sum()).max(u32::from(limit) + 1);
        keys.len() as u64 * u64::from(width) + long_bits
    };
    (0..=B::WIDTH.min(MAX_SHORT_LENGTH)).min_by_key(bits).unwrap_or(0)
}

fn long_form<B: Bits>((bits, length): (B, u8)) -> Vec<u8> {
    let mut form = vec![length];
    match bits.address() {
        IpAddr::V4(address) => form.extend(address.octets()),
        IpAddr::V6(address) => form.extend(address.octets()),
    }
    form.truncate(1 + usize::from(length.div_ceil(8)));
    form
}
