//! Looks door cards up in a table of 100,000 that lies on an SPI NOR flash chip, and then replaces the table while the power
//! keeps failing. `run-doors` flashes the table and boots this.

#![no_std]
#![no_main]

mod board;
mod power_cut;
mod slots;

use core::ops::Range;

use board::FlashChip;
use firmware_example::rows::{CARDS, UPDATES, card, doors_of};
use morphishash::include_index;
use morphishash::storage::{Buffer, NorFlash};
use power_cut::PowerCut;
use semihosting::println;
use slots::Cards;

/// Only the index is linked into the firmware.
static INDEX: &[u8] = include_index!(concat!(env!("OUT_DIR"), "/cards.mph"));
/// These stand for downloads.
static FIRST_UPDATE: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/first_update.mph"));
static SECOND_UPDATE: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/second_update.mph"));

#[cortex_m_rt::entry]
fn main() -> ! {
    let (mut flash, mut buffer) = (NorFlash(board::flash_chip()), Buffer::<1024>::new());
    let mut cards = slots::open(&mut flash.0, &mut buffer).unwrap();
    cards.verify(&mut flash, &mut buffer).unwrap();
    println!("{} cards, verified", cards.len());
    check(&cards, &mut flash, &mut buffer, "on the chip");

    cards.use_index(&mut flash, INDEX, &mut buffer).unwrap();
    check(&cards, &mut flash, &mut buffer, "in internal flash");

    println!("erased flash: {}", Cards::open(&mut flash, 0, &mut buffer).unwrap_err());

    let [first, second] = UPDATES;
    slots::replace(&mut flash.0, FIRST_UPDATE, &mut buffer).unwrap();
    let mut damaged = [0; FIRST_UPDATE.len()];
    damaged.copy_from_slice(FIRST_UPDATE);
    damaged[3000] ^= 1;
    println!("a damaged download: {}", slots::replace(&mut flash.0, &damaged, &mut buffer).unwrap_err());
    // One update goes to each slot.
    replace_with_cuts(&mut flash, &mut buffer, SECOND_UPDATE, first.clone(), second.clone());
    replace_with_cuts(&mut flash, &mut buffer, FIRST_UPDATE, second, first);
    semihosting::process::exit(0)
}

/// Cuts the power before and during each write and erase of an update in turn. After each cut the firmware starts again, and
/// must have the `old` cards. Once the update has ended, it must have the `new` ones.
fn replace_with_cuts(
    flash: &mut NorFlash<FlashChip>,
    buffer: &mut Buffer<1024>,
    blob: &[u8],
    old: Range<u32>,
    new: Range<u32>,
) {
    for cuts in 0.. {
        let has_ended = slots::replace(&mut PowerCut { flash: &mut flash.0, halves: Some(cuts) }, blob, buffer).is_ok();
        let (cards, serials) = (slots::open(&mut flash.0, buffer).unwrap(), if has_ended { &new } else { &old });
        cards.verify(flash, buffer).unwrap();
        assert_eq!(cards.len(), serials.len());
        for serial in (0..old.end.max(new.end)).step_by(10) {
            let doors = serials.contains(&serial).then(|| doors_of(serial));
            assert_eq!(cards.get(flash, card(serial), buffer).unwrap(), doors);
        }
        if has_ended {
            return println!("{} cards after each of {cuts} power cuts, and then {}", old.len(), new.len());
        }
    }
}

/// Looks up every 20th card and as many unknown ones, and prints the mean reads of a known one.
fn check(cards: &Cards, flash: &mut NorFlash<FlashChip>, buffer: &mut Buffer<1024>, index: &str) {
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
