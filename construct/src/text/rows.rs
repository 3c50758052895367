//! Packs the values of rows that are kept together: one dictionary, and whole bytes of codes for each row.

use morphishash::raw::text::TextHeader;
use morphishash::raw::{Subject, feature};
use zerocopy::IntoBytes;

use super::parse::{Token, Trie};
use super::pool;
use super::train::{Dictionary, train};
use crate::cells::{Cells, Pool};
use crate::encode::Sections;
use crate::encode::bits::BitWriter;
use crate::parallel::{self, BATCH};

impl Sections {
    /// Adds a dictionary for these strings, and gives the codes of each. Its last code is a closing one.
    #[inline]
    pub(crate) fn dictionary(&mut self, strings: &[&[u8]], threads: usize) -> Cells {
        let Dictionary { width, mut tokens } = train(strings, &Dictionary::of_bytes(strings), true);
        tokens.sort_unstable();
        tokens.dedup();
        let (entries, pool) = pool::lay_out(&tokens);
        let header = TextHeader {
            longest: (strings.iter().map(|string| string.len()).max().unwrap_or(0) as u32).into(),
            tokens: (entries.len() as u16).into(),
            closers: (tokens.partition_point(|token| !token.open) as u16).into(),
            pool: (pool.len() as u16).into(),
            width: width as u8,
            group_shift: 0,
        };
        self.bytes(Subject::DICTIONARY, 0, &[header.as_bytes(), entries.as_bytes(), &pool].concat());
        self.features |= feature::PACKED_TEXT | feature::PACKED_ROWS;

        let trie = Trie::new(&tokens);
        let batches = parallel::map(threads, strings.chunks(BATCH), |batch| {
            let (mut steps, mut codes) = (Vec::new(), Vec::new());
            let encode = |&bytes: &&[u8]| {
                codes.clear();
                trie.encode(Token { open: false, bytes }, None, &mut steps, &mut codes);
                let mut bits = BitWriter::default();
                codes.iter().for_each(|&code| bits.push(code.into(), width));
                bits.finish()
            };
            batch.iter().map(encode).collect::<Vec<_>>()
        });
        let mut rows = Pool::default();
        batches.iter().flatten().for_each(|codes| rows.push_with(|bytes| bytes.extend_from_slice(codes)));
        Cells::Strings(rows)
    }
}
