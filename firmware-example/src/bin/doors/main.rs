//! Looks door cards up in a table of 100,000 that lies on an SPI NOR flash chip. `run-doors` flashes it and boots this.

#![no_std]
#![no_main]

mod board;

use firmware_example::rows::{CARDS, card, doors_of};
use morphishash::include_index;
use morphishash::storage::{Buffer, Map, NorFlash};
use semihosting::println;

/// Where `run-doors` puts the table. It is a multiple of the table's block size.
const TABLE_OFFSET: u64 = 0x1_0000;
/// Only the index is linked into the firmware.
static INDEX: &[u8] = include_index!(concat!(env!("OUT_DIR"), "/cards.mph"));

type Cards = Map<'static, [u8; 7], u16>;

#[cortex_m_rt::entry]
fn main() -> ! {
    let (mut flash, mut buffer) = (NorFlash(board::flash_chip()), Buffer::<1024>::new());
    let mut cards = Cards::open(&mut flash, TABLE_OFFSET, &mut buffer).unwrap();
    cards.verify(&mut flash, &mut buffer).unwrap();
    println!("{} cards, verified", cards.len());
    check(&cards, &mut flash, &mut buffer, "on the chip");

    cards.use_index(&mut flash, INDEX, &mut buffer).unwrap();
    check(&cards, &mut flash, &mut buffer, "in internal flash");

    println!("erased flash: {}", Cards::open(&mut flash, 0, &mut buffer).unwrap_err());
    semihosting::process::exit(0)
}

/// Looks up every 20th card and as many unknown ones, and prints the mean reads of a known one.
fn check(cards: &Cards, flash: &mut NorFlash<board::FlashChip>, buffer: &mut Buffer<1024>, index: &str) {
    let (serials, before) = ((0..CARDS).step_by(20), board::transactions());
    for serial in serials.clone() {
        assert_eq!(cards.get(flash, card(serial), buffer).unwrap(), Some(doors_of(serial)));
    }
    let tenths = 10 * (board::transactions() - before) as usize / serials.len();
    for serial in serials {
        assert_eq!(cards.get(flash, card(CARDS + serial), buffer).unwrap(), None);
    }
    println!("with the index {index}: {}.{} reads for each card", tenths / 10, tenths % 10);
}
