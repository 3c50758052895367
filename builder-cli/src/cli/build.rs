//! `morphis build`.

use std::path::PathBuf;
use std::time::Instant;

use clap::Args;
use morphishash::raw::MAX_FINGERPRINT_BITS;
use morphishash_construct::{Check, Effort, Layout};

use super::choice::one_of;
use super::flags::InputFlags;
use super::kinds;
use super::outputs::Outputs;
use super::stored::Stored;
use super::terminal::{self, Failure, Stdout, counted};
use crate::builder::Builder;
use crate::error::Error;

pub(super) const LAYOUTS: &[(&str, Layout)] =
    &[("flat", Layout::Flat), ("rs", Layout::Rs), ("fast", Layout::Fast), ("sorted", Layout::Sorted)];
const EFFORTS: &[(&str, Effort)] = &[("fast", Effort::Fast), ("default", Effort::Default), ("max", Effort::Max)];

fn check(text: &str) -> Result<Check, &'static str> {
    match text {
        "exact" => Ok(Check::Exact),
        "none" => Ok(Check::None),
        bits => (bits.parse().ok().filter(|bits| (1..=MAX_FINGERPRINT_BITS).contains(bits)).map(Check::Fingerprint))
            .ok_or("choose exact, none, or a number of fingerprint bits from 1 to 32"),
    }
}

#[derive(Args)]
pub(super) struct Build {
    /// The file of keys or rows, or - for standard input
    input: PathBuf,
    #[command(flatten)]
    outputs: Outputs,
    /// Print only warnings and errors
    #[arg(short, long)]
    quiet: bool,
    #[command(flatten)]
    flags: InputFlags,
    #[command(flatten)]
    options: TableFlags,
}

#[derive(Args)]
#[command(next_help_heading = "Table")]
struct TableFlags {
    /// Detect missing keys exactly, not at all, or with fingerprints of 1 to 32 bits
    #[arg(long, value_name = "exact|none|BITS", default_value = "exact", value_parser = check)]
    check: Check,
    /// Choose flat for a small hash, rs for the smallest, fast for the quickest, or sorted to keep the keys in order
    #[arg(long, default_value = "flat", value_parser = one_of(LAYOUTS), hide_possible_values = true)]
    layout: Layout,
    /// Hash keys with 64-bit products, which is faster on a 64-bit CPU and slower on a 32-bit one
    #[arg(long, hide_short_help = true)]
    wide_hash: bool,
    /// With --layout rs, how much build time to spend on a smaller index [default: default]
    #[arg(long, value_parser = one_of(EFFORTS), hide_short_help = true)]
    effort: Option<Effort>,
    /// With --layout rs, the number of keys in a leaf (n in the MorphisHash paper): an even number from 8 to 64
    #[arg(long, value_name = "N", hide_short_help = true)]
    leaf_size: Option<u32>,
    /// With --layout rs, the bits of a leaf's retrieval vector (b in the MorphisHash paper): from n - 6 to n
    #[arg(long, value_name = "B", hide_short_help = true)]
    retrieval_bits: Option<u32>,
    /// Compress strings and symbols, for a smaller table with slower lookups
    #[arg(long)]
    compress: bool,
    /// For SPI flash or an SD card: store each key beside its value, inside one block of this many bytes, such as 512
    #[arg(long, value_name = "N")]
    block_size: Option<u32>,
    /// Make each key's index its row number, counted from 0
    #[arg(long, hide_short_help = true)]
    keep_order: bool,
    /// Fail if the table is larger than this many bytes
    #[arg(long, value_name = "N", hide_short_help = true)]
    max_bytes: Option<u64>,
    /// The maximum number of threads. The table is the same with any number [default: one for each core]
    #[arg(long, value_name = "N", hide_short_help = true)]
    threads: Option<usize>,
}

impl Build {
    pub(super) fn run(&self, out: &mut Stdout) -> Result<(), Failure> {
        let start = Instant::now();
        self.outputs.check(&self.input)?;
        let built = kinds::build(&self.builder()?, &self.input, &self.flags)?;
        let stored = Stored::new(self.outputs.name(), built.blob.into_bytes());
        let table = kinds::open(&stored)?;
        let table = table.describe();

        let (keys, bytes) = (table.keys, stored.bytes.len());
        let mut summary = format!("{}, {bytes} bytes", counted(keys, kinds::of(&stored)?.entry));
        if keys > 0 && table.has_hash() {
            let [all, index] = [bytes, stored.index_bytes()?].map(|bytes| bytes as f64 * 8.0 / keys as f64);
            summary += &format!(", {all:.3} bits/key (index {index:.3})");
        }
        summary += &format!(", {:.2} s", start.elapsed().as_secs_f64());
        summary.extend(built.reading.as_ref().map(|reading| format!("; {}", reading.summary)));
        self.outputs.write(&table, (!self.quiet).then_some(&summary), out)?;
        built.reading.iter().filter(|_| !self.quiet).for_each(|reading| reading.show());
        Ok(())
    }

    /// The builder that the flags describe. Invalid options are reported here, before any input is read.
    fn builder(&self) -> Result<Builder, Error> {
        let options = &self.options;
        let mut builder = Builder::new()
            .check(options.check)
            .layout(options.layout)
            .wide_hash(options.wide_hash)
            .effort(options.effort.unwrap_or_default())
            .compress(options.compress)
            .keep_order(options.keep_order)
            .ignore_case(self.flags.ignore_case)
            .threads(options.threads.unwrap_or(0));
        if !self.quiet {
            builder = builder.progress(terminal::progress_bar());
        }
        builder.options.on_duplicate = self.flags.on_duplicate;
        builder.options.leaf_size = options.leaf_size;
        builder.options.retrieval_bits = options.retrieval_bits;
        builder.options.block_size = options.block_size;
        builder.options.max_bytes = options.max_bytes;
        morphishash_construct::check_options(&builder.options, 0)?;
        if options.effort.is_some() && options.layout != Layout::Rs {
            terminal::say("warning", "`--effort` has no effect without `--layout rs`: remove it, or add that flag");
        }
        Ok(builder)
    }
}
