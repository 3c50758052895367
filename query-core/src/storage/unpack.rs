//! Unpacks the value of a row into the buffer, with a dictionary that is in memory or on the device.

use super::device::copy;
use super::fetched::Fetched;
use super::view::View;
use crate::format::Subject;
use crate::format::bits::field;
use crate::text::dictionary::{TextHeader, TokenEntry};

/// How far a value has been unpacked. An async job keeps this from one attempt to the next, because the reads of a
/// dictionary on the device are too many to stay in the buffer.
#[derive(Default)]
pub(super) struct Unpacking {
    /// The position of the next code, in bits, and the length of the value before that code's token.
    position: usize,
    length: usize,
    entry: TokenEntry,
    /// How many bytes have been copied of the token's entry, and of the token.
    copied: [usize; 2],
}

impl Unpacking {
    /// Writes the string that `codes` spell to the start of `room`.
    #[inline(never)]
    pub(super) fn unpack<'r>(&mut self, view: View<'_>, codes: &[u8], room: &'r mut [u8]) -> Option<&'r [u8]> {
        let header = view.dictionary()?;
        let (width, tokens) = (header.width, usize::from(header.tokens.get()));
        let payload = view.bytes(Subject::DICTIONARY)?.payload();
        let (entries, limit) =
            (payload.start.wrapping_add(size_of::<TextHeader>()), payload.start.wrapping_add(payload.size));
        let entry_at = |code: usize| entries.wrapping_add(code.wrapping_mul(size_of::<TokenEntry>()));
        loop {
            let (code, next) = (field(codes, self.position, width) as usize, self.position.wrapping_add(width.into()));
            if next > codes.len().wrapping_mul(8) || code >= tokens {
                return None;
            }
            let [of_entry, of_token] = &mut self.copied;
            fill(view.fetched, limit, entry_at(code), &mut self.entry, of_entry)?;
            let [low, high, length] = self.entry;
            let (start, end) = (u16::from_le_bytes([low, high]), self.length.wrapping_add(length.into()));
            fill(
                view.fetched,
                limit,
                entry_at(tokens).wrapping_add(start.into()),
                room.get_mut(self.length..end)?,
                of_token,
            )?;
            if code < header.closers.get().into() {
                return room.get(..end);
            }
            (self.position, self.length, self.copied) = (next, end, [0; 2]);
        }
    }
}

/// Fills `bytes` from a position of the blob on, apart from the first `copied`, which it counts up. It fails if
/// they go past `limit`.
#[inline(always)]
fn fill(fetched: &Fetched<'_>, limit: usize, start: usize, bytes: &mut [u8], copied: &mut usize) -> Option<()> {
    let end = start.wrapping_add(bytes.len());
    if end > limit {
        return None;
    } else if let Some(known) = fetched.index.get(start..end) {
        copy(known, bytes);
        return Some(());
    }
    fetched.stream(&mut (start.wrapping_add(*copied)..end), |_, front| {
        copy(front, bytes.get_mut(*copied..).unwrap_or_default());
        *copied = copied.wrapping_add(front.len());
    })
}
