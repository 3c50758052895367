//! Strings that may be compressed, and so are read piece by piece.

use core::ffi::{c_char, c_int, c_void};
use core::mem::MaybeUninit;

use morphishash::{Pieces, Text};

use crate::boundary::{Out, give, give_bytes, room, slice};
use crate::handle::{Contents, Handle, Opened, contents, contents_mut};
use crate::status::{Failure, status};

/// What an `mph_text` holds: the rest of a string.
#[derive(Clone)]
pub(crate) struct Remainder {
    pieces: Pieces<'static>,
}

impl Contents for Remainder {
    const WORDS: usize = 20;
    const SEAL: u32 = 0x7e47_91ce;
}

impl Remainder {
    /// An `mph_text` for a whole string.
    #[inline(never)]
    pub(crate) fn of(text: Text<'static, [u8]>) -> Handle<Self> {
        Handle::new(Self { pieces: text.pieces() })
    }

    #[inline(never)]
    fn next_piece(&mut self) -> Option<&'static [u8]> {
        self.pieces.next()
    }

    /// Copies the string to the start of `buffer`, and returns the copy.
    #[inline(never)]
    pub(crate) fn unpack<'b>(&self, buffer: &'b mut [MaybeUninit<u8>]) -> Result<&'b [u8], Failure> {
        let copy = buffer.get_mut(..self.pieces.bytes_left()).ok_or(Failure::Range)?;
        let (mut rest, mut places) = (self.clone(), copy.iter_mut());
        while let Some(piece) = rest.next_piece() {
            piece.iter().zip(&mut places).for_each(|(&byte, place)| _ = place.write(byte));
        }
        if places.len() != 0 {
            return Err(Failure::Damaged);
        }
        // SAFETY: no place is left, so every byte of `copy` has been written.
        Ok(unsafe { core::slice::from_raw_parts(copy.as_ptr().cast(), copy.len()) })
    }
}

#[unsafe(no_mangle)]
pub(crate) extern "C" fn mph_text_size(text: Opened<'_, Remainder>, size: Out<'_, usize>) -> c_int {
    give(size, || Ok(contents(text)?.pieces.bytes_left()))
}

#[unsafe(no_mangle)]
pub(crate) extern "C" fn mph_text_next(
    text: Option<&mut Handle<Remainder>>,
    piece: Out<'_, *const c_char>,
    size: Out<'_, usize>,
) -> c_int {
    give_bytes(piece, size, || contents_mut(text)?.next_piece().ok_or(Failure::NotFound))
}

#[unsafe(no_mangle)]
pub(crate) unsafe extern "C" fn mph_text_copy(
    text: Opened<'_, Remainder>,
    buffer: *mut c_char,
    capacity: usize,
) -> c_int {
    status(|| {
        // SAFETY: the caller guarantees that `buffer` is null or has `capacity` writable bytes that nothing else uses.
        let (text, buffer) = (contents(text)?, unsafe { room(buffer.cast(), capacity) }?);
        let Some((copy, [end, ..])) = buffer.split_at_mut_checked(text.pieces.bytes_left()) else {
            return Err(Failure::Range);
        };
        text.unpack(copy)?;
        end.write(0);
        Ok(())
    })
}

#[unsafe(no_mangle)]
pub(crate) unsafe extern "C" fn mph_text_equals(
    text: Opened<'_, Remainder>,
    other: *const c_void,
    size: usize,
) -> c_int {
    status(|| {
        // SAFETY: the caller guarantees that `other` is null or has `size` readable bytes.
        let (mut rest, mut other) = (contents(text)?.clone(), unsafe { slice::<u8>(other.cast(), size) }?);
        while let Some(piece) = rest.next_piece() {
            other = other.strip_prefix(piece).ok_or(Failure::NotFound)?;
        }
        if other.is_empty() { Ok(()) } else { Err(Failure::NotFound) }
    })
}
