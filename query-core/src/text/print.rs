//! Prints a text. A token may end in the middle of a character, so the pieces are joined in a small buffer first.

use core::fmt::{self, Alignment, Write};

use super::Text;

/// The size of that buffer. 85% of the USB product names fit in it, and so take one write.
const CHUNK_BYTES: usize = 32;

impl Text<'_> {
    /// Passes the text to `write` in runs of whole characters. Bytes that are not UTF-8 become U+FFFD.
    fn write_chunks(&self, write: &mut dyn FnMut(&str) -> fmt::Result) -> fmt::Result {
        let (mut bytes, mut buffer, mut filled) = (self.bytes().peekable(), [0; CHUNK_BYTES], 0_usize);
        while let Some(byte) = bytes.next() {
            *buffer.get_mut(filled).ok_or(fmt::Error)? = byte;
            filled = filled.wrapping_add(1);
            let is_due = match bytes.peek() {
                Some(&next) if is_continuation(next) => filled == CHUNK_BYTES,
                Some(_) => filled > const { CHUNK_BYTES - char::MAX.len_utf8() },
                None => true,
            };
            if is_due {
                for chunk in buffer.get(..core::mem::take(&mut filled)).unwrap_or_default().utf8_chunks() {
                    write(chunk.valid())?;
                    if !chunk.invalid().is_empty() {
                        write("\u{fffd}")?;
                    }
                }
            }
        }
        Ok(())
    }
}

/// Whether a byte of UTF-8 is not the first of its character.
fn is_continuation(byte: u8) -> bool {
    byte & 0xc0 == 0x80
}

/// Width, fill, alignment and precision work as they do for a `str`.
impl fmt::Display for Text<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (mut shown, mut padding) = (*self, 0);
        if f.width().is_some() || f.precision().is_some() {
            let (limit, mut characters) = (f.precision(), 0_usize);
            let mut is_shown = |&byte: &u8| {
                let fits = is_continuation(byte) || Some(characters) != limit;
                characters = characters.wrapping_add((fits && !is_continuation(byte)).into());
                fits
            };
            shown.length = self.bytes().take_while(&mut is_shown).count();
            padding = f.width().unwrap_or(0).saturating_sub(characters);
        }
        let before = match f.align() {
            Some(Alignment::Right) => padding,
            Some(Alignment::Center) => padding / 2,
            Some(Alignment::Left) | None => 0,
        };
        (0..before).try_for_each(|_| f.write_char(f.fill()))?;
        shown.write_chunks(&mut |chunk| f.write_str(chunk))?;
        (before..padding).try_for_each(|_| f.write_char(f.fill()))
    }
}

impl fmt::Debug for Text<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_char('"')?;
        self.write_chunks(&mut |chunk| {
            chunk.chars().try_for_each(|c| if c == '\'' { f.write_char(c) } else { write!(f, "{}", c.escape_debug()) })
        })?;
        f.write_char('"')
    }
}

impl fmt::Debug for Text<'_, [u8]> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.bytes()).finish()
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for Text<'_> {
    fn format(&self, f: defmt::Formatter<'_>) {
        _ = self.write_chunks(&mut |chunk| {
            defmt::write!(f, "{=str}", chunk);
            Ok(())
        });
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for Text<'_, [u8]> {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "[");
        for (at, byte) in self.bytes().enumerate() {
            defmt::write!(f, "{=str}{=u8}", if at == 0 { "" } else { ", " }, byte);
        }
        defmt::write!(f, "]");
    }
}
