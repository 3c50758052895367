//! `--format symbols`.

use crate::{Folder, build, build_with_warnings, refuse, text};

const SYMBOLS: &str = "--format symbols";
const KALLSYMS: &str = "\
c0008000 t _start
c0008000 T stext
c0008100 t init
c0008140 t $d
c0008200 T init
c0009000 R banner
c0009040 B _end
bf000000 t init\t[spi]
bf000080 d state\t[spi]
";

fn built(contents: &str, flags: &str) -> Folder {
    let folder = Folder::with("map", contents);
    folder.ok(&format!("build map -o s.mph {SYMBOLS} {flags}"));
    folder
}

#[test]
fn names_and_addresses_resolve_with_the_global_symbol_first() {
    let folder = built(KALLSYMS, "");
    assert_eq!(folder.ok("get s.mph init state"), "init\t0xc0008200\nstate\t0xbf000080\n");
    assert_eq!(folder.ok("get s.mph --all init"), "init\t0xc0008200\ninit\t0xc0008100\ninit\t0xbf000000\n");
    assert_eq!(
        folder.ok("get s.mph --address 0xc0008004 C0008150 bf000010"),
        "0xc0008004\tstext+0x4\nC0008150\tinit+0x50\nbf000010\tinit+0x10 [spi]\n"
    );
    assert_eq!(folder.ok("get s.mph --address --all c0008000"), "c0008000\tstext+0x0\nc0008000\t_start+0x0\n");
    let output = folder.run("get s.mph --address", b"d0000000\n");
    assert_eq!((output.status.code(), text(&output.stdout).as_str()), (Some(1), ""));
    folder.fails("get s.mph --address main", &["main", "hexadecimal"]);
}

#[test]
fn nm_is_read_with_sizes_and_demangled_names() {
    let nm = "\nmain.o:\n         U puts\n         w __gmon_start__\n00000004 C common\n00000400 A _stack_size\n\
              00000100 00000010 T run(int, char) [clone .cold]\n00000200 00000008 W operator[]\tmain.c:3\n";
    let folder = built(nm, "");
    assert_eq!(
        folder.ok("dump s.mph"),
        "00000100 00000010 T run(int, char) [clone .cold]\n00000200 00000008 W operator[]\n\
         00000400 00000000 A _stack_size\n"
    );
    assert_eq!(folder.run("get s.mph --address 110", b"").status.code(), Some(1));
    let folder = built("00000010 t _ZN4core3fmt5write17h0123456789abcdefE\n", "--demangle");
    assert_eq!(folder.ok("get s.mph core::fmt::write"), "core::fmt::write\t0x10\n");
}

#[test]
fn filters_leave_gaps() {
    let folder = built(KALLSYMS, "--symbol-kind code,bss --global-only");
    assert_eq!(folder.ok("dump s.mph"), "c0008000 00000100 T stext\nc0008200 00000e00 T init\nc0009040 B _end\n");
    let folder = built(KALLSYMS, "--on-duplicate first");
    assert_eq!(folder.ok("get s.mph --all init"), "init\t0xc0008100\n");
}

#[test]
fn a_fingerprint_resolves_names_only() {
    let folder = built(KALLSYMS, "--check 16 --layout rs");
    assert_eq!(folder.ok("get s.mph banner"), "banner\t0xc0009000\n");
    assert!(folder.ok("inspect s.mph").contains("Symbols<Fingerprint<16>, Rs>"));
    folder.ok("verify s.mph map");
    folder.fails("get s.mph --address c0009000", &["--check exact"]);
    folder.fails("dump s.mph", &["--check exact"]);
}

#[test]
fn saved_files_and_dumps_give_the_same_table() {
    let expected = build("map", KALLSYMS, SYMBOLS);
    let utf16: Vec<u8> = format!("\u{feff}{KALLSYMS}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for saved in [KALLSYMS.replace('\n', " \r\n").into_bytes(), KALLSYMS.replace('\t', "    ").into_bytes(), utf16] {
        assert_eq!(build("map", saved, SYMBOLS), expected);
    }
    let dump = built(KALLSYMS, "").ok("dump s.mph");
    assert_eq!(built(&dump, "").ok("dump s.mph"), dump);
}

#[test]
fn faults_name_their_cause() {
    refuse("map", "00001000 T a\nmain T 1000\n", SYMBOLS, &["map:2", "hexadecimal address"]);
    refuse("map", "00001000 main\n", SYMBOLS, &["map:1", "type letter"]);
    refuse("map", "00001000 T\n", SYMBOLS, &["map:1", "no name"]);
    refuse("map", "00000000 T a\n00000000 T b\n", SYMBOLS, &["as root", "not linked"]);
    refuse("map", KALLSYMS, "--format symbols --on-duplicate error", &["\"init\"", "line 3", "line 5"]);
    refuse("map", KALLSYMS, "--format symbols --check none", &["fingerprint"]);
    assert!(build_with_warnings("map", "", SYMBOLS).1.contains("no symbols"));
    refuse("map", KALLSYMS, "--global-only", &["--format symbols"]);
}

#[test]
fn verify_finds_each_difference() {
    let folder = built(KALLSYMS, "");
    folder.ok("verify s.mph map --format symbols");
    folder.write("moved", KALLSYMS.replace("c0009000", "c0009004"));
    folder.fails("verify s.mph moved", &["\"banner\"", "moved"]);
    folder.write("fewer", KALLSYMS.replace("c0009040 B _end\n", ""));
    folder.fails("verify s.mph fewer", &["1 symbol", "lacks"]);
}

#[test]
fn a_function_wins_over_a_label_at_its_address() {
    for label in ["__idle_text_start", "_stext", "__start_init", "__init_begin", "_etext", "__data_end__"] {
        let map = format!("c0001000 T {label}\nc0001000 t idle_loop\nc0001100 t dropped\nc0001200 T next\n");
        assert_eq!(built(&map, "").ok("get s.mph --address c0001010"), "c0001010\tidle_loop+0x10\n");
    }
    let sized = "00000100 T ram_code\n00000100 00000010 t blink\n00000110 d dropped\n00000200 T next\n";
    for flags in ["", "--symbol-kind code"] {
        assert_eq!(built(sized, flags).ok("get s.mph --all --address 104"), "104\tblink+0x4\n104\tram_code+0x4\n");
    }
    assert_eq!(built("100 t loop\n100 T _start\n", "").ok("get s.mph --address 100"), "100\t_start+0x0\n");
}

#[test]
fn a_name_means_its_default_version() {
    let nm = "000010f9 T probe@ONE\n00001104 W probe@@TWO\n00001200 T puts@plt\n00001300 T _f@8\n\
              00004000 B stdout@GLIBC_2.2.5\n";
    let dump = "000010f9 T probe@ONE\n00001104 W probe\n00001200 T puts@plt\n00001300 T _f@8\n00004000 B stdout\n";
    assert_eq!(built(nm, "").ok("dump s.mph"), dump);
    assert_eq!(built(dump, "").ok("dump s.mph"), dump);
}

#[test]
fn an_indirect_function_is_left_out_with_a_warning() {
    let nm = "000010a0 T before\n000010b0 i memcpy@@NEW\n000010c0 T memcpy@OLD\n000010d0 i strlen\n";
    let (table, warning) = build_with_warnings("map", nm, SYMBOLS);
    assert!(warning.contains("map: \"memcpy\" and 1 more are left out"), "{warning}");
    let dump = Folder::with("s.mph", table).ok("dump s.mph");
    assert_eq!(dump, "000010a0 00000010 T before\n000010c0 00000010 T memcpy@OLD\n");
}

#[test]
fn rarer_forms_of_a_line() {
    let nm = "          (null) A cpu_area\n00000008 n message\n00003df0 00000010 V typeinfo for int [3]\n\
              00003e00 00000010 V table [4]\nc0000000 T start\nc0000100 t \t[extra]\nc0000200 t work\t[8139too]\n";
    let dump = "00000000 00000000 A cpu_area\n00003df0 00000010 V typeinfo for int [3]\n00003e00 00000010 V table [4]\n\
                c0000000 00000100 T start\nc0000200 t work\t[8139too]\n";
    let folder = built(nm, "");
    assert_eq!(folder.ok("dump s.mph"), dump);
    assert_eq!(folder.run("get s.mph", b"typeinfo for int [3]\n").stdout, b"typeinfo for int [3]\t0x3df0\n");
    refuse("map", "a.out:00001000 T main\n", SYMBOLS, &["map:1", "-A"]);
    refuse("map", b"00001000 T caf\xe9\n", SYMBOLS, &["map:1", "--encoding"]);
}

#[test]
fn doubtful_listings_get_a_warning_and_clean_ones_do_not() {
    let warning = |nm: &str| build_with_warnings("map", nm, SYMBOLS).1;
    let many_decimal: String = (0..30).map(|number| format!("{:08} T f{number}\n", 4096 + 20 * number)).collect();
    for (nm, words) in [
        ("\ntwo.o:\n0000000b T down\n00000000 T up\n", "not linked"),
        ("\nmy lib.a(two.o):\n0000000b T down\n", "not linked"),
        ("00000000 T up\n0000000b T down\n00000000 B count\n", "not linked"),
        ("00000000 T up\n0000000b T down\n         U puts\n", "not linked"),
        ("00004096 00000016 T start\n00004112 00000032 T next\n", "decimal"),
        (&many_decimal, "decimal"),
    ] {
        assert!(warning(nm).contains(words), "{nm}");
    }
    for nm in [KALLSYMS, "00001000 00000010 T a\n00001010 00000020 T b\n", "00000000 T reset\n20000000 B count\n"] {
        assert_eq!(warning(nm), "", "{nm}");
    }
}

#[test]
fn dump_refuses_a_name_that_would_read_back_as_another() {
    for name in ["two\nlines", "probe [spi]", " padded"] {
        let blob = morphishash_builder::Builder::new().symbols([morphishash_builder::SymbolEntry::new(name, 1)]);
        Folder::with("s.mph", blob.unwrap().as_bytes()).fails("dump s.mph", &["cannot hold the name"]);
    }
}

#[test]
fn every_subcommand_reads_a_compressed_table() {
    let (plain, compressed) = (built(KALLSYMS, ""), built(KALLSYMS, "--compress --layout rs --emit-rust s.rs"));
    for command in ["dump s.mph", "get s.mph --all init state", "get s.mph --all --address c0008004 c0008150 bf000010"]
    {
        assert_eq!(compressed.ok(command), plain.ok(command));
    }
    let report = compressed.inspect("s.mph");
    assert_eq!((&report["kind"], &report["compressed"]), (&"symbols".into(), &true.into()));
    assert_eq!(report["rust_type"], "CompressedSymbols<Rs>");
    assert!(text(&compressed.read("s.rs")).contains("include_table!(morphishash::CompressedSymbols, "));
    compressed.ok("verify s.mph map");
    compressed.write("moved", KALLSYMS.replace("c0009000", "c0009004"));
    compressed.fails("verify s.mph moved", &["\"banner\""]);
    refuse("map", KALLSYMS, "--format symbols --compress --check 16", &["compressed", "--check"]);
}

#[test]
fn get_finds_exactly_the_addresses_that_the_reader_finds() {
    use morphishash_builder::{Builder, SymbolEntry};
    let entry = |address: u64| SymbolEntry::new(format!("at_{address}"), address);
    let entries = [
        entry(2).with_size(20),
        entry(4).with_size(3).with_thumb(),
        entry(24).with_size(3).with_thumb(),
        entry(30).with_size(0),
        entry(34),
        entry(36).with_size(0),
        entry(40).with_size(2),
        entry(46),
        entry(50).with_size(0),
    ];
    let blob = Builder::new().symbols(entries).unwrap();
    let symbols = <morphishash::Symbols>::open(blob.as_bytes()).unwrap();
    let answer = |address: u64| symbols.resolve(address).map(|at| format!("{address:x}\t{at}\n"));
    let addresses: String = (0..60).map(|address| format!("{address:x}\n")).collect();
    let output = Folder::with("s.mph", blob.as_bytes()).run("get s.mph --address", addresses.as_bytes());
    assert_eq!(text(&output.stdout), (0..60).filter_map(answer).collect::<String>());
}
