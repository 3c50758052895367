//! Inputs past the limits, a cap on memory, a full disk and an interrupt.

use std::os::unix::process::ExitStatusExt;

use crate::*;

fn shell(folder: &Folder, script: &str) -> Output {
    folder.command("sh", "-c").arg(script).env("M", MORPHIS).output().unwrap()
}

fn names(folder: &Folder) -> Vec<String> {
    let entries = fs::read_dir(folder.path("")).unwrap();
    let mut names: Vec<_> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

#[test]
#[cfg(target_os = "linux")]
fn endless_input_is_refused_under_a_cap_on_memory() {
    let long = "x".repeat(60_000);
    for (source, flags, cause) in [
        ("cat /dev/zero".to_owned(), "", "line is over the limit of 16 MiB"),
        (format!("printf '\"'; yes {long}"), "--format csv", "quoted field that starts here is over the limit"),
        ("head -c 70000 /dev/zero | tr '\\0' ,".into(), "--format csv", "limit of 65536 fields"),
        ("yes [".into(), "--format json", "deeper than the limit of 128"),
        ("printf '\"'; cat /dev/zero".into(), "--format jsonl", "JSON value is over the limit"),
        (format!("yes {long}"), "--format gperf", "limit of 64 MiB"),
        (format!("yes {long}"), "--key-type bytes", "fill the memory"),
        (format!("yes 10.0.0.0/8 {long}"), "--key-type cidr", "fill the memory"),
        (format!("yes c000 T {long}"), "--format symbols", "fill the memory"),
    ] {
        let script = format!("({source}) | (ulimit -v 200000; $M build - -o t.mph {flags})");
        assert_refusal(&shell(&Folder::new(), &script), &["<stdin>:", cause]);
    }
    assert_refusal(&shell(&Folder::new(), "ulimit -v 200000; $M inspect /dev/zero"), &["not a morphishash table"]);
}

#[test]
#[cfg(target_os = "linux")]
fn endless_short_rows_are_refused_under_a_cap_on_memory() {
    for (source, flags) in [("'1\n'", "--key-type u8"), ("::/0", "--key-type cidr"), ("1 T a", "--format symbols")] {
        let script = format!("yes {source} | (ulimit -v 60000; $M build - -o t.mph {flags})");
        assert_refusal(&shell(&Folder::new(), &script), &["<stdin>:", "fill the memory"]);
    }
}

#[test]
fn limits_are_met_exactly() {
    let key = "k".repeat(1 << 20);
    assert_eq!(build("t.txt", &key, ""), set([&key]));
    refuse("t.txt", format!("a\n{key}k"), "", &["t.txt:2:", "limit of 1048576"]);
    let nested = |depth| format!("{}7{}", "[".repeat(depth), "]".repeat(depth));
    assert_eq!(build("t.jsonl", nested(128), ""), set(["7"]));
    refuse("t.jsonl", nested(129), "", &["limit of 128"]);
    refuse("t.jsonl", format!("[{}0]", "0,".repeat(1025)), "", &["limit of 1024 columns"]);
}

const OUTPUTS: [&str; 4] = ["t.c", "t.h", "t.mph", "t.rs"];
const BUILD: &str = "build keys -o t.mph --emit-rust t.rs --emit-c t";

fn with_old_outputs(keys: impl AsRef<[u8]>) -> Folder {
    let folder = Folder::with("keys", keys);
    OUTPUTS.iter().for_each(|name| folder.write(name, "old"));
    folder
}

#[track_caller]
fn assert_untouched(folder: &Folder) {
    assert_eq!(names(folder)[1..], OUTPUTS);
    assert!(OUTPUTS.iter().all(|name| folder.read(name) == b"old"));
}

#[test]
fn a_failed_write_of_one_output_leaves_them_all() {
    // The table fits under the limit on a file's size, and its C source does not.
    let folder = with_old_outputs("k".repeat(4000));
    assert_refusal(&shell(&folder, &format!("ulimit -f 16; $M {BUILD}")), &["t.c", "cannot write"]);
    assert_untouched(&folder);
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_standard_output_is_an_error() {
    let folder = Folder::with("t.mph", set(["a"]));
    assert_refusal(&shell(&folder, "$M dump t.mph >/dev/full"), &["standard output"]);
}

#[test]
fn an_interrupt_while_writing_leaves_no_temporary_file() {
    let keys: String = (0..4).map(|number| format!("{number}{}\n", "k".repeat(1_000_000))).collect();
    // The signal can come too late, when the files are rightly all new. One attempt has to be in time.
    let is_in_time = |_| {
        let folder = with_old_outputs(&keys);
        let mut child = folder.command(MORPHIS, BUILD).spawn().unwrap();
        let mut killer = folder.command("sh", "-c").arg(format!("read go && kill {}", child.id())).spawn().unwrap();
        while names(&folder).len() == 5 && folder.read("t.h") == b"old" {
            assert!(child.try_wait().unwrap().is_none_or(|status| status.success()));
        }
        if child.try_wait().unwrap().is_none() {
            killer.stdin.as_mut().unwrap().write_all(b"\n").unwrap();
        }
        killer.wait().unwrap();
        let interrupted = child.wait().unwrap().signal().is_some();
        assert_eq!(names(&folder)[1..], OUTPUTS);
        assert!(OUTPUTS.iter().all(|name| (folder.read(name) == b"old") == interrupted));
        interrupted
    };
    assert!((0..20).any(is_in_time));
}
