//! JSON and JSON Lines. This finds where each row starts and ends, so that a file of any size streams.

use super::columns::{Columns, are_alike};
use super::json_fields::Fields;
use super::options::{Format, Input};
use super::row::Row;
use super::source::{Findings, Opened, Source};
use super::text::{MAX_LINE_BYTES, Text, too_long};
use crate::error::{Error, ErrorKind};
use crate::schema::quoted;

/// The deepest nesting inside a row.
const MAX_DEPTH: usize = 128;

/// The next byte that is not white space, which stays unread.
fn peek(text: &mut Text) -> Result<Option<u8>, Error> {
    loop {
        text.consume(text.unread().len() - text.unread().trim_ascii_start().len());
        if !text.unread().is_empty() || !text.fill()? {
            return Ok(text.unread().first().copied());
        }
    }
}

/// Reads the next byte if it is this one.
fn accept(text: &mut Text, byte: u8) -> Result<bool, Error> {
    let found = peek(text)? == Some(byte);
    text.consume(found.into());
    Ok(found)
}

fn expected(text: &Text, what: &str) -> Error {
    let found = text.unread().split(|byte| b"\r\n".contains(byte)).next().unwrap_or_default();
    let found = if found.is_empty() { "the end of the file".into() } else { quoted(found) };
    Error::input(text.line_number(), format!("expected {what}, found {found}: correct the JSON, or check `--format`"))
}

/// Reads the next value, and gives its line and its text. Only its brackets and its strings are looked at.
fn value(text: &mut Text) -> Result<(u64, &[u8]), Error> {
    peek(text)?;
    let line = text.line_number();
    let (mut length, mut depth, mut in_string, mut escaped) = (0, 0, false, false);
    while length < text.unread().len() || text.fill()? {
        if in_string && !escaped {
            let rest = &text.unread()[length..];
            length += memchr::memchr3(b'"', b'\\', b'\n', rest).unwrap_or(rest.len() - 1);
        }
        let byte = text.unread()[length];
        match byte {
            _ if escaped => escaped = false,
            b'\\' if in_string => escaped = true,
            b'"' => in_string = !in_string,
            b'\n' | b'\r' if in_string => break,
            _ if in_string => {}
            b',' | b':' | b']' | b'}' | b' ' | b'\t' | b'\n' | b'\r' if depth == 0 => break,
            b'[' | b'{' => depth += 1,
            b']' | b'}' => depth -= 1,
            _ => {}
        }
        length += 1;
        if depth > MAX_DEPTH {
            let message = format!("the JSON nests deeper than the limit of {MAX_DEPTH}: flatten it");
            return Err(Error::new(ErrorKind::TooLarge, message).on_line(line));
        } else if length > MAX_LINE_BYTES {
            return Err(too_long(line, "JSON value", "if it holds the rows, name it with `--rows`"));
        } else if depth == 0 && !in_string && b"\"]}".contains(&byte) {
            break;
        }
    }
    if length == 0 { Err(expected(text, "a value")) } else { Ok((line, text.consume(length))) }
}

/// The items of an array, of an object, or of a file of JSON Lines.
struct Items {
    /// The closing bracket; `None` for JSON Lines.
    close: Option<u8>,
    is_first: bool,
}

impl Items {
    fn open(text: &mut Text) -> Result<Self, Error> {
        for (open, close) in [(b'[', b']'), (b'{', b'}')] {
            if accept(text, open)? {
                return Ok(Self { close: Some(close), is_first: true });
            }
        }
        Err(expected(text, "an array or an object"))
    }

    /// Moves to the next item's value, and puts the name of an object's member in `name`; `false` at the end.
    fn advance(&mut self, text: &mut Text, name: &mut Option<(u64, String)>) -> Result<bool, Error> {
        let Some(close) = self.close else { return Ok(peek(text)?.is_some()) };
        let is_parted = std::mem::take(&mut self.is_first) || accept(text, b',')?;
        if accept(text, close)? {
            return Ok(false);
        } else if !is_parted {
            return Err(expected(text, &format!("`,` or `{}`", char::from(close))));
        }
        if close == b'}' {
            if peek(text)? != Some(b'"') {
                return Err(expected(text, "a name in double quotes"));
            }
            let (line, json) = value(text)?;
            *name = Some((line, super::json_fields::parse(line, json)?));
            if !accept(text, b':')? {
                return Err(expected(text, "`:`"));
            }
        }
        Ok(true)
    }
}

struct Json {
    items: Items,
    /// The object that `--rows` chose a member of.
    outer: Option<Items>,
    fields: Fields,
    /// Whether `fields` holds the first row, which has not been given yet.
    holds_first: bool,
    has_ended: bool,
    /// Each chosen column's name in the first row.
    chosen: Vec<String>,
    /// Whether the columns are all of the first row's fields, and no later row has had more.
    takes_all: bool,
}

pub(super) fn open(input: &Input, format: Format, text: &mut Text) -> Result<Opened, Error> {
    // Either format is often saved under the other's extension.
    let sample = text.sample()?;
    let is_lines = if format == Format::JsonLines { !is_array_of_objects(sample) } else { starts_as_lines(sample) };
    let is_lines = is_lines && input.rows.is_none();
    let mut items = if is_lines { Items { close: None, is_first: true } } else { Items::open(text)? };
    let mut outer = None;
    if let Some(wanted) = &input.rows {
        let mut name = None;
        loop {
            if !items.advance(text, &mut name)? || name.is_none() {
                let message = format!("the outermost value has no member {wanted:?}: check `--rows`");
                return Err(Error::new(ErrorKind::Input, message));
            } else if name.as_ref().is_some_and(|(_, name)| name == wanted || are_alike(name, wanted)) {
                break;
            }
            value(text)?;
        }
        outer = Some(std::mem::replace(&mut items, Items::open(text)?));
    }
    let mut json = Json {
        items,
        outer,
        fields: Fields::default(),
        holds_first: false,
        has_ended: false,
        chosen: Vec::new(),
        takes_all: input.keys.is_empty() && input.values.is_empty(),
    };
    json.holds_first = json.read(text)?;
    if !json.holds_first {
        return Ok((Box::new(json), Columns::of_empty_file(input)));
    }
    let names = json.fields.names();
    let mut columns =
        Columns::choose(input, &names).map_err(|error| json.hint(error.on_line(json.fields.values.line)))?;
    json.chosen = columns.places.iter().map(|&place| names[place].clone()).collect();
    columns.places = (0..columns.places.len()).collect();
    Ok((Box::new(json), columns))
}

fn is_array_of_objects(json: &[u8]) -> bool {
    json.trim_ascii_start().strip_prefix(b"[").is_some_and(|rest| rest.trim_ascii_start().starts_with(b"{"))
}

/// Whether a whole value on the first line has more after it.
fn starts_as_lines(sample: &[u8]) -> bool {
    let mut text = Text::of(sample.trim_ascii_start());
    value(&mut text).is_ok() && text.line_number() == 1 && matches!(peek(&mut text), Ok(Some(b'{' | b'[')))
}

impl Json {
    /// Reads the next row's fields; `false` at the end.
    fn read(&mut self, text: &mut Text) -> Result<bool, Error> {
        let mut name = None;
        if self.has_ended {
            return Ok(false);
        } else if self.items.advance(text, &mut name)? {
            let (line, json) = value(text)?;
            if let Some((line, name)) = &name
                && is_array_of_objects(json)
            {
                let remedy = "if they are the rows, name it with `--rows`";
                return Err(Error::input(
                    *line,
                    format!("{} is an array of objects: {remedy}", quoted(name.as_bytes())),
                ));
            }
            return self.fields.read(name, line, json).map(|()| true);
        }
        if let Some(outer) = &mut self.outer {
            while outer.advance(text, &mut name)? {
                value(text)?;
            }
        }
        self.has_ended = true;
        if peek(text)?.is_some() { Err(expected(text, "the end of the file")) } else { Ok(false) }
    }

    /// Adds to an error about columns that the rows may be one level further in.
    fn hint(&self, error: Error) -> Error {
        let is_wrapper = self.items.close == Some(b'}') && self.outer.is_none();
        if is_wrapper { error.adding("; if one member holds the rows, name it with `--rows`") } else { error }
    }
}

impl Source for Json {
    fn next(&mut self, text: &mut Text, row: &mut Row, findings: &mut Findings) -> Result<bool, Error> {
        if !std::mem::take(&mut self.holds_first) && !self.read(text)? {
            return Ok(false);
        }
        let values = &self.fields.values;
        if values.len() > self.chosen.len() && std::mem::take(&mut self.takes_all) {
            let warning = "fields that the first row lacks are left out: choose columns with `--key` and `--value`";
            findings.warnings.push((values.line, warning.into()));
        }
        row.start(values.line);
        for name in &self.chosen {
            let place = self.fields.find(name).map_err(|error| self.hint(error))?;
            row.push(values.field(place), values.is_number(place))?;
        }
        Ok(true)
    }
}
