//! Whatever the format, the kind of table and the flags, every row is in the table or is counted as left out.

use super::rows;
use crate::{Folder, text};

/// The number that the summary gives for the things of this name that were left out.
fn left_out(summary: &str, noun: &str) -> usize {
    let counts = summary.split_once("left out: ").map_or("", |(_, counts)| counts);
    counts
        .split(", ")
        .find(|count| count.contains(noun))
        .map_or(0, |count| count.split(' ').next().unwrap().parse().unwrap())
}

#[test]
fn every_row_is_in_the_table_or_counted() {
    let mut state = 1_u32;
    let mut random = |below: u32| {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (state >> 16) % below
    };
    let formats =
        [("t.txt", " ", ""), ("t.csv", ",", "--no-header"), ("t.tsv", "\t", "--no-header"), ("t.jsonl", "", "")];
    let kinds = [("--key-type ipv4", ""), ("--ranges --key-type ipv4", ""), ("--key-type cidr", "/32")];
    for ((name, separator, dialect), (kind, suffix)) in
        formats.into_iter().flat_map(|format| kinds.map(|kind| (format, kind)))
    {
        for (filters, gaps) in [(false, "--skip-incomplete"), (true, "--skip-incomplete"), (true, "--default other")] {
            let (mut file, mut expected) = (String::new(), Vec::new());
            let [mut unmatched, mut incomplete, mut comments] = [0; 3];
            for row in 0..40 {
                let (key, group) = (format!("10.0.{row}.1"), ["a", "b", "c"][random(3) as usize]);
                // The first row shows that there are values.
                let value = [format!("v{row}#x"), "NIL".into(), String::new()]
                    [if row == 0 { 0 } else { random(5).saturating_sub(2) as usize }]
                .clone();
                let fields = &[key.as_str(), group, &value][..if value.is_empty() { 2 } else { 3 }];
                if separator.is_empty() {
                    file += &format!("{fields:?}\n");
                } else {
                    // Comments after rows of CSV count only where they are usual.
                    let (before, after) =
                        (["", "\n", "# above\n"][random(3) as usize], [" # after", ""][usize::from(random(8) == 0)]);
                    comments += usize::from(before.len() > 1) + usize::from(!after.is_empty());
                    file += &format!("{before}{}{after}\n", fields.join(separator));
                }
                match value.starts_with('v') {
                    _ if filters && group == "c" => unmatched += 1,
                    true => expected.push(format!("{key}{suffix},{value}")),
                    false if gaps == "--skip-incomplete" => incomplete += 1,
                    false => expected.push(format!("{key}{suffix},other")),
                }
            }
            let comment = if separator.is_empty() { "" } else { "--comment #" };
            let conditions = if filters { "--where 2=a --where 2=b" } else { "" };
            let flags = format!("{kind} {dialect} {comment} {conditions} {gaps} --null NIL --key 1 --value 3");
            let folder = Folder::with(name, &file);
            let output = folder.run(&format!("build {name} -o t.mph {flags}"), b"");
            let (summary, warnings) = (text(&output.stdout), text(&output.stderr));
            assert!(output.status.success(), "{name} {flags}: {warnings}");
            expected.sort();
            assert_eq!(rows(folder.read("t.mph")), expected.join(" "), "{name} {flags}");
            let counts = ["unmatched", "incomplete", "comment"].map(|noun| left_out(&summary, noun));
            assert_eq!(counts, [unmatched, incomplete, comments], "{name} {flags}");
            assert_eq!(warnings.lines().count(), usize::from(incomplete > 0), "{name} {flags}: {warnings}");
        }
    }
}
