//! Reads prefixes and their values from an input of any format.

use std::net::IpAddr;

use morphishash::{Prefix, PrefixError};

use super::line_numbers::LineNumbers;
use super::options::{Input, tell_cargo_to_warn};
use super::reader::Reader;
use super::route_line::is_default;
use super::route_survey::Survey;
use crate::blob::Blob;
use crate::builder::Builder;
use crate::error::{Error, ErrorKind, MEMORY_FULL};
use crate::message::{Message, Warning, message};
use crate::schema::{ColumnType, Notation, Schema, ValueRows, ValueType, is_range, quoted};

const DEFAULT_IPV4: &str = "0.0.0.0/0";
const DEFAULT_IPV6: &str = "::/0";

/// All the routes of an input.
pub(crate) struct LoadedRoutes {
    pub(crate) prefixes: Vec<Prefix>,
    pub(crate) values: ValueRows,
    pub(crate) lines: LineNumbers,
    pub(crate) warnings: Vec<Warning>,
    /// How the input was read, and which columns were used.
    #[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only the command has a summary"))]
    pub(crate) summary: String,
}

/// The prefix that holds every address of a family.
fn default_route(is_ipv6: bool) -> Result<Prefix, PrefixError> {
    if is_ipv6 { DEFAULT_IPV6 } else { DEFAULT_IPV4 }.parse()
}

impl Reader<'_> {
    /// For a row that says `default`, whether its next hop is an IPv6 address, if it has a next hop.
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

    fn prefix(&self, is_first: bool) -> Result<Prefix, Error> {
        let field = self.text(0);
        let text = str::from_utf8(field).unwrap_or("?");
        let parsed =
            if is_default(field) { default_route(self.default_is_ipv6() == Some(true)) } else { text.trim().parse() };
        parsed.map_err(|cause| {
            let hint = match text.trim() {
                text if is_range(text) && text.contains(['.', ':']) => {
                    let cause = format!("{} is a range, not a prefix", quoted(field));
                    return self.fault(0, Message::with_remedy(cause, "use `--ranges`"));
                }
                _ if self.format.is_json() => "",
                "nexthop" => "; `ip -oneline route` prints each route on one line",
                text if text.contains([',', ';', '|', '"']) => "; if the file is CSV, use `--format csv`",
                text if text.parse::<u128>().is_ok() => {
                    "; for ranges of numbers, use `--ranges` and an integer `--key-type`"
                }
                text if is_first && !text.is_empty() && !text.contains(['.', ':']) => {
                    "; choose another column with `--key`, or skip a title that is not a route with `--skip-lines`"
                }
                _ => "",
            };
            let text = quoted(field);
            self.fault(0, message!("{text}: {cause}{}", Message::advice(hint)))
        })
    }

    pub(super) fn missing_value(&self, prefix: impl std::fmt::Display) -> Error {
        self.row_fault(match self.findings.semicolon_line == Some(self.row.line) {
            true => Message::with_remedy(
                format!("{prefix} has no value, as the text after `;` is read as a comment"),
                "to make that the value, use `--delimiter ';'`, `--no-header`, `--trim` and `--comment ';'`",
            ),
            false => Message::with_remedy(
                format!("{prefix} has no value"),
                "add one after a space or a tab, or use `--skip-incomplete` or `--default`",
            ),
        })
    }
}

impl LoadedRoutes {
    /// In a file of prefixes alone, each has the value `true`.
    pub(crate) fn read(input: &Input) -> Result<Self, Error> {
        let input = &Input { routes: true, ..input.clone() };
        let mut reader = Reader::open(input)?;
        if reader.columns.keys != 1 || !input.key_types.is_empty() {
            let remedy = "use `--prefix-length` for a column of lengths or netmasks, `--ranges` for first and last \
                          addresses, or `--key 'a|b'` for either of two JSON fields";
            let message = Message::with_remedy("a route's key is one column, of prefixes", remedy);
            return Err(Error::new(ErrorKind::Options, message));
        }
        let has_value_columns = reader.columns.places.len() > 1;
        let mut given = if input.may_lack_values() && !has_value_columns { None } else { reader.value_rows(input)? };
        let mut implied = ValueRows::new(ValueType::plain(ColumnType::Bool));
        let (mut prefixes, mut lines, mut survey) = (Vec::new(), LineNumbers::default(), Survey::default());
        // The rows that say `default` and do not show which family they mean.
        let mut defaults = Vec::new();
        while reader.advance()? {
            lines.push(reader.row.line).map_err(|error| error.in_file(input.name()))?;
            prefixes.try_reserve(1).map_err(|_| reader.row_fault(MEMORY_FULL))?;
            if reader.row.len() <= reader.columns.places[0] {
                return Err(reader.row_fault("the line has no prefix: add one, after a space or a tab"));
            }
            let (prefix, key) = (reader.prefix(prefixes.is_empty())?, reader.text(0));
            if is_default(key) {
                defaults.try_reserve(1).map_err(|_| reader.row_fault(MEMORY_FULL))?;
                defaults.extend(reader.default_is_ipv6().is_none().then_some(prefixes.len()));
            } else if survey.count() && !key.contains(&b'/') {
                survey.see(prefix.address(), reader.row.line, reader.all_fields());
            }
            let has_value = has_value_columns && reader.row.len() >= reader.columns.width();
            given.take_if(|_| prefixes.is_empty() && input.may_lack_values() && !has_value);
            match &mut given {
                Some(values) if has_value => reader.push_value(values)?,
                Some(_) => return Err(reader.missing_value(prefix)),
                None if has_value => {
                    let cause = format!("{prefix} has a value, but line {} has none", lines.get(0));
                    return Err(reader.row_fault(Message::with_remedy(cause, "give all or none, or use `--default`")));
                }
                None => {
                    implied.push(|_| (b"true", Notation::default())).map_err(|(_, cause)| reader.row_fault(cause))?
                }
            }
            prefixes.push(prefix);
        }
        survey.report(&mut reader.findings).map_err(|error| error.in_file(input.name()))?;
        let (mut warnings, summary) = (reader.warnings(), reader.summary(given.is_some()));
        warnings.extend(prefixes.is_empty().then(|| Warning::new(input.name(), None, "there are no routes")));
        let mut loaded = Self { prefixes, values: given.unwrap_or(implied), lines, warnings, summary };
        loaded.settle_defaults(input, &defaults).map_err(|error| error.in_file(input.name()))?;
        Ok(loaded)
    }

    /// Gives these rows, which are IPv4 default routes so far, the families that the other routes have.
    fn settle_defaults(&mut self, input: &Input, rows: &[usize]) -> Result<(), Error> {
        let Some(&first) = rows.first() else { return Ok(()) };
        let ipv6 = self.prefixes.iter().filter(|prefix| prefix.address().is_ipv6()).count();
        let has_ipv4 = self.prefixes.len() - ipv6 > rows.len();
        let (1.., Ok(everything)) = (ipv6, default_route(true)) else { return Ok(()) };
        if !has_ipv4 {
            rows.iter().for_each(|&row| self.prefixes[row] = everything);
        } else if !self.prefixes.contains(&everything) {
            let warning =
                format!("`default` is used for both IPv4 and IPv6: write {DEFAULT_IPV4} or {DEFAULT_IPV6} for one");
            self.warnings.push(Warning::new(input.name(), self.lines.get(first), warning));
            for &row in rows {
                let line = self.lines.get(row);
                self.values.repeat(row).map_err(|message| Error::input(line, message))?;
                self.lines.push(line)?;
                self.prefixes.push(everything);
            }
        }
        Ok(())
    }

    /// Gives an error about duplicate rows their lines.
    pub(crate) fn locate(&self, input: &Input, error: Error) -> Error {
        let Some((first, second)) = error.duplicate_rows() else { return error };
        self.lines.duplicate_row(
            input,
            &format!("prefix {}", self.prefixes[first]),
            "",
            [first, second],
            Some(&self.values.values),
        )
    }

    pub(crate) fn build(&self, builder: &Builder, input: &Input) -> Result<Blob, Error> {
        let schema = Schema { key: None, value: Some(self.values.of.clone()) }.encode();
        builder.route_table(&self.prefixes, &self.values.values, &schema).map_err(|error| self.locate(input, error))
    }
}

impl Builder {
    /// Builds a blob for [`morphishash::Routes`] from a file whose keys are prefixes, as `--key-type cidr` does.
    ///
    /// In a build script, it tells Cargo to run again when the file changes, and to show any warnings about the file.
    ///
    /// # Errors
    ///
    /// If the file cannot be read or is malformed, the input has a key type, and as for [`routes`](Self::routes).
    pub fn routes_file(&self, input: Input) -> Result<Blob, Error> {
        input.tell_cargo_to_watch();
        let loaded = LoadedRoutes::read(&input)?;
        tell_cargo_to_warn(&loaded.warnings);
        loaded.build(self, &input)
    }
}
