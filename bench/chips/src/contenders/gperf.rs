//! GNU gperf, and `morphis gperf` in its place. Their output is compiled by gcc and called from the firmware.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::Result;

use super::Source;
use crate::chip::Chip;
use crate::tables::Table;
use crate::{bench_directory, output_of};

const HEADER: &str = "%{
#include <stddef.h>
#include <stdint.h>
#define memcmp __builtin_memcmp
#define strcmp __builtin_strcmp
%}";

/// Which tool is run, and how.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// gperf with a string pool and the narrowest values, which gives its smallest table.
    Smallest,
    /// gperf as most projects use it, with a struct of a name and an id. It needs newlib's `strcmp`, and so an Arm chip.
    Usual,
    /// `morphis gperf` with the input and the options of `Usual`.
    Replaced,
}

pub fn source(table: &Table, directory: &Path, chips: &[Chip], form: Form) -> Result<Source> {
    let (name, value, rust_value, flags) = match form {
        Form::Smallest if table.has_byte_values() => ("int", "uint8_t", "u8", "-l --pic -m 5"),
        Form::Smallest => ("int", "uint32_t", "u32", "-l --pic -m 5"),
        Form::Usual | Form::Replaced => ("const char *", "int", "i32", "-m 20"),
    };
    let rows: String = table.rows.iter().map(|(key, value)| format!("{key}, {value}\n")).collect();
    let input = format!("{HEADER}\nstruct entry {{ {name} name; {value} value; }};\n%%\n{rows}");
    fs::write(directory.join("table.gperf"), input)?;
    let mut tool = Command::new(if form == Form::Replaced { "cargo" } else { "gperf" });
    if form == Form::Replaced {
        tool.args(["run", "--quiet", "--locked", "--bin", "morphis", "--manifest-path"]);
        tool.arg(bench_directory().join("../Cargo.toml")).arg("gperf");
    }
    tool.args(flags.split(' ')).args(["-t", "-C", "--output-file=table.c", "table.gperf"]);
    output_of(tool.current_dir(directory))?;

    // A partial link adds whatever the table needs from the C library to its object.
    let link: &[&str] = if form == Form::Smallest { &["-c"] } else { &["-r", "-nostdlib", "-lc_nano"] };
    for chip in chips {
        let (archive, compile) =
            (format!("lib{}.a", chip.name()), ["-O2", "-ffreestanding", "table.c", "-o", "table.o"]);
        output_of(chip.c_compiler().args(compile).args(link).current_dir(directory))?;
        output_of(Command::new("ar").args(["rcs", &archive, "table.o"]).current_dir(directory))?;
    }
    let items = format!(
        r#"
        #[repr(C)]
        struct Entry {{ name: i32, value: {rust_value} }}
        #[cfg_attr(all(target_arch = "arm", not(target_has_atomic = "32")), link(name = "m0", kind = "static"))]
        #[cfg_attr(all(target_arch = "arm", target_has_atomic = "32"), link(name = "m3", kind = "static"))]
        #[cfg_attr(target_arch = "riscv32", link(name = "rv32", kind = "static"))]
        unsafe extern "C" {{ fn in_word_set(key: *const u8, length: usize) -> Option<&'static Entry>; }}"#
    );
    Ok(Source::new(items, "unsafe { in_word_set(key.as_ptr(), key.len()) }.map(|entry| entry.value as Value)"))
}
