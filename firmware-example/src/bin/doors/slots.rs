//! Replaces the table so that a power cut at any moment leaves a whole one: write to the spare slot, verify, then switch.
//!
//! A slot is one sector for its record, and then the table. The record is a generation number and its complement. The slot
//! with the higher number is in use, so writing a record is the switch. A write only clears bits and an erase only sets
//! them, so a record that either has left half done does not match its complement, and does not count.

use embedded_storage::nor_flash::NorFlash;
use morphishash::storage::{self, Buffer, Error, Map};

pub type Cards = Map<'static, [u8; 7], u16>;

/// Where the slots start. Both are multiples of the size of a sector, and so of the table's block size.
const SLOTS: [u32; 2] = [0x10_0000, 0x20_0000];
const SLOT_BYTES: u32 = 0x10_0000;
/// The most that a download delivers at once.
const PACKET_BYTES: usize = 256;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Record {
    generation: u32,
    slot: usize,
}

/// The record of the slot that is in use, if either has one.
fn newest<F: NorFlash>(flash: &mut F) -> Result<Option<Record>, Error<F::Error>> {
    let mut newest = None;
    for (slot, start) in SLOTS.into_iter().enumerate() {
        let mut words = [[0; 4]; 2];
        flash.read(start, words.as_flattened_mut()).map_err(Error::Device)?;
        let [generation, complement] = words.map(u32::from_le_bytes);
        newest = newest.max((generation == !complement).then_some(Record { generation, slot }));
    }
    Ok(newest)
}

fn table_offset<F: NorFlash>(slot: usize) -> u32 {
    SLOTS[slot] + F::ERASE_SIZE as u32
}

/// Opens the table that is in use. Call this at each start.
pub fn open<F: NorFlash>(flash: &mut F, buffer: &mut Buffer<1024>) -> Result<Cards, Error<F::Error>> {
    let record = newest(flash)?.ok_or(morphishash::Error::NotATable)?;
    Cards::open(&mut storage::NorFlash(flash), table_offset::<F>(record.slot).into(), buffer)
}

/// Installs a table and opens it. Until this returns, and if it fails, the old table can still be used.
pub fn replace<F: NorFlash>(flash: &mut F, blob: &[u8], buffer: &mut Buffer<1024>) -> Result<Cards, Error<F::Error>> {
    let (generation, slot) = newest(flash)?.map_or((0, 0), |record| (record.generation + 1, 1 - record.slot));
    let needed = (F::ERASE_SIZE + blob.len()).next_multiple_of(F::ERASE_SIZE);
    if needed > SLOT_BYTES as usize {
        return Err(Error::TooSmall { needed });
    }

    // Write. The first sector to be erased is that of the slot's old record.
    for sector in (SLOTS[slot]..SLOTS[slot] + needed as u32).step_by(F::ERASE_SIZE) {
        flash.erase(sector, sector + F::ERASE_SIZE as u32).map_err(Error::Device)?;
    }
    let offset = table_offset::<F>(slot);
    for (packet, at) in blob.chunks(PACKET_BYTES).zip((offset..).step_by(PACKET_BYTES)) {
        flash.write(at, packet).map_err(Error::Device)?;
    }

    // Verify. Opening checks the types, but only `verify` shows that every byte has arrived.
    let cards = Cards::open(&mut storage::NorFlash(&mut *flash), offset.into(), buffer)?;
    cards.verify(&mut storage::NorFlash(&mut *flash), buffer)?;

    // Switch.
    flash.write(SLOTS[slot], [generation, !generation].map(u32::to_le_bytes).as_flattened()).map_err(Error::Device)?;
    Ok(cards)
}
