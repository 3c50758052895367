//! Reads numbers as people write them, and refuses those that could mean two things.

use std::borrow::Cow;
use std::net::IpAddr;

use super::types::ColumnType;
use crate::message::Message;

/// Which of `.` and `,` starts a number's fraction. The other one then groups its thousands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DecimalMark {
    /// `1,000.5`.
    Point,
    /// `1.000,5`.
    Comma,
}

/// How numbers are written.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Notation {
    /// Whether integers with no prefix are hexadecimal.
    pub(crate) hexadecimal: bool,
    pub(crate) mark: Option<DecimalMark>,
    /// Whether the file shows signs of a locale in which `1.000` is a thousand.
    pub(crate) points_may_group: bool,
    /// Whether it is a JSON number, which is decimal and may have an exponent.
    pub(crate) is_json: bool,
}

impl Notation {
    /// Integers in this radix, 10 or 16, and no decimal mark chosen.
    pub(crate) fn of_radix(radix: u32) -> Self {
        Self { hexadecimal: radix == 16, ..Self::default() }
    }
}

/// Characters that separate thousands in some locale, and are never a decimal mark.
const GROUPERS: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];

/// What may separate the two ends of a range. `..=` is listed before `..`, so that the longer one matches first.
pub(crate) const RANGE_MARKS: [&str; 4] = ["..=", "..", "-", "–"];

/// The length of two IPv6 addresses and some space between them. Longer text is not searched for a range.
const LONGEST_RANGE: usize = 100;

const AMBIGUOUS: &str = "is ambiguous, because its separator may group thousands or start a fraction: \
    use `--decimal-mark point` for 1,000.5 or `--decimal-mark comma` for 1.000,5";

/// Whether the text is two integers or two addresses with a range's mark between them, as in `2-9` or `0041..005A`.
pub(crate) fn is_range(text: &str) -> bool {
    let is_end = |end: &str| {
        let end = end.trim();
        let digits = split_radix(split_sign(end).1, Notation::default()).1;
        end.parse::<IpAddr>().is_ok() || !digits.is_empty() && digits.bytes().all(|digit| digit.is_ascii_hexdigit())
    };
    let splits_at =
        |mark: &str| text.match_indices(mark).any(|(at, _)| is_end(&text[..at]) && is_end(&text[at + mark.len()..]));
    text.len() <= LONGEST_RANGE && text.parse::<f64>().is_err() && RANGE_MARKS.into_iter().any(splits_at)
}

/// The digits of a JSON number with an exponent, if it is a whole number that a double holds exactly.
fn without_exponent(number: &str) -> Option<String> {
    let (mantissa, exponent) = number.split_once(['e', 'E'])?;
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits: u64 = [whole, fraction].concat().parse().ok()?;
    let exponent = exponent.parse::<i32>().ok()?.checked_sub(fraction.len().try_into().ok()?)?;
    let scale = 10_u64.checked_pow(exponent.unsigned_abs())?;
    let value = if exponent < 0 {
        digits.is_multiple_of(scale).then_some(digits / scale)?
    } else {
        digits.checked_mul(scale)?
    };
    (value <= 1 << f64::MANTISSA_DIGITS).then(|| value.to_string())
}

fn not_a_number(of: ColumnType) -> Message {
    format!("is not a number of type {of}: correct it, or choose another type").into()
}

/// Whether the number is negative, and the rest of it.
fn split_sign(text: &str) -> (bool, &str) {
    match text.strip_prefix(['-', '−']) {
        Some(rest) => (true, rest),
        None => (false, text.strip_prefix('+').unwrap_or(text)),
    }
}

/// Removes the thousands separators from an unsigned decimal number, and makes its decimal mark a point. Other text is
/// unchanged.
fn plain(text: &str, mark: Option<DecimalMark>) -> Result<Cow<'_, str>, Message> {
    if text.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
        return Ok(text.into());
    }
    let (point, grouper) = match mark {
        None if text.contains(',') && text.starts_with(|first: char| first.is_ascii_digit()) => {
            return Err(Message::advice(AMBIGUOUS));
        }
        Some(DecimalMark::Comma) => (',', '.'),
        _ => ('.', ','),
    };
    let (whole, fraction) = text.split_once(point).map_or((text, None), |(whole, fraction)| (whole, Some(fraction)));
    let groups: Vec<&str> = whole.split(|letter| letter == grouper || GROUPERS.contains(&letter)).collect();
    if let [first, rest @ ..] = &groups[..]
        && !rest.is_empty()
        && !((1..=3).contains(&first.len()) && !first.starts_with('0') && rest.iter().all(|group| group.len() == 3))
    {
        return Err(Message::advice(
            "is not a number, nor digits in groups of three: correct it, or check `--decimal-mark`",
        ));
    }
    Ok((groups.concat() + &fraction.map_or(String::new(), |fraction| format!(".{fraction}"))).into())
}

fn is_grouped_by_points(digits: &str) -> bool {
    let is_group = |group: &str| group.len() == 3 && group.bytes().all(|digit| digit.is_ascii_digit());
    digits
        .split_once('.')
        .is_some_and(|(first, rest)| (1..=3).contains(&first.len()) && first != "0" && rest.split('.').all(is_group))
}

/// The radix that the number's prefix or the notation gives, and its digits.
fn split_radix(text: &str, notation: Notation) -> (u32, &str) {
    match text.as_bytes() {
        [b'0', b'x' | b'X', ..] | [b'U', b'+', ..] => (16, &text[2..]),
        _ if notation.hexadecimal => (16, text),
        [b'0', b'o', ..] => (8, &text[2..]),
        [b'0', b'b', ..] => (2, &text[2..]),
        _ => (10, text),
    }
}

/// Decimal digits, without a fraction of zeros such as spreadsheets add.
fn without_fraction(digits: &str, mark: Option<DecimalMark>) -> Result<Cow<'_, str>, Message> {
    if digits.contains("E+") || digits.contains("e+") {
        return Err("has an exponent, so a spreadsheet may have rounded it: write all its digits".into());
    }
    let digits = plain(digits, mark)?;
    match digits.split_once('.') {
        None => Ok(digits),
        Some(_) if mark.is_none() && is_grouped_by_points(&digits) => Err(Message::advice(AMBIGUOUS)),
        Some((whole, fraction)) if fraction.bytes().all(|digit| digit == b'0') => Ok(whole.to_owned().into()),
        Some(_) => Err("is not an integer: write all its digits and no fraction, or choose f32, f64 or str".into()),
    }
}

/// The fast path of [`integer`], for a field that has only decimal digits. It returns `None` for anything else.
#[inline]
pub(super) fn plain_integer(field: &[u8], of: ColumnType, notation: Notation) -> Option<u128> {
    /// Any number of this many digits fits in 64 bits.
    const QUICK_DIGITS: usize = 19;
    let (&last, front) = field.split_last()?;
    if !of.is_integer() || notation.hexadecimal || front.len() > QUICK_DIGITS || !last.is_ascii_digit() {
        return None;
    }
    let append = |sum: u64, digit: &u8| digit.is_ascii_digit().then(|| sum * 10 + u64::from(digit - b'0'));
    let datum = u128::from(front.iter().try_fold(0, append)?) * 10 + u128::from(last - b'0') + of.bias();
    (datum <= of.most()).then_some(datum)
}

/// Parses an integer, and returns its offset from the minimum of its type. The error completes a sentence that starts
/// with the text.
pub(super) fn integer(text: &str, of: ColumnType, notation: Notation) -> Result<u128, Message> {
    let (negative, unsigned) = split_sign(text);
    let (radix, digits) = split_radix(unsigned, notation);
    let digits = match radix {
        10 if notation.is_json
            && digits.starts_with(|first: char| first.is_ascii_digit())
            && digits.contains(['e', 'E']) =>
        {
            let inexact = "has an exponent, and is not a whole number or may have been rounded: write all its digits";
            without_exponent(digits).ok_or(inexact)?.into()
        }
        10 => without_fraction(digits, notation.mark)?,
        _ => digits.into(),
    };
    let is_number = |radix| {
        digits.starts_with(|first: char| first.is_digit(radix))
            && digits.chars().all(|digit| digit == '_' || digit.is_digit(radix))
    };
    if !is_number(radix) {
        return Err(if radix == 10 && is_number(16) {
            let remedy = "use `--radix 16` if it is hexadecimal, or `--value-radix 16` for values alone";
            Message::with_remedy("is not a decimal number", remedy)
        } else {
            not_a_number(of)
        });
    }
    let mut values = digits.chars().filter_map(|digit| digit.to_digit(radix));
    let magnitude = values.try_fold(0_u128, |sum, digit| sum.checked_mul(radix.into())?.checked_add(digit.into()));
    let (bias, most) = (of.bias(), of.most());
    let datum = magnitude.and_then(|size| if negative { bias.checked_sub(size) } else { bias.checked_add(size) });
    datum.filter(|&datum| datum <= most).ok_or_else(|| {
        let least = (bias as i128).wrapping_neg();
        format!("is out of range for {of} ({least} to {}): correct it, or choose a wider type", most - bias).into()
    })
}

/// The bits of an `f32` or an `f64`. The error completes a sentence that starts with the text.
pub(super) fn float(text: &str, of: ColumnType, notation: Notation) -> Result<u128, Message> {
    let (negative, unsigned) = split_sign(text);
    if notation.points_may_group && notation.mark.is_none() && is_grouped_by_points(unsigned) {
        return Err(Message::advice(AMBIGUOUS));
    }
    let digits = plain(unsigned, notation.mark)?;
    let parsed = if of == ColumnType::F32 {
        digits.parse().map(|value: f32| (u128::from(value.to_bits()) | u128::from(negative) << 31, value.into()))
    } else {
        digits.parse().map(|value: f64| (u128::from(value.to_bits()) | u128::from(negative) << 63, value))
    };
    match parsed {
        Ok((_, value)) if f64::is_infinite(value) && !digits.starts_with(['i', 'I']) => {
            Err(format!("is out of range for {of}: correct it, or choose a wider type").into())
        }
        Ok((bits, _)) if !digits.starts_with(['+', '-']) => Ok(bits),
        _ => Err(not_a_number(of)),
    }
}
