//! Ranges whose start and end are in two columns.

use morphishash::raw::ranges::Point;
use morphishash_construct::ranges::{Span, before};

use super::key::{RangeType, refusal};
use crate::input::options::RangeEnd;
use crate::message::Message;
use crate::schema::{ColumnType, Datum, Notation};

/// The longest prefix of an IPv6 address.
const IPV6_BITS: u128 = 128;

fn number(text: &str, notation: Notation) -> Result<u128, Message> {
    match ColumnType::U128.parse(text.as_bytes(), notation, &mut Vec::new())? {
        Datum::Number(number) => Ok(number),
        Datum::Bytes(_) => unreachable!("an integer is a number"),
    }
}

/// Whether a count is read as a prefix length. The address registries give one for IPv6, in their column of counts.
pub(in crate::input) fn is_prefix_length(of: RangeType, first: Point, count: &str) -> bool {
    let is_ipv6 = of.address(first).is_some_and(|address| address.is_ipv6());
    is_ipv6 && count.trim().parse().is_ok_and(|count: u128| count <= IPV6_BITS)
}

/// Reads a range from its two columns. An error comes with the column that it is about.
pub(in crate::input) fn read(
    of: RangeType,
    meaning: Option<RangeEnd>,
    [start, end]: [&str; 2],
    notation: Notation,
) -> Result<Span, (usize, Message)> {
    // Geolocation databases write both addresses as integers.
    let is_integer = |text: &str| !text.trim().is_empty() && text.trim().bytes().all(|byte| byte.is_ascii_digit());
    let has_integers = of.is_address() && is_integer(start) && is_integer(end);
    let written = match of.column() {
        ColumnType::Ipv4 if has_integers => RangeType::of(&[ColumnType::U32]).unwrap_or(of),
        ColumnType::Ipv6 if has_integers => RangeType::of(&[ColumnType::U128]).unwrap_or(of),
        ColumnType::Ip if has_integers => {
            let remedy = "use `--key-type ipv4` or `--key-type ipv6`";
            return Err((0, refusal(start, "is an integer, which does not show its address family", remedy)));
        }
        _ => of,
    };
    let first = written.point(start, notation).map_err(|fault| (0, fault))?;
    let last = last_key(written, meaning, first, [start, end], notation).map_err(|fault| (1, fault))?;
    Ok(Span { first, last })
}

fn last_key(
    of: RangeType,
    meaning: Option<RangeEnd>,
    first: Point,
    [start, end]: [&str; 2],
    notation: Notation,
) -> Result<Point, Message> {
    match meaning {
        None if of.is_address() && end.trim().parse::<u128>().is_ok() => {
            let remedy = "use `--range-end count` if it is the number of addresses, or give its column to \
                          `--prefix-length` if it is a prefix length";
            Err(refusal(end, "is not an address", remedy))
        }
        None => {
            let last = of.ends([start, end], notation)?.last;
            let free_bits = last.number() ^ u128::from(u32::MAX);
            if of.address(last).is_some_and(|last| last.is_ipv4())
                && free_bits != 0
                && of.block_end(first, free_bits).is_some()
            {
                let remedy =
                    "give its column to `--prefix-length`, or use `--range-end last` if it is the last address";
                return Err(refusal(end, "looks like a netmask", remedy));
            }
            Ok(last)
        }
        Some(RangeEnd::Last) => Ok(of.ends([start, end], notation)?.last),
        Some(RangeEnd::Exclusive) => {
            let last = match of.ends([start, end], notation) {
                Ok(span) => before(span.last).filter(|_| span.last != first),
                // An exclusive end may be one more than the type's highest key.
                Err(fault) => {
                    let after = number(end, notation).ok().filter(|_| of.column().is_integer());
                    let last = after.and_then(|after| after.checked_add(of.column().bias())?.checked_sub(1));
                    Some(last.and_then(|last| of.beside(first, last)).ok_or(fault)?)
                }
            };
            last.ok_or_else(|| refusal(end, "leaves the range empty", "remove the row"))
        }
        Some(RangeEnd::Count) if is_prefix_length(of, first, end) => {
            Ok(of.span(&format!("{}/{}", start.trim(), end.trim()), notation)?.last)
        }
        Some(RangeEnd::Count) => {
            let more = number(end, notation)?.checked_sub(1);
            let more = more.ok_or_else(|| refusal(end, "leaves the range empty", "remove the row"))?;
            let last = first.number().checked_add(more).and_then(|last| of.beside(first, last));
            last.ok_or_else(|| {
                refusal(end, "takes the range past the highest key", "correct it, or use a wider `--key-type`")
            })
        }
        Some(RangeEnd::Wildcard) => {
            let mask = of.point(end, notation)?;
            let last = of.block_end(first, mask.number()).filter(|_| of.bits(mask) == of.bits(first));
            let remedy = "write zeros and then ones, as in 0.0.15.255, and clear those bits in the start";
            last.ok_or_else(|| refusal(end, "is not a wildcard mask of this start", remedy))
        }
    }
}
