//! `--format elf`, on files that are written here so that every class and byte order is at hand.

use crate::{Folder, build, refuse};

const SYMTAB: u64 = 2;
const DYNSYM: u64 = 11;
const ARM: u64 = 40;
const POWERPC: u64 = 20;

/// The name, the binding and type, the section, the value and the size of each symbol.
const SYMBOLS: [(&str, u64, u64, u64, u64); 11] = [
    ("", 0, 0, 0, 0),
    ("main.c", 0x04, 0xfff1, 0, 0),
    ("$t", 0x00, 1, 0x1000, 0),
    ("helper", 0x02, 1, 0x1021, 0x10),
    ("main", 0x12, 1, 0x1001, 0x20),
    ("puts", 0x12, 0, 0, 0),
    ("trampoline", 0x20, 1, 0x10f0, 0),
    ("_etext", 0x10, 1, 0x1100, 0),
    ("flag", 0x11, 2, 0x8001, 1),
    ("errno", 0x16, 2, 4, 4),
    ("_stack_size", 0x10, 0xfff1, 0x400, 0),
];

/// An executable with code at 0x1000, zeros at 0x8000, and [`SYMBOLS`] in a section of the type `table`.
fn elf(is_64: bool, is_big: bool, machine: u64, table: u64) -> Vec<u8> {
    let fields = |fields: &[(u64, usize)]| -> Vec<u8> {
        let bytes = |&(value, size): &(u64, usize)| match is_big {
            true => value.to_be_bytes()[8 - size..].to_vec(),
            false => value.to_le_bytes()[..size].to_vec(),
        };
        fields.iter().flat_map(bytes).collect()
    };
    let (word, header_size, section_size, symbol_size) = if is_64 { (8, 64, 64, 24) } else { (4, 52, 40, 16) };
    let (mut symbols, mut names) = (Vec::new(), Vec::new());
    for (name, info, section, value, size) in SYMBOLS {
        let (place, traits) = ([(value, word), (size, word)], [(info, 1), (0, 1), (section, 2)]);
        symbols.extend(fields(&[(names.len() as u64, 4)]));
        symbols.extend(fields(&if is_64 { [&traits[..], &place].concat() } else { [&place[..], &traits].concat() }));
        names.extend(name.bytes().chain([0]));
    }
    let section = |of: u64, flags: u64, address: u64, offset: u64, size: usize, link: u64| {
        let front = fields(&[(0, 4), (of, 4), (flags, word), (address, word), (offset, word), (size as u64, word)]);
        [front, fields(&[(link, 4), (0, 4), (1, word), (symbol_size, word)])].concat()
    };
    let start = header_size + 5 * section_size;
    [
        [&b"\x7fELF"[..], &[1 + u8::from(is_64), 1 + u8::from(is_big), 1], &[0; 9]].concat(),
        fields(&[(2, 2), (machine, 2), (1, 4), (0, word), (0, word), (header_size, word), (0, 4)]),
        fields(&[(header_size, 2), (0, 2), (0, 2), (section_size, 2), (5, 2), (4, 2)]),
        vec![0; section_size as usize],
        section(1, 6, 0x1000, 0, 0x100, 0),
        section(8, 3, 0x8000, 0, 0x10, 0),
        section(table, 0, 0, start, symbols.len(), 4),
        section(3, 0, 0, start + symbols.len() as u64, names.len(), 0),
        symbols,
        names,
    ]
    .concat()
}

#[test]
fn every_class_and_byte_order_gives_the_same_table_stripped_or_not() {
    let expected = build("a.elf", elf(false, false, POWERPC, SYMTAB), "--format elf");
    for (is_64, is_big) in [(false, false), (false, true), (true, false), (true, true)] {
        for table in [SYMTAB, DYNSYM] {
            assert_eq!(build("a.elf", elf(is_64, is_big, POWERPC, table), "--format elf"), expected);
        }
    }
    assert_eq!(Folder::with("s.mph", expected).ok("get s.mph main"), "main\t0x1001\n");
}

#[test]
fn arm_functions_lose_their_thumb_bit_and_symbols_end_with_their_section() {
    let folder = Folder::with("a.elf", elf(false, false, ARM, SYMTAB));
    folder.ok("build a.elf --format elf -o s.mph");
    assert_eq!(
        folder.ok("dump s.mph"),
        "00000400 00000000 A _stack_size\n00001000 00000020 T main\n00001020 00000010 t helper\n\
         000010f0 00000010 W trampoline\n00001100 00000000 T _etext\n00008001 00000001 B flag\n"
    );
    assert_eq!(folder.ok("get s.mph --address 1025"), "1025\thelper+0x4\n");
    assert_eq!(folder.run("get s.mph --address 1030 1104 404", b"").stdout, b"");
    folder.ok("verify s.mph a.elf --format elf");
}

#[test]
fn other_files_are_refused() {
    let whole = elf(true, false, POWERPC, SYMTAB);
    refuse("a.elf", "00001000 T main\n", "--format elf", &["a.elf", "not an ELF file", "--format symbols"]);
    refuse("a.elf", elf(true, false, POWERPC, 1), "--format elf", &["no symbols", "stripped"]);
    for length in [4, 20, 100, whole.len() - 1] {
        refuse("a.elf", &whole[..length], "--format elf", &["a.elf", "cut short"]);
    }
}
