//! GNU gperf, compiled by gcc and called from the firmware.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::Result;

use super::Source;
use crate::chip::Chip;
use crate::output_of;
use crate::tables::Table;

const HEADER: &str = "%{
#include <stddef.h>
#include <stdint.h>
#define memcmp __builtin_memcmp
%}";

pub fn source(table: &Table, directory: &Path, chips: &[Chip]) -> Result<Source> {
    let value = if table.has_byte_values() { "uint8_t" } else { "uint32_t" };
    let rows: String = table.rows.iter().map(|(key, value)| format!("{key}, {value}\n")).collect();
    let input = format!("{HEADER}\nstruct entry {{ int name; {value} value; }};\n%%\n{rows}");
    fs::write(directory.join("table.gperf"), input)?;
    let flags = "-t -C -l --pic -m 5 --output-file=table.c table.gperf";
    output_of(Command::new("gperf").args(flags.split(' ')).current_dir(directory))?;

    for chip in chips {
        let archive = format!("lib{}.a", chip.name());
        output_of(chip.c_compiler().args(["-O2", "-ffreestanding", "-c", "table.c"]).current_dir(directory))?;
        output_of(Command::new("ar").args(["rcs", &archive, "table.o"]).current_dir(directory))?;
    }
    let items = r#"
        #[repr(C)]
        struct Entry { name: i32, value: Value }
        #[cfg_attr(all(target_arch = "arm", not(target_has_atomic = "32")), link(name = "m0", kind = "static"))]
        #[cfg_attr(all(target_arch = "arm", target_has_atomic = "32"), link(name = "m3", kind = "static"))]
        #[cfg_attr(target_arch = "riscv32", link(name = "rv32", kind = "static"))]
        unsafe extern "C" { fn in_word_set(key: *const u8, length: usize) -> Option<&'static Entry>; }"#;
    Ok(Source::new(items, "unsafe { in_word_set(key.as_ptr(), key.len()) }.map(|entry| entry.value)"))
}
