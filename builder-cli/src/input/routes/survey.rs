//! Detects routes that are read as single addresses because their prefix length, netmask, size or end is in another
//! field.

use std::net::IpAddr;

use super::line::{ipv4, is_default};
use crate::error::Error;
use crate::input::columns::{Columns, Origin};
use crate::input::findings::Findings;
use crate::input::options::Input;
use crate::input::row::Row;
use crate::message::{Message, message};

/// The number of routes that are examined.
const SURVEYED_ROUTES: usize = 1000;

/// What a field may mean for the address in its row. The roles that are least likely to fit by chance come first.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Netmask,
    Wildcard,
    End,
    Length,
    Count,
}

const ROLES: [Role; 5] = [Role::Netmask, Role::Wildcard, Role::End, Role::Length, Role::Count];

/// An address as a number, and its width in bits.
fn number(address: IpAddr) -> (u128, u32) {
    match address {
        IpAddr::V4(address) => (address.to_bits().into(), u32::BITS),
        IpAddr::V6(address) => (address.to_bits(), u128::BITS),
    }
}

impl Role {
    /// The last address of the block that starts at `address`, if this field can have this role.
    fn last(self, address: IpAddr, field: &str) -> Option<u128> {
        let (first, bits) = number(address);
        let other = || field.parse().ok().map(number).filter(|other| other.1 == bits).map(|other| other.0);
        let block = |hosts: u128| (hosts & hosts.wrapping_add(1) == 0 && first & hosts == 0).then_some(first | hosts);
        let all = u128::MAX >> (u128::BITS - bits);
        match self {
            Self::Netmask => block(other()? ^ all),
            Self::Wildcard => block(other()?),
            Self::End => other().filter(|&last| last >= first),
            Self::Length => {
                block(all.unbounded_shr(field.trim_start_matches('/').parse().ok().filter(|&length| length <= bits)?))
            }
            // The registries give a count for IPv4 and a length for IPv6 in the same column.
            Self::Count if address.is_ipv6() => Self::Length.last(address, field),
            Self::Count => match field.parse::<u32>().ok()? {
                count @ 1.. if count % 256 == 0 && first % 256 == 0 => Some(first + u128::from(count) - 1),
                count => block(u128::from(count.checked_sub(1)?)),
            },
        }
    }
}

/// The index of a CSV column that clearly holds the netmasks of the routes, judging by the first rows.
pub(in crate::input) fn netmask_place(input: &Input, columns: &Columns, rows: &[Row]) -> Option<usize> {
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

/// Counts the rows in which a field fits a role.
#[derive(Clone, Copy, Default)]
struct Fit {
    rows: usize,
    /// The rows in which it made the route more than one address.
    wider: usize,
    /// The rows in which it made the route start at an even address and end at an odd one, as blocks do.
    even: usize,
    previous: Option<(u128, u128)>,
}

/// The evidence from the first routes.
#[derive(Default)]
pub(in crate::input) struct Survey {
    routes: usize,
    /// The routes that are bare addresses, the first one's line, and how many look like the address of a network.
    bare: usize,
    first_line: u64,
    networks: usize,
    /// Each field's name or number, and its fit for each role.
    fields: Vec<(String, [Fit; ROLES.len()])>,
}

impl Survey {
    /// Counts a route, and returns whether it is among those that are examined.
    pub(in crate::input) fn count(&mut self) -> bool {
        let is_surveyed = self.routes < SURVEYED_ROUTES;
        self.routes += usize::from(is_surveyed);
        is_surveyed
    }

    /// Records a route that is a bare address, with the fields of its row.
    pub(in crate::input) fn see(&mut self, address: IpAddr, line: u64, fields: Vec<(String, &[u8])>) {
        let (first, _) = number(address);
        self.bare += 1;
        self.networks += usize::from(first.trailing_zeros() >= if address.is_ipv4() { 8 } else { 64 });
        if self.bare == 1 {
            self.first_line = line;
            self.fields = fields.iter().map(|(name, _)| (name.clone(), Default::default())).collect();
        }
        for (name, field) in fields {
            let Some((_, fits)) = self.fields.iter_mut().find(|(known, _)| *known == name) else { continue };
            for (role, fit) in ROLES.into_iter().zip(fits) {
                let Some(last) = role.last(address, String::from_utf8_lossy(field).trim()) else { continue };
                // Hosts and their next hops would make ranges that overlap.
                let overlaps =
                    fit.previous.replace((first, last)).is_some_and(|(start, end)| start <= last && first <= end);
                fit.rows += usize::from(role != Role::End || !overlaps);
                fit.wider += usize::from(last > first);
                fit.even += usize::from(first % 2 == 0 && last % 2 == 1);
            }
        }
    }

    /// Gives an error if the routes clearly have their lengths in another field, and a warning if they may have.
    pub(in crate::input) fn report(&self, findings: &mut Findings) -> Result<(), Error> {
        if self.bare * 2 <= self.routes {
            return Ok(());
        }
        let fits = |fit: Fit| fit.rows * 5 >= self.bare * 4 && fit.wider > 0 && (self.bare > 1 || fit.even > 0);
        let found = ROLES.into_iter().enumerate().find_map(|(at, role)| {
            self.fields.iter().find(|(_, all)| fits(all[at])).map(|(name, all)| (role, name, all[at]))
        });
        let Some((role, name, fit)) = found else {
            if self.networks == self.bare {
                let cause = "the addresses look like networks, but have no lengths, so each matches only itself";
                let remedy =
                    "write them as in 10.0.0.0/8, name a column of lengths with `--prefix-length`, or use `--ranges`";
                findings.warn(self.first_line, Message::with_remedy(cause, remedy));
            }
            return Ok(());
        };
        let shown = if name.parse::<usize>().is_ok() { name.clone() } else { format!("{name:?}") };
        let flag =
            Message::setting(format_args!("--prefix-length {shown}"), format_args!("Input::prefix_length({name:?})"));
        let (what, remedy) = match role {
            Role::Netmask => ("netmask", message!("use {}", flag)),
            Role::Length => ("prefix length", message!("use {}", flag)),
            Role::Wildcard => (
                "wildcard mask",
                Message::advice("use `--ranges` with `--range-end wildcard`, `--key` for both columns, and `--value`"),
            ),
            Role::End => ("last address", Message::advice("use `--ranges`, `--key` for both columns, and `--value`")),
            Role::Count => (
                "number of addresses",
                Message::advice("use `--ranges` with `--range-end count`, `--key` for both columns, and `--value`"),
            ),
        };
        let message = message!(
            "each route is a single address, but column {shown} looks like its {what}: {}; if single addresses are meant, add \
             /32 or /128 to them",
            remedy
        );
        // If nothing else could be the value, the user may have meant this field to be.
        if self.fields.len() == 2 || fit.even * 2 <= fit.wider {
            findings.warn(self.first_line, message);
            return Ok(());
        }
        Err(Error::input(self.first_line, message))
    }
}
