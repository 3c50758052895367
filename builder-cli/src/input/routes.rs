//! Reads prefixes and their values from an input of any format.

use std::borrow::Cow;
use std::net::Ipv4Addr;

use morphishash::Prefix;

use super::{Input, LineNumbers, Reader};
use crate::error::MEMORY_FULL;
use crate::schema::{Notation, Schema, ValueRows, ValueType, quoted};
use crate::{Blob, Builder, ColumnType, Error, ErrorKind, build_script};

/// Parts a line's first word from the rest, which starts with any white space between them.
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

/// All the routes of an input.
pub(crate) struct LoadedRoutes {
    pub(crate) prefixes: Vec<Prefix>,
    pub(crate) values: ValueRows,
    pub(crate) lines: LineNumbers,
    /// Things that the user may not expect, each with its file and line.
    pub(crate) warnings: Vec<String>,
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
        parsed.map_err(|cause| self.fault(0, &format!("{}: {cause}{hint}", quoted(text))))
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
                None => implied.push(|_| (b"true", Notation::default())).map_err(|(_, cause)| fault(cause))?,
            }
            prefixes.push(prefix);
        }
        let located = |(line, warning)| format!("{}:{line}: {warning}", input.name().display());
        let empty = prefixes.is_empty().then(|| format!("{}: there are no routes", input.name().display()));
        let warnings = reader.findings.warnings.into_iter().map(located).chain(empty).collect();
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
        build_script::tell_cargo("rerun-if-changed", &input.path.to_string_lossy());
        let loaded = LoadedRoutes::read(&input)?;
        loaded.warnings.iter().for_each(|warning| build_script::tell_cargo("warning", warning));
        loaded.build(self, &input)
    }
}
