//! The tables that the programs share. Each is checked as it compiles, and takes no RAM.

#![no_std]

pub mod rows;

use morphishash::{Fingerprint, Function, IgnoreCase, Map, Postcard, Record, Rs, Set, include_table};
use rows::{Command, Device, UsbId};

pub static COMMANDS: Map<IgnoreCase<&str>, Record<Command>> =
    include_table!(Map, concat!(env!("OUT_DIR"), "/commands.mph"));

pub static DEVICES: Map<UsbId, Postcard<Device>> = include_table!(Map, concat!(env!("OUT_DIR"), "/devices.mph"));

/// It stores no ids, so one unknown badge in 65,536 passes for a known one.
pub static BADGES: Set<u32, Fingerprint<16>, Rs> = include_table!(Set, concat!(env!("OUT_DIR"), "/badges.mph"));

pub static BADGE_SLOTS: Function<u32> = include_table!(Function, concat!(env!("OUT_DIR"), "/badge_slots.mph"));
