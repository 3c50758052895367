//! Keeps the index of a table on a device in memory. The index is the start of the blob.

use core::borrow::BorrowMut;
use core::mem;

use super::device::copy;
use super::error::Refusal;
use super::fetched::Fetched;
use super::head::index_bytes_in;
use super::job::{Attempt, Job};
use super::outline::Outline;
use crate::Error;
use crate::format::Frame;
use crate::format::bits::prevent_unrolling;

/// Embeds only the index of a blob, as a `&'static [u8]`, for a table whose rows are on a device. The argument is a path, as
/// for [`include_bytes!`].
///
/// Pass it to `use_index`, to keep the index in internal flash. Or take just its length, to size the RAM for `load_index`.
///
/// ```
/// # macro_rules! include_index { ($path:literal) => {
/// #     morphishash::include_index!(concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/golden/blobs/example.mph"))
/// # } }
/// static INDEX: &[u8] = include_index!("cards.mph");
///
/// let mut memory = [0_u8; include_index!("cards.mph").len()];
/// # assert_eq!((INDEX.len(), memory.len()), (95, 95));
/// ```
#[macro_export]
macro_rules! include_index {
    ($path:expr $(,)?) => {{
        const BLOB: &[u8] = ::core::include_bytes!($path);
        const INDEX: [u8; $crate::raw::declared_as($crate::storage::index_size(BLOB), BLOB)] =
            *BLOB.first_chunk().unwrap();
        const { INDEX.as_slice() }
    }};
}

/// The bytes of memory that the index of a blob takes when the blob is on a device.
///
/// For a map or a set that is the perfect hash, of about 1.5 bits a key, and the dictionary of a compressed table. For a
/// range table it is what finds the block of 32 ranges that holds a key, and for paged starts it is the directory. If a table
/// has both IPv4 and IPv6 ranges, it covers only the former.
///
/// # Errors
///
/// If the bytes are not a whole blob.
#[inline]
pub const fn index_size(blob: &[u8]) -> Result<usize, Error> {
    let (mut frame, mut size) = (attempt!(Frame::open(blob)), 0);
    while !frame.is_finished() {
        size = index_bytes_in(size, frame.blob.len().wrapping_sub(frame.rest().len()), frame.rest(), true);
        attempt!(frame.any_section());
    }
    Ok(if size < frame.blob.len() { size } else { frame.blob.len() })
}

impl<'i> Outline<'i> {
    /// Makes later jobs read the index from the device.
    #[inline]
    pub fn forget_index(&mut self) {
        self.index = &[];
    }

    /// A job that copies the index to `memory`, where later jobs read it.
    #[inline]
    pub fn loading_index(&mut self, memory: &'i mut [u8]) -> Job<'static, impl Attempt<()>> {
        self.loading_index_into(memory)
    }

    /// The same for memory that may stay the caller's. Only success takes from it, and then only the size of the index.
    #[inline]
    pub(super) fn loading_index_into(
        &mut self,
        mut memory: impl BorrowMut<&'i mut [u8]>,
    ) -> Job<'static, impl Attempt<()>> {
        let (offset, needed) = (self.offset, self.index_size());
        let mut left = 0..needed;
        let attempt = move |fetched: &Fetched<'_>, _: &mut [u8]| {
            let memory: &mut &'i mut [u8] = memory.borrow_mut();
            if memory.len() < needed {
                return Err(Refusal::TooSmall { needed });
            }
            let store = |position: usize, bytes: &[u8]| copy(bytes, memory.get_mut(position..).unwrap_or_default());
            if fetched.stream(&mut left, store).is_some() {
                let (index, rest) = mem::take(memory).split_at_mut_checked(needed).unwrap_or_default();
                (self.index, *memory) = (index, rest);
            }
            Ok(())
        };
        Job::new(offset, usize::MAX, &[], attempt)
    }

    /// A job that compares a copy of the index with the device. If they are equal, later jobs read the copy.
    #[inline]
    pub fn using_index(&mut self, index: &'i [u8]) -> Job<'static, impl Attempt<()>> {
        let (offset, mut index, mut left) = (self.offset, index.get(..self.index_size()), 0..self.index_size());
        let attempt = move |fetched: &Fetched<'_>, _: &mut [u8]| {
            let compare = |position: usize, bytes: &[u8]| {
                // `starts_with` would link `memcmp`.
                let is_equal = |rest: &[u8]| {
                    rest.iter().zip(bytes).all(|(ours, theirs)| {
                        prevent_unrolling();
                        ours == theirs
                    })
                };
                index = index.filter(|index| index.get(position..).is_some_and(is_equal));
            };
            if fetched.stream(&mut left, compare).is_some() {
                self.index = index.ok_or(Refusal::WrongIndex)?;
            }
            Ok(())
        };
        Job::new(offset, usize::MAX, &[], attempt)
    }
}
