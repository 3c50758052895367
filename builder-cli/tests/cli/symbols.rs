//! `--format symbols`.

use crate::{Folder, build, refuse, text};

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
    refuse("map", "00000000 T a\n00000000 T b\n", SYMBOLS, &["as root"]);
    refuse("map", KALLSYMS, "--format symbols --on-duplicate error", &["\"init\"", "line 3", "line 5"]);
    refuse("map", KALLSYMS, "--format symbols --check none", &["fingerprint"]);
    assert!(crate::build_with_warnings("map", "", SYMBOLS).1.contains("no symbols"));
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
