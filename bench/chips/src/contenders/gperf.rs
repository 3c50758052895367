//! GNU gperf, and `morphis gperf` in its place.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::Result;

use super::c::Program;
use crate::tables::Table;
use crate::{morphis, output_of};

/// gperf with these options, and with the narrowest values.
pub fn tuned(table: &Table, directory: &Path, options: &str) -> Result<Program> {
    let name = if options.contains("--pic") { "int" } else { "const char *" };
    let fields = format!("{name} name; {} value;", table.c_value_type());
    let program = run(Command::new("gperf"), table, directory, options, &fields)?;
    Ok(Program::new(STRCMP.to_owned() + &program.items, program.lookup))
}

/// The RISC-V compiler has no C library. `memcmp`, which gperf calls with `-l`, comes from Rust's.
const STRCMP: &str = "static int strcmp(const char *a, const char *b) {
    for (; *a == *b; a++, b++) if (!*a) return 0;
    return 1;
}\n";

/// gperf as most projects use it, with a struct of a name and an id.
pub fn usual(table: &Table, directory: &Path, options: &str) -> Result<Program> {
    run(Command::new("gperf"), table, directory, options, USUAL_FIELDS)
}

/// `morphis gperf` with the input of [`usual`].
pub fn replaced(table: &Table, directory: &Path, options: &str) -> Result<Program> {
    run(morphis("gperf")?, table, directory, options, USUAL_FIELDS)
}

const USUAL_FIELDS: &str = "const char *name; int value;";

fn run(mut tool: Command, table: &Table, directory: &Path, options: &str, fields: &str) -> Result<Program> {
    let rows: String = table.rows.iter().map(|(key, value)| format!("{key}, {value}\n")).collect();
    fs::write(directory.join("table.gperf"), format!("struct entry {{ {fields} }};\n%%\n{rows}"))?;
    tool.args(options.split(' ')).args(["-t", "-C", "--output-file=table.c", "table.gperf"]);
    output_of(tool.current_dir(directory))?;
    let items = r#"int strcmp(const char *, const char *), memcmp(const void *, const void *, size_t);
        #include "table.c""#;
    let lookup = "const struct entry *entry = in_word_set(key, size); return entry ? FOUND(entry->value) : 0;";
    Ok(Program { needs_libc: true, ..Program::new(items, lookup) })
}
