//! The manual's table of what works with what is true.

use crate::*;

/// The flags that a heading of that table stands for.
fn flags(heading: &str) -> String {
    heading.split('`').nth(1).unwrap_or_default().replace("--standalone", "--emit-c table --standalone")
}

#[test]
fn each_pair_builds_or_is_refused_as_the_manual_says() {
    let folder = Folder::with("rows.csv", "key,value\n1,one\n20,twenty\n");
    folder.write("routes.txt", "10.0.0.0/8 lan\n");
    folder.write("symbols.txt", "00001000 T main\n00001020 T other\n");
    let page = fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/tables.md")).unwrap();
    let lines = page.split_once("### What works with what").unwrap().1.lines();
    let lines = lines.skip_while(|line| !line.starts_with('|')).take_while(|line| line.starts_with('|'));
    let rows: Vec<Vec<&str>> = lines.map(|line| line.split('|').skip(1).map(str::trim).collect()).collect();
    assert!(rows.len() > 2, "the table is missing");

    for row in &rows[2..] {
        let input = match row[0] {
            "ranges" => "rows.csv --ranges --key-type u32".into(),
            "routes" => "routes.txt --key-type cidr".into(),
            "symbols" => "symbols.txt --format symbols".into(),
            heading => format!("rows.csv {}", flags(heading)),
        };
        for (heading, &cell) in rows[0].iter().zip(row).skip(1).filter(|(_, cell)| !cell.is_empty()) {
            let arguments = format!("build {input} {} -o table.mph", flags(heading));
            let output = folder.run(&arguments, b"");
            let works = if output.status.success() { "yes" } else { "no" };
            assert_eq!(works, cell, "{arguments}: {}", text(&output.stderr));
        }
    }
}
