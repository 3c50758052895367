//! The syntax of a line of routes: comments, and netmasks that stand apart from their addresses.

use std::borrow::Cow;
use std::net::Ipv4Addr;

/// Splits a line's first word from the rest, which starts with any white space between them.
fn first_word(text: &[u8]) -> (&[u8], &[u8]) {
    text.split_at(text.iter().position(u8::is_ascii_whitespace).unwrap_or(text.len()))
}

/// A line of routes without its comment, and with a slash before a netmask that was a word of its own.
///
/// A last word that could be a netmask stays as it is if the line `needs_value`.
pub(super) fn plain_route(line: &[u8], needs_value: bool) -> Cow<'_, [u8]> {
    let line = line.trim_ascii();
    if matches!(line, [b'#' | b';', ..] | [b'/', b'/', ..]) {
        return Cow::Borrowed(&[]);
    }
    let is_comment = |three: &[u8]| matches!(three, [b' ' | b'\t', b'#' | b';', b' ' | b'\t']);
    let line = &line[..line.windows(3).position(is_comment).unwrap_or(line.len())];

    let (address, rest) = first_word(line);
    let (second, rest) = first_word(rest.trim_ascii_start());
    let ipv4 = |word| str::from_utf8(word).ok()?.parse().ok().map(Ipv4Addr::to_bits);
    // No next hop is 128.0.0.0, 192.0.0.0, or from 224.0.0.0 up. But 0.0.0.0 is one, except after itself.
    let is_netmask = |(address, netmask): (u32, u32)| {
        matches!(netmask, 0x8000_0000 | 0xc000_0000 | 0xe000_0000..) || address | netmask == 0
    };
    if ipv4(address).zip(ipv4(second)).is_some_and(is_netmask) && !(needs_value && rest.trim_ascii().is_empty()) {
        return [address, b"/", second, rest].concat().into();
    }
    line.into()
}
