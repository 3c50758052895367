//! The service console of an attendance terminal with a USB port, fed commands as if they came from the UART.

#![no_std]
#![no_main]

use firmware_example::rows::{self, BADGE, Driver, HELP, PROBE, UsbId};
use firmware_example::{BADGE_SLOTS, BADGES, COMMANDS, DEVICES};
use semihosting::{print, println};

const TYPED: &str = "\
help
STATUS
led 2 on
led 2
selfdestruct
probe 0403:6001
probe 0bda:8153
probe 2e8a:0003
probe dead:beef
badge 9e3779b1
badge 3c6ef362
badge 9e3779b1
badge 12345678";

/// A bit for each badge.
type Present = [u8; rows::BADGES.div_ceil(8) as usize];

#[cortex_m_rt::entry]
fn main() -> ! {
    let mut present: Present = [0; size_of::<Present>()];
    for line in TYPED.lines() {
        println!("> {line}");
        if let Err(complaint) = execute(line, &mut present) {
            println!("error: {complaint}");
        }
    }
    semihosting::process::exit(0)
}

fn execute(line: &str, present: &mut Present) -> Result<(), &'static str> {
    let (name, arguments) = line.split_once(' ').unwrap_or((line, ""));
    let command = COMMANDS.get(name).ok_or("no such command")?;
    if arguments.split_whitespace().count() != usize::from(command.arguments) {
        return Err("wrong number of arguments");
    }
    match command.opcode {
        HELP => help(),
        PROBE => probe(arguments)?,
        BADGE => badge(arguments, present)?,
        opcode => println!("queued opcode {opcode:#04x}, timeout {} ms", command.timeout_ms),
    }
    Ok(())
}

fn help() {
    print!("commands:");
    COMMANDS.keys().for_each(|name| print!(" {name}"));
    println!();
}

fn probe(argument: &str) -> Result<(), &'static str> {
    let hex = |text| u16::from_str_radix(text, 16).ok();
    let id = argument.split_once(':').and_then(|(vendor, product)| hex(vendor).zip(hex(product)));
    let (vendor, product) = id.ok_or("expected VENDOR:PRODUCT")?;
    let device = DEVICES.get(UsbId { vendor, product }).ok_or("unknown device")?.map_err(|error| error.as_str())?;
    match device.driver {
        Driver::Serial { baud } => println!("{}: serial port at {baud} baud", device.name),
        Driver::Ethernet { megabits } => println!("{}: Ethernet at {megabits} Mbit/s", device.name),
        Driver::Bootloader => println!("{}: waiting for an image", device.name),
    }
    Ok(())
}

fn badge(argument: &str, present: &mut Present) -> Result<(), &'static str> {
    let id = u32::from_str_radix(argument, 16).map_err(|_| "expected a hexadecimal id")?;
    if !BADGES.contains(id) {
        return Err("unknown badge");
    }
    let slot = BADGE_SLOTS.index_of_member(id);
    present[slot / 8] ^= 1 << (slot % 8);
    println!("{}", if present[slot / 8] >> (slot % 8) & 1 == 1 { "clocked in" } else { "clocked out" });
    Ok(())
}
