//! Contenders in C, which gcc compiles and the firmware calls.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::Result;

use super::Source;
use crate::chip::Chip;
use crate::output_of;
use crate::tables::Table;

/// The C of a contender.
pub struct Program {
    pub items: String,
    /// Statements that return `FOUND(value)` or 0, from `key`, and from `size` if the key is a string.
    pub lookup: String,
    /// Whether it calls newlib, which only the Arm compiler has.
    pub needs_libc: bool,
}

impl Program {
    pub fn new(items: impl Into<String>, lookup: impl Into<String>) -> Self {
        Self { items: items.into(), lookup: lookup.into(), needs_libc: false }
    }

    /// Compiles it as a whole program, which inlines and drops functions as LTO does for the contenders in Rust.
    pub fn compile(&self, table: &Table, chips: &[Chip], directory: &Path) -> Result<Source> {
        let (parameters, declared, arguments) = match table.key_type {
            "str" => ("const char *key, size_t size", "key: *const u8, size: usize", "key.as_ptr(), key.len()"),
            "u16" => ("uint16_t key", "key: Key", "key"),
            _ => ("uint32_t key", "key: Key", "key"),
        };
        let Self { items, lookup, needs_libc } = self;
        let source = format!(
            "#include <stddef.h>
            #include <stdint.h>
            {items}
            #define FOUND(value) ((uint64_t)(uint32_t)(value) << 32 | 1)
            __attribute__((externally_visible)) uint64_t lookup_in_c({parameters}) {{ {lookup} }}\n"
        );
        fs::write(directory.join("lookup.c"), source)?;
        for chip in chips {
            // A partial link adds whatever the lookup needs from the C libraries to its object.
            let mut gcc = chip.c_compiler();
            gcc.args("-O2 -g -ffreestanding -fwhole-program lookup.c -o lookup.o -r -nostdlib".split(' '));
            output_of(gcc.args(needs_libc.then_some("-lc_nano")).arg("-lgcc").current_dir(directory))?;
            let archive = format!("lib{}.a", chip.name());
            output_of(Command::new("ar").args(["rcs", &archive, "lookup.o"]).current_dir(directory))?;
        }
        let items = format!(
            r#"
            #[cfg_attr(all(target_arch = "arm", not(target_has_atomic = "32")), link(name = "m0", kind = "static"))]
            #[cfg_attr(all(target_arch = "arm", target_has_atomic = "32"), link(name = "m3", kind = "static"))]
            #[cfg_attr(target_arch = "riscv32", link(name = "rv32", kind = "static"))]
            unsafe extern "C" {{ fn lookup_in_c({declared}) -> u64; }}"#
        );
        let call = format!("unsafe {{ lookup_in_c({arguments}) }}");
        Ok(Source::new(items, format!("let answer = {call}; (answer & 1 != 0).then_some((answer >> 32) as Value)")))
    }
}
