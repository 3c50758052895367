//! Chooses the address family of rows whose key is the word `default`.

use std::net::IpAddr;

use crate::error::{Error, MEMORY_FULL};
use crate::input::findings::Findings;
use crate::input::line_numbers::LineNumbers;
use crate::input::reader::Reader;
use crate::schema::ValueRows;

impl Reader<'_> {
    /// Whether this row's `default` is the IPv6 default route, going by its next hop; `None` if it has no next hop.
    pub(in crate::input) fn default_is_ipv6(&self) -> Option<bool> {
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
pub(in crate::input) struct DefaultRows(Vec<usize>);

impl DefaultRows {
    pub(in crate::input) fn push(&mut self, row: usize) -> Result<(), &'static str> {
        self.0.try_reserve(1).map_err(|_| MEMORY_FULL)?;
        self.0.push(row);
        Ok(())
    }

    /// Gives these rows the family of the other keys. If those have both families, each row gets a copy for IPv6,
    /// unless there is a key for `all_ipv6` already.
    pub(in crate::input) fn resolve<K: Copy + PartialEq>(
        self,
        keys: &mut Vec<K>,
        all_ipv6: K,
        is_ipv6: impl Fn(&K) -> bool,
        mut values: Option<&mut ValueRows>,
        lines: &mut LineNumbers,
        findings: &mut Findings,
    ) -> Result<(), Error> {
        let Self(rows) = self;
        if rows.is_empty() {
            return Ok(());
        }
        let ipv6 = keys.iter().filter(|key| is_ipv6(key)).count();
        if ipv6 > 0 && ipv6 + rows.len() == keys.len() {
            rows.iter().for_each(|&row| keys[row] = all_ipv6);
        } else if ipv6 > 0 && !keys.contains(&all_ipv6) {
            let warning = "`default` is used for both IPv4 and IPv6: write 0.0.0.0/0 or ::/0 to choose one";
            findings.warn(lines.get(rows[0]), warning);
            for row in rows {
                let line = lines.get(row);
                if let Some(values) = &mut values {
                    values.repeat(row).map_err(|message| Error::input(line, message))?;
                }
                lines.push(line)?;
                keys.push(all_ipv6);
            }
        }
        Ok(())
    }
}
