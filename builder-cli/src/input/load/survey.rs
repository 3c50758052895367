//! Detects ranges and routes that are read as single keys because their end, size, prefix length or mask is in another
//! field.

use morphishash::raw::ranges::Point;
use morphishash_construct::ranges::Span;

use crate::error::Error;
use crate::input::columns::{are_alike, letters};
use crate::input::options::KeyKind;
use crate::input::reader::Reader;
use crate::input::source::SURVEYED_FIELDS;
use crate::input::span::RangeType;
use crate::message::{Message, message};
use crate::schema::{ColumnType, Notation};

/// The number of rows that are examined.
const SURVEYED_ROWS: usize = 1000;

/// What a field may mean for the key in its row. The roles that are least likely to fit by chance come first.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Netmask,
    Wildcard,
    End,
    Length,
    Count,
}

const ROLES: [Role; 5] = [Role::Netmask, Role::Wildcard, Role::End, Role::Length, Role::Count];

/// Whether a heading is the usual name for a number of keys.
pub(super) fn is_size(heading: &str) -> bool {
    ["count", "len", "length", "size"].iter().any(|name| are_alike(name, heading))
}

/// Whether a heading starts or ends with the usual name for the end of a range, as `ip_end` and `LastCode` do.
fn is_end(heading: &str) -> bool {
    let name: String = letters(heading).collect();
    ["end", "last", "stop", "high", "max"].iter().any(|word| name.starts_with(word) || name.ends_with(word))
}

impl Role {
    /// The last key of the range that starts at `start`, if this field can have this role.
    fn last(self, of: RangeType, start: Point, field: &str, heading: &str, notation: Notation) -> Option<u128> {
        let (first, bits) = (start.number(), of.bits(start));
        let other = || of.point(field, notation).ok().filter(|&other| of.bits(other) == bits).map(Point::number);
        let block = |free_bits: u128| of.block_end(start, free_bits).map(Point::number);
        let all = u128::MAX >> (u128::BITS - bits);
        match self {
            Self::End => other().filter(|&last| last >= first),
            // The registries give a count for IPv4 and a length for IPv6 in the same column.
            Self::Count if bits == u128::BITS && of.is_address() => {
                Self::Length.last(of, start, field, heading, notation)
            }
            Self::Count => match RangeType::of(&[ColumnType::U64]).ok()?.point(field, notation).ok()?.number() {
                count @ 1.. if is_size(heading) && !of.is_address() || count % 256 == 0 && first % 256 == 0 => {
                    first.checked_add(count - 1)
                }
                count => block(count.checked_sub(1)?).filter(|_| of.is_address()),
            },
            _ if !of.is_address() => None,
            Self::Netmask => block(other()? ^ all),
            Self::Wildcard => block(other()?),
            Self::Length => {
                block(all.unbounded_shr(field.trim_start_matches('/').parse().ok().filter(|&length| length <= bits)?))
            }
        }
    }
}

/// A field that is not the key.
struct Candidate {
    /// The name or the number that would choose it, and its heading.
    name: String,
    heading: String,
    /// The number of rows in which it is not blank.
    filled: usize,
    /// For each role, the ranges of the rows in which the field fits it.
    ranges: [Vec<(u128, u128)>; ROLES.len()],
}

/// The evidence from the first rows.
pub(super) struct Survey {
    of: RangeType,
    rows: usize,
    /// The rows that are single keys, the first one's line, and how many look like the address of a network.
    bare: usize,
    first_line: u64,
    networks: usize,
    candidates: Vec<Candidate>,
}

impl Survey {
    pub(super) fn new(of: RangeType) -> Self {
        Self { of, rows: 0, bare: 0, first_line: 0, networks: 0, candidates: Vec::new() }
    }

    /// Records the reader's row, whose range is `span`.
    pub(super) fn see(&mut self, reader: &Reader, Span { first, last }: Span) {
        if self.rows == SURVEYED_ROWS {
            return;
        }
        self.rows += 1;
        let (key, notation) = reader.field(0);
        if first != last || reader.columns.keys > 1 || reader.columns.length.is_some() || key.contains(&b'/') {
            return;
        }
        self.bare += 1;
        self.first_line = if self.bare == 1 { reader.row.line } else { self.first_line };
        let host_bits = self.of.address(first).map(|address| if address.is_ipv4() { 8 } else { 64 });
        self.networks += usize::from(host_bits.is_some_and(|bits| first.number().trailing_zeros() >= bits));
        for (place, (name, field)) in reader.all_fields().into_iter().enumerate() {
            let known = self.candidates.iter().position(|known| known.name == name);
            if known.is_none() && self.candidates.len() < SURVEYED_FIELDS {
                let heading = reader.columns.all_headings.get(place).filter(|_| !reader.format.is_json());
                let heading = heading.unwrap_or(&name).clone();
                self.candidates.push(Candidate { name: name.clone(), heading, filled: 0, ranges: Default::default() });
            }
            let Some(candidate) = self.candidates.iter_mut().find(|known| known.name == name) else { continue };
            let field = String::from_utf8_lossy(field);
            candidate.filled += usize::from(!field.trim().is_empty() && field != "null");
            for (role, ranges) in ROLES.into_iter().zip(&mut candidate.ranges) {
                let last = role.last(self.of, first, field.trim(), &candidate.heading, notation);
                ranges.extend(last.map(|last| (first.number(), last)));
            }
        }
    }

    /// The ranges that a field would give, if it fits this role in most rows.
    fn fit(&self, candidate: &Candidate, role: Role) -> Option<Vec<(u128, u128)>> {
        let mut ranges = candidate.ranges[role as usize].clone();
        ranges.sort_unstable();
        let is_named =
            role == Role::End && is_end(&candidate.heading) || role == Role::Count && is_size(&candidate.heading);
        // Keys and their values, such as hosts and their next hops, would make ranges that overlap.
        let may_nest = if role == Role::End { is_named } else { self.of.is_address() };
        let overlaps = if may_nest { 0 } else { ranges.windows(2).filter(|pair| pair[1].0 <= pair[0].1).count() };
        let wider = ranges.iter().filter(|(first, last)| first < last).count();
        let is_telling = is_named || wider > 1 || self.of.is_address() && (self.bare > 1 || ranges.iter().any(is_even));
        let rows = if is_named { candidate.filled } else { self.bare };
        ((ranges.len() - overlaps) * 5 >= rows * 4 && wider > 0 && is_telling).then_some(ranges)
    }

    /// The flags that give the field this role.
    fn remedy(&self, reader: &Reader, name: &str, role: Role) -> Message {
        let (key, input) = (reader.name_of(0), &reader.input);
        let others =
            self.candidates.iter().map(|other| other.name.as_str()).filter(|&other| other != key && other != name);
        // The last column of a line takes the rest of it.
        let is_word = |other: &&str| !reader.is_lines() || other.parse::<usize>().ok() > name.parse().ok();
        let values: Vec<_> = others.filter(is_word).take(if reader.is_lines() { 1 } else { usize::MAX }).collect();
        let (both, values) = (format!("{key},{name}"), values.join(","));
        let flags = [
            (input.key_kind == KeyKind::Prefix).then_some(("ranges", "")),
            Some(("key", &*both)),
            (input.values.is_empty() && input.keys.is_empty() && !values.is_empty()).then_some(("value", &*values)),
            (role != Role::End).then_some(("range-end", if role == Role::Count { "count" } else { "wildcard" })),
        ];
        let flags: Vec<_> = flags.into_iter().flatten().collect();
        let keep = Message::advice(if input.values.is_empty() { "" } else { ", and keep `--value`" });
        match role {
            Role::Netmask | Role::Length => message!("use {}", Message::flags(&[("prefix-length", name)])),
            _ => message!("choose both columns with {}{}", Message::flags(&flags), keep),
        }
    }

    /// Gives an error if the keys clearly have their ends in another field, and a warning if they may have.
    pub(super) fn report(&self, reader: &mut Reader) -> Result<(), Error> {
        if self.bare * 2 <= self.rows {
            return Ok(());
        }
        let (is_address, own, chosen) = (self.of.is_address(), reader.name_of(0), reader.input.values.join(","));
        let is_chosen =
            |field: &Candidate| chosen.split(',').any(|name| name == field.name || are_alike(name, &field.heading));
        let free = || self.candidates.iter().filter(|field| field.name != own && (is_address || !is_chosen(field)));
        let found =
            ROLES.into_iter().find_map(|role| free().find_map(|field| Some((role, field, self.fit(field, role)?))));
        let Some((role, Candidate { name, .. }, ranges)) = found else {
            if self.networks == self.bare {
                let cause = "the addresses look like networks, but have no lengths, so each matches only itself";
                let remedy = "write them as in 10.0.0.0/8, name a column of lengths with `--prefix-length`, or give `--key` \
                              the columns of both ends of a range";
                reader.findings.warn(self.first_line, Message::with_remedy(cause, remedy));
            }
            return Ok(());
        };
        let row = if reader.input.key_kind == KeyKind::Prefix { "route" } else { "range" };
        let (key, single) = match is_address {
            true => ("address", "add /32 or /128 to them"),
            false => ("key", "name that column in `--value`"),
        };
        let what = match role {
            Role::Netmask => "netmask".into(),
            Role::Wildcard => "wildcard mask".into(),
            Role::End => format!("last {key}"),
            Role::Length => "prefix length".into(),
            Role::Count => "size".into(),
        };
        let shown = if name.parse::<usize>().is_ok() { name.clone() } else { format!("{name:?}") };
        let message = message!(
            "each {row} is a single {key}, but column {shown} looks like its {what}: {}; if single ones are meant, {}",
            self.remedy(reader, name, role),
            Message::advice(single)
        );
        let [even, wider] = [is_even, |range: &(u128, u128)| range.0 < range.1]
            .map(|test| ranges.iter().filter(|range| test(range)).count());
        // If nothing else could be the value, the user may have meant this field to be.
        if is_address && self.candidates.len() > 2 && even * 2 > wider {
            return Err(Error::input(self.first_line, message));
        }
        reader.findings.warn(self.first_line, message);
        Ok(())
    }
}

/// Whether a range starts at an even key and ends at an odd one, as blocks of addresses do.
fn is_even(&(first, last): &(u128, u128)) -> bool {
    first % 2 == 0 && last % 2 == 1
}
