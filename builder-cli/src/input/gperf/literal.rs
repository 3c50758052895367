//! Reads a keyword's fields as a C compiler would, and rewrites them as the text that their column's type expects.

use std::borrow::Cow;

use super::c_syntax::unquote;
use crate::schema::{ColumnType, quoted};

/// The bytes of a string literal, or of several adjacent ones. Anything else is returned unchanged.
pub(super) fn string(field: &[u8]) -> Result<Cow<'_, [u8]>, String> {
    let (mut bytes, mut rest) = (Vec::new(), field);
    while let [b'"', inside @ ..] = rest {
        rest = unquote(inside, b'"', &mut bytes)?.trim_ascii_start();
    }
    Ok(if rest.is_empty() { bytes.into() } else { field.into() })
}

/// A character constant, or a number without its suffix and converted from octal, if the field is one.
///
/// `leading_zero_is_octal` is false if the user has chosen the radix.
pub(super) fn scalar(field: &[u8], of: ColumnType, leading_zero_is_octal: bool) -> Result<Option<Vec<u8>>, String> {
    if let [b'\'', inside @ ..] = field {
        let mut bytes = Vec::new();
        return Ok(match (unquote(inside, b'\'', &mut bytes), &bytes[..]) {
            (Ok([]), _) if of == ColumnType::Char => Some(bytes),
            // The value of any other constant depends on the compiler.
            (Ok([]), [code @ ..0x80]) if of.is_integer() => Some(format!("{code:#x}").into()),
            _ => None,
        });
    }
    let Some(text) = str::from_utf8(field).ok().filter(|_| of.is_float() || of.is_integer()) else { return Ok(None) };
    let (sign, number) = text.split_at(usize::from(text.starts_with(['-', '+'])));
    let number = number.trim_start();
    if !number.starts_with(|first: char| first.is_ascii_digit() || first == '.') {
        return Ok(None);
    }
    let has_fraction = of.is_float() && number.contains(['.', 'e', 'E']) && !number.contains(['x', 'X']);
    let number = number.trim_end_matches(if has_fraction { ['f', 'F', 'l', 'L'] } else { ['u', 'U', 'l', 'L'] });
    let is_octal = number.len() > 1 && number.starts_with('0') && number.bytes().all(|digit| digit.is_ascii_digit());
    if !(is_octal && leading_zero_is_octal) {
        return Ok(Some(format!("{sign}{number}").into()));
    }
    match u128::from_str_radix(number, 8) {
        Ok(value) => Ok(Some(format!("{sign}{value}").into())),
        Err(_) => Err(format!("{} starts with 0, but is not an octal number: remove the leading zeros", quoted(field))),
    }
}
