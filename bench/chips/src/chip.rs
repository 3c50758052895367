//! Builds the firmware for a chip, runs it under QEMU, and reads what it measured.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use clap::ValueEnum;
use object::{Object, ObjectSection, SectionKind};

use crate::tables::{Key, Table};
use crate::{bench_directory, output_of};

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Chip {
    M0,
    M3,
    Rv32,
}

/// What a whole program takes, its harness included.
pub struct Run {
    pub code: u64,
    pub data: u64,
    pub stack: u32,
    /// For each query.
    pub answers: Vec<Option<u32>>,
    pub instructions: Vec<u32>,
}

impl Chip {
    pub fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    fn target(self) -> &'static str {
        match self {
            Self::M0 => "thumbv6m-none-eabi",
            Self::M3 => "thumbv7m-none-eabi",
            Self::Rv32 => "riscv32imc-unknown-none-elf",
        }
    }

    /// The C compiler and its flags.
    pub fn c_compiler(self) -> Command {
        command(match self {
            Self::M0 => "arm-none-eabi-gcc -mthumb -mcpu=cortex-m0",
            Self::M3 => "arm-none-eabi-gcc -mthumb -mcpu=cortex-m3",
            Self::Rv32 => "riscv64-unknown-elf-gcc -march=rv32imc -mabi=ilp32 -mcmodel=medany",
        })
    }

    /// The emulator, the firmware's `QUERIES`, and its counter's ticks for one instruction.
    fn board(self) -> (Command, u32, f64) {
        let qemu = |system| command(&format!("timeout 300 qemu-system-{system}"));
        match self {
            // An instruction takes 2^10 ns, and SysTick runs at 25 MHz. The micro:bit has too little flash for the peers.
            Self::M0 | Self::M3 => (qemu("arm -M mps2-an385 -icount shift=10"), 0x2100_0000, 25.6),
            Self::Rv32 => (qemu("riscv32 -M virt -bios none -icount shift=0"), 0x8100_0000, 1.0),
        }
    }

    /// Runs the table's queries through `contender.rs` of the directory, where it leaves the program as `CHIP.elf`.
    pub fn run(self, directory: &Path, features: &str, table: &Table) -> Result<Run> {
        let elf = self.compile(directory, features)?;
        let (code, data) = flash(&elf)?;
        let (mut emulator, address, ticks_per_instruction) = self.board();
        let program = format!("{}.elf", self.name());
        fs::write(directory.join(&program), elf)?;
        fs::write(directory.join("queries"), encode_queries(table, address))?;
        fs::write(directory.join("results"), [])?;
        emulator.args("-nic none -display none -monitor none -serial none".split(' '));
        emulator.args(["-semihosting-config", "enable=on,target=native", "-kernel", &program]);
        emulator.args(["-device", &format!("loader,file=queries,addr={address:#x},force-raw=on")]);
        output_of(emulator.current_dir(directory))?;

        let results = fs::read(directory.join("results"))?;
        let words: Vec<u32> = results.as_chunks().0.iter().copied().map(u32::from_le_bytes).collect();
        let (&stack, results) = words.split_first().context("the firmware wrote no results")?;
        let results = results.as_chunks::<3>().0;
        ensure!(results.len() == table.queries().count(), "the firmware did not answer every query");
        let answers = results.iter().map(|&[found, value, _]| (found != 0).then_some(value)).collect();
        let count = |&[.., ticks]: &[u32; 3]| (f64::from(ticks) / ticks_per_instruction).round() as u32;
        Ok(Run { code, data, stack, answers, instructions: results.iter().map(count).collect() })
    }

    fn compile(self, directory: &Path, features: &str) -> Result<Vec<u8>> {
        let (bench, target) = (bench_directory(), self.target());
        let built = bench.join("target/firmware");
        let mut cargo = Command::new(bench.join("../tests/cross"));
        cargo.args([target, "rustc", "--quiet", "--locked", "--release", "--features", features]);
        cargo.arg("--target-dir").arg(&built).args(["--", "-L"]).arg(directory).stderr(Stdio::inherit());
        output_of(cargo.env("CONTENDER", directory.join("contender.rs")).current_dir(bench.join("chips/firmware")))?;
        Ok(fs::read(built.join(target).join("release/bench-firmware"))?)
    }
}

fn command(line: &str) -> Command {
    let (program, arguments) = line.split_once(' ').unwrap_or((line, ""));
    let mut command = Command::new(program);
    command.args(arguments.split_whitespace());
    command
}

/// The bytes of code and of data.
fn flash(elf: &[u8]) -> Result<(u64, u64)> {
    let (mut code, mut data) = (0, 0);
    for section in object::File::parse(elf)?.sections() {
        match section.kind() {
            SectionKind::Text => code += section.size(),
            SectionKind::ReadOnlyData | SectionKind::ReadOnlyString => data += section.size(),
            SectionKind::Data | SectionKind::UninitializedData => {
                ensure!(section.size() == 0, "{} is in RAM, which the firmware does not set up", section.name()?);
            }
            _ => {}
        }
    }
    Ok((code, data))
}

/// Strings lie end to end, so they have every alignment. Each is followed by a NUL, for contenders in C.
fn encode_queries(table: &Table, address: u32) -> Vec<u8> {
    let count = table.queries().count() as u32;
    let (mut words, mut strings) = (vec![count], Vec::new());
    for key in table.queries() {
        match key {
            Key::Integer(key) => words.extend([*key, 0]),
            Key::Text(key) => {
                words.extend([address + 4 + 8 * count + strings.len() as u32, key.len() as u32]);
                strings.extend(key.bytes().chain([0]));
            }
        }
    }
    words.into_iter().flat_map(u32::to_le_bytes).chain(strings).collect()
}
