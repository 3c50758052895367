//! Keeps a spreadsheet from running a field of a CSV or TSV file as a formula.
//!
//! Quoting does not prevent that, but an apostrophe before the field does. The heading of such a column gets an
//! apostrophe too, which tells `morphis build` to remove them again.

/// What goes before a guarded field or heading.
pub(crate) const GUARD: u8 = b'\'';

/// Whether a spreadsheet would compute something from this text. A signed number is just that number.
pub(crate) fn is_formula(text: &[u8]) -> bool {
    match text.trim_ascii_start() {
        [b'+' | b'-', digits @ ..] => !digits.iter().all(|&byte| byte.is_ascii_digit() || byte == b'.'),
        rest => matches!(rest, [b'=' | b'@', ..]),
    }
}

/// The name in a heading that marks a guarded column. Only an identifier counts, so a heading in single quotes does
/// not.
pub(crate) fn guarded_name(heading: &str) -> Option<&str> {
    let is_name = |name: &&str| name.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'_'));
    heading.strip_prefix(char::from(GUARD)).filter(|name| !name.is_empty()).filter(is_name)
}
