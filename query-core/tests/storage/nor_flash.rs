//! The adapter for the drivers of `embedded-storage` and `embedded-storage-async`.

use embedded_storage::nor_flash::{ErrorType, NorFlashErrorKind, ReadNorFlash, check_read};
use morphishash::storage::{Buffer, Error, Map, NorFlash};
use morphishash_builder::Builder;

use crate::mock::wait;

struct Chip {
    bytes: Vec<u8>,
    is_broken: bool,
}

impl ErrorType for Chip {
    type Error = NorFlashErrorKind;
}

impl ReadNorFlash for Chip {
    const READ_SIZE: usize = 4;

    fn read(&mut self, offset: u32, bytes: &mut [u8]) -> Result<(), NorFlashErrorKind> {
        check_read(self, offset, bytes.len())?;
        bytes.copy_from_slice(&self.bytes[offset as usize..][..bytes.len()]);
        if self.is_broken { Err(NorFlashErrorKind::Other) } else { Ok(()) }
    }

    fn capacity(&self) -> usize {
        self.bytes.len()
    }
}

impl embedded_storage_async::nor_flash::ReadNorFlash for Chip {
    const READ_SIZE: usize = 4;

    async fn read(&mut self, offset: u32, bytes: &mut [u8]) -> Result<(), NorFlashErrorKind> {
        ReadNorFlash::read(self, offset, bytes)
    }

    fn capacity(&self) -> usize {
        self.bytes.len()
    }
}

#[test]
fn both_kinds_of_driver_are_devices() {
    let mut bytes = [&[0xff; 5], Builder::new().map([(7_u8, "seven")]).unwrap().as_bytes()].concat();
    bytes.resize(bytes.len().next_multiple_of(4), 0xff);
    let (mut chip, buffer) = (Chip { bytes, is_broken: false }, &mut Buffer::<600>::new());

    let map = Map::<u8, &str>::open(&mut NorFlash(&mut chip), 5, buffer).unwrap();
    assert_eq!(map.get(&mut NorFlash(&mut chip), 7, buffer), Ok(Some("seven")));
    assert_eq!(wait(map.get_async(&mut NorFlash(&mut chip), 7, buffer)), Ok(Some("seven")));
    assert_eq!(wait(map.verify_async(&mut NorFlash(&mut chip), buffer)), Ok(()));

    chip.is_broken = true;
    assert_eq!(map.get(&mut NorFlash(&mut chip), 7, buffer), Err(Error::Device(NorFlashErrorKind::Other)));
    (chip.is_broken, _) = (false, chip.bytes.split_off(64));
    assert_eq!(Map::<u8, &str>::open(&mut NorFlash(chip), 5, buffer).err(), Some(morphishash::Error::Truncated.into()));
}
