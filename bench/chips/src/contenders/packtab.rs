//! packTab, which packs an array that is indexed by the key.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use anyhow::{Context, Result};

use super::c::Program;
use crate::tables::Table;
use crate::{output_of, python};

/// The least number that is not a value stands for a missing key.
pub fn program(table: &Table, directory: &Path, compression: &str) -> Result<Program> {
    let ranges = table.ranges();
    let values: BTreeSet<u32> = ranges.iter().map(|&[.., value]| value).collect();
    let missing = (0..=u32::MAX).find(|number| !values.contains(number)).context("every number is a value")?;
    let lines: String = ranges.iter().map(|[first, last, value]| format!("{first} {last} {value}\n")).collect();
    let input = directory.join("ranges");
    fs::write(&input, lines)?;
    let source = output_of(python("chips/run_packtab.py").arg(input).args([&missing.to_string(), compression]))?;
    let found = if table.is_set { "0" } else { "value" };
    let lookup = format!("uint32_t value = packed_get(key); return value != {missing} ? FOUND({found}) : 0;");
    Ok(Program::new(String::from_utf8(source)?, lookup))
}
