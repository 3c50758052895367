//! `--format elf`. The tests generate their own files, to cover every class and byte order.

use crate::{Folder, build, build_with_warnings, refuse};

const SYMTAB: u64 = 2;
const DYNSYM: u64 = 11;
const ARM: u64 = 40;
const POWERPC: u64 = 20;

/// The name, the binding and type, the section, the value and the size of each symbol.
type Symbol = (&'static str, u64, u64, u64, u64);

const SYMBOLS: [Symbol; 11] = [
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

fn elf(is_64: bool, is_big: bool, machine: u64, table: u64) -> Vec<u8> {
    elf_of(&SYMBOLS, is_64, is_big, machine, table)
}

/// An executable with code at 0x1000, zeros at 0x8000, and these symbols in a section of the type `table`.
fn elf_of(list: &[Symbol], is_64: bool, is_big: bool, machine: u64, table: u64) -> Vec<u8> {
    let fields = |fields: &[(u64, usize)]| -> Vec<u8> {
        let bytes = |&(value, size): &(u64, usize)| match is_big {
            true => value.to_be_bytes()[8 - size..].to_vec(),
            false => value.to_le_bytes()[..size].to_vec(),
        };
        fields.iter().flat_map(bytes).collect()
    };
    let (word, header_size, section_size, symbol_size) = if is_64 { (8, 64, 64, 24) } else { (4, 52, 40, 16) };
    let (mut symbols, mut names) = (Vec::new(), Vec::new());
    for &(name, info, section, value, size) in list {
        let (place, traits) = ([(value, word), (size, word)], [(info, 1), (0, 1), (section, 2)]);
        symbols.extend(fields(&[(names.len() as u64, 4)]));
        symbols.extend(fields(&if is_64 { [&traits[..], &place].concat() } else { [&place[..], &traits].concat() }));
        // Names are written in Latin-1.
        names.extend(name.chars().map(|letter| letter as u8).chain([0]));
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

#[test]
fn labels_versions_indirect_functions_and_names_in_another_encoding() {
    let symbols = [
        SYMBOLS[0],
        ("probe@ONE", 0x12, 1, 0x1000, 8),
        ("probe@@TWO", 0x12, 1, 0x1008, 8),
        ("sum", 0x1a, 1, 0x1010, 8),
        ("café", 0x12, 1, 0x1018, 8),
        ("fast_code", 0x10, 1, 0x1020, 0),
        ("unsized_function", 0x02, 1, 0x1020, 0),
        ("last_code", 0x10, 1, 0x1040, 0),
        ("blink", 0x02, 1, 0x1040, 8),
    ];
    let (table, warnings) =
        build_with_warnings("a.elf", elf_of(&symbols, true, false, POWERPC, SYMTAB), "--format elf");
    assert!(warnings.contains("\"sum\" is left out") && warnings.contains("not UTF-8"), "{warnings}");
    let folder = Folder::with("s.mph", table);
    assert_eq!(folder.run("get s.mph probe probe@ONE sum", b"").stdout, b"probe\t0x1008\nprobe@ONE\t0x1000\n");
    assert_eq!(
        folder.ok("get s.mph --address 1018 1024 1044"),
        "1018\tcaf\\xe9+0x0\n1024\tunsized_function+0x4\n1044\tblink+0x4\n"
    );
}

#[test]
#[cfg(target_os = "linux")]
fn a_stripped_library_gives_the_default_version_of_a_name() {
    let source = r#"
        int old(void) { return 1; }
        __attribute__((weak)) int new(void) { return 2; }
        __asm__(".symver old,probe@ONE\n.symver new,probe@@TWO");
    "#;
    let folder = Folder::with("v.c", source);
    folder.write("v.map", "ONE { }; TWO { global: *; } ONE;");
    for strip in ["", "-s"] {
        let arguments = format!("-shared -fPIC v.c -Wl,--version-script=v.map -o v.so {strip}");
        assert!(folder.command("cc", &arguments).status().unwrap().success());
        folder.ok("build v.so --format elf -o s.mph");
        assert_eq!(folder.ok("get s.mph probe"), folder.ok("get s.mph new").replace("new", "probe"));
    }
}
