//! Who is measured. Each contender is Rust source for the firmware to include, generated from a table.

mod gperf;
mod inline;
mod named;
mod ours;
mod peers;
mod precomputed;
mod precomputed_hash;
mod ranges;

use std::fs;
use std::path::Path;

use anyhow::Result;
use morphishash_builder::Check;
use ours::{FAST, FLAT, RS, Variant};

use crate::chip::Chip;
use crate::tables::Table;

/// Writes any files of data to the directory.
type Generator = fn(&Table, &Path) -> Result<Source>;

struct Source {
    items: String,
    /// An `Option<Value>`, from `key` and `table`.
    lookup: String,
    /// A type and an expression for an `Option` of it, if the table is opened at run time.
    opened: Option<(String, String)>,
}

impl Source {
    fn new(items: impl Into<String>, lookup: impl Into<String>) -> Self {
        Self { items: items.into(), lookup: lookup.into(), opened: None }
    }
}

enum Kind {
    Ours(Variant),
    Macro,
    Peer {
        generate: Generator,
        features: &'static str,
    },
    Gperf(gperf::Form),
    /// It takes routes, and no other table.
    Router {
        generate: Generator,
        is_ours: bool,
    },
}

pub struct Contender {
    pub name: &'static str,
    /// How it detects missing keys.
    pub check: Check,
    kind: Kind,
}

const fn ours(name: &'static str, check: Check, variant: Variant) -> Contender {
    Contender { name, check, kind: Kind::Ours(variant) }
}

const fn peer(name: &'static str, generate: Generator, features: &'static str) -> Contender {
    Contender { name, check: Check::Exact, kind: Kind::Peer { generate, features } }
}

const fn router(name: &'static str, generate: Generator, is_ours: bool) -> Contender {
    Contender { name, check: Check::Exact, kind: Kind::Router { generate, is_ours } }
}

/// Finds nothing. What it takes is the harness's share of every measurement.
pub const EMPTY: Contender = peer("empty", |_, _| Ok(Source::new("", "None")), "");

pub const ALL: &[Contender] = &[
    ours("fast-exact", Check::Exact, FAST),
    ours("fast-fp16", Check::Fingerprint(16), FAST),
    ours("fast-none", Check::None, FAST),
    ours("fast-exact-opened", Check::Exact, Variant { opened: true, ..FAST }),
    ours("fast-exact-compressed", Check::Exact, Variant { compress: true, ..FAST }),
    ours("flat-exact", Check::Exact, FLAT),
    ours("flat-fp16", Check::Fingerprint(16), FLAT),
    ours("flat-none", Check::None, FLAT),
    ours("flat-exact-opened", Check::Exact, Variant { opened: true, ..FLAT }),
    ours("flat-exact-wide", Check::Exact, Variant { wide_hash: true, ..FLAT }),
    ours("flat-exact-compressed", Check::Exact, Variant { compress: true, ..FLAT }),
    ours("flat-exact-compressed-opened", Check::Exact, Variant { compress: true, opened: true, ..FLAT }),
    ours("flat-exact-device", Check::Exact, Variant { on_device: true, ..FLAT }),
    ours("rs-exact", Check::Exact, RS),
    ours("rs-fp16", Check::Fingerprint(16), RS),
    ours("rs-none", Check::None, RS),
    ours("rs-exact-opened", Check::Exact, Variant { opened: true, ..RS }),
    router("ranges", ranges::ranges, true),
    router("ranges-opened", ranges::opened_ranges, true),
    router("flat-routes", ranges::routes, true),
    router("sorted-ranges", ranges::binary_search, false),
    Contender { name: "macro", check: Check::Exact, kind: Kind::Macro },
    peer("binary-search", peers::binary_search, ""),
    peer("match", peers::match_expression, ""),
    peer("phf", peers::phf, "peers"),
    peer("phf-ptrhash", peers::phf, "ptrhash"),
    peer("quickphf", peers::quickphf, "peers"),
    Contender { check: Check::None, ..peer("quickphf-raw", peers::quickphf_raw, "peers") },
    peer("hashify", peers::hashify, "peers"),
    peer("zerotrie", peers::zerotrie, "peers"),
    peer("precomputed-map", precomputed::source, "peers"),
    Contender { name: "gperf", check: Check::Exact, kind: Kind::Gperf(gperf::Form::Smallest) },
    Contender { name: "gperf-m20", check: Check::Exact, kind: Kind::Gperf(gperf::Form::Usual) },
    Contender { name: "morphis-gperf", check: Check::Exact, kind: Kind::Gperf(gperf::Form::Replaced) },
];

impl Contender {
    pub fn is_ours(&self) -> bool {
        matches!(self.kind, Kind::Ours(_) | Kind::Macro | Kind::Router { is_ours: true, .. })
    }

    /// Whether it is measured when no contender is named. The others run only on Arm.
    pub fn is_default(&self) -> bool {
        !matches!(self.kind, Kind::Gperf(gperf::Form::Usual | gperf::Form::Replaced))
    }

    /// gperf has no integer keys, and only text can be compressed.
    pub fn takes(&self, table: &Table) -> bool {
        if table.has_names() {
            return named::CONTENDERS.contains(&self.name);
        }
        let is_router = matches!(self.kind, Kind::Router { .. });
        let needs_text = matches!(self.kind, Kind::Gperf(_) | Kind::Ours(Variant { compress: true, .. }));
        is_router != table.routes.0.is_empty() && (table.has_text_keys() || !needs_text)
    }

    /// The features of the firmware that it needs.
    pub fn features(&self) -> &'static str {
        match self.kind {
            Kind::Peer { features, .. } => features,
            Kind::Macro => "macros",
            _ => "",
        }
    }

    /// Writes `contender.rs`, and the files that it includes or links, for these chips.
    pub fn generate(&self, table: &Table, chips: &[Chip], directory: &Path) -> Result<()> {
        if directory.exists() {
            fs::remove_dir_all(directory)?;
        }
        fs::create_dir_all(directory)?;
        let Source { items, lookup, opened } = match self.kind {
            _ if table.has_names() && self.takes(table) => named::source(self, table, directory)?,
            Kind::Ours(variant) => ours::source(table, directory, variant, self.check)?,
            Kind::Macro => inline::source(table),
            Kind::Peer { generate, .. } | Kind::Router { generate, .. } => generate(table, directory)?,
            Kind::Gperf(form) => gperf::source(table, directory, chips, form)?,
        };
        let (table_type, open) = opened.unwrap_or_else(|| ("()".into(), "Some(())".into()));
        let key = if table.has_text_keys() { "&'static str" } else { "u32" };
        let value = if table.has_byte_values() { "u8" } else { "u32" };
        let source = format!(
            "pub type Key = {key};
            type Value = {value};
            pub type Table = {table_type};
            {items}
            pub fn open() -> Option<Table> {{ {open} }}
            pub fn lookup(key: Key, table: &Table) -> Option<u32> {{
                let answer: Option<Value> = {{ {lookup} }};
                answer.map(u32::from)
            }}"
        );
        Ok(fs::write(directory.join("contender.rs"), source)?)
    }
}
