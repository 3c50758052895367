//! Symbol tables, against a scan of their symbols.

use morphishash::{AnyLayout, Binding, CompressedSymbols, Error, Exact, Fingerprint, SymbolKind, Symbols, Text};
use morphishash_builder::{Blob, Builder, Check, ErrorKind, OnDuplicate, SymbolEntry, SymbolList};

use crate::{Random, leaf_layouts};

fn resolved(blob: &Blob, address: u64) -> Option<String> {
    <Symbols>::open(blob.as_bytes()).unwrap().resolve(address).map(|location| location.to_string())
}

/// Symbols that share names and addresses and overlap. Of every 100, about `points` have the size 0.
fn random_entries(random: &mut Random, count: u64, base: u64, points: u64) -> Vec<SymbolEntry> {
    let draw = |_| {
        let entry = SymbolEntry::new(format!("größe_{}", random.below(count)), base + random.below(2 * count))
            .with_binding([Binding::Global, Binding::Weak, Binding::Local][random.below(3) as usize])
            .with_kind([SymbolKind::Code, SymbolKind::Code, SymbolKind::Other][random.below(3) as usize])
            .with_module(["", "", "", "spi"][random.below(4) as usize]);
        match random.below(4) {
            _ if random.below(100) < points => entry.with_size(0),
            0 => entry.with_size(random.below(4)),
            1 => entry.with_size(random.below(60)),
            _ => entry,
        }
    };
    (0..count).map(draw).collect()
}

/// The symbols that hold an address, the best first, with the offset into each.
fn scan(entries: &[SymbolEntry], address: u64) -> Vec<(SymbolEntry, u64)> {
    let is_bounded = entries.iter().any(|entry| entry.address() > address);
    let before = || entries.iter().filter(|entry| entry.address() <= address);
    let nearest = before().filter(|entry| entry.size() != Some(0)).map(SymbolEntry::address).max();
    let holds = |entry: &&SymbolEntry| match entry.size() {
        _ if entry.address() == address => true,
        Some(size) => address - entry.address() < size,
        None => is_bounded && Some(entry.address()) == nearest,
    };
    let mut found: Vec<_> = before().filter(holds).map(|entry| (entry.clone(), address - entry.address())).collect();
    found.sort_by_key(|(entry, offset)| (*offset, entry.size() == Some(0), entry.size().is_none(), entry.binding()));
    found
}

#[test]
fn every_answer_is_that_of_a_scan() {
    let mut random = Random(9);
    let few_points = [0, 1, 2, 5, 12, 30, 81, 200].map(|count| (count, 20));
    for (count, points) in few_points.into_iter().chain([(301, 100), (400, 99), (401, 85)]) {
        let base = if count % 2 == 0 { 0xffff_ffff_8100_0000 } else { 0 };
        let entries = random_entries(&mut random, count, base, points);
        macro_rules! check {
            ($type:ty, $builder:expr) => {
                let blob = $builder.symbols(entries.clone()).unwrap();
                let symbols = <$type>::open(blob.as_bytes()).unwrap();
                assert_eq!((symbols.len(), symbols.iter().count()), (entries.len(), entries.len()));
                assert!(symbols.iter().is_sorted_by_key(|symbol| symbol.address()));
                for name in (0..=count).map(|number| format!("größe_{number}")) {
                    let mut expected: Vec<_> = entries.iter().filter(|entry| entry.name() == name).cloned().collect();
                    expected.sort_by_key(SymbolEntry::binding);
                    assert_eq!(
                        symbols.get_all(&name).map(|symbol| SymbolEntry::from_stored(&symbol)).collect::<Vec<_>>(),
                        expected
                    );
                }
                for address in base.saturating_sub(1)..base + 2 * count + 70 {
                    let found: Vec<_> = symbols
                        .resolve_all(address)
                        .map(|at| (SymbolEntry::from_stored(&at.symbol()), at.offset()))
                        .collect();
                    assert_eq!(found, scan(&entries, address), "{address:#x}");
                }
            };
        }
        for builder in leaf_layouts() {
            check!(Symbols<Exact, AnyLayout>, builder);
            check!(CompressedSymbols<AnyLayout>, builder.compress(true));
        }
    }
}

#[test]
fn a_name_outlives_its_table() {
    fn plain(blob: &[u8]) -> Option<(&str, &[u8], Option<&str>)> {
        let symbols = <Symbols>::open(blob).ok()?;
        let symbol = symbols.resolve(0x104)?.symbol();
        Some((symbol.name(), symbol.name_bytes(), symbol.module()))
    }
    fn compressed(blob: &[u8]) -> Option<(Text<'_>, Option<&str>)> {
        let symbols = <CompressedSymbols>::open(blob).ok()?;
        symbols.get("probe").map(|symbol| (symbol.name(), symbol.module()))
    }
    let entries = [SymbolEntry::new("probe", 0x100).with_size(8).with_module("spi")];
    let blob = Builder::new().symbols(entries.clone()).unwrap();
    assert_eq!(plain(blob.as_bytes()), Some(("probe", &b"probe"[..], Some("spi"))));
    let blob = Builder::new().compress(true).symbols(entries).unwrap();
    assert_eq!(compressed(blob.as_bytes()), Some(("probe".into(), Some("spi"))));
}

#[test]
fn compression_halves_a_table_and_needs_its_own_declaration() {
    let words = ["spi", "uart", "init", "probe", "read", "write", "device", "buffer"];
    let name = |at: usize| [at % 8, at / 8 % 8, at / 64 % 8, at / 512].map(|word| words[word]).join("_");
    let entries = || (0..1500).map(|at| SymbolEntry::new(name(at), 0xc000_0000 + 36 * at as u64).with_thumb());
    let [plain, compressed] =
        [false, true].map(|compress| Builder::new().compress(compress).symbols(entries()).unwrap());
    assert!(2 * compressed.as_bytes().len() < plain.as_bytes().len(), "{plain:?} {compressed:?}");

    let symbols = <CompressedSymbols>::open(compressed.as_bytes()).unwrap();
    assert_eq!(Some(symbols.longest_name()), entries().map(|entry| entry.name().len()).max());
    assert_eq!(symbols.resolve(0xc000_0029).unwrap().to_string(), "uart_spi_spi_spi+0x4");
    assert_eq!(symbols.get("uart_spi_spi_spi").map(|symbol| symbol.pointer()), Some(0xc000_0025));
    assert!(["", "uart_spi_spi", "uart_spi_spi_spi_"].iter().all(|name| symbols.get(name).is_none()));

    assert_eq!(<Symbols>::open(compressed.as_bytes()).err(), Some(Error::WrongKeyType));
    assert_eq!(<CompressedSymbols>::open(plain.as_bytes()).err(), Some(Error::WrongKeyType));
    let fingerprints = Builder::new().compress(true).check(Check::Fingerprint(16));
    assert_eq!(fingerprints.symbols(entries()).unwrap_err().kind(), ErrorKind::Options);
}

#[test]
fn an_address_in_a_gap_or_past_the_end_has_no_name() {
    let module = SymbolEntry::new("probe", 0xbf00_0000).with_module("spi");
    let blob = Builder::new().symbols([module, SymbolEntry::new("_end", 0xc000_0000)]).unwrap();
    assert_eq!(resolved(&blob, 0xbf0f_ffff).as_deref(), Some("probe+0xfffff [spi]"));
    assert_eq!(resolved(&blob, 0xc000_0000).as_deref(), Some("_end+0x0"));
    for address in [0, 0xbeff_ffff, 0xbf10_0000, 0xc000_0001, u64::MAX] {
        assert_eq!(resolved(&blob, address), None, "{address:#x}");
    }
}

#[test]
fn the_thumb_bit_is_in_pointers_only() {
    let blob = Builder::new().symbols([SymbolEntry::new("main", 0x101).with_thumb().with_size(8)]).unwrap();
    let symbols = <Symbols>::open(blob.as_bytes()).unwrap();
    assert_eq!(symbols.get("main").map(|main| (main.address(), main.pointer())), Some((0x100, 0x101)));
    let offsets = [0x100, 0x101, 0x107, 0x108].map(|address| symbols.resolve(address).map(|at| at.offset()));
    assert_eq!(offsets, [Some(0), Some(0), Some(6), None]);
}

#[test]
fn a_dropped_symbol_leaves_a_gap() {
    let table = SymbolEntry::new("table", 0x20).with_kind(SymbolKind::Data);
    let mut list: SymbolList = [SymbolEntry::new("a", 0x10), table, SymbolEntry::new("b", 0x30)].into_iter().collect();
    list.retain(|symbol| symbol.kind() == SymbolKind::Code);
    let blob = Builder::new().symbols(list).unwrap();
    assert_eq!((resolved(&blob, 0x1f).as_deref(), resolved(&blob, 0x20)), (Some("a+0xf"), None));
}

#[test]
fn a_fingerprint_drops_the_names() {
    let entries = (0..500).map(|at| SymbolEntry::new(format!("a_long_function_name_{}", at % 450), 4 * at));
    let blob = Builder::new().check(Check::Fingerprint(24)).symbols(entries).unwrap();
    assert!(blob.as_bytes().len() < 500 * 6, "{blob:?}");
    assert_eq!(<Symbols>::open(blob.as_bytes()).err(), Some(Error::WrongCheck));
    let symbols = Symbols::<Fingerprint<24>>::open(blob.as_bytes()).unwrap();
    assert!(symbols.get_all("a_long_function_name_7").map(|symbol| symbol.address()).eq([28, 1828]));
    assert!(symbols.get("a_long_function_name_450").is_none());
}

#[test]
fn a_chosen_rule_for_duplicates_holds() {
    let entries = [1, 2, 3].map(|address| SymbolEntry::new("init", address));
    let build = |rule| Builder::new().on_duplicate(rule).symbols(entries.clone());
    assert_eq!(build(OnDuplicate::Error).unwrap_err().duplicate_rows(), Some((0, 1)));
    for (rule, address) in [(OnDuplicate::First, 1), (OnDuplicate::Last, 3)] {
        let blob = build(rule).unwrap();
        assert!(<Symbols>::open(blob.as_bytes()).unwrap().iter().map(|symbol| symbol.address()).eq([address]));
    }
    assert_eq!(Builder::new().check(Check::None).symbols(entries).unwrap_err().kind(), ErrorKind::Options);
}
