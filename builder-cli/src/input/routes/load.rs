//! Reads the rows of a routing table, and builds it.

use morphishash::{Prefix, PrefixError};

use super::default::DefaultRows;
use super::line::is_default;
use super::survey::Survey;
use crate::blob::Blob;
use crate::builder::Builder;
use crate::error::{Error, ErrorKind, MEMORY_FULL};
use crate::input::line_numbers::LineNumbers;
use crate::input::options::{Input, KeyKind, tell_cargo_to_warn};
use crate::input::reader::Reader;
use crate::message::{Message, Warning, message};
use crate::schema::{ColumnType, Notation, Schema, ValueRows, ValueType, is_range, quoted};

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
    if is_ipv6 { "::/0" } else { "0.0.0.0/0" }.parse()
}

impl Reader<'_> {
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

    /// The error for a prefix or a range that has a value, although the first row, on `first_line`, has none.
    pub(in crate::input) fn unexpected_value(&self, key: impl std::fmt::Display, first_line: u64) -> Error {
        let cause = format!("{key} has a value, but line {first_line} has none");
        self.row_fault(Message::with_remedy(cause, "give every row a value or none, or use `--default`"))
    }

    /// The error for a prefix or a range that lacks its value.
    pub(in crate::input) fn missing_value(&self, prefix: impl std::fmt::Display) -> Error {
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
    /// Reads every route. If the file has only prefixes, each gets the value `true`.
    pub(crate) fn read(input: &Input) -> Result<Self, Error> {
        let input = &Input { key_kind: KeyKind::Prefix, ..input.clone() };
        let mut reader = Reader::open(input)?;
        if reader.columns.keys != 1 || !input.key_types.is_empty() {
            let remedy = "use `--prefix-length` for a column of lengths or netmasks, `--ranges` for first and last \
                          addresses, or `--key 'a|b'` for either of two JSON fields";
            let message = Message::with_remedy("a route's key is one column, of prefixes", remedy);
            return Err(Error::new(ErrorKind::Options, message).in_file(input.name()));
        }
        let has_value_columns = reader.columns.places.len() > 1;
        let mut given = if input.may_lack_values() && !has_value_columns { None } else { reader.value_rows()? };
        let mut implied = ValueRows::new(ValueType::plain(ColumnType::Bool));
        let (mut prefixes, mut lines, mut survey) = (Vec::new(), LineNumbers::default(), Survey::default());
        let mut defaults = DefaultRows::default();
        while reader.advance()? {
            lines.push(reader.row.line).map_err(|error| error.in_file(input.name()))?;
            prefixes.try_reserve(1).map_err(|_| reader.row_fault(MEMORY_FULL))?;
            if reader.row.len() <= reader.columns.places[0] {
                return Err(reader.row_fault("the line has no prefix: add one, after a space or a tab"));
            }
            let (prefix, key) = (reader.prefix(prefixes.is_empty())?, reader.text(0));
            if is_default(key) {
                if reader.default_is_ipv6().is_none() {
                    defaults.push(prefixes.len()).map_err(|cause| reader.row_fault(cause))?;
                }
            } else if survey.count() && !key.contains(&b'/') {
                survey.see(prefix.address(), reader.row.line, reader.all_fields());
            }
            let has_value = has_value_columns && reader.row.len() >= reader.columns.width();
            given.take_if(|_| prefixes.is_empty() && input.may_lack_values() && !has_value);
            match &mut given {
                Some(values) if has_value => reader.push_value(values)?,
                Some(_) => return Err(reader.missing_value(prefix)),
                None if has_value => return Err(reader.unexpected_value(prefix, lines.get(0))),
                None => {
                    implied.push(|_| (b"true", Notation::default())).map_err(|(_, cause)| reader.row_fault(cause))?
                }
            }
            prefixes.push(prefix);
        }
        survey.report(&mut reader.findings).map_err(|error| error.in_file(input.name()))?;
        let summary = reader.summary(given.is_some());
        let mut values = given.unwrap_or(implied);
        if let Ok(all_ipv6) = default_route(true) {
            let is_ipv6 = |prefix: &Prefix| prefix.address().is_ipv6();
            defaults
                .resolve(&mut prefixes, all_ipv6, is_ipv6, Some(&mut values), &mut lines, &mut reader.findings)
                .map_err(|error| error.in_file(input.name()))?;
        }
        let mut warnings = reader.warnings();
        warnings.extend(prefixes.is_empty().then(|| Warning::new(input.name(), None, "there are no routes")));
        Ok(Self { prefixes, values, lines, warnings, summary })
    }

    /// Adds the lines to an error about duplicate rows.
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
    /// If the file cannot be read or is malformed, if the input has a key type, or for any reason that
    /// [`routes`](Self::routes) fails.
    pub fn routes_file(&self, input: Input) -> Result<Blob, Error> {
        input.tell_cargo_to_watch();
        let loaded = LoadedRoutes::read(&input)?;
        tell_cargo_to_warn(&loaded.warnings);
        loaded.build(self, &input)
    }
}
