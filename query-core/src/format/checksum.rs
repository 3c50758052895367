//! The checksum that ends a blob: its CRC-32, mixed.
//!
//! All byte strings that end in their own plain CRC have the same CRC. Without the mixing, the CRC of a firmware image would
//! therefore not change when the table inside it did.

use crate::Error;
use crate::format::bits::mix;
use crate::format::{CHECKSUM_BYTES, Frame};

/// The reflected polynomial of the CRC-32 in zlib and Ethernet.
const POLYNOMIAL: u32 = 0xedb8_8320;

/// Four bits a step: 64 bytes of flash, where the usual table takes 1,024.
const STEPS: [u32; 16] = {
    let mut steps = [0; 16];
    let mut rest: &mut [u32] = &mut steps;
    let mut nibble = 0;
    while let [step, after @ ..] = rest {
        *step = shift(shift(shift(shift(nibble))));
        nibble += 1;
        rest = after;
    }
    steps
};

const fn shift(crc: u32) -> u32 {
    if crc & 1 == 0 { crc >> 1 } else { crc >> 1 ^ POLYNOMIAL }
}

/// The CRC-32 of some bytes, which follow bytes whose CRC-32 is `before`. That of no bytes is 0.
#[expect(clippy::indexing_slicing, reason = "the index is masked to the table's size")]
pub(crate) const fn crc32(before: u32, mut bytes: &[u8]) -> u32 {
    let mut crc = !before;
    while let [byte, rest @ ..] = bytes {
        crc ^= *byte as u32;
        crc = crc >> 4 ^ STEPS[crc as usize & 15];
        crc = crc >> 4 ^ STEPS[crc as usize & 15];
        bytes = rest;
    }
    !crc
}

/// Checks a blob of any kind against its checksum. This reads every byte, which opening does not.
///
/// Call it once on a blob that came over the air or from flash that may have worn. It detects accidental damage, but
/// not a deliberate forgery.
///
/// # Errors
///
/// [`Error::Checksum`] if a byte has changed, or the error that opening gives if the header is bad.
pub const fn verify(bytes: &[u8]) -> Result<(), Error> {
    match attempt!(Frame::open(bytes)).blob.split_last_chunk::<CHECKSUM_BYTES>() {
        Some((covered, stored)) if mix(crc32(0, covered)) == u32::from_le_bytes(*stored) => Ok(()),
        _ => Err(Error::Checksum),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn matches_the_standard_check_value() {
        assert_eq!(super::crc32(0, b"123456789"), 0xcbf4_3926);
        assert_eq!(super::crc32(super::crc32(0, b"1234"), b"56789"), 0xcbf4_3926);
    }
}
