//! Symbol tables, against a scan of their symbols.

use morphishash::{AnyLayout, Binding, Error, Fingerprint, SymbolKind, Symbols};
use morphishash_builder::{Blob, Builder, Check, ErrorKind, OnDuplicate, SymbolEntry, SymbolList};

use crate::{Random, layouts};

fn resolved(blob: &Blob, address: u64) -> Option<String> {
    <Symbols>::open(blob.as_bytes()).unwrap().resolve(address).map(|location| location.to_string())
}

#[test]
fn every_answer_is_that_of_a_scan() {
    let mut random = Random(9);
    for count in [0, 1, 2, 5, 12, 30, 80, 200] {
        let base = if count % 2 == 0 { 0xffff_ffff_8100_0000 } else { 0 };
        let mut draw = |_| {
            let size = [None, None, Some(0), Some(random.below(4)), Some(random.below(60))][random.below(5) as usize];
            let binding = [Binding::Global, Binding::Weak, Binding::Local][random.below(3) as usize];
            (format!("s{}", random.below(count)), base + random.below(2 * count), size, binding)
        };
        let rows: Vec<_> = (0..count).map(&mut draw).collect();
        let entries = rows.iter().map(|(name, address, size, binding)| {
            size.iter()
                .fold(SymbolEntry::new(name, *address).with_binding(*binding), |entry, &size| entry.with_size(size))
        });
        for builder in layouts() {
            let blob = builder.symbols(entries.clone()).unwrap();
            let symbols = Symbols::<morphishash::Exact, AnyLayout>::open(blob.as_bytes()).unwrap();
            assert_eq!((symbols.len(), symbols.iter().count()), (rows.len(), rows.len()));
            assert!(symbols.iter().is_sorted_by_key(|symbol| symbol.address()));
            for name in (0..=count).map(|number| format!("s{number}")) {
                let mut expected: Vec<_> = rows.iter().filter(|row| row.0 == name).map(|row| (row.3, row.1)).collect();
                expected.sort_by_key(|&(binding, _)| binding);
                assert!(
                    symbols.get_all(&name).map(|symbol| (symbol.binding(), symbol.address())).eq(expected),
                    "{name}"
                );
            }
            for address in base..base + 2 * count + 70 {
                let open = |start: u64| {
                    rows.iter().any(|row| row.1 > address)
                        && !rows.iter().any(|row| row.2 != Some(0) && start < row.1 && row.1 <= address)
                };
                let holds = |start: u64, size: Option<u64>| {
                    start == address
                        || start < address && size.map_or_else(|| open(start), |size| address - start < size)
                };
                let mut expected: Vec<_> = rows.iter().filter(|row| holds(row.1, row.2)).collect();
                expected.sort_by_key(|row| (address - row.1, row.2 == Some(0), row.2.is_none(), row.3));
                let expected: Vec<_> = expected.iter().map(|row| (row.0.as_str(), address - row.1)).collect();
                let found: Vec<_> = symbols.resolve_all(address).map(|at| (at.symbol().name(), at.offset())).collect();
                assert_eq!(found, expected, "{address:#x}");
            }
        }
    }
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
