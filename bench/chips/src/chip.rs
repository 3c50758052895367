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

    /// A program of the GNU toolchain, such as `objdump`.
    pub fn tool(self, name: &str) -> Command {
        Command::new(format!("{}-{name}", if self == Self::Rv32 { "riscv64-unknown-elf" } else { "arm-none-eabi" }))
    }

    /// The C compiler and its flags.
    pub fn c_compiler(self) -> Command {
        let flags = match self {
            Self::M0 => "-mthumb -mcpu=cortex-m0",
            Self::M3 => "-mthumb -mcpu=cortex-m3",
            Self::Rv32 => "-march=rv32imc -mabi=ilp32 -mcmodel=medany",
        };
        let mut gcc = self.tool("gcc");
        gcc.args(flags.split(' '));
        gcc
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
    /// A profile needs it `with_lines` of source, which take no flash but take time to compile.
    pub fn run(self, directory: &Path, features: &str, with_lines: bool, table: &Table) -> Result<Run> {
        let elf = self.compile(directory, features, with_lines)?;
        let (code, data) = flash(&elf)?;
        fs::write(directory.join(format!("{}.elf", self.name())), elf)?;
        let ticks_per_instruction = self.board().2;
        self.emulate(directory, &table.queries().collect::<Vec<_>>(), &[])?;

        let results = fs::read(directory.join("results"))?;
        let words: Vec<u32> = results.as_chunks().0.iter().copied().map(u32::from_le_bytes).collect();
        let (&stack, results) = words.split_first().context("the firmware wrote no results")?;
        let results = results.as_chunks::<3>().0;
        ensure!(results.len() == table.queries().count(), "the firmware did not answer every query");
        let answers = results.iter().map(|&[found, value, _]| (found != 0).then_some(value)).collect();
        let count = |&[.., ticks]: &[u32; 3]| (f64::from(ticks) / ticks_per_instruction).round() as u32;
        Ok(Run { code, data, stack, answers, instructions: results.iter().map(count).collect() })
    }

    /// The address of each instruction that the program in the directory runs for these queries.
    pub fn trace(self, directory: &Path, queries: &[&Key]) -> Result<Vec<u32>> {
        let help = String::from_utf8(output_of(self.board().0.arg("-help"))?)?;
        // QEMU 8.1 renamed the option.
        let step: &[&str] =
            if help.contains("one-insn-per-tb") { &["-accel", "tcg,one-insn-per-tb=on"] } else { &["-singlestep"] };
        self.emulate(directory, queries, &[step, &["-d", "exec,nochain", "-D", "trace"]].concat())?;
        let log = fs::read_to_string(directory.join("trace"))?;
        fs::remove_file(directory.join("trace"))?;
        let lines = log.lines().filter(|line| line.starts_with("Trace"));
        let mut addresses: Vec<_> =
            lines.filter_map(|line| u32::from_str_radix(line.split('/').nth(1)?, 16).ok()).collect();
        // An instruction is logged twice if QEMU stops before it to count time.
        addresses.dedup();
        Ok(addresses)
    }

    fn emulate(self, directory: &Path, queries: &[&Key], options: &[&str]) -> Result<()> {
        let (mut emulator, address, _) = self.board();
        fs::write(directory.join("queries"), encode_queries(queries, address))?;
        fs::write(directory.join("results"), [])?;
        emulator.args("-nic none -display none -monitor none -serial none".split(' ')).args(options);
        emulator.args(["-semihosting-config", "enable=on,target=native", "-kernel", &format!("{}.elf", self.name())]);
        emulator.args(["-device", &format!("loader,file=queries,addr={address:#x},force-raw=on")]);
        output_of(emulator.current_dir(directory)).map(drop)
    }

    fn compile(self, directory: &Path, features: &str, with_lines: bool) -> Result<Vec<u8>> {
        let (bench, target) = (bench_directory(), self.target());
        let built = bench.join("target/firmware");
        let mut cargo = Command::new(bench.join("../tests/cross"));
        cargo.args([target, "rustc", "--quiet", "--locked", "--release", "--features", features]);
        cargo.arg("--target-dir").arg(&built).args(["--", "-L"]).arg(directory).stderr(Stdio::inherit());
        cargo.envs(with_lines.then_some(("CARGO_PROFILE_RELEASE_DEBUG", "line-tables-only")));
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
fn encode_queries(queries: &[&Key], address: u32) -> Vec<u8> {
    let count = queries.len() as u32;
    let (mut words, mut strings) = (vec![count], Vec::new());
    for key in queries {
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
