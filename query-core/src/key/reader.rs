//! Reads a stored key back, part by part.

/// Gives the parts of a stored key in the order that they were written.
#[derive(Clone, Debug)]
pub struct KeyReader<'k>(Source<'k>);

#[derive(Clone, Debug)]
enum Source<'k> {
    /// The bytes of a key that is stored as one integer, and how many of them are read.
    Integer([u8; 8], usize),
    String(&'k [u8]),
    Parts(&'k [u8]),
}

impl<'k> KeyReader<'k> {
    #[inline(always)]
    pub(crate) fn of_integer(value: u64, size: usize) -> Self {
        Self(Source::Integer(value.to_be_bytes(), size_of::<u64>().wrapping_sub(size)))
    }

    #[inline]
    pub(crate) fn of_string(bytes: &'k [u8]) -> Self {
        Self(Source::String(bytes))
    }

    #[inline]
    pub(crate) fn of_parts(bytes: &'k [u8]) -> Self {
        Self(Source::Parts(bytes))
    }

    #[inline(always)]
    fn take(&mut self, size: usize) -> Option<&[u8]> {
        match &mut self.0 {
            Source::Integer(bytes, read) => {
                let taken = bytes.get(*read..)?.get(..size)?;
                *read = read.wrapping_add(size);
                Some(taken)
            }
            Source::Parts(rest) => rest.split_off(..size),
            Source::String(_) => None,
        }
    }

    /// Reads what [`KeyWriter::integer`](crate::KeyWriter::integer) took.
    #[inline(always)]
    pub fn integer(&mut self, size: usize) -> Option<u64> {
        Some(self.take(size)?.iter().fold(0, |value, &byte| value << 8 | u64::from(byte)))
    }

    /// Reads what [`KeyWriter::array`](crate::KeyWriter::array) took.
    #[inline(always)]
    pub fn array<const N: usize>(&mut self) -> Option<[u8; N]> {
        self.take(N)?.first_chunk().copied()
    }

    /// Reads what [`KeyWriter::string`](crate::KeyWriter::string) took.
    #[inline(always)]
    pub fn string(&mut self) -> Option<&'k [u8]> {
        match &mut self.0 {
            Source::Integer(..) => None,
            Source::String(bytes) => Some(bytes),
            Source::Parts(rest) => {
                let length = read_length(|| rest.split_off_first().copied())?;
                rest.split_off(..length)
            }
        }
    }
}

/// An unsigned LEB128 number of at most 32 bits, whose bytes `next` gives.
pub(crate) fn read_length(mut next: impl FnMut() -> Option<u8>) -> Option<usize> {
    let (mut length, mut shift) = (0, 0_u32);
    loop {
        let byte = next()?;
        length |= u32::from(byte & 0x7f).checked_shl(shift)?;
        if byte < 0x80 {
            return Some(length as usize);
        }
        shift = shift.wrapping_add(7);
    }
}
