//! The command line and the messages of `morphis gperf`. tests/gperf compiles and runs what it generates.

use crate::*;

const PINS: &str = "struct pin { const char *name; int id; };\n%%\nled, 1\nbuzzer, 2\n";

/// The code for a file, which must give no warning.
#[track_caller]
fn generate(contents: impl AsRef<[u8]>, options: &str) -> String {
    let output = Folder::with("in.gperf", contents).run(&format!("gperf {options} in.gperf"), b"");
    assert!(output.status.success() && output.stderr.is_empty(), "{options}: {}", text(&output.stderr));
    text(&output.stdout)
}

#[test]
fn options_may_be_joined_shortened_and_repeated() {
    let expected = generate(PINS, "-t -C -l -G -N find");
    for options in [
        "-tClGNfind",
        "--struct --read --compare-len --global --lookup-function-name find",
        "-ttCG --compare-strlen -N other --lookup-fn-name=find",
        "-tClG -Nfind -k1,3,$ -m 20 -oi7 -j1 -s 1/3 -r7 -agpO -f 0 -S1 -F ,-1 --null-strings --key-pos=*",
    ] {
        assert_eq!(generate(PINS, options), expected, "{options}");
    }
}

#[test]
fn any_byte_can_be_a_delimiter() {
    for options in ["-e=", "-Ce=", "-ne=", "-e=-", "-e =", "-e -=", "--delimiters=="] {
        assert!(generate("a,b=c\n", options).contains("\"a,b\","), "{options}");
    }
}

#[test]
fn an_option_overrides_a_declaration() {
    let code = generate("%define lookup-function-name declared\n%delimiters=;\n%%\na;b:c\n", "-N given -e:");
    assert!(code.contains("\ngiven (") && !code.contains("declared") && code.contains("\"a;b\""), "{code}");
}

#[test]
fn input_and_output_may_be_streams_or_files() {
    let folder = Folder::with("in.gperf", PINS);
    let piped = text(&folder.run("gperf -t --output-file=-", PINS.as_bytes()).stdout);
    assert!(piped.contains("\"led\",") && !piped.contains("#line"), "{piped}");
    assert_eq!(folder.ok("gperf in.gperf -t --output out.c"), "");
    assert!(text(&folder.read("out.c")).contains("#line 3 \"in.gperf\"\n"));

    let before = folder.read("out.c");
    folder.write("bad.gperf", "a\na\n");
    folder.fails("gperf bad.gperf --output-file out.c", &["bad.gperf:2:", "line 1", "`-D`"]);
    folder.fails("gperf -t in.gperf --output-file ./in.gperf", &["input file"]);
    assert_eq!((folder.read("out.c"), folder.read("in.gperf")), (before, PINS.into()));
}

#[test]
fn code_is_copied_byte_for_byte_and_line_ends_do_not_matter() {
    let file = b"%{\n/* caf\xe9 */\n%}\n%%\na\n%%\n/* %% */\n%%\n";
    let code = Folder::with("in.gperf", file).run("gperf in.gperf", b"").stdout;
    assert!(memchr::memmem::find(&code, b"\n/* caf\xe9 */\n").is_some() && code.ends_with(b"\n/* %% */\n%%\n"));
    assert_eq!(generate(format!("\u{feff}{}", PINS.replace('\n', "\r\n")), "-t"), generate(PINS, "-t"));
}

#[test]
fn the_first_keyword_may_be_the_magic_bytes_of_a_format() {
    for (magic, literal) in [(&b"\x7fELF"[..], r"\177ELF"), (b"PK\x03\x04", r"PK\003\004"), (b"\xff\xfe", r"\377\376")]
    {
        let code = generate([magic, b"\nGIF89a\n"].concat(), "");
        assert!(code.contains("#define TOTAL_KEYWORDS 2\n") && code.contains(&format!("\"{literal}\",")), "{code}");
    }
    Folder::with("in.gperf", b"\x7fELF\x02\x01\x01\0").fails("gperf in.gperf", &["in.gperf: this is a binary file"]);
    let utf16: Vec<u8> = format!("\u{feff}{PINS}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(generate(utf16, "-t"), generate(PINS, "-t"));
}

#[test]
fn traditional_c_declares_nothing_const() {
    for options in ["", "-t -C -l", "-c -P --ignore-case"] {
        let code = generate("struct pin;\n%%\nled\nbuzzer\n%%\n", &format!("-L KR-C {options}"));
        assert!(!code.contains(" const "), "{code}");
    }
}

#[test]
fn what_is_not_supported_is_refused_by_name() {
    for (file, options, words) in [
        ("a\n", "-d", "`--debug`"),
        ("a\n", "-x", "'-x'"),
        ("a\n", "--colour", "'--colour'"),
        ("a\n", "-N a;b", "\"a;b\" is not an identifier"),
        ("%define hash-function-name 1st\n%%\na\n", "", "in.gperf:1: \"1st\" is not an identifier"),
        ("%ignorecase\n%%\na\n", "", "in.gperf:1: \"%ignorecase\" is an unknown declaration"),
        ("a\n", "-t", "need a named struct"),
        ("struct { char *name; };\n%%\na\n", "-t", "need a named struct"),
        ("%%\n%%\n", "", "no keywords"),
        ("a\nA\n", "--ignore-case", "in.gperf:2: the keyword \"A\" is also on line 1"),
        (&"a\n".repeat(70_000), "-D", "over 65000 keywords"),
    ] {
        Folder::with("in.gperf", file).fails(&format!("gperf {options} in.gperf"), &[words]);
    }
}

#[test]
fn likely_mistakes_get_a_warning() {
    for (file, options, warning, keyword) in [
        (PINS, "", "add `%struct-type`", "\"struct pin {"),
        ("a\rb\nok\n", "", "<stdin>:1: a carriage return", "\"a\\015b\""),
        ("a\rb\r", "", "the file has no LF", "\"b\""),
        ("a\n", "-L c++", "\"c++\" is unknown", "\"a\""),
        ("%delimiters=\t\n%%\na\tb\n", "", "`-e`", "\"a\\011b\""),
    ] {
        let output = Folder::new().run(&format!("gperf {options}"), file.as_bytes());
        assert!(text(&output.stderr).contains(warning) && text(&output.stdout).contains(keyword), "{output:?}");
    }
}

#[test]
fn the_version_names_the_interface_and_the_provider() {
    let version = Folder::new().ok("gperf -v");
    assert!(version.starts_with("GNU gperf 3.1\n") && version.contains("morphis"), "{version}");
}
