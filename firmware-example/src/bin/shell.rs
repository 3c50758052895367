//! A debug shell that resolves its own symbols, fed commands as if they came from the UART.
//!
//! The table is compressed. It is built from this program's ELF file and flashed beside it, so it moves no address: see
//! `run-shell`. The Tab key completes a line from a second table, which is sorted.

#![no_std]
#![no_main]

use core::sync::atomic::{AtomicU32, Ordering};

use morphishash::{CompressedSymbol as Symbol, CompressedSymbols as Symbols, Exact, Set, Sorted, include_table};
use semihosting::println;

const TYPED: &str = "\
info shell::blink
info shell::BLINKS
call shell::blink
call shell::blink
call shell::locate
call Reset
info selfdestruct
name 0xe000ed00
check all
i\tshell::blink
c\ta\t\tl\t
x\t
ch\t";

static COMPLETIONS: Set<&str, Exact, Sorted> = include_table!(Set, concat!(env!("OUT_DIR"), "/completions.mph"));

type Line = heapless::String<64>;

unsafe extern "C" {
    /// The region of `memory.x` that the table is flashed to. Nothing writes to it, and any bytes are valid.
    safe static _symbols: [u8; 64 * 1024];
}

static BLINKS: AtomicU32 = AtomicU32::new(0);

/// The functions that `call` may run. Their names are in the table alone.
static CALLABLE: [fn(&Symbols); 2] = [blink, locate];

#[cortex_m_rt::entry]
fn main() -> ! {
    let symbols = Symbols::open(&_symbols).and_then(|symbols| symbols.verify().map(|()| symbols));
    let symbols = symbols.unwrap_or_else(|error| panic!("{error}; `run-shell` flashes the table"));
    for keystrokes in TYPED.lines() {
        let mut line = Line::new();
        for keystroke in keystrokes.chars() {
            match keystroke {
                '\t' => complete(&mut line),
                // A full line ignores further keys.
                _ => _ = line.push(keystroke),
            }
        }
        println!("> {line}");
        if let Err(complaint) = execute(&symbols, &line) {
            println!("error: {complaint}");
        }
    }
    semihosting::process::exit(0)
}

/// Extends a line as far as all its completions agree. If that adds nothing, it lists them.
fn complete(line: &mut Line) {
    let matches = COMPLETIONS.starting_with(line);
    // The matches are in order, so what the first and the last have in common is common to all.
    let (Some(first), Some(last)) = (matches.clone().next(), matches.clone().next_back()) else { return };
    let typed = line.chars().count();
    let mut common = first.chars().zip(last.chars()).map_while(|(a, b)| (a == b).then_some(a)).skip(typed).peekable();
    if common.peek().is_none() && matches.len() > 1 {
        println!("> {line}<Tab>");
        matches.for_each(|completion| println!("  {completion}"));
    }
    common.for_each(|character| _ = line.push(character));
}

fn execute(symbols: &Symbols, line: &str) -> Result<(), &'static str> {
    let (command, argument) = line.split_once(' ').ok_or("expected a command and its argument")?;
    let named = || symbols.get(argument).ok_or("no such symbol");
    match command {
        "info" => info(named()?),
        "call" => {
            let pointer = named()?.pointer();
            CALLABLE.iter().find(|&&function| function as usize as u64 == pointer).ok_or("not callable")?(symbols);
        }
        "name" => {
            let address = u64::from_str_radix(argument.trim_start_matches("0x"), 16).map_err(|_| "not an address")?;
            println!("{}", symbols.resolve(address).ok_or("no symbol holds that address")?);
        }
        "check" => check(symbols),
        _ => return Err("no such command"),
    }
    Ok(())
}

fn info(symbol: Symbol<'_>) {
    let place = if symbol.address() == BLINKS.as_ptr() as u64 { ", the counter" } else { "" };
    println!("{:?}{}{place}", symbol.kind(), if symbol.is_thumb() { ", Thumb" } else { "" });
}

fn check(symbols: &Symbols) {
    let mut buffer = [0; 512];
    for symbol in symbols {
        let name = symbol.name().copy_to(&mut buffer).unwrap_or_else(|error| panic!("{error}"));
        assert!(symbols.get_all(name).any(|other| other.address() == symbol.address()));
        assert!(
            symbols.resolve_all(symbol.pointer()).any(|at| at.symbol().name() == symbol.name() && at.offset() == 0)
        );
    }
    println!("every symbol resolves both ways");
}

fn blink(_: &Symbols) {
    let blinks = BLINKS.load(Ordering::Relaxed) + 1;
    BLINKS.store(blinks, Ordering::Relaxed);
    println!("blink {blinks}");
}

/// Names the program counter, as a fault handler does for each frame of a backtrace.
fn locate(symbols: &Symbols) {
    match symbols.resolve(cortex_m::register::pc::read().into()) {
        Some(at) if at.offset() > 0 => println!("running inside {}", at.symbol().name()),
        other => println!("lost: {other:?}"),
    }
}
