//! Chooses the address family of rows whose key is the word `default`.

use std::net::IpAddr;

use morphishash::raw::ranges::Point;
use morphishash_construct::ranges::Span;

use crate::error::{Error, MEMORY_FULL};
use crate::input::findings::Findings;
use crate::input::line_numbers::LineNumbers;
use crate::input::reader::Reader;
use crate::schema::ValueRows;

pub(super) const ALL_IPV4: Span = Span { first: Point::U32(0), last: Point::U32(u32::MAX) };
pub(super) const ALL_IPV6: Span = Span { first: Point::U128(0), last: Point::U128(u128::MAX) };

impl Reader {
    /// Whether this row's `default` is the IPv6 default route, going by its next hop; `None` if it has no next hop.
    pub(super) fn default_is_ipv6(&self) -> Option<bool> {
        let fields = self.all_fields();
        let mut words = fields.iter().flat_map(|(_, field)| field.split(u8::is_ascii_whitespace));
        words.find_map(|word| match word {
            // `ip route` names a next hop's family only if it is not the route's.
            b"inet6" => Some(false),
            b"inet" => Some(true),
            _ => str::from_utf8(word).ok()?.parse().ok().map(|address: IpAddr| address.is_ipv6()),
        })
    }
}

/// The `default` rows that do not show their family. They are stored as IPv4 until the whole file has been read.
#[derive(Default)]
pub(super) struct DefaultRows(Vec<usize>);

impl DefaultRows {
    pub(super) fn push(&mut self, row: usize) -> Result<(), &'static str> {
        self.0.try_reserve(1).map_err(|_| MEMORY_FULL)?;
        self.0.push(row);
        Ok(())
    }

    /// Gives these rows the family of the other keys. If those have both families, each row gets a copy for IPv6,
    /// unless there is a key for all of IPv6 already.
    pub(super) fn resolve(
        self,
        keys: &mut Vec<Span>,
        mut values: Option<&mut ValueRows>,
        lines: &mut LineNumbers,
        findings: &mut Findings,
    ) -> Result<(), Error> {
        let Self(rows) = self;
        if rows.is_empty() {
            return Ok(());
        }
        let ipv6 = keys.iter().filter(|key| key.first >= ALL_IPV6.first).count();
        if ipv6 > 0 && ipv6 + rows.len() == keys.len() {
            rows.iter().for_each(|&row| keys[row] = ALL_IPV6);
        } else if ipv6 > 0 && !keys.contains(&ALL_IPV6) {
            let warning = "`default` is used for both IPv4 and IPv6: write 0.0.0.0/0 or ::/0 to choose one";
            findings.warn(lines.get(rows[0]), warning);
            for row in rows {
                let line = lines.get(row);
                if let Some(values) = &mut values {
                    values.repeat(row).map_err(|message| Error::input(line, message))?;
                }
                lines.push(line)?;
                keys.push(ALL_IPV6);
            }
        }
        Ok(())
    }
}
