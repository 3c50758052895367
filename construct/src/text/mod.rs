//! Packs a column of strings: trains a dictionary, encodes each string with it, and writes the sections.

mod columns;
mod parse;
mod pool;
mod rows;
#[cfg(test)]
mod tests;
mod train;

use std::cmp::min_by_key;

use morphishash::raw::text::TextHeader;
use morphishash::raw::{NO_VALUES, Subject, feature};
use zerocopy::IntoBytes;

use crate::Error;
use crate::encode::bits::BitWriter;
use crate::encode::{Contents, Sections};
use crate::parallel::{self, BATCH};
use parse::{Token, Trie};
use train::{Dictionary, train};

/// A *group* of strings shares one offset, and each string in it ends with a *closing* token. Strings are grouped only
/// if none is longer than this, which limits the number of codes that a lookup skips. Without groups, the 20,528 USB
/// product names are 5.9% larger.
const MAX_GROUPED_BYTES: usize = 512;
/// Closing tokens take room in the dictionary, so groups gain little with fewer strings than this. They would save
/// ESP-IDF's 239 error names 37 bytes.
const MIN_GROUPED_STRINGS: usize = 256;
/// Every lookup reads a key, even a lookup that misses. So keys are grouped only if there are enough to save kilobytes.
/// Groups save the 9,972 public suffixes 5,970 bytes, and would save the HTML entities 1,950 and the words of BIP-39
/// only 340.
const MIN_GROUPED_KEYS: usize = 4096;
/// A dictionary of 8-bit codes with at least this many tokens is padded to 256, so that the reader need not check a
/// code's range. That adds at most eight entries, and none to the HTML entities, the words of BIP-39 or the public
/// suffixes.
const MIN_FILLED_TOKENS: usize = 248;
/// Groups hold at most 8 strings. Allowing 16 does not make the USB names smaller.
const MAX_GROUP_SHIFT: u8 = 3;
/// Larger groups make lookups slower, so each doubling must save the column's size divided by this. With 20,
/// CircuitPython's German messages are 3.2% larger, and with 80 they are 1.6% smaller.
const GROUP_GAIN: usize = 40;

/// What to favour when packing a column.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Aim {
    Size,
    Speed,
    /// Speed, in a column that a binary search reads. Its strings are never grouped.
    Search,
}

/// A frame that holds only these strings, packed as [`Subject::KEYS`], for a caller that writes the sections out itself.
///
/// # Errors
///
/// If it would be over 4 GiB.
#[inline]
pub fn packed_column(strings: &[&[u8]], threads: usize) -> Result<Vec<u8>, Error> {
    let mut sections = Sections::default();
    sections.text(Subject::KEYS, strings, threads);
    sections.into_blob(Contents { kind: 0, key_type: NO_VALUES, value_type: NO_VALUES, key_format: 0, check: 0 })
}

impl Sections {
    /// Adds strings as the reader's `PackedStrings`. The bytes do not depend on the number of threads.
    #[inline]
    pub(crate) fn text(&mut self, subject: Subject, strings: &[&[u8]], threads: usize) {
        self.text_for(Aim::Size, subject, strings, threads);
    }

    /// Adds the keys of a table in the same way, but gives up a little size for faster lookups.
    #[inline]
    fn key_text(&mut self, keys: &[&[u8]], threads: usize) {
        self.text_for(Aim::Speed, Subject::KEYS, keys, threads);
    }

    /// Adds the buckets of front-coded keys.
    #[inline]
    pub(crate) fn bucket_text(&mut self, buckets: &[&[u8]], threads: usize) {
        self.text_for(Aim::Search, Subject::KEYS, buckets, threads);
    }

    #[inline]
    fn text_for(&mut self, aim: Aim, subject: Subject, strings: &[&[u8]], threads: usize) {
        let longest = strings.iter().map(|string| string.len()).max().unwrap_or(0);
        let total: usize = strings.iter().map(|string| string.len()).sum();
        let header = TextHeader { longest: (longest as u32).into(), ..TextHeader::default() };
        let offsets = ramp(subject, &offsets_of(strings.iter().map(|string| string.len())), 0);
        let mut best = Self::default();
        best.bytes(subject, 0, &[header.as_bytes(), &strings.concat()].concat());
        best.append(&offsets);

        // Positions have 32 bits. A column with more bytes stays as it is, and the blob is then refused for its size.
        if u32::try_from(total + strings.len()).is_ok() {
            let bytes = Dictionary::of_bytes(strings);
            let min_grouped = if aim == Aim::Speed { MIN_GROUPED_KEYS } else { MIN_GROUPED_STRINGS };
            let grouped = aim != Aim::Search && longest <= MAX_GROUPED_BYTES && strings.len() >= min_grouped;
            let trained = pack(aim, subject, header, strings, train(strings, &bytes, grouped), threads);
            best = min_by_key(best, trained, Self::len);
            // Random strings of one length, such as hexadecimal digests, are smallest with one narrow code for each
            // byte.
            if total as u64 * u64::from(bytes.width) / 8 + (offsets.len() as u64) < best.len() as u64 {
                best = min_by_key(best, pack(aim, subject, header, strings, bytes, threads), Self::len);
            }
        }
        self.append(&best);
        self.features |= feature::PACKED_TEXT;
    }
}

/// The sections of a column that has a dictionary. If that has closing tokens, each string ends with one.
#[inline]
fn pack(
    aim: Aim,
    subject: Subject,
    mut header: TextHeader,
    strings: &[&[u8]],
    with: Dictionary<'_>,
    threads: usize,
) -> Sections {
    let Dictionary { width, mut tokens } = with;
    let grouped = tokens.iter().any(|token| !token.open);
    tokens.sort_unstable();
    tokens.dedup();

    let trie = Trie::new(&tokens);
    let batches = parallel::map(threads, strings.chunks(BATCH), |batch| {
        let (mut steps, mut codes) = (Vec::new(), Vec::new());
        let encode = |&bytes: &&[u8]| {
            let before = codes.len();
            trie.encode(Token { open: !grouped, bytes }, None, &mut steps, &mut codes);
            codes.len() - before
        };
        let counts: Vec<usize> = batch.iter().map(encode).collect();
        (codes, counts)
    });
    let mut codes = BitWriter::default();
    batches.iter().flat_map(|(codes, _)| codes).for_each(|&code| codes.push(code.into(), width));
    let (codes, (mut entries, pool)) = (codes.finish(), pool::lay_out(&tokens));
    if width == 8 && entries.len() >= MIN_FILLED_TOKENS {
        entries.resize(1 << width, [0; 3]);
    }

    let offsets = offsets_of(batches.iter().flat_map(|(_, counts)| counts).copied());
    let mut groups = ramp(subject, &offsets, 0);
    while grouped && header.group_shift < MAX_GROUP_SHIFT {
        let larger = ramp(subject, &offsets, header.group_shift + 1);
        if larger.len() + (entries.as_bytes().len() + pool.len() + codes.len()) / GROUP_GAIN >= groups.len() {
            break;
        }
        (groups, header.group_shift) = (larger, header.group_shift + 1);
    }

    // Offsets of 7 bits are widened to 8, which are much faster to read.
    if aim != Aim::Size && width == 8 && !grouped {
        groups = Sections::default();
        groups.widened_ramp(subject, &offsets, |width| if width == 7 { 8 } else { width });
    }

    header.tokens = (entries.len() as u16).into();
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
