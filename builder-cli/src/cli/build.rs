//! `morphis build`.

use std::path::PathBuf;
use std::time::Instant;

use clap::Args;
use morphishash::raw::MAX_FINGERPRINT_BITS;
use morphishash_construct::{Check, Effort, Goal, Layout};

use super::choice::one_of;
use super::flags::InputFlags;
use super::kinds;
use super::outputs::Outputs;
use super::stored::Stored;
use super::table_flags::{GOALS, LAYOUTS, choice_flags};
use super::terminal::{self, Failure, Stdout, counted};
use crate::builder::Builder;
use crate::emit::standalone::Origin;
use crate::error::Error;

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
    /// Choose the layout and the compression for the least flash, or for the fewest instructions
    #[arg(long, value_name = "size|speed", value_parser = one_of(GOALS), hide_possible_values = true)]
    optimize: Option<Goal>,
    /// Detect missing keys exactly, not at all, or with fingerprints of 1 to 32 bits
    #[arg(long, value_name = "exact|none|BITS", default_value = "exact", value_parser = check)]
    check: Check,
    /// Choose flat for a small hash, rs for the smallest, fast for the quickest, or sorted to keep the keys in order [default: flat]
    #[arg(long, value_parser = one_of(LAYOUTS), hide_possible_values = true, hide_short_help = true)]
    layout: Option<Layout>,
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
    #[arg(long, hide_short_help = true)]
    compress: bool,
    /// With --compress or --optimize size, leave the keys as plain strings
    #[arg(long, hide_short_help = true)]
    plain_keys: bool,
    /// With --compress or --optimize size, leave the values as plain strings
    #[arg(long, hide_short_help = true)]
    plain_values: bool,
    /// For SPI flash or an SD card: store each key beside its value, inside one block of this many bytes, such as 512
    #[arg(long, value_name = "N", hide_short_help = true)]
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
    pub(super) fn run(&self, origin: &Origin, out: &mut Stdout) -> Result<(), Failure> {
        let start = Instant::now();
        self.outputs.check(&self.input)?;
        let built = kinds::build(&self.builder()?, &self.input, &self.flags)?;
        let chosen = built.blob.0.chosen;
        let stored = Stored::new(self.outputs.name(), built.blob.into_bytes());
        let table = stored.describe()?;

        let (keys, bytes) = (table.keys, stored.bytes.len());
        let mut summary = format!("{}, {bytes} bytes", counted(keys, kinds::of(&stored)?.entry));
        if keys > 0 && table.has_hash() {
            let [all, index] = [bytes, stored.index_bytes()?].map(|bytes| bytes as f64 * 8.0 / keys as f64);
            summary += &format!(", {all:.3} bits/key (index {index:.3})");
        }
        summary += &format!(", {:.2} s", start.elapsed().as_secs_f64());
        summary.extend(chosen.map(|chosen| format!("; chose {}", choice_flags(chosen, true).join(" "))));
        summary.extend(built.reading.as_ref().map(|reading| format!("; {}", reading.summary)));
        self.outputs.write(&table, origin, (!self.quiet).then_some(&summary), out)?;
        built.reading.iter().filter(|_| !self.quiet).for_each(|reading| reading.show());
        Ok(())
    }

    /// The builder that the flags describe. Invalid options are reported here, before any input is read.
    fn builder(&self) -> Result<Builder, Error> {
        let options = &self.options;
        let mut builder = Builder::new()
            .check(options.check)
            .wide_hash(options.wide_hash)
            .effort(options.effort.unwrap_or_default())
            .plain_keys(options.plain_keys)
            .plain_values(options.plain_values)
            .keep_order(options.keep_order)
            .ignore_case(self.flags.ignore_case)
            .threads(options.threads.unwrap_or(0));
        if let Some(layout) = options.layout {
            builder = builder.layout(layout);
        }
        if options.compress {
            builder = builder.compress(true);
        }
        if !self.quiet {
            builder = builder.progress(terminal::progress_bar());
        }
        builder.options.on_duplicate = self.flags.on_duplicate;
        builder.options.leaf_size = options.leaf_size;
        builder.options.retrieval_bits = options.retrieval_bits;
        builder.options.block_size = options.block_size;
        builder.options.max_bytes = options.max_bytes;
        builder.options.goal = options.optimize;
        builder.options.standalone = self.outputs.standalone;
        if options.optimize.is_none() || options.layout.is_some() {
            morphishash_construct::check_options(&builder.options, 0)?;
        }
        let may_compress = options.compress || options.optimize == Some(Goal::Size);
        for (flag, is_given) in [("--plain-keys", options.plain_keys), ("--plain-values", options.plain_values)] {
            if is_given && !may_compress {
                let message = format!("`{flag}` has no effect without `--compress` or `--optimize size`: remove it");
                terminal::say("warning", message);
            }
        }
        if options.effort.is_some() && options.layout != Some(Layout::Rs) {
            terminal::say("warning", "`--effort` has no effect without `--layout rs`: remove it, or add that flag");
        }
        Ok(builder)
    }
}
