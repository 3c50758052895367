//! The symbol tables. Their answers are written out here.

use morphishash_builder::{Binding, Builder, Check, Layout, SymbolEntry, SymbolKind};
use morphishash_golden::Each;

use crate::file::{File, golden};

const KERNEL: u64 = 0xffff_ffff_8100_0000;

/// A name, an address, a size, the traits and a module, in the order in which a name gives its symbols.
type Row = (&'static str, u64, Option<u64>, u8, Option<&'static str>);

/// In order of place.
const ROWS: [Row; 12] = [
    ("stack_size", 0x400, Some(0), 4, None),
    ("vectors", 0x1000, None, 16, None),
    ("alias", 0x1000, Some(0x40), 32 + 8, None),
    ("reset", 0x1000, Some(0x40), 32, None),
    ("inner", 0x1010, Some(8), 16, None),
    ("init", 0x2000, None, 0, None),
    ("label", 0x2008, Some(0), 16 + 5, None),
    ("init", 0x2100, None, 8 + 1, None),
    ("counter", 0x2000_0000, Some(4), 2, None),
    ("init", KERNEL, None, 16, Some("usb")),
    ("probe", KERNEL + 0x80, Some(0x20), 0, Some("usb")),
    ("end", KERNEL + 0x100, None, 3, None),
];

const ADDRESSES: [(u64, &[(&str, u64)]); 15] = [
    (0, &[]),
    (0x400, &[("stack_size", 0)]),
    (0x401, &[]),
    (0x1001, &[("reset", 0), ("alias", 0), ("vectors", 1)]),
    (0x1013, &[("inner", 3), ("reset", 0x12), ("alias", 0x12)]),
    (0x1018, &[("reset", 0x18), ("alias", 0x18)]),
    (0x1040, &[]),
    (0x2008, &[("label", 0), ("init", 8)]),
    (0x20ff, &[("init", 0xff)]),
    (0x10_20ff, &[("init", 0xf_ffff)]),
    (0x10_2100, &[]),
    (KERNEL + 0x7f, &[("init", 0x7f)]),
    (KERNEL + 0xa0, &[]),
    (KERNEL + 0x100, &[("end", 0)]),
    (KERNEL + 0x101, &[]),
];

pub(crate) fn write() {
    let entries = || ROWS.map(entry);
    both_ways(golden!("symbols", "symbol", "unit", symbols(entries())));
    both_ways(golden!(
        "symbols-compressed",
        "compressed-symbol",
        "unit",
        compress(true).layout(Layout::Rs).symbols(entries())
    ));

    let file =
        golden!("symbols-16", "symbol", "unit", check(Check::Fingerprint(16)).layout(Layout::Rs).symbols(entries()));
    names(file, &ROWS).write();

    empty(golden!("symbols-empty", "symbol", "unit", symbols([])));
    empty(golden!("symbols-compressed-empty", "compressed-symbol", "unit", compress(true).symbols([])));
    many();
}

fn both_ways(file: File) {
    let mut file = names(file, &ROWS);
    for (address, found) in ADDRESSES {
        file.line("address", address, Each(found.iter()));
    }
    file.line("symbols", (), Each(ROWS.iter().map(|row| (row.0, row.1))));
    file.write();
}

fn empty(file: File) {
    let mut file = names(file, &[]);
    file.line("address", 0_u64, ());
    file.line("symbols", (), ());
    file.write();
}

/// Enough symbols for a dictionary and for several blocks of addresses.
fn many() {
    const WORDS: [&str; 6] = ["uart", "größe", "probe", "receive", "buffer", "interrupt"];
    let row = |at: usize| -> Row {
        let name = [at % 6, at / 6 % 6, at / 36].map(|word| WORDS[word]).join("_").leak();
        let traits = (at / 50 + 8 * (at % 3)) as u8;
        (name, KERNEL + (at * (at + 8)) as u64, Some(6), traits, (at >= 120).then_some("usb"))
    };
    let rows: Vec<Row> = (0..200).map(row).collect();
    let entries = || rows.iter().copied().map(entry);
    let asked: Vec<Row> = rows.iter().step_by(13).copied().collect();
    let mut file = names(
        golden!("symbols-compressed-many", "compressed-symbol", "unit", compress(true).symbols(entries())),
        &asked,
    );
    for &(name, address, ..) in &asked {
        file.line("address", address + 5, (name, 5_u64));
        file.line("address", address + 6, ());
    }
    file.write();
}

fn entry((name, address, size, traits, module): Row) -> SymbolEntry {
    use SymbolKind::*;
    let mut entry = SymbolEntry::new(name, address)
        .with_kind([Code, ReadOnly, Data, Bss, Absolute, Other][usize::from(traits % 8)])
        .with_binding([Binding::Global, Binding::Weak, Binding::Local][usize::from(traits / 8 % 4)])
        .with_module(module.unwrap_or(""));
    if let Some(size) = size {
        entry = entry.with_size(size);
    }
    if traits >= 32 { entry.with_thumb() } else { entry }
}

fn names(mut file: File, rows: &[Row]) -> File {
    let names: std::collections::BTreeSet<_> = rows.iter().map(|row| row.0).chain(["", "Reset"]).collect();
    for name in names {
        let found = rows.iter().filter(|row| row.0 == name);
        file.line(
            "name",
            name,
            Each(found.map(|&(_, address, size, traits, module)| ((address, size), (traits, module)))),
        );
    }
    file
}
