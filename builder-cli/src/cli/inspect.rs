//! `morphis inspect`.

use std::path::PathBuf;

use clap::Args;
use morphishash::raw::{CHECKSUM_BYTES, EXACT, Encoding, Header, SectionHeader, UNCHECKED, feature, kind};
use serde::Serialize;

use super::costs::{self, check_name};
use super::kinds;
use super::stored::Stored;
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

/// What `--json` prints. Figures for each key are `null` in an empty table.
#[derive(Serialize)]
struct Report {
    kind: String,
    version: u8,
    keys: usize,
    bytes: usize,
    bits_per_key: Option<f64>,
    index_bytes: usize,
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
    /// The bytes that `--compress` would save, if the table has plain text. For a large table it is an estimate.
    compress_saves: Option<i64>,
    rust_type: String,
    sections: Vec<Share>,
    checks: Vec<Cost>,
}

/// A part of the blob. Together they make its size.
#[derive(Serialize)]
struct Share {
    name: String,
    bytes: usize,
}

#[derive(Serialize)]
struct Cost {
    check: String,
    bytes: Option<usize>,
    false_positive_rate: f64,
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
    fn of(stored: &Stored) -> Result<Self, Error> {
        let (header, opened) = (stored.header()?, kinds::open(stored)?);
        let table = opened.describe();
        let (bytes, index_bytes) = (stored.bytes.len(), stored.index_bytes()?);
        let per_key = |bytes: usize| (table.keys > 0).then(|| bytes as f64 * 8.0 / table.keys as f64);
        let is_table = header.kind == kind::TABLE;
        let own_type = |tag: u32| format!("a Rust type with the tag {tag:#010x}");
        let key_type = table.key.as_ref().map(|key| ColumnType::list(&key.0));
        let cost = |(check, bytes)| {
            let false_positive_rate = if check == EXACT { 0.0 } else { 0.5_f64.powi(i32::from(check)) };
            Cost { check: check_name(check), bytes, false_positive_rate }
        };
        Ok(Self {
            kind: table.rust_type.trim_start_matches("Compressed").to_lowercase(),
            version: header.version,
            keys: table.keys,
            bytes,
            bits_per_key: per_key(bytes),
            index_bytes,
            index_bits_per_key: per_key(index_bytes),
            layout: table.layout.map(|layout| layout_name(layout).to_lowercase()),
            wide_hash: table.has_wide_hash,
            leaf_size: table.leaf_shape.map(|(keys, _)| keys),
            retrieval_bits: table.leaf_shape.map(|(_, bits)| bits),
            check: check_name(header.check),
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
            compressed: header.features.get() & feature::PACKED_TEXT != 0,
            compress_saves: opened.compress_saves(),
            rust_type: rust_type(&table, "Row").replace("morphishash::", "").replace("core::net::", ""),
            sections: shares(stored)?,
            checks: if is_table {
                costs::by_check(stored, table.keys)?.into_iter().map(cost).collect()
            } else {
                Vec::new()
            },
        })
    }

    fn print(&self, out: &mut Stdout) -> Result<(), Failure> {
        let per_key = |bits: Option<f64>| bits.map_or(String::new(), |bits| format!(", {bits:.3} bits/key"));
        let note = |applies: bool, text: String| if applies { text } else { String::new() };
        let leaves = self.leaf_size.zip(self.retrieval_bits);
        let leaves = leaves.map_or(String::new(), |(keys, bits)| format!(", leaf size {keys}, {bits} retrieval bits"));
        let names = note(!self.value_names.is_empty(), format!(" ({})", self.value_names.join(", ")));
        let hash = note(self.wide_hash, ", with the wide hash".into());
        let order = note(self.keep_order, ", in the input's order".into());
        // A range table has no index, and its size does not depend on how many keys its ranges hold.
        let is_ranges = self.kind == "ranges";
        let entry = if is_ranges { "range" } else { "key" };
        let lines = [
            ("table", Some(format!("{}, {}, format version {}", self.kind, counted(self.keys, entry), self.version))),
            ("size", Some(format!("{} bytes{}", self.bytes, per_key(self.bits_per_key.filter(|_| !is_ranges))))),
            ("index", (!is_ranges).then(|| format!("{} bytes{}", self.index_bytes, per_key(self.index_bits_per_key)))),
            ("layout", self.layout.as_ref().map(|layout| format!("{layout}{leaves}{hash}{order}"))),
            ("check", Some(self.check.clone())),
            ("keys", self.key_type.clone().map(|key| key + &note(self.ignore_case, ", ignoring case".into()))),
            ("values", self.value_type.clone().map(|value| value + &names)),
            ("in Rust", Some(self.rust_type.clone())),
        ];
        for (label, text) in lines {
            text.map_or(Ok(()), |text| out.line(format_args!("{label:<9}{text}")))?;
        }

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

        match self.compress_saves {
            Some(saved @ 1..) => {
                let percent = saved as f64 * 100.0 / self.bytes as f64;
                out.line(format_args!("\n`--compress` would save about {saved} bytes ({percent:.0}%)"))?;
            }
            Some(_) => out.line("\n`--compress` would not make this table smaller")?,
            None => {}
        }

        if !self.checks.is_empty() {
            out.line(format_args!("\n{:<20}{:>11}  an absent key passes", "--check", "bytes"))?;
        }
        for Cost { check, bytes, false_positive_rate } in &self.checks {
            let passes = match check.as_str() {
                _ if *check == check_name(EXACT) => "never".into(),
                _ if *check == check_name(UNCHECKED) => "always".into(),
                _ => format!("1 time in {}", false_positive_rate.recip()),
            };
            let (bytes, remark) = match bytes {
                Some(bytes) => (bytes.to_string(), note(*check == self.check, " (this table)".into())),
                None => ("?".into(), " (the size depends on the keys, which are not stored)".into()),
            };
            out.line(format_args!("{check:<20}{bytes:>11}  {passes}{remark}"))?;
        }
        Ok(())
    }
}

impl Inspect {
    pub(super) fn run(&self, out: &mut Stdout) -> Result<(), Failure> {
        let stored = Stored::read(&self.table)?;
        let report = Report::of(&stored)?;
        if !self.json {
            return report.print(out);
        }
        out.line(serde_json::to_string_pretty(&report).map_err(|cause| stored.refusal(cause))?)
    }
}
