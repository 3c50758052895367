//! The syntax of a line of routes: comments, netmasks that are words of their own, and the forms of `ip route`.

use std::borrow::Cow;
use std::net::Ipv4Addr;

use super::findings::Findings;
use super::text::Line;
use crate::message::Message;
use crate::schema::quoted;

/// The words that `ip route` prints before the prefix of a route that is not an ordinary one.
const ROUTE_TYPES: [&str; 9] =
    ["anycast", "blackhole", "broadcast", "local", "multicast", "prohibit", "throw", "unicast", "unreachable"];

/// Splits a line's first word from the rest, which starts with any white space between them.
pub(super) fn first_word(text: &[u8]) -> (&[u8], &[u8]) {
    text.split_at(text.iter().position(u8::is_ascii_whitespace).unwrap_or(text.len()))
}

/// Whether a field stands for the default route.
pub(super) fn is_default(field: &[u8]) -> bool {
    field.trim_ascii().eq_ignore_ascii_case(b"default")
}

pub(super) fn ipv4(word: &[u8]) -> Option<u32> {
    str::from_utf8(word).ok()?.trim().parse().ok().map(Ipv4Addr::to_bits)
}

/// Whether what follows an address must be its netmask. No next hop is 128.0.0.0, 192.0.0.0, or from 224.0.0.0 up. But
/// 0.0.0.0 is one, except after itself.
fn is_netmask((address, netmask): (u32, u32)) -> bool {
    matches!(netmask, 0x8000_0000 | 0xc000_0000 | 0xe000_0000..) || address | netmask == 0
}

/// Removes a comment from the end of a line, and warns of what may be one but is kept.
fn without_comment<'a>(mut text: &'a [u8], line: u64, findings: &mut Findings) -> &'a [u8] {
    let is_comment = |three: &[u8]| matches!(three, [b' ' | b'\t', b'#' | b';', b' ' | b'\t']);
    if let Some(start) = text.windows(3).position(is_comment) {
        findings.semicolon_line = (text[start + 1] == b';').then_some(line);
        text = &text[..start];
    }
    let may_be_comment = |two: &[u8]| matches!(two, [b' ' | b'\t', b'#' | b';']);
    let is_colour = |rest: &[u8]| rest.len() == 7 && rest[1..].iter().all(u8::is_ascii_hexdigit);
    if let Some(rest) =
        text.windows(2).position(may_be_comment).map(|start| &text[start + 1..]).filter(|rest| !is_colour(rest))
    {
        findings.warn_once("comment in a value", line, || {
            let remedy =
                "put a space and some text after its mark if it is a comment, or use `--format csv` if it is not";
            Message::with_remedy(format!("{} is kept as part of the value", quoted(rest)), remedy)
        });
    }
    text
}

/// A line of routes without its comment.
///
/// If the line `may_have_netmask` as its second word, that is joined to the address, unless it is the last word and the
/// line `needs_value`.
pub(super) fn plain_route<'a>(
    line: &Line<'a>,
    may_have_netmask: bool,
    needs_value: bool,
    findings: &mut Findings,
) -> Cow<'a, [u8]> {
    let mut text = line.text.trim_ascii();
    if matches!(text, [b'#' | b';', ..] | [b'/', b'/', ..]) {
        return Cow::Borrowed(&[]);
    }
    if memchr::memchr2(b'#', b';', text).is_some() {
        text = without_comment(text, line.number, findings);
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
pub(super) fn prefix_first(text: Cow<'_, [u8]>) -> Cow<'_, [u8]> {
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
