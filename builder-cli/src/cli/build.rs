//! `morphis build`.

use std::path::PathBuf;
use std::time::Instant;

use clap::Args;
use morphishash::raw::{MAX_FINGERPRINT_BITS, kind};
use morphishash_construct::{Check, Effort, Layout};

use super::choice::one_of;
use super::flags::InputFlags;
use super::kinds;
use super::outputs::Outputs;
use super::stored::Stored;
use super::terminal::{self, Failure, Stdout};
use crate::builder::Builder;
use crate::error::Error;

const LAYOUTS: &[(&str, Layout)] = &[("flat", Layout::Flat), ("rs", Layout::Rs), ("fast", Layout::Fast)];
const EFFORTS: &[(&str, Effort)] = &[("fast", Effort::Fast), ("default", Effort::Default), ("max", Effort::Max)];

fn check(text: &str) -> Result<Check, &'static str> {
    match text {
        "exact" => Ok(Check::Exact),
        "none" => Ok(Check::None),
        bits => (bits.parse().ok().filter(|bits| (1..=MAX_FINGERPRINT_BITS).contains(bits)).map(Check::Fingerprint))
            .ok_or("choose exact, none, or a fingerprint's bits from 1 to 32"),
    }
}

#[derive(Args)]
pub(super) struct Build {
    /// The file of keys or rows, or - for standard input
    input: PathBuf,
    #[command(flatten)]
    outputs: Outputs,
    #[command(flatten)]
    flags: InputFlags,
    #[command(flatten)]
    options: TableFlags,
}

#[derive(Args)]
#[command(next_help_heading = "Table")]
struct TableFlags {
    /// How missing keys are detected: by the stored keys, not at all, or by a fingerprint of 1 to 32 bits
    #[arg(long, value_name = "exact|none|BITS", default_value = "exact", value_parser = check)]
    check: Check,
    /// The index's layout: fast for the quickest lookups, rs for the smallest index, or flat, which is between them
    #[arg(long, default_value = "flat", value_parser = one_of(LAYOUTS))]
    layout: Layout,
    /// Hash keys with 64-bit products, which is faster on a 64-bit CPU and slower on a 32-bit one
    #[arg(long)]
    wide_hash: bool,
    /// How much build time to spend on a smaller rs index
    #[arg(long, default_value = "default", value_parser = one_of(EFFORTS))]
    effort: Effort,
    /// The keys of an rs leaf, the paper's n: even, from 8 to 64
    #[arg(long, value_name = "N")]
    leaf_size: Option<u32>,
    /// The bits of an rs leaf's retrieval vector, the paper's b: from n - 6 to n
    #[arg(long, value_name = "B")]
    retrieval_bits: Option<u32>,
    /// Compress string keys, string values and symbols, for a smaller table with slower lookups
    #[arg(long)]
    compress: bool,
    /// Make each key's index its row number, from 0
    #[arg(long)]
    keep_order: bool,
    /// Fail if the table is larger than this
    #[arg(long, value_name = "N")]
    max_bytes: Option<u64>,
    /// The most threads to use, which does not change the table [default: one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<usize>,
}

impl Build {
    pub(super) fn run(&self, out: &mut Stdout) -> Result<(), Failure> {
        let start = Instant::now();
        self.outputs.check(&self.input)?;
        let built = kinds::build(&self.builder()?, &self.input, &self.flags)?;
        let (keys, bytes) = (built.blob.key_count(), built.blob.as_bytes().len());
        let stored = Stored::new(self.outputs.name(), built.blob.into_bytes());

        let mut summary = format!("{}, {bytes} bytes", stored.entries(keys)?);
        // A range table has no index, and its size depends little on the number of keys.
        if keys > 0 && stored.header()?.kind != kind::RANGES {
            let [all, index] = [bytes, stored.index_bytes()?].map(|bytes| bytes as f64 * 8.0 / keys as f64);
            summary += &format!(", {all:.3} bits/key (index {index:.3})");
        }
        summary += &format!(", {:.2} s", start.elapsed().as_secs_f64());
        summary.extend(built.reading.map(|reading| format!("; {reading}")));
        self.outputs.write(&kinds::open(&stored)?.describe(), &summary, out)
    }

    /// Refuses bad options before any input is read.
    fn builder(&self) -> Result<Builder, Error> {
        let options = &self.options;
        let mut builder = Builder::new()
            .check(options.check)
            .layout(options.layout)
            .wide_hash(options.wide_hash)
            .effort(options.effort)
            .compress(options.compress)
            .keep_order(options.keep_order)
            .ignore_case(self.flags.ignore_case)
            .threads(options.threads.unwrap_or(0))
            .progress(terminal::progress_bar());
        builder.options.on_duplicate = self.flags.on_duplicate;
        builder.options.leaf_size = options.leaf_size;
        builder.options.retrieval_bits = options.retrieval_bits;
        builder.options.max_bytes = options.max_bytes;
        morphishash_construct::check_options(&builder.options, 0)?;
        Ok(builder)
    }
}
