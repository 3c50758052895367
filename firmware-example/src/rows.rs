//! The tables' types and rows. The build script compiles this file too, so both sides agree on the types.

use morphishash::{Key, Shape};
use serde::{Deserialize, Serialize};
use zerocopy::little_endian::U16;
use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout, Unaligned};

/// A fixed record, which a lookup borrows from flash.
#[derive(Debug, PartialEq, Shape, FromBytes, Immutable, IntoBytes, KnownLayout, Unaligned)]
#[repr(C)]
pub struct Command {
    pub opcode: u8,
    pub arguments: u8,
    pub timeout_ms: U16,
}

pub const HELP: u8 = 0x01;
pub const PROBE: u8 = 0x10;
pub const BADGE: u8 = 0x20;

const fn command(opcode: u8, arguments: u8, timeout_ms: u16) -> Command {
    Command { opcode, arguments, timeout_ms: U16::new(timeout_ms) }
}

pub const COMMANDS: [(&str, Command); 10] = [
    ("help", command(HELP, 0, 10)),
    ("status", command(0x02, 0, 10)),
    ("version", command(0x03, 0, 10)),
    ("reboot", command(0x04, 0, 2000)),
    ("probe", command(PROBE, 1, 500)),
    ("eject", command(0x11, 1, 500)),
    ("badge", command(BADGE, 1, 50)),
    ("beep", command(0x21, 1, 3000)),
    ("led", command(0x30, 2, 10)),
    ("erase", command(0x40, 2, 30_000)),
];

#[derive(Clone, Copy, Debug, Key)]
pub struct UsbId {
    pub vendor: u16,
    pub product: u16,
}

/// A value of varying size, which a lookup decodes with postcard. The name stays in flash.
#[derive(Debug, PartialEq, Shape, Deserialize, Serialize)]
pub struct Device<'a> {
    pub name: &'a str,
    pub driver: Driver,
}

#[derive(Debug, PartialEq, Shape, Deserialize, Serialize)]
pub enum Driver {
    Serial { baud: u32 },
    Ethernet { megabits: u16 },
    Bootloader,
}

const fn device(vendor: u16, product: u16, name: &str, driver: Driver) -> (UsbId, Device<'_>) {
    (UsbId { vendor, product }, Device { name, driver })
}

pub const DEVICES: [(UsbId, Device<'_>); 8] = [
    device(0x0403, 0x6001, "FT232 UART", Driver::Serial { baud: 115_200 }),
    device(0x0483, 0xdf11, "STM32 DFU", Driver::Bootloader),
    device(0x067b, 0x2303, "PL2303 UART", Driver::Serial { baud: 9600 }),
    device(0x0b95, 0x7720, "AX88772", Driver::Ethernet { megabits: 100 }),
    device(0x0bda, 0x8153, "RTL8153", Driver::Ethernet { megabits: 1000 }),
    device(0x10c4, 0xea60, "CP210x UART", Driver::Serial { baud: 921_600 }),
    device(0x1a86, 0x7523, "CH340 UART", Driver::Serial { baud: 115_200 }),
    device(0x2e8a, 0x0003, "RP2040 boot ROM", Driver::Bootloader),
];

/// The badges that have been issued are those of the serial numbers below this.
pub const BADGES: u32 = 10_000;

/// Stands in for a list of the ids of RFID cards. The multiplier is odd, so no two are equal.
pub const fn badge(serial: u32) -> u32 {
    (serial + 1).wrapping_mul(0x9e37_79b1)
}

pub const CARDS: u32 = 100_000;
/// The serial numbers of the cards in two later tables.
pub const UPDATES: [core::ops::Range<u32>; 2] = [0..500, 200..800];

/// The id of a door card.
pub fn card(serial: u32) -> [u8; 7] {
    let [_, id @ ..] = u64::from(serial).wrapping_mul(0x9e37_79b9_7f4a_7c15).to_be_bytes();
    id
}

/// The doors that it opens, with a bit for each.
pub fn doors_of(serial: u32) -> u16 {
    (serial % 65_521) as u16
}
