//! Tests the slots: a flash chip whose power fails during one of its writes or erases.

use embedded_storage::nor_flash::{ErrorType, NorFlash, NorFlashError, NorFlashErrorKind, ReadNorFlash};

/// The error of everything that the chip is asked to do after the cut.
const NO_POWER: NorFlashErrorKind = NorFlashErrorKind::Other;

pub struct PowerCut<F> {
    pub flash: F,
    /// Each write and each erase has two halves. The power lasts for this many more, and is then `None`.
    pub halves: Option<u32>,
}

impl<F> PowerCut<F> {
    /// How many halves of the next write or erase are done.
    fn spend(&mut self) -> usize {
        let done = self.halves.map_or(0, |halves| halves.min(2));
        self.halves = self.halves.and_then(|halves| halves.checked_sub(2));
        done as usize
    }

    fn status(&self) -> Result<(), NorFlashErrorKind> {
        self.halves.map(drop).ok_or(NO_POWER)
    }
}

impl<F> ErrorType for PowerCut<F> {
    type Error = NorFlashErrorKind;
}

impl<F: ReadNorFlash> ReadNorFlash for PowerCut<F> {
    const READ_SIZE: usize = F::READ_SIZE;

    fn read(&mut self, offset: u32, bytes: &mut [u8]) -> Result<(), NorFlashErrorKind> {
        self.status()?;
        self.flash.read(offset, bytes).map_err(|error| error.kind())
    }

    fn capacity(&self) -> usize {
        self.flash.capacity()
    }
}

impl<F: NorFlash> NorFlash for PowerCut<F> {
    const WRITE_SIZE: usize = F::WRITE_SIZE;
    const ERASE_SIZE: usize = F::ERASE_SIZE;

    /// The chip cannot be told to erase half a sector, so other bytes stand for those that a cut would leave.
    fn erase(&mut self, from: u32, to: u32) -> Result<(), NorFlashErrorKind> {
        let done = self.spend();
        if done != 0 {
            self.flash.erase(from, to).map_err(|error| error.kind())?;
        }
        if done == 1 {
            self.flash.write(from, &[0xf7; 64]).map_err(|error| error.kind())?;
        }
        self.status()
    }

    fn write(&mut self, offset: u32, bytes: &[u8]) -> Result<(), NorFlashErrorKind> {
        if let written @ [_, ..] = &bytes[..bytes.len() * self.spend() / 2] {
            self.flash.write(offset, written).map_err(|error| error.kind())?;
        }
        self.status()
    }
}
