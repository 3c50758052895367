//! Who is measured. Each contender is Rust source for the firmware to include, generated from a table.

mod c;
mod device;
mod gperf;
mod inline;
mod ours;
mod packtab;
mod peers;
mod precomputed;
mod precomputed_hash;

use std::fs;
use std::path::Path;

use anyhow::Result;
use c::Program;

use crate::chip::Chip;
use crate::tables::{Contents, DIGEST, Table};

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

/// Makes a lookup from a table and the contender's options, and writes any files of data to the directory.
type Generator<T> = fn(&Table, &Path, &str) -> Result<T>;

#[derive(Clone, Copy)]
enum Language {
    Rust(Generator<Source>),
    C(Generator<Program>),
}

#[derive(Clone, Copy)]
pub struct Contender {
    pub name: &'static str,
    pub is_ours: bool,
    /// Whether it is measured when no contender is named.
    pub is_default: bool,
    /// The features of the firmware that it needs.
    pub features: &'static str,
    language: Language,
    /// What its generator is run with. Ours are the flags of `morphis build`.
    options: &'static str,
    /// Whether it can hold a table with these options.
    takes: fn(&Table, &str) -> bool,
}

const fn peer(name: &'static str, generate: Generator<Source>, features: &'static str) -> Contender {
    let language = Language::Rust(generate);
    Contender { name, is_ours: false, is_default: true, features, language, options: "", takes: plain_map }
}

const fn ours(name: &'static str, flags: &'static str) -> Contender {
    Contender { is_ours: true, options: flags, takes: suits_flags, ..peer(name, ours::declared, "") }
}

const fn opened(name: &'static str, flags: &'static str) -> Contender {
    Contender { language: Language::Rust(ours::opened), takes: has_plain_values, ..ours(name, flags) }
}

const fn standalone(name: &'static str, flags: &'static str) -> Contender {
    Contender { language: Language::C(ours::standalone), ..opened(name, flags) }
}

const fn gperf(name: &'static str, generate: Generator<Program>, options: &'static str) -> Contender {
    let takes = |table: &Table, _: &str| plain_map(table, "") && table.has_text_keys();
    Contender { is_ours: false, language: Language::C(generate), takes, ..ours(name, options) }
}

const fn packtab(name: &'static str, compression: &'static str) -> Contender {
    // It first makes an array that reaches the greatest key.
    let takes = |table: &Table, _: &str| table.ranges().last().is_some_and(|&[_, last, _]| last <= char::MAX.into());
    Contender { takes, ..gperf(name, packtab::program, compression) }
}

/// A map from `u32`s or strings to numbers, which is what most peers are given.
fn plain_map(table: &Table, _: &str) -> bool {
    matches!(table.contents, Contents::Keys) && !table.is_set && table.key_type != "u16"
}

fn suits_flags(table: &Table, flags: &str) -> bool {
    let has = |flag| flags.contains(flag);
    match table.contents {
        Contents::Keys if has("--compress") && !table.has_text_keys() => false,
        Contents::Keys => !(has("--ranges") || table.is_set && (has("--check none") || has("--block-size"))),
        Contents::Names(_) => !["--ranges", "--check", "--wide-hash", "--layout rs"].into_iter().any(has),
        Contents::Ranges(_) | Contents::Routes(_) => has("--ranges") || has("--optimize"),
    }
}

fn has_plain_values(table: &Table, flags: &str) -> bool {
    suits_flags(table, flags) && !matches!(table.contents, Contents::Names(_))
}

/// These find nothing. What they take is the harness's share of every measurement in Rust, and in C.
pub const EMPTY: [Contender; 2] = [
    peer("empty", |_, _, _| Ok(Source::new("", "None")), ""),
    gperf("empty-c", |_, _, _| Ok(Program::new("", "return 0;")), ""),
];

pub const ALL: &[Contender] = &[
    ours("fast-exact", "--layout fast"),
    ours("fast-fp16", "--layout fast --check 16"),
    ours("fast-none", "--layout fast --check none"),
    opened("fast-exact-opened", "--layout fast"),
    standalone("fast-exact-c", "--layout fast"),
    ours("fast-exact-compressed", "--layout fast --compress"),
    standalone("fast-exact-compressed-c", "--layout fast --compress"),
    ours("flat-exact", ""),
    ours("flat-fp16", "--check 16"),
    ours("flat-none", "--check none"),
    opened("flat-exact-opened", ""),
    standalone("flat-exact-c", ""),
    ours("flat-exact-wide", "--wide-hash"),
    ours("flat-exact-compressed", "--compress"),
    opened("flat-exact-compressed-opened", "--compress"),
    standalone("flat-exact-compressed-c", "--compress"),
    Contender { language: Language::Rust(ours::on_device), ..opened("flat-exact-device", "--block-size 512") },
    ours("rs-exact", "--layout rs"),
    ours("rs-fp16", "--layout rs --check 16"),
    ours("rs-none", "--layout rs --check none"),
    opened("rs-exact-opened", "--layout rs"),
    ours("sorted-exact", "--layout sorted"),
    opened("sorted-exact-opened", "--layout sorted"),
    standalone("sorted-exact-c", "--layout sorted"),
    ours("sorted-exact-compressed", "--layout sorted --compress"),
    standalone("sorted-exact-compressed-c", "--layout sorted --compress"),
    ours("ranges", "--ranges"),
    opened("ranges-opened", "--ranges"),
    standalone("ranges-c", "--ranges"),
    ours("ranges-fast", "--ranges --layout fast"),
    opened("ranges-fast-opened", "--ranges --layout fast"),
    standalone("ranges-fast-c", "--ranges --layout fast"),
    Contender { takes: |table, _| matches!(table.contents, Contents::Routes(_)), ..ours("flat-routes", "") },
    Contender { is_default: false, ..ours("optimize-size", "--optimize size") },
    Contender { is_default: false, ..standalone("optimize-size-c", "--optimize size") },
    Contender { is_default: false, ..ours("optimize-speed", "--optimize speed") },
    Contender { is_default: false, ..standalone("optimize-speed-c", "--optimize speed") },
    Contender { is_ours: true, ..peer("macro", inline::source, "macros") },
    Contender { takes: |_, _| true, ..peer("binary-search", peers::binary_search, "") },
    peer("binary-search-device", device::binary_search, ""),
    peer("match", peers::match_expression, ""),
    Contender {
        takes: |table, _| plain_map(table, "") || matches!(table.contents, Contents::Names(_)),
        ..peer("phf", peers::phf, "peers")
    },
    peer("phf-ptrhash", peers::phf, "ptrhash"),
    peer("quickphf", peers::quickphf, "peers"),
    Contender { options: "--check none", ..peer("quickphf-raw", peers::quickphf_raw, "peers") },
    peer("hashify", peers::hashify, "peers"),
    Contender {
        takes: |table, _| matches!(table.contents, Contents::Keys),
        ..peer("zerotrie", peers::zerotrie, "peers")
    },
    peer("precomputed-map", precomputed::source, "peers"),
    gperf("gperf-k1", gperf::tuned, "-7 --pic -D -k 1 -n"),
    gperf("gperf-small", gperf::tuned, "-7 --pic -D -m 5"),
    gperf("gperf-fast", gperf::tuned, "-7"),
    packtab("packtab-small", "10"),
    packtab("packtab", "1"),
    packtab("packtab-fast", "0"),
    // These two run only on Arm.
    Contender { is_default: false, ..gperf("gperf-m20", gperf::usual, "-m 20") },
    Contender { is_default: false, ..gperf("morphis-gperf", gperf::replaced, "-m 20") },
];

impl Contender {
    /// The same contender with other options.
    pub fn with_options(self, options: &'static str) -> Self {
        Self { options, ..self }
    }

    pub fn takes(&self, table: &Table) -> bool {
        (self.takes)(table, self.options)
    }

    pub fn is_in_c(&self) -> bool {
        matches!(self.language, Language::C(_))
    }

    /// How many of these missing keys it may find.
    pub fn allowed_false_hits(&self, misses: usize) -> usize {
        let check = self.options.split(' ').skip_while(|&word| word != "--check").nth(1).unwrap_or("exact");
        match check.parse::<u32>() {
            // Far above what chance gives: twice the expected count, and three more.
            Ok(bits) => ((2 * misses) >> bits) + 3,
            Err(_) if check == "none" => misses,
            Err(_) => 0,
        }
    }

    /// Writes `contender.rs`, and the files that it includes or links, for these chips.
    pub fn generate(&self, table: &Table, chips: &[Chip], directory: &Path) -> Result<()> {
        if directory.exists() {
            fs::remove_dir_all(directory)?;
        }
        fs::create_dir_all(directory)?;
        let Source { items, lookup, opened } = match self.language {
            Language::Rust(generate) => generate(table, directory, self.options)?,
            Language::C(generate) => generate(table, directory, self.options)?.compile(table, chips, directory)?,
        };
        let (table_type, open) = opened.unwrap_or_else(|| ("()".into(), "Some(())".into()));
        let key = if table.has_text_keys() { "&'static str" } else { table.key_type };
        let value = table.value_type();
        let source = format!(
            "pub type Key = {key};
            type Value = {value};
            pub type Table = {table_type};
            {DIGEST}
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
