//! The syntax of a line of routes: comments, netmasks that are words of their own, and the forms of `ip route`.

use std::borrow::Cow;
use std::net::Ipv4Addr;

use crate::input::findings::Findings;
use crate::input::text::{Line, first_word};
use crate::message::Message;
use crate::schema::quoted;

/// The words that `ip route` prints before the prefix of a route that is not an ordinary one.
const ROUTE_TYPES: [&str; 9] =
    ["anycast", "blackhole", "broadcast", "local", "multicast", "prohibit", "throw", "unicast", "unreachable"];

/// Whether a field stands for the default route.
pub(in crate::input) fn is_default(field: &[u8]) -> bool {
    field.trim_ascii().eq_ignore_ascii_case(b"default")
}

pub(super) fn ipv4(word: &[u8]) -> Option<u32> {
    str::from_utf8(word).ok()?.trim().parse().ok().map(Ipv4Addr::to_bits)
}

/// Whether the word after an address must be its netmask. A next hop is never 128.0.0.0, 192.0.0.0, or 224.0.0.0 and
/// above. It can be 0.0.0.0, so that counts as a netmask only after the address 0.0.0.0.
fn is_netmask((address, netmask): (u32, u32)) -> bool {
    matches!(netmask, 0x8000_0000 | 0xc000_0000 | 0xe000_0000..) || address | netmask == 0
}

/// Whether a trimmed line is only a comment.
pub(in crate::input) fn is_comment_line(line: &[u8]) -> bool {
    matches!(line, [b'#' | b';', ..] | [b'/', b'/', ..])
}

/// Where the comment at the end of a line starts: just before one of `marks` that has white space on both sides.
pub(in crate::input) fn comment_start(line: &[u8], marks: &[u8]) -> Option<usize> {
    line.windows(3).position(|three| matches!(three, [b' ' | b'\t', mark, b' ' | b'\t'] if marks.contains(mark)))
}

/// Warns if a word starts with one of `marks`, as a comment would, but is kept. Colours such as `#00ff00` are exempt.
pub(in crate::input) fn warn_of_kept_comment(text: &[u8], marks: &[u8], line: u64, findings: &mut Findings) {
    let start = text.windows(2).position(|two| matches!(two, [b' ' | b'\t', mark] if marks.contains(mark)));
    let is_colour = |rest: &[u8]| rest.len() == "#rrggbb".len() && rest[1..].iter().all(u8::is_ascii_hexdigit);
    if let Some(rest) = start.map(|start| &text[start + 1..]).filter(|rest| !is_colour(rest)) {
        findings.warn_once("comment in a value", line, || {
            let remedy =
                "put a space and some text after its mark if it is a comment, or use `--format csv` if it is not";
            Message::with_remedy(format!("{} is kept as part of the value", quoted(rest)), remedy)
        });
    }
}

/// A line of routes without its comment.
///
/// If the line `may_have_netmask` as its second word, that is joined to the address, unless it is the last word and the
/// line `needs_value`.
pub(in crate::input) fn plain_route<'a>(
    line: &Line<'a>,
    may_have_netmask: bool,
    needs_value: bool,
    findings: &mut Findings,
) -> Cow<'a, [u8]> {
    let mut text = line.text.trim_ascii();
    if is_comment_line(text) {
        return Cow::Borrowed(&[]);
    }
    if memchr::memchr2(b'#', b';', text).is_some() {
        if let Some(start) = comment_start(text, b"#;") {
            findings.semicolon_line = (text[start + 1] == b';').then_some(line.number);
            text = &text[..start];
        }
        warn_of_kept_comment(text, b"#;", line.number, findings);
    }
    let (first, rest) = first_word(text);
    let (second, rest) = first_word(rest.trim_ascii_start());
    if may_have_netmask
        && ipv4(second).and_then(|netmask| Some((ipv4(first)?, netmask))).is_some_and(is_netmask)
        && !(needs_value && rest.trim_ascii().is_empty())
    {
        return [first, b"/", second, rest].concat().into();
    }
    text.into()
}

/// Moves the type of a route, as in `blackhole 10.0.0.0/8`, from before its prefix to the start of its value.
pub(in crate::input) fn prefix_first(text: Cow<'_, [u8]>) -> Cow<'_, [u8]> {
    if text.first().is_some_and(u8::is_ascii_digit) {
        return text;
    }
    let (first, rest) = first_word(&text);
    if !ROUTE_TYPES.iter().any(|word| word.as_bytes() == first) {
        return text;
    }
    let (prefix, rest) = first_word(rest.trim_ascii_start());
    [prefix, b" ", first, rest].concat().into()
}
