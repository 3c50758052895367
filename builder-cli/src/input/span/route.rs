//! The forms of routes: netmasks in a column of their own, and the words that `ip route` prints.

use std::borrow::Cow;
use std::net::Ipv4Addr;

use crate::input::columns::{Columns, Origin};
use crate::input::options::Input;
use crate::input::row::TextRow;
use crate::input::text::first_word;

/// The words that `ip route` prints before the prefix of a route that is not an ordinary one.
const ROUTE_TYPES: [&str; 9] =
    ["anycast", "blackhole", "broadcast", "local", "multicast", "prohibit", "throw", "unicast", "unreachable"];

/// Whether a field stands for the default route.
pub(in crate::input) fn is_default(field: &[u8]) -> bool {
    field.trim_ascii().eq_ignore_ascii_case(b"default")
}

fn ipv4(word: &[u8]) -> Option<u32> {
    str::from_utf8(word).ok()?.trim().parse().ok().map(Ipv4Addr::to_bits)
}

/// Whether the word after an address must be its netmask. A next hop is never 128.0.0.0, 192.0.0.0, or 224.0.0.0 and
/// above. It can be 0.0.0.0, so that counts as a netmask only after the address 0.0.0.0.
fn is_netmask((address, netmask): (u32, u32)) -> bool {
    matches!(netmask, 0x8000_0000 | 0xc000_0000 | 0xe000_0000..) || address | netmask == 0
}

/// The index of a CSV column that clearly holds the netmasks of the routes, judging by the first rows.
pub(in crate::input) fn netmask_place(input: &Input, columns: &Columns, rows: &[TextRow]) -> Option<usize> {
    if !input.has_spans() || columns.length.is_some() || columns.keys != 1 {
        return None;
    }
    let is_free = |place: &usize| match columns.places.iter().position(|chosen| chosen == place) {
        Some(column) => {
            column > 0
                && columns.origins[column] == Origin::Implied
                && (columns.places.len() > 2 || input.may_lack_values())
        }
        None => true,
    };
    let key = columns.places[0];
    let rows: Vec<_> = rows.iter().filter(|row| row.len() > key && !is_default(row.field(key))).collect();
    (0..rows.first()?.len()).filter(is_free).find(|&place| {
        let pairs = rows.iter().map(|row| ipv4(row.field(key)).zip(ipv4(row.fields().nth(place)?)));
        let pairs: Vec<_> = pairs.collect::<Option<_>>().unwrap_or_default();
        pairs.iter().all(|&(address, mask)| mask.leading_ones() == mask.count_ones() && address & !mask == 0)
            && pairs.iter().any(|&(_, mask)| mask != 0 && mask != u32::MAX)
    })
}

/// Joins a line's second word to the address before it if it is a netmask, unless it is the last word and the line
/// `needs_value`.
pub(in crate::input) fn join_netmask(text: &[u8], needs_value: bool) -> Cow<'_, [u8]> {
    let (first, rest) = first_word(text);
    let (second, rest) = first_word(rest.trim_ascii_start());
    if ipv4(second).and_then(|netmask| Some((ipv4(first)?, netmask))).is_some_and(is_netmask)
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
