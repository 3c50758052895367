//! `morphis inspect`.

use std::path::PathBuf;

use clap::Args;
use morphishash::raw::{CHECKSUM_BYTES, Encoding, Header, SectionHeader, kind};
use serde::Serialize;

use super::costs::{self, Change, Cost, MAX_TRIAL_ROWS, Trials};
use super::kinds;
use super::stored::Stored;
use super::table_flags::{GOALS, check_name, flags};
use super::terminal::{Failure, Stdout, counted};
use crate::emit::{Parameter, layout_name, rust_type};
use crate::error::Error;
use crate::schema::ColumnType;

/// The width of the longest bar.
const BAR: usize = 40;

#[derive(Args)]
pub(super) struct Inspect {
    /// The table
    table: PathBuf,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

/// What `--json` prints. Figures per key are `null` in an empty table, and in one that has no index.
#[derive(Serialize)]
struct Report {
    kind: String,
    /// The name for what `keys` counts.
    #[serde(skip)]
    entry: &'static str,
    version: u8,
    keys: usize,
    bytes: usize,
    bits_per_key: Option<f64>,
    index_bytes: Option<usize>,
    index_bits_per_key: Option<f64>,
    layout: Option<String>,
    wide_hash: bool,
    leaf_size: Option<u32>,
    retrieval_bits: Option<u32>,
    check: String,
    key_type: Option<String>,
    value_type: Option<String>,
    value_names: Vec<String>,
    ignore_case: bool,
    keep_order: bool,
    compressed: bool,
    block_size: Option<u32>,
    /// The memory that the index takes if the table is on a device.
    storage_index_bytes: Option<usize>,
    rust_type: String,
    sections: Vec<Share>,
    /// What each goal of `--optimize` chooses.
    best: Vec<Best>,
    checks: Vec<CheckSize>,
    /// The table itself, and then each other choice.
    alternatives: Vec<Alternative>,
}

/// A part of the blob. The parts add up to its size.
#[derive(Serialize)]
struct Share {
    name: String,
    bytes: usize,
}

/// The table's size with some flags.
#[derive(Serialize)]
struct Alternative {
    flags: String,
    bytes: Option<usize>,
    estimate: bool,
    false_positive_rate: f64,
}

impl Alternative {
    fn of(cost: &Cost) -> Self {
        let false_positive_rate = cost.false_positive_rate();
        Self { flags: flags(&cost.options), bytes: cost.bytes, estimate: cost.is_estimate, false_positive_rate }
    }
}

/// An alternative that differs from the table in its check at most.
#[derive(Serialize)]
struct CheckSize {
    check: String,
    #[serde(flatten)]
    size: Alternative,
}

/// The alternative that a goal chooses.
#[derive(Serialize)]
struct Best {
    goal: &'static str,
    #[serde(flatten)]
    size: Alternative,
}

/// The sizes with each check, from none to exact.
fn check_sizes(costs: &[Cost]) -> Vec<CheckSize> {
    let mut costs = Vec::from_iter(costs.iter().filter(|cost| matches!(cost.change, Change::Nothing | Change::Check)));
    costs.sort_by(|a, b| b.false_positive_rate().total_cmp(&a.false_positive_rate()));
    let size = |cost: &Cost| CheckSize { check: check_name(cost.options.check), size: Alternative::of(cost) };
    costs.into_iter().map(size).collect()
}

fn shares(stored: &Stored) -> Result<Vec<Share>, Error> {
    let mut shares = vec![Share { name: "header".into(), bytes: size_of::<Header>() }];
    let sections = stored.sections()?;
    for (place, section) in sections.iter().enumerate() {
        let subject = section.header.subject();
        // The offsets of plain strings come before their bytes, and those of packed strings after.
        let mut neighbours = sections.iter().take(place + 2).skip(place.saturating_sub(1));
        let has_pool = neighbours.any(|other| other.header.tag == subject.tag(Encoding::Bytes));
        let part = match section.header.encoding() {
            Encoding::Ramp if has_pool => " offsets",
            Encoding::Ids => " ids",
            _ => "",
        };
        let bytes = size_of::<SectionHeader>() + section.payload.len();
        shares.push(Share { name: format!("{}{part}", subject.name()), bytes });
    }
    shares.push(Share { name: "checksum".into(), bytes: CHECKSUM_BYTES });
    Ok(shares)
}

impl Report {
    /// What can be said of a table without building it again.
    fn of(stored: &Stored) -> Result<Self, Error> {
        let (header, table) = (stored.header()?, stored.describe()?);
        let (bytes, index_bytes) = (stored.bytes.len(), table.has_hash().then(|| stored.index_bytes()).transpose()?);
        let per_key =
            |bytes: usize| (table.keys > 0 && table.has_hash()).then(|| bytes as f64 * 8.0 / table.keys as f64);
        let own_type = |tag: u32| format!("a Rust type with the tag {tag:#010x}");
        let key_type = table.key.as_ref().map(|key| ColumnType::list(&key.0));
        Ok(Self {
            kind: table.rust_type.trim_start_matches("Compressed").to_lowercase(),
            entry: kinds::of(stored)?.entry,
            version: header.version,
            keys: table.keys,
            bytes,
            bits_per_key: per_key(bytes),
            index_bytes,
            index_bits_per_key: index_bytes.and_then(per_key),
            layout: table.layout.map(|layout| layout_name(layout).to_lowercase()),
            wide_hash: table.has_wide_hash,
            leaf_size: table.leaf_shape.map(|(keys, _)| keys),
            retrieval_bits: table.leaf_shape.map(|(_, bits)| bits),
            check: check_name(costs::options_of(&table).check),
            key_type: table
                .parameters
                .contains(&Parameter::Key)
                .then(|| key_type.unwrap_or_else(|| own_type(header.key_type.get()))),
            value_type: table
                .value
                .as_ref()
                .map(|value| ColumnType::list(&value.columns))
                .or(table.value_tag.map(own_type)),
            value_names: table.value.as_ref().map(|value| value.names.clone()).unwrap_or_default(),
            ignore_case: table.ignores_case,
            keep_order: table.keeps_order,
            compressed: table.is_compressed(),
            block_size: table.block_size(),
            storage_index_bytes: table.index_size_on_storage(),
            rust_type: rust_type(&table, "Row")
                .replace("morphishash::", "")
                .replace("core::net::", "")
                .replace("'i, ", ""),
            sections: shares(stored)?,
            best: Vec::new(),
            checks: Vec::new(),
            alternatives: Vec::new(),
        })
    }

    fn print_summary(&self, out: &mut Stdout) -> Result<(), Failure> {
        let per_key = |bits: Option<f64>| bits.map_or(String::new(), |bits| format!(", {bits:.3} bits/key"));
        let note = |applies: bool, text: String| if applies { text } else { String::new() };
        let leaves = self.leaf_size.zip(self.retrieval_bits);
        let leaves = leaves.map_or(String::new(), |(keys, bits)| format!(", leaf size {keys}, {bits} retrieval bits"));
        let names = note(!self.value_names.is_empty(), format!(" ({})", self.value_names.join(", ")));
        let hash = note(self.wide_hash, ", with the wide hash".into());
        let order = note(self.keep_order, ", in the input's order".into());
        let blocks = self.block_size.map_or(String::new(), |size| format!("rows in blocks of {size} bytes; "));
        let storage = self.storage_index_bytes.map(|bytes| format!("{blocks}{bytes} bytes of memory hold the index"));
        let lines = [
            (
                "table",
                Some(format!("{}, {}, format version {}", self.kind, counted(self.keys, self.entry), self.version)),
            ),
            ("size", Some(format!("{} bytes{}", self.bytes, per_key(self.bits_per_key)))),
            ("index", self.index_bytes.map(|bytes| format!("{bytes} bytes{}", per_key(self.index_bits_per_key)))),
            ("layout", self.layout.as_ref().map(|layout| format!("{layout}{leaves}{hash}{order}"))),
            ("check", Some(self.check.clone())),
            ("keys", self.key_type.clone().map(|key| key + &note(self.ignore_case, ", ignoring case".into()))),
            ("values", self.value_type.clone().map(|value| value + &names)),
            ("storage", storage),
            ("in Rust", Some(self.rust_type.clone())),
        ];
        for (label, text) in lines {
            text.map_or(Ok(()), |text| out.line(format_args!("{label:<9}{text}")))?;
        }
        Ok(())
    }

    fn print_sections(&self, out: &mut Stdout) -> Result<(), Failure> {
        out.line(format_args!("\n{:<20}{:>11}{:>8}", "section", "bytes", "share"))?;
        let largest = self.sections.iter().map(|share| share.bytes).max().unwrap_or(1) as f64;
        for Share { name, bytes } in &self.sections {
            let percent = *bytes as f64 * 100.0 / self.bytes as f64;
            let bar = "█".repeat((*bytes as f64 / largest * BAR as f64).round() as usize);
            out.line(format_args!(
                "{name:<20}{bytes:>11}{percent:>7.1}%  {}",
                if bar.is_empty() { "▏" } else { &bar }
            ))?;
        }
        Ok(())
    }

    /// An alternative's flags, its size, and how that differs from the table's, as they are printed.
    fn cells<'a>(&self, Alternative { flags, bytes, estimate, .. }: &'a Alternative) -> (&'a str, String, String) {
        let size = bytes.map_or("?".into(), |bytes| format!("{}{bytes}", if *estimate { "~" } else { "" }));
        let change = bytes.map(|bytes| format!("{:+.1}%", bytes as f64 * 100.0 / self.bytes as f64 - 100.0));
        (if flags.is_empty() { "the defaults" } else { flags }, size, change.unwrap_or_default())
    }

    fn print_best(&self, out: &mut Stdout) -> Result<(), Failure> {
        if !self.best.is_empty() {
            out.line(format_args!("\n{:<20}{:>11}{:>8}  chooses", "goal", "bytes", "change"))?;
        }
        self.best.iter().try_for_each(|Best { goal, size }| {
            let (flags, size, change) = self.cells(size);
            out.line(format_args!("--optimize {goal:<9}{size:>11}{change:>8}  {flags}"))
        })
    }

    fn print_alternatives(&self, out: &mut Stdout) -> Result<(), Failure> {
        if self.alternatives.len() < 2 {
            return Ok(());
        }
        let width = self.alternatives.iter().map(|other| other.flags.len()).fold(20, usize::max);
        out.line(format_args!("\n{:<width$}{:>11}{:>8}  false positives", "built with", "bytes", "change"))?;
        for (place, alternative) in self.alternatives.iter().enumerate() {
            let (flags, size, change) = self.cells(alternative);
            let change = if place == 0 { "" } else { &change };
            let errors = match alternative.false_positive_rate {
                0.0 => "never".into(),
                1.0 => "always".into(),
                rate => format!("1 in {}", rate.recip()),
            };
            let remark = if place == 0 { " (this table)" } else { "" };
            out.line(format_args!("{flags:<width$}{size:>11}{change:>8}  {errors}{remark}"))?;
        }
        if self.alternatives.iter().any(|other| other.estimate) {
            out.line("~ marks an estimate.")?;
        }
        if self.alternatives.iter().any(|other| other.bytes.is_none()) {
            out.line("? marks a size that depends on the keys, which this table does not store.")?;
        }
        Ok(())
    }
}

impl Inspect {
    pub(super) fn run(&self, out: &mut Stdout) -> Result<(), Failure> {
        let stored = Stored::read(&self.table)?;
        let (table, mut report) = (kinds::open(&stored)?, Report::of(&stored)?);
        // The trial builds can take seconds, so each part is printed as soon as it is known.
        if !self.json {
            report.print_summary(out)?;
            report.print_sections(out)?;
            out.flush()?;
        }
        let trials = Trials::new(&stored, &table, MAX_TRIAL_ROWS)?;
        let best = |&(goal, of)| Some(Best { goal, size: Alternative::of(&trials.best(of)?) });
        report.best = GOALS.iter().filter_map(best).collect();
        if !self.json {
            report.print_best(out)?;
            out.flush()?;
        }
        let costs = trials.alternatives();
        report.alternatives = costs.iter().map(Alternative::of).collect();
        if !self.json {
            return report.print_alternatives(out);
        }
        if stored.header()?.kind == kind::TABLE {
            report.checks = check_sizes(&costs);
        }
        out.line(serde_json::to_string_pretty(&report).map_err(|cause| stored.refusal(cause))?)
    }
}
