//! Writes the bit streams that the reader's windows read.

/// A growing stream of bits, the lowest of each byte first.
#[derive(Debug, Default)]
pub(crate) struct BitWriter {
    bytes: Vec<u8>,
    pending: u128,
    pending_bits: u32,
}

impl BitWriter {
    /// Appends `value`, which fits in `width` bits, 64 at most.
    #[inline]
    pub(crate) fn push(&mut self, value: u64, width: u32) {
        self.pending |= u128::from(value) << self.pending_bits;
        self.pending_bits += width;
        if self.pending_bits >= u64::BITS {
            self.bytes.extend_from_slice(&(self.pending as u64).to_le_bytes());
            self.pending >>= u64::BITS;
            self.pending_bits -= u64::BITS;
        }
    }

    /// Appends zeros up to bit `position`.
    #[inline]
    pub(crate) fn pad_to(&mut self, position: usize) {
        while let Some(missing @ 1..) = position.checked_sub(self.bytes.len() * 8 + self.pending_bits as usize) {
            self.push(0, missing.min(64) as u32);
        }
    }

    #[inline]
    pub(crate) fn finish(mut self) -> Vec<u8> {
        self.bytes.extend_from_slice(&self.pending.to_le_bytes()[..self.pending_bits.div_ceil(8) as usize]);
        self.bytes
    }
}

/// The bits that `largest` needs.
#[inline]
pub(crate) fn width_of(largest: u64) -> u32 {
    u64::BITS - largest.leading_zeros()
}
