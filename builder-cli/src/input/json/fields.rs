//! Flattens one JSON value into named fields: `{"a": {"b": [7]}}` has the field `a.b.1`.

use std::borrow::Cow;
use std::fmt::{self, Write};
use std::ops::Range;

use serde::Deserialize;
use serde::de::{self, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

use crate::error::Error;
use crate::input::row::{Spelling, TextRow};
use crate::input::text::{MAX_LINE_BYTES, too_long};
use crate::schema::utf8;

/// Parses JSON that starts on this line.
pub(super) fn parse<'a, T: Deserialize<'a>>(line: u64, json: &'a [u8]) -> Result<T, Error> {
    let json = str::from_utf8(json).map_err(|_| {
        let mut faults =
            (line..).zip(json.split(|&byte| byte == b'\n')).map(|(line, text)| (line, utf8(text.trim_ascii())));
        let (line, fault) = faults
            .find_map(|(line, text)| Some((line, text.err()?)))
            .unwrap_or_else(|| (line, "the text is not UTF-8".into()));
        Error::input(line, fault)
    })?;
    serde_json::from_str(json).map_err(|cause| malformed(line, &cause))
}

fn malformed(line: u64, cause: &serde_json::Error) -> Error {
    let message = cause.to_string();
    let message = message.rsplit_once(" at line ").map_or(&*message, |(message, _)| message);
    Error::input(line + cause.line().saturating_sub(1) as u64, format!("the JSON is malformed ({message}): correct it"))
}

/// A string that is borrowed unless it has escapes.
#[derive(Deserialize)]
struct JsonString<'a>(#[serde(borrow)] Cow<'a, str>);

/// Two names with a dot between them, unless one is empty.
pub(super) fn dotted(parent: &str, child: &str) -> String {
    [parent, child].join(if parent.is_empty() || child.is_empty() { "" } else { "." })
}

/// An element of an array in a row.
#[derive(Clone, Copy)]
pub(super) struct Element<'n> {
    /// Its name, such as `a.1.b.2`.
    pub(super) path: &'n str,
    /// Its array's name without any numbers, such as `a.b`.
    pub(super) array: &'n str,
    /// `false` if it only stands in for an array that is empty.
    pub(super) exists: bool,
}

impl Element<'_> {
    /// The rest of a dotted name after this element's array, if the name starts with that array.
    pub(super) fn rest_of<'a>(&self, name: &'a str) -> Option<&'a str> {
        let rest = name.strip_prefix(self.array)?;
        if self.array.is_empty() || rest.is_empty() { Some(rest) } else { rest.strip_prefix('.') }
    }

    pub(super) fn holds(self, other: Self) -> bool {
        other.path.strip_prefix(self.path).is_some_and(|rest| rest.starts_with('.'))
    }
}

/// The structure of a row: everything but its values.
#[derive(Clone, Default, PartialEq, Eq)]
pub(super) struct Names {
    /// Whether the row is a member of an object, whose name is then the first field, `key`.
    pub(super) is_member: bool,
    /// All the names, end to end.
    text: String,
    /// Each field's name, and whether it is `null`.
    fields: Vec<(Range<usize>, bool)>,
    /// The parts of each [`Element`], in the order in which they start.
    elements: Vec<(Range<usize>, Range<usize>, bool)>,
}

impl Names {
    fn add(&mut self, name: &str) -> Range<usize> {
        self.text += name;
        self.text.len() - name.len()..self.text.len()
    }

    pub(super) fn len(&self) -> usize {
        self.fields.len()
    }

    pub(super) fn get(&self, place: usize) -> &str {
        &self.text[self.fields[place].0.clone()]
    }

    pub(super) fn is_null(&self, place: usize) -> bool {
        self.fields[place].1
    }

    /// The places of the fields, without a member's name.
    pub(super) fn own_fields(&self) -> Range<usize> {
        usize::from(self.is_member)..self.len()
    }

    pub(super) fn elements(&self) -> impl Iterator<Item = Element<'_>> {
        let text = |range: &Range<usize>| &self.text[range.clone()];
        self.elements.iter().map(move |(path, array, exists)| Element {
            path: text(path),
            array: text(array),
            exists: *exists,
        })
    }

    /// Whether the row's value is an array.
    pub(super) fn is_array(&self) -> bool {
        self.elements().next().is_some_and(|element| element.array.is_empty())
    }
}

/// The fields of a row, and their names.
#[derive(Default)]
pub(super) struct Fields {
    pub(super) values: TextRow,
    pub(super) names: Names,
    /// The name of the value that is being flattened, with and without the numbers of array elements.
    path: String,
    array: String,
    /// The error that stopped a visit. It is kept here because serde returns only its own error type.
    failure: Option<Error>,
}

impl Fields {
    /// Flattens the JSON of a row. If the row is a member of an object, `member` is its line and its name.
    pub(super) fn read(&mut self, member: Option<(u64, String)>, line: u64, json: &[u8]) -> Result<(), Error> {
        self.values.start(member.as_ref().map_or(line, |(line, _)| *line));
        let names = &mut self.names;
        names.is_member = member.is_some();
        names.text.clear();
        names.fields.clear();
        names.elements.clear();
        if let Some((_, name)) = member {
            let key = names.add("key");
            names.fields.push((key, false));
            self.values.push(name.as_bytes(), Spelling::Quoted)?;
        }
        self.flatten(parse(line, json)?)
    }

    fn flatten(&mut self, value: &RawValue) -> Result<(), Error> {
        let (json, line) = (value.get(), self.values.line);
        if self.names.text.len() > MAX_LINE_BYTES {
            return Err(too_long(line, "length of the row's names", "flatten the JSON"));
        }
        match json.as_bytes() {
            [b'[' | b'{', ..] => {
                let visited = serde_json::Deserializer::from_str(json).deserialize_any(&mut *self);
                return visited.map_err(|cause| self.failure.take().unwrap_or_else(|| malformed(line, &cause)));
            }
            [b'"', ..] => {
                self.values.push(parse::<JsonString<'_>>(line, json.as_bytes())?.0.as_bytes(), Spelling::Quoted)?
            }
            literal => self.values.push(literal, Spelling::Number)?,
        }
        let name = self.names.add(if self.path.is_empty() { "value" } else { &self.path });
        self.names.fields.push((name, json == "null"));
        Ok(())
    }

    /// Flattens a member or an element. An element with no value stands in for an empty array.
    fn flatten_child<E: de::Error>(&mut self, step: PathStep<'_>, value: Option<&RawValue>) -> Result<(), E> {
        let (path, array) = (self.path.len(), self.array.len());
        let dot = |parent: usize| if parent == 0 { "" } else { "." };
        match step {
            PathStep::Member(name) => {
                self.path.extend([dot(path), name]);
                self.array.extend([dot(array), name]);
            }
            PathStep::Element(number) => {
                write!(self.path, "{}{number}", dot(path)).map_err(E::custom)?;
                let element = (self.names.add(&self.path), self.names.add(&self.array), value.is_some());
                self.names.elements.push(element);
            }
        }
        self.failure = value.and_then(|value| self.flatten(value).err());
        self.path.truncate(path);
        self.array.truncate(array);
        if self.failure.is_some() { Err(E::custom("stopped")) } else { Ok(()) }
    }
}

/// One step of a dotted name.
enum PathStep<'a> {
    Member(&'a str),
    Element(usize),
}

impl<'de> Visitor<'de> for &mut Fields {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an array or an object")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut elements: A) -> Result<(), A::Error> {
        let mut number = 0;
        while let Some(value) = elements.next_element()? {
            number += 1;
            self.flatten_child(PathStep::Element(number), Some(value))?;
        }
        if number == 0 { self.flatten_child(PathStep::Element(0), None) } else { Ok(()) }
    }

    fn visit_map<A: MapAccess<'de>>(self, mut members: A) -> Result<(), A::Error> {
        while let Some((JsonString(name), value)) = members.next_entry()? {
            self.flatten_child(PathStep::Member(&name), Some(value))?;
        }
        Ok(())
    }
}
