//! Measures a plain and a compressed symbol table, built from a listing that the user supplies.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use morphishash::Symbols;

use crate::chip::{Chip, Run};
use crate::tables::{Contents, Key, Table};
use crate::{bench_directory, morphis, output_of};

/// The number of symbols that are looked up, at even steps through the table.
const QUERIES: usize = 2000;

/// Stands in for a serial port, in the firmware and here. It sums what is written, so that the answers can be checked.
macro_rules! port {
    ($($item:item)*) => {
        $($item)*
        const PORT: &str = stringify!($($item)*);
    };
}

port! {
    struct Port(u32);

    impl Port {
        fn send(&mut self, bytes: &[u8]) {
            bytes.iter().for_each(|&byte| self.0 = self.0.rotate_left(5) ^ u32::from(byte));
        }
    }

    impl core::fmt::Write for Port {
        fn write_str(&mut self, text: &str) -> core::fmt::Result {
            self.send(text.as_bytes());
            Ok(())
        }
    }
}

/// What the firmware does for each query.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Task {
    Resolve,
    SendName,
    Display,
    Get,
}

impl Task {
    const ALL: [Self; 4] = [Self::Resolve, Self::SendName, Self::Display, Self::Get];

    fn label(self) -> &'static str {
        match self {
            Self::Resolve => "resolve an address",
            Self::SendName => "resolve, and send the name's bytes",
            Self::Display => "resolve, and print with `Display`",
            Self::Get => "find a name",
        }
    }

    /// An `Option<u32>`, from `key` and `port`.
    fn source(self, compressed: bool) -> String {
        let resolve = "let at = TABLE.resolve(address(key)?)?;";
        match self {
            Self::Resolve => format!("{resolve} Some(at.offset() as u32)"),
            Self::SendName if compressed => {
                format!("{resolve} at.symbol().name().pieces().for_each(|piece| port.send(piece)); Some(port.0)")
            }
            Self::SendName => format!("{resolve} port.send(at.symbol().name_bytes()); Some(port.0)"),
            Self::Display => {
                format!(r#"{resolve} core::fmt::write(&mut port, format_args!("{{at}}")).ok()?; Some(port.0)"#)
            }
            Self::Get => "Some(TABLE.get(key)?.address() as u32)".into(),
        }
    }

    /// The queries and their answers. A query for an address is its position in `addresses`.
    fn queries(self, symbols: &Symbols<'_>, addresses: &[u64]) -> Result<Table> {
        let row = |(number, &address): (u32, &u64)| {
            let (at, mut port) = (symbols.resolve(address)?, Port(0));
            let name = at.symbol().name();
            match self {
                Self::Resolve => return Some((Key::Integer(number), at.offset() as u32)),
                Self::Get => return Some((Key::Text(name.into()), symbols.get(name)?.address() as u32)),
                Self::SendName => port.send(name.as_bytes()),
                Self::Display => port.send(at.to_string().as_bytes()),
            }
            Some((Key::Integer(number), port.0))
        };
        let rows = (0..).zip(addresses).map(row).collect::<Option<_>>().context("a symbol was not found")?;
        let key_type = if self == Self::Get { "str" } else { "u32" };
        Ok(Table {
            name: "symbols".into(),
            contents: Contents::Keys,
            key_type,
            is_set: false,
            rows,
            absent: Vec::new(),
        })
    }

    /// Runs firmware that has these items and answers each query with `body`.
    fn run(self, chips: &[Chip], directory: &Path, queries: &Table, items: &str, body: &str) -> Result<Vec<Run>> {
        let key = if self == Self::Get { "&'static str" } else { "u32" };
        let source = format!(
            "pub type Key = {key};
            pub type Table = ();
            {PORT}
            {items}
            fn address(key: u32) -> Option<u64> {{ core::hint::black_box(&ADDRESSES[..]).get(key as usize).copied() }}
            pub fn open() -> Option<Table> {{ Some(()) }}
            pub fn lookup(key: Key, _: &Table) -> Option<u32> {{ let mut port = Port(0); {body} }}"
        );
        fs::write(directory.join("contender.rs"), source)?;
        chips.iter().map(|chip| chip.run(directory, "", false, queries)).collect()
    }
}

/// Prints the sizes of both tables, and then a Markdown table of the code and the mean instructions for each task.
pub fn measure(listing: &Path, chips: &[Chip]) -> Result<()> {
    let directory = bench_directory().join("target/chips/symbols");
    fs::create_dir_all(&directory)?;
    let tables = [("Symbols", None), ("CompressedSymbols", Some("--compress"))];
    for (reader, flag) in tables {
        output_of(
            morphis("build")?.arg(listing).args(["--format", "symbols", "-o"]).arg(directory.join(reader)).args(flag),
        )?;
    }
    let plain = fs::read(directory.join("Symbols"))?;
    let symbols: Symbols = Symbols::open(&plain)?;
    ensure!(!symbols.is_empty(), "{} lists no symbols", listing.display());
    for (reader, _) in tables {
        let (count, bytes) = (symbols.len(), fs::metadata(directory.join(reader))?.len());
        println!("{reader}: {count} symbols, {bytes} bytes, {:.2} bytes a symbol", bytes as f64 / count as f64);
    }

    // A return address lies a little way into its function.
    let inside = |start: u64| Some(start.wrapping_add(4)).filter(|&at| symbols.resolve(at).is_some()).unwrap_or(start);
    let sample = symbols.iter().step_by(symbols.len().div_ceil(QUERIES));
    let addresses: Vec<u64> = sample.map(|symbol| inside(symbol.address())).collect();
    let listed = format!("static ADDRESSES: [u64; {}] = {addresses:?};", addresses.len());

    let headings: String = chips.iter().map(|chip| format!(" {0} code | {0} instructions |", chip.name())).collect();
    println!("\n| task | table |{headings}\n|---|---|{}", "---|---|".repeat(chips.len()));
    let mut harness = Vec::new();
    for task in Task::ALL {
        let queries = task.queries(&symbols, &addresses)?;
        // What the harness takes depends only on the type of the keys.
        match task {
            Task::Resolve => harness = task.run(chips, &directory, &queries, &listed, "Some(address(key)? as u32)")?,
            Task::Get => harness = task.run(chips, &directory, &queries, &listed, "None")?,
            Task::SendName | Task::Display => {}
        }
        for (reader, _) in tables {
            let items =
                format!("{listed} use morphishash::*; static TABLE: {reader} = include_table!({reader}, {reader:?});");
            let runs = task.run(chips, &directory, &queries, &items, &task.source(reader != "Symbols"))?;
            let mut cells = String::new();
            for (run, harness) in runs.iter().zip(&harness) {
                let expected = queries.rows.iter().map(|&(_, answer)| Some(answer));
                ensure!(run.answers.iter().copied().eq(expected), "{reader} failed to {}", task.label());
                let total = |run: &Run| run.instructions.iter().map(|&count| f64::from(count)).sum::<f64>();
                let mean = (total(run) - total(harness)) / addresses.len() as f64;
                cells += &format!(" {} | {mean:.0} |", run.code - harness.code);
            }
            println!("| {} | `{reader}` |{cells}", task.label());
        }
    }
    Ok(())
}
