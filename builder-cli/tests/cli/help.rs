//! The help starts with examples that work, and its short form leaves out the rare flags.

use crate::*;

#[test]
#[cfg(unix)]
fn every_help_starts_with_examples_that_run() {
    let folder = Folder::with("ports.csv", "port,service\n22,ssh\n443,https\n");
    folder.write("words.txt", "alpha\nbeta\n");
    folder.write("routes.txt", "10.0.0.0/8 lan\n");
    folder.write("keywords.gperf", "if\nelse\n");
    let overview = folder.ok("--help");
    let listed = overview.lines().skip_while(|&line| line != "Commands:").skip(1).take_while(|line| !line.is_empty());
    let names = listed.filter_map(|line| line.strip_prefix("  ")?.split(' ').next());
    let subcommands: Vec<_> = names.filter(|name| !["", "help"].contains(name)).collect();
    assert!(subcommands.contains(&"completions"), "{overview}");

    for subcommand in [""].into_iter().chain(subcommands) {
        let [short, long] = ["-h", "--help"].map(|flag| folder.ok(&format!("{subcommand} {flag}")));
        let examples = short.split("\n\n").nth(1).unwrap();
        assert!(examples.starts_with("Examples:\n") && long.split("\n\n").nth(1) == Some(examples), "{short}");
        assert!(examples.contains(&format!("\n  morphis {subcommand}")), "{examples}");
        let script = examples.replace("Examples:", "set -e; morphis() { \"$M\" \"$@\"; }");
        let output = folder.command("sh", "-c").arg(script).env("M", MORPHIS).output().unwrap();
        assert!(output.status.success() && output.stderr.is_empty(), "{examples}\n{}", text(&output.stderr));
    }
}

#[test]
fn rare_flags_are_only_in_the_long_help() {
    let [short, long] = ["build -h", "build --help"].map(|arguments| Folder::new().ok(arguments));
    assert!(short.lines().count() <= 40, "{short}");
    for flag in ["--leaf-size", "--decimal-mark", "--demangle", "--section"] {
        assert!(!short.contains(flag) && long.contains(flag), "{flag}");
    }
}
