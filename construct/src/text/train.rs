//! Chooses the width of the codes and the tokens of the dictionary.
//!
//! A round encodes a sample of the strings, drops the tokens that save the least, and adds the most frequent pairs of
//! neighbouring tokens. The search starts with single bytes and runs a few rounds at each width, so that every
//! dictionary grows from the one before it. All arithmetic is on integers, so the result is the same on any CPU.

use std::cmp::Reverse;

use foldhash::HashMap;
use morphishash::raw::mix;
use morphishash::raw::text::TokenEntry;

use super::parse::{Token, Trie};
use crate::encode::bits::width_of;

/// The tokens of wider codes would rarely fit in the pool. A limit of 12 bits makes the 20,528 USB product names 0.06%
/// larger.
const MAX_WIDTH: u32 = 13;
/// The pool has 16-bit offsets, and the tokens must fit in it even if none overlap.
const MAX_POOL_BYTES: usize = u16::MAX as usize;
/// Longer tokens gain little, and make repetitive text slow to encode. A limit of 16 makes the USB names 1.4% larger,
/// and one of 128 saves nothing on CircuitPython's German messages.
const MAX_TOKEN_BYTES: usize = 64;
/// A sample has this many bytes for each token that the dictionary has room for, which shows a rare token several
/// times. A quarter of it makes the USB names 0.2% larger.
const SAMPLE_BYTES_PER_TOKEN: usize = 128;
/// Long strings are cut to this size, so that a sample can include part of one. Chunks of 32 bytes make CircuitPython's
/// German messages 1% larger, if they are not grouped.
const CHUNK_BYTES: usize = 512;
/// The rounds at each width. A round adds at most the dictionary's capacity, divided by its number here, in new tokens.
/// With only the rounds 4, 6 and 32, CircuitPython's German messages are 1% larger.
const GROWING: [usize; 5] = [4, 4, 6, 12, 32];
/// The same for the final rounds, which make smaller changes. With only the last of them, the HTML entities are 0.2%
/// larger, and the USB names are the same size.
const POLISHING: [usize; 5] = [8, 12, 16, 32, 96];
/// The best widths are often close, so this many of them are polished. The second one is a precaution: it saves nothing
/// on CircuitPython's German messages, the USB names or the HTML entities.
const FINALISTS: usize = 2;
/// The fixed-point unit of the ratio of a column's size to its sample's.
const SCALE_UNIT: u64 = 1 << 16;
/// Codes of 8 bits are read much faster, so another width must save the column's size divided by this. That makes the
/// table of ESP-IDF's 239 error names 158 bytes larger, and the HTML entities no larger.
const BYTE_CODE_BONUS: u64 = 25;

/// Tokens, and the width of their codes.
#[derive(Clone)]
pub(super) struct Dictionary<'s> {
    pub(super) width: u32,
    pub(super) tokens: Vec<Token<'s>>,
}

struct Trainer<'t, 's> {
    strings: &'t [Token<'s>],
    /// The total length of the strings.
    total: usize,
    /// The number of tokens that every dictionary starts with, and needs in order to encode any of the strings.
    required: usize,
    /// Seeds the next sample.
    round: u32,
    /// Counts a round's pairs. It is kept so that it does not have to grow again.
    pairs: HashMap<Token<'s>, u64>,
}

impl<'s> Dictionary<'s> {
    /// A token for each byte that occurs in the strings.
    #[inline]
    pub(super) fn of_bytes(strings: &[&'s [u8]]) -> Self {
        let mut singles = [None; 256];
        for byte in strings.iter().copied().flatten() {
            singles[usize::from(*byte)] = Some(byte);
        }
        let token = |byte| Token { open: true, bytes: std::slice::from_ref(byte) };
        Self::narrowest(singles.into_iter().flatten().map(token).collect())
    }

    #[inline]
    fn narrowest(tokens: Vec<Token<'s>>) -> Self {
        Self { width: width_of(tokens.len().max(2) as u64 - 1), tokens }
    }
}

/// The dictionary that makes the strings smallest, as far as the search can tell. It includes the tokens of `bytes`.
///
/// If the strings are `grouped`, each is to end with a closing token.
#[inline]
pub(super) fn train<'s>(strings: &[&'s [u8]], bytes: &Dictionary<'s>, grouped: bool) -> Dictionary<'s> {
    let (mut tokens, total) = (bytes.tokens.clone(), strings.iter().map(|string| string.len()).sum());
    let strings: Vec<Token<'_>> = if grouped {
        tokens.push(Token { open: false, bytes: &[] });
        strings.iter().map(|&bytes| Token { open: false, bytes }).collect()
    } else {
        strings.iter().flat_map(|string| string.chunks(CHUNK_BYTES)).map(|bytes| Token { open: true, bytes }).collect()
    };
    let mut trainer = Trainer { strings: &strings, total, required: tokens.len(), round: 0, pairs: HashMap::default() };

    let mut growing = Dictionary::narrowest(tokens);
    let mut candidates = Vec::new();
    loop {
        candidates.push((trainer.run(&mut growing, &GROWING), growing.clone()));
        // A dictionary that fits in half its room has run out of useful tokens, so wider codes cannot help.
        if growing.width == MAX_WIDTH || growing.tokens.len() <= 1 << (growing.width - 1) {
            break;
        }
        growing.width += 1;
    }
    candidates.sort_by_key(|&(score, _)| score);
    candidates.truncate(FINALISTS);
    for (score, dictionary) in &mut candidates {
        // A round for a small dictionary is quick, because its sample is small.
        let repeats = if dictionary.width <= 8 { 2 } else { 1 };
        *score = trainer.run(dictionary, &POLISHING.map(|divisor| vec![divisor; repeats]).concat());
    }
    candidates.into_iter().min_by_key(|&(score, _)| score).map_or(growing, |(_, dictionary)| dictionary)
}

/// An estimate of the bits that a token adds to the dictionary. Most of its bytes overlap with others in the pool.
///
/// With codes of 8 bits, which are chosen for their speed, long tokens are favoured because they make for fewer codes.
#[inline]
fn stored_bits(token: Token<'_>, width: u64) -> u64 {
    let bits_per_byte = if width == 8 { 2 } else { 3 };
    (8 * size_of::<TokenEntry>() + bits_per_byte * token.bytes.len()) as u64
}

impl<'s> Trainer<'_, 's> {
    /// Runs a round for each divisor and a last one that adds nothing. Returns a score, of which the lowest is best.
    #[inline]
    fn run(&mut self, dictionary: &mut Dictionary<'s>, divisors: &[usize]) -> u64 {
        for divisor in divisors {
            self.improve(dictionary, (1_usize << dictionary.width).div_ceil(*divisor));
        }
        let bits = self.improve(dictionary, 0);
        if dictionary.width == 8 { bits - bits / BYTE_CODE_BONUS } else { bits }
    }

    /// About `bytes` bytes of strings from all over the column. Each round gets different ones, so that sampling
    /// errors do not accumulate.
    #[inline]
    fn sample(&mut self, bytes: usize) -> Vec<Token<'s>> {
        self.round += 1;
        let runs = self.strings.chunks((self.total / bytes).max(1)).zip(0_u32..);
        runs.map(|(run, at)| run[(mix(mix(at) ^ mix(self.round)) >> 8) as usize % run.len()]).collect()
    }

    /// One round, which adds at most `most_new` tokens. Returns the estimated bits of the column before it.
    #[inline]
    fn improve(&mut self, dictionary: &mut Dictionary<'s>, most_new: usize) -> u64 {
        let Dictionary { width, tokens } = dictionary;
        let (room, width) = (1_usize << *width, u64::from(*width));
        let sample = self.sample(room * SAMPLE_BYTES_PER_TOKEN);
        let (trie, mut steps, mut codes) = (Trie::new(tokens), Vec::new(), Vec::new());
        let (mut uses, mut pairs) = (vec![0_u64; tokens.len()], std::mem::take(&mut self.pairs));
        for &string in &sample {
            codes.clear();
            trie.encode(string, None, &mut steps, &mut codes);
            codes.iter().for_each(|&code| uses[usize::from(code)] += 1);
            let mut rest = string.bytes;
            for pair in codes.windows(2).take_while(|_| most_new > 0) {
                let (first, second) = (tokens[usize::from(pair[0])], tokens[usize::from(pair[1])]);
                let bytes = &rest[..first.bytes.len() + second.bytes.len()];
                *pairs.entry(Token { open: second.open, bytes }).or_default() += 1;
                rest = &rest[first.bytes.len()..];
            }
        }

        let sampled = sample.iter().map(|string| string.bytes.len() as u64 + 1).sum::<u64>().max(1);
        let scale = ((self.total + self.strings.len()) as u64 * SCALE_UNIT) / sampled;
        let scaled = |count: u64| count * scale / SCALE_UNIT;
        // A token that a sample shows once may occur nowhere else, so its first use is not scaled.
        let gain = |token: Token<'s>, uses: u64, codes_saved: usize| {
            let saved = (scaled(uses.checked_sub(1)?) + 1) * codes_saved as u64 * width;
            Some((Reverse(saved.checked_sub(stored_bits(token, width))?), token))
        };
        let ranked = |mut list: Vec<(Reverse<u64>, Token<'s>)>, most: usize| {
            if most < list.len() {
                list.select_nth_unstable(most);
                list.truncate(most);
            }
            list.sort_unstable();
            list.into_iter().map(|(_, token)| token)
        };
        let bits =
            scaled(uses.iter().sum()) * width + tokens.iter().map(|&token| stored_bits(token, width)).sum::<u64>();

        let free = room - self.required;
        let candidates = pairs.drain().filter(|(pair, _)| pair.bytes.len() <= MAX_TOKEN_BYTES);
        let new = ranked(candidates.filter_map(|(pair, uses)| gain(pair, uses, 1)).collect(), most_new.min(free));
        let old = (self.required..tokens.len()).filter_map(|code| {
            codes.clear();
            trie.encode(tokens[code], Some(code as u16), &mut steps, &mut codes);
            gain(tokens[code], uses[code], codes.len() - 1)
        });
        let mut next: Vec<_> = ranked(old.collect(), free - new.len()).collect();
        next.extend(new);
        tokens.truncate(self.required);
        let mut pool = self.required;
        tokens.extend(next.into_iter().take_while(|token| {
            pool += token.bytes.len();
            pool <= MAX_POOL_BYTES
        }));
        self.pairs = pairs;
        bits
    }
}
