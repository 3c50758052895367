//! Reads prefixes and their values from an input of any format.

use morphishash::Prefix;

use super::line_numbers::LineNumbers;
use super::options::{Input, tell_cargo_to_warn};
use super::reader::Reader;
use crate::blob::Blob;
use crate::builder::Builder;
use crate::error::{Error, ErrorKind, MEMORY_FULL};
use crate::message::Warning;
use crate::schema::{ColumnType, Notation, Schema, ValueRows, ValueType, quoted};

/// All the routes of an input.
pub(crate) struct LoadedRoutes {
    pub(crate) prefixes: Vec<Prefix>,
    pub(crate) values: ValueRows,
    pub(crate) lines: LineNumbers,
    pub(crate) warnings: Vec<Warning>,
}

impl Reader<'_> {
    fn prefix(&self, is_first: bool) -> Result<Prefix, Error> {
        let text = self.field(0).0;
        let parsed = String::from_utf8_lossy(text).trim().parse::<Prefix>();
        let hint = match text {
            _ if text.iter().any(|byte| b",;|\"".contains(byte)) => "; if the file is CSV, pass `--format csv`",
            _ if is_first && !text.iter().any(|byte| b".:".contains(byte)) => "; pass over a title with `--skip-lines`",
            _ => "",
        };
        parsed.map_err(|cause| self.fault(0, format!("{}: {cause}{hint}", quoted(text))))
    }
}

impl LoadedRoutes {
    /// In a file of prefixes alone, each has the value `true`.
    pub(crate) fn read(input: &Input) -> Result<Self, Error> {
        let input = &Input { routes: true, ..input.clone() };
        let mut reader = Reader::open(input)?;
        if reader.columns.keys != 1 || !input.key_types.is_empty() {
            return Err(Error::new(ErrorKind::Options, "a route's key is one column, of prefixes: choose only that"));
        }
        let may_be_bare = input.values.is_empty() && matches!(input.value_types[..], [] | [ColumnType::Bool]);
        let mut given =
            if may_be_bare && reader.columns.places.len() == 1 { None } else { reader.value_rows(input)? };
        let mut implied = ValueRows::new(ValueType::plain(ColumnType::Bool));
        let (mut prefixes, mut lines) = (Vec::new(), LineNumbers::default());
        while reader.advance()? {
            let fault = |message: String| Error::input(reader.row.line, message).in_file(input.name());
            lines.push(reader.row.line).map_err(|error| error.in_file(input.name()))?;
            prefixes.try_reserve(1).map_err(|_| fault(MEMORY_FULL.into()))?;
            let has_value = reader.row.len() > 1;
            if reader.row.len() <= reader.columns.places[0] {
                return Err(fault("the line has no prefix: add one, after a space or a tab".into()));
            }
            let prefix = reader.prefix(prefixes.is_empty())?;
            given.take_if(|_| prefixes.is_empty() && may_be_bare && !has_value);
            match &mut given {
                Some(values) if has_value => reader.push_value(values)?,
                Some(_) => return Err(fault(format!("{prefix} has no value: add one, after a space or a tab"))),
                None if has_value && reader.columns.places.len() > 1 => {
                    let first = lines.get(0);
                    return Err(fault(format!("{prefix} has a value, but line {first} has none: give all or none")));
                }
                None => {
                    implied.push(|_| (b"true", Notation::default())).map_err(|(_, cause)| reader.fault(0, cause))?
                }
            }
            prefixes.push(prefix);
        }
        let mut warnings = reader.warnings();
        warnings.extend(prefixes.is_empty().then(|| Warning::new(input.name(), None, "there are no routes")));
        Ok(Self { prefixes, values: given.unwrap_or(implied), lines, warnings })
    }

    /// Gives an error about duplicate rows their lines.
    pub(crate) fn locate(&self, input: &Input, error: Error) -> Error {
        let Some((first, second)) = error.duplicate_rows() else { return error };
        self.lines.duplicate(input, &format!("prefix {}", self.prefixes[first]), "", [first, second])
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
