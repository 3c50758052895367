//! The peer: a binary search of a sorted file, which keeps the last sector that it read.

use std::ops::Range;

use morphishash::storage::Device;

/// Rows of a key and a value, in order of key. If they differ in size, their offsets come first.
pub struct SortedFile {
    pub bytes: Vec<u8>,
    rows: usize,
    /// The sizes of a key and of a value, if all rows have the same.
    sizes: Option<(usize, usize)>,
}

impl SortedFile {
    pub fn new(mut rows: Vec<(Vec<u8>, Vec<u8>)>) -> Self {
        rows.sort_unstable();
        let size = |(key, value): &(Vec<u8>, Vec<u8>)| (key.len(), value.len());
        let sizes = rows.first().map(size).filter(|&first| rows.iter().all(|row| size(row) == first));
        let (mut offsets, mut pool) = (Vec::new(), Vec::new());
        for (key, value) in &rows {
            if sizes.is_none() {
                offsets.extend((pool.len() as u32).to_le_bytes());
                pool.push(key.len() as u8);
            }
            pool.extend(key.iter().chain(value));
        }
        offsets.extend(sizes.is_none().then_some((pool.len() as u32).to_le_bytes()).into_iter().flatten());
        Self { bytes: [offsets, pool].concat(), rows: rows.len(), sizes }
    }

    /// The value of the last row whose key is at most this one. It stops early at a row that has the key.
    pub fn search<D: Device>(&self, device: &mut D, key: &[u8]) -> Result<Option<Vec<u8>>, D::Error> {
        let (mut left, mut best, mut cache) = (0..self.rows, None, (0, Vec::new()));
        while !left.is_empty() {
            let middle = left.start.midpoint(left.end);
            let (stored, value) = self.row(middle, |range| read(device, &mut cache, range))?;
            match stored.as_slice().cmp(key) {
                std::cmp::Ordering::Equal => return Ok(Some(value)),
                std::cmp::Ordering::Less => (left.start, best) = (middle + 1, Some(value)),
                std::cmp::Ordering::Greater => left.end = middle,
            }
        }
        Ok(best)
    }

    fn row<E>(
        &self,
        row: usize,
        mut read: impl FnMut(Range<usize>) -> Result<Vec<u8>, E>,
    ) -> Result<(Vec<u8>, Vec<u8>), E> {
        let (mut bytes, key_size) = match self.sizes {
            Some((key, value)) => (read(row * (key + value)..(row + 1) * (key + value))?, key),
            None => {
                let offsets = read(4 * row..4 * row + 8)?;
                let offset = |at: usize| 4 * (self.rows + 1) + u32::from_le_bytes(offsets.as_chunks().0[at]) as usize;
                let bytes = read(offset(0)..offset(1))?;
                (bytes[1..].to_vec(), bytes[0].into())
            }
        };
        let value = bytes.split_off(key_size);
        Ok((bytes, value))
    }
}

fn read<D: Device>(
    device: &mut D,
    (start, cached): &mut (usize, Vec<u8>),
    range: Range<usize>,
) -> Result<Vec<u8>, D::Error> {
    if range.start < *start || range.end > *start + cached.len() {
        *start = range.start - range.start % D::READ_SIZE;
        cached.resize(range.end.next_multiple_of(D::READ_SIZE) - *start, 0);
        device.read(*start as u64, cached)?;
    }
    Ok(cached[range.start - *start..range.end - *start].to_vec())
}
