//! What a HAL would supply on real hardware: the SPI controller of QEMU's `emcraft-sf2`, a SmartFusion2 board.

use core::convert::Infallible;
use core::sync::atomic::AtomicU32;
use core::sync::atomic::Ordering::Relaxed;

use embedded_hal::digital::{self, OutputPin};
use embedded_hal::spi::{self, Operation, SpiDevice};
use w25q32jv::W25q32jv;

/// The board's chip is of another make, but every 25-series chip has the same commands to read, write and erase.
pub type FlashChip = W25q32jv<Spi, Unconnected, Unconnected>;

/// The registers of SPI0, and their bits.
const CONTROL: *mut u32 = 0x4000_1000 as _;
const FRAME_BITS: *mut u32 = 0x4000_1004 as _;
const STATUS: *mut u32 = 0x4000_1008 as _;
const RECEIVED: *mut u32 = 0x4000_1010 as _;
const TRANSMIT: *mut u32 = 0x4000_1014 as _;
const SELECT: *mut u32 = 0x4000_101c as _;
const ENABLE: u32 = 1;
const MASTER: u32 = 1 << 1;
const FRAME_COUNT_SHIFT: u32 = 8;
const STAY_SELECTED: u32 = 1 << 26;
const NOTHING_RECEIVED: u32 = 1 << 6;

static TRANSACTIONS: AtomicU32 = AtomicU32::new(0);

pub fn flash_chip() -> FlashChip {
    write(FRAME_BITS, 8);
    write(SELECT, 1);
    W25q32jv::new(Spi, Unconnected, Unconnected).unwrap()
}

/// How often the chip has been selected so far.
pub fn transactions() -> u32 {
    TRANSACTIONS.load(Relaxed)
}

fn write(register: *mut u32, value: u32) {
    // SAFETY: callers pass one of the controller's registers, which nothing else uses.
    unsafe { register.write_volatile(value) }
}

fn read(register: *mut u32) -> u32 {
    // SAFETY: as for `write`.
    unsafe { register.read_volatile() }
}

fn exchange(byte: u8) -> u8 {
    write(TRANSMIT, byte.into());
    while read(STATUS) & NOTHING_RECEIVED != 0 {}
    read(RECEIVED) as u8
}

pub struct Spi;

impl spi::ErrorType for Spi {
    type Error = spi::ErrorKind;
}

/// It supports only the operations that the chip's driver needs.
impl SpiDevice for Spi {
    fn transaction(&mut self, operations: &mut [Operation<'_, u8>]) -> Result<(), spi::ErrorKind> {
        let frames = operations.iter().try_fold(0, |frames, operation| match operation {
            Operation::Write(bytes) => Ok(frames + bytes.len() as u32),
            Operation::Read(bytes) | Operation::TransferInPlace(bytes) => Ok(frames + bytes.len() as u32),
            _ => Err(spi::ErrorKind::Other),
        })?;
        // The controller selects the chip until this many frames have passed.
        write(CONTROL, MASTER);
        write(CONTROL, MASTER | ENABLE | STAY_SELECTED | frames << FRAME_COUNT_SHIFT);
        TRANSACTIONS.store(transactions() + 1, Relaxed);
        for operation in operations {
            match operation {
                Operation::Write(bytes) => bytes.iter().for_each(|&byte| _ = exchange(byte)),
                Operation::Read(bytes) => bytes.fill_with(|| exchange(0)),
                Operation::TransferInPlace(bytes) => bytes.iter_mut().for_each(|byte| *byte = exchange(*byte)),
                _ => {}
            }
        }
        Ok(())
    }
}

/// Stands for the chip's hold and write-protect pins, which the board does not connect.
pub struct Unconnected;

impl digital::ErrorType for Unconnected {
    type Error = Infallible;
}

impl OutputPin for Unconnected {
    fn set_low(&mut self) -> Result<(), Infallible> {
        Ok(())
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        Ok(())
    }
}
