//! A power-on self-test: checks each table's checksum, and looks up every key and some absent ones.

#![no_std]
#![no_main]

use firmware_example::rows::{self, UsbId};
use firmware_example::{BADGE_SLOTS, BADGES, COMMANDS, DEVICES};
use morphishash::{IgnoreCase, Map, Record};
use semihosting::println;

#[cortex_m_rt::entry]
fn main() -> ! {
    for checksum in [COMMANDS.verify(), DEVICES.verify(), BADGES.verify(), BADGE_SLOTS.verify()] {
        assert_eq!(checksum, Ok(()));
    }
    println!("checksums: ok");
    commands();
    devices();
    badges();
    update();
    semihosting::process::exit(0)
}

fn commands() {
    for (row, (name, command)) in rows::COMMANDS.iter().enumerate() {
        assert_eq!((COMMANDS.get(name), COMMANDS.index_of(name)), (Some(command), Some(row)));
        assert_eq!(COMMANDS.get(&name[1..]), None);
    }
    println!("commands: all {} found, no typo found", COMMANDS.len());
}

fn devices() {
    for (id, device) in rows::DEVICES {
        assert_eq!(DEVICES.get(id), Some(Ok(device)));
        assert_eq!(DEVICES.get(UsbId { product: id.product + 1, ..id }), None);
    }
    println!("devices: all {} found, no neighbour found", DEVICES.len());
}

fn badges() {
    let mut taken = [0_u8; rows::BADGES.div_ceil(8) as usize];
    for id in (0..rows::BADGES).map(rows::badge) {
        assert!(BADGES.contains(id));
        let slot = BADGE_SLOTS.index_of_member(id);
        assert!(slot < BADGE_SLOTS.len() && taken[slot / 8] >> (slot % 8) & 1 == 0);
        taken[slot / 8] |= 1 << (slot % 8);
    }
    println!("badges: all {} found, each with a slot of its own", BADGES.len());
    let passed = (rows::BADGES..2 * rows::BADGES).filter(|&serial| BADGES.contains(rows::badge(serial))).count();
    println!("badges: {passed} of {} unknown ones passed the fingerprint", rows::BADGES);
}

/// A table that arrives apart from the code, here in RAM, is opened and verified at run time.
fn update() {
    fn accept(bytes: &[u8]) -> Result<Map<'_, IgnoreCase<&'static str>, Record<rows::Command>>, morphishash::Error> {
        let table = Map::open(bytes)?;
        table.verify().map(|()| table)
    }
    let mut received = *include_bytes!(concat!(env!("OUT_DIR"), "/commands.mph"));
    assert_eq!(accept(&received).unwrap().get("Reboot"), COMMANDS.get("reboot"));
    println!("update: accepted");
    println!("update, cut short: {}", accept(&received[..received.len() - 1]).unwrap_err());
    received[received.len() - 8] ^= 1;
    println!("update, one bit flipped: {}", accept(&received).unwrap_err());
}
