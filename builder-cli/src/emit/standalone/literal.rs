//! Users' text as C's string literals and character constants. Both are plain ASCII, and safe inside a comment.

use std::fmt::Write;

/// The line width at which a long string wraps.
const LINE_WIDTH: usize = 110;
/// The longest string literal that C99 requires a compiler to accept. gcc and clang have no limit, but can warn.
pub(super) const PORTABLE_LITERAL_BYTES: usize = 4095;
/// The longest that Microsoft's compiler accepts. Longer text is written one character at a time.
pub(super) const MAX_LITERAL_BYTES: usize = 65_000;

/// Appends a byte, for a place between two of `quote`, where `before` is the byte before it.
fn push_escaped(text: &mut String, byte: u8, before: u8, quote: u8) {
    // These pairs would begin a trigraph, or begin or end a comment.
    let is_pair = matches!([before, byte], [b'?', b'?'] | [b'/', b'*'] | [b'*', b'/']);
    // Writing to a string cannot fail.
    let _ = match byte {
        b'\n' => write!(text, "\\n"),
        b'\t' => write!(text, "\\t"),
        _ if byte == b'\\' || byte == quote => write!(text, "\\{}", char::from(byte)),
        b' '..=b'~' if !is_pair => write!(text, "{}", char::from(byte)),
        // With all three digits, an escape cannot take in the character after it.
        _ => write!(text, "\\{byte:03o}"),
    };
}

/// A word of a command: as it is if it has only ordinary characters, and otherwise as a string literal.
pub(super) fn word(bytes: &[u8]) -> String {
    let is_ordinary =
        !bytes.is_empty() && bytes.iter().all(|byte| byte.is_ascii_alphanumeric() || b"-_.,=+:".contains(byte));
    let (mut text, mut before) = (String::new(), 0);
    for &byte in bytes {
        push_escaped(&mut text, byte, std::mem::replace(&mut before, byte), b'"');
    }
    if is_ordinary { text } else { format!("\"{text}\"") }
}

/// Appends the initialiser of an array that holds these strings, each on its own line, with a NUL after the last. If
/// `is_terminated` is set, a NUL follows the others too.
pub(super) fn push_literals(text: &mut String, strings: &[Vec<u8>], is_terminated: bool) {
    for (place, string) in strings.iter().enumerate() {
        let (mut line_start, mut before) = (text.len(), 0);
        *text += "\n    \"";
        for &byte in string {
            if text.len() - line_start > LINE_WIDTH {
                line_start = text.len();
                *text += "\"\n    \"";
            }
            push_escaped(text, byte, std::mem::replace(&mut before, byte), b'"');
        }
        *text += if is_terminated && place + 1 < strings.len() { "\\0\"" } else { "\"" };
    }
    if strings.is_empty() {
        *text += " \"\"";
    }
}

/// The same as [`push_literals`], as a list of character constants.
pub(super) fn push_characters(text: &mut String, strings: &[Vec<u8>], is_terminated: bool) {
    *text += " {";
    for (place, string) in strings.iter().enumerate() {
        let mut line_start = None;
        for &byte in string.iter().chain((is_terminated || place + 1 == strings.len()).then_some(&0)) {
            if line_start.is_none_or(|start| text.len() - start > LINE_WIDTH) {
                line_start = Some(text.len());
                *text += "\n    ";
            }
            // A constant above 127 is negative where `char` is signed, and C++ refuses that in a list of `uint8_t`.
            if (b' '..=b'~').contains(&byte) {
                text.push('\'');
                push_escaped(text, byte, 0, b'\'');
                *text += "',";
            } else {
                let _ = write!(text, "{byte},");
            }
        }
    }
    *text += "\n}";
}
