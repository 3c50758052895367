// precomputed-map leaves the hash to its user. This one is cheap on 32-bit chips: two lanes in the manner of FNV-1a.
// The generator and the firmware both compile this file.

pub struct Lanes(u32, u32);

impl core::hash::Hasher for Lanes {
    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_u32(byte.into()));
    }

    fn write_u32(&mut self, word: u32) {
        self.0 = (self.0 ^ word).wrapping_mul(0x0100_0193);
        self.1 = (self.1.rotate_left(13) ^ word).wrapping_mul(0x9e37_79b1);
    }

    /// A slice's length must hash alike on the host and on the chip.
    fn write_usize(&mut self, length: usize) {
        self.write_u32(length as u32);
    }

    fn finish(&self) -> u64 {
        let mix = |word: u32| (word ^ word >> 16).wrapping_mul(0x85eb_ca6b);
        u64::from(mix(self.0)) << 32 | u64::from(mix(self.1))
    }
}

impl precomputed_map::phf::HashOne for Lanes {
    fn hash_one<T: core::hash::Hash>(seed: u64, key: T) -> u64 {
        let mut lanes = Self(seed as u32, (seed >> 32) as u32);
        key.hash(&mut lanes);
        core::hash::Hasher::finish(&lanes)
    }
}
