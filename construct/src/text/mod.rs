//! Packs a column of strings: trains a dictionary, spells each string with it, and writes the sections.

mod parse;
mod pool;
#[cfg(test)]
mod tests;
mod train;

use morphishash::raw::text::TextHeader;
use morphishash::raw::{Subject, feature};
use zerocopy::IntoBytes;

use crate::encode::Sections;
use crate::encode::bits::BitWriter;
use crate::parallel::{self, BATCH};
use parse::{Token, Trie};

/// Strings share offsets only if none is longer than this, which bounds the codes that a lookup skips. Longer strings are
/// also cut to this size for training, so that a sample can take part of one.
const MAX_GROUPED_BYTES: usize = 512;
/// Closing tokens take room in the dictionary. That pays only where an offset for each string would take this many bits.
const MIN_GROUPED_OFFSET_BITS: usize = 8;
/// Groups hold at most 8 strings.
const MAX_GROUP_SHIFT: u8 = 3;
/// Larger groups make lookups slower, so each doubling must save one part in this many of the column.
const GROUP_GAIN: usize = 40;

impl Sections {
    /// Adds strings as the reader's `PackedStrings`. The bytes do not depend on the number of threads.
    #[inline]
    pub(crate) fn text(&mut self, subject: Subject, strings: &[&[u8]], threads: usize) {
        let longest = strings.iter().map(|string| string.len()).max().unwrap_or(0);
        let total: usize = strings.iter().map(|string| string.len()).sum();
        let header = TextHeader { longest: (longest as u32).into(), ..TextHeader::default() };
        let offsets = ramp(subject, &offsets_of(strings.iter().map(|string| string.len())), 0);
        let grouped = longest <= MAX_GROUPED_BYTES && offsets.len() * 8 >= strings.len() * MIN_GROUPED_OFFSET_BITS;

        // Positions have 32 bits. A column with more bytes stays as it is, and the blob is then refused for its size.
        let fits = u32::try_from(total + strings.len()).is_ok();
        let packed = fits.then(|| pack(subject, header, strings, grouped, threads));
        match packed.filter(|packed| packed.len() < size_of::<TextHeader>() + total + offsets.len()) {
            Some(packed) => self.append(&packed),
            None => {
                self.bytes(subject, 0, &[header.as_bytes(), &strings.concat()].concat());
                self.append(&offsets);
            }
        }
        self.features |= feature::PACKED_TEXT;
    }
}

/// The sections of a column that has a dictionary. If it is `grouped`, each string ends with a closing token.
#[inline]
fn pack(subject: Subject, mut header: TextHeader, strings: &[&[u8]], grouped: bool, threads: usize) -> Sections {
    let lessons: Vec<Token<'_>> = if grouped {
        strings.iter().map(|&bytes| Token { open: false, bytes }).collect()
    } else {
        let chunks = strings.iter().flat_map(|string| string.chunks(MAX_GROUPED_BYTES));
        chunks.map(|bytes| Token { open: true, bytes }).collect()
    };
    let train::Dictionary { width, mut tokens } = train::train(&lessons);
    drop(lessons);
    tokens.sort_unstable();
    tokens.dedup();

    let trie = Trie::new(&tokens);
    let batches = parallel::map(threads, strings.chunks(BATCH), |batch| {
        let (mut steps, mut codes) = (Vec::new(), Vec::new());
        let spell = |&bytes: &&[u8]| {
            let before = codes.len();
            trie.spell(Token { open: !grouped, bytes }, None, &mut steps, &mut codes);
            codes.len() - before
        };
        let counts: Vec<usize> = batch.iter().map(spell).collect();
        (codes, counts)
    });
    let mut codes = BitWriter::default();
    batches.iter().flat_map(|(codes, _)| codes).for_each(|&code| codes.push(code.into(), width));
    let (codes, (entries, pool)) = (codes.finish(), pool::lay_out(&tokens));

    let offsets = offsets_of(batches.iter().flat_map(|(_, counts)| counts).copied());
    let mut groups = ramp(subject, &offsets, 0);
    while grouped && header.group_shift < MAX_GROUP_SHIFT {
        let larger = ramp(subject, &offsets, header.group_shift + 1);
        if larger.len() + (entries.as_bytes().len() + pool.len() + codes.len()) / GROUP_GAIN >= groups.len() {
            break;
        }
        (groups, header.group_shift) = (larger, header.group_shift + 1);
    }

    header.tokens = (tokens.len() as u16).into();
    header.closers = (tokens.partition_point(|token| !token.open) as u16).into();
    header.pool = (pool.len() as u16).into();
    header.width = width as u8;
    let mut sections = Sections::default();
    sections.bytes(subject, 0, &[header.as_bytes(), entries.as_bytes(), &pool, &codes].concat());
    sections.append(&groups);
    sections
}

/// Where each string starts, and then where the last one ends.
#[inline]
fn offsets_of(lengths: impl Iterator<Item = usize>) -> Vec<u32> {
    let mut end = 0_u32;
    let ends = lengths.map(|length| {
        end = end.wrapping_add(length as u32);
        end
    });
    std::iter::once(0).chain(ends).collect()
}

/// The section that holds the offset of each group of `1 << shift` strings, and then the last of `offsets`.
#[inline]
fn ramp(subject: Subject, offsets: &[u32], shift: u8) -> Sections {
    let (starts, end) = offsets.split_at(offsets.len() - 1);
    let mut section = Sections::default();
    section.ramp(subject, &starts.iter().step_by(1 << shift).chain(end).copied().collect::<Vec<_>>());
    section
}
