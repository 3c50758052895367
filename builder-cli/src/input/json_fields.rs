//! Flattens one JSON value into named fields: `{"a": {"b": [7]}}` has the field `a.b.1`.

use std::borrow::Cow;
use std::fmt::{self, Write};

use serde::Deserialize;
use serde::de::{self, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

use super::columns::are_alike;
use super::row::Row;
use super::text::{MAX_LINE_BYTES, too_long};
use crate::error::Error;
use crate::schema::{quoted, utf8};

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
struct Name<'a>(#[serde(borrow)] Cow<'a, str>);

/// The fields of a row, and their names.
#[derive(Default)]
pub(super) struct Fields {
    pub(super) values: Row,
    names: Row,
    /// The places of the fields that are `null`.
    nulls: Vec<usize>,
    /// The name of the value that is being flattened.
    path: String,
    /// What stopped a visit, since serde passes on only errors of its own.
    failure: Option<Error>,
}

impl Fields {
    /// Takes a row. The name of an object's member, with its line, becomes the first field, `key`.
    pub(super) fn read(&mut self, member: Option<(u64, String)>, line: u64, json: &[u8]) -> Result<(), Error> {
        let start = member.as_ref().map_or(line, |(line, _)| *line);
        self.values.start(start);
        self.names.start(start);
        self.nulls.clear();
        self.path.clear();
        if let Some((_, name)) = member {
            self.names.push(b"key", false)?;
            self.values.push(name.as_bytes(), false)?;
        }
        self.flatten(parse(line, json)?)
    }

    fn flatten(&mut self, value: &RawValue) -> Result<(), Error> {
        let (json, line) = (value.get(), self.values.line);
        match json.as_bytes() {
            [b'[' | b'{', ..] => {
                let visited = serde_json::Deserializer::from_str(json).deserialize_any(&mut *self);
                return visited.map_err(|cause| self.failure.take().unwrap_or_else(|| malformed(line, &cause)));
            }
            [b'"', ..] => self.values.push(parse::<Name<'_>>(line, json.as_bytes())?.0.as_bytes(), false)?,
            literal => self.values.push(literal, true)?,
        }
        if json == "null" {
            self.nulls.push(self.names.len());
        }
        if self.names.bytes.len() > MAX_LINE_BYTES {
            return Err(too_long(line, "length of the row's names", "flatten the JSON"));
        }
        self.names.push(if self.path.is_empty() { b"value" } else { self.path.as_bytes() }, false)
    }

    fn flatten_child<E: de::Error>(&mut self, name: impl fmt::Display, value: &RawValue) -> Result<(), E> {
        let parent = self.path.len();
        write!(self.path, "{}{name}", if parent == 0 { "" } else { "." }).map_err(E::custom)?;
        self.failure = self.flatten(value).err();
        self.path.truncate(parent);
        if self.failure.is_some() { Err(E::custom("stopped")) } else { Ok(()) }
    }

    pub(super) fn names(&self) -> Vec<String> {
        self.names.fields().map(|name| String::from_utf8_lossy(name).into_owned()).collect()
    }

    /// The place of the field with this name, exactly or else loosely.
    pub(super) fn find(&self, name: &str) -> Result<usize, Error> {
        let mut exact = (0..self.names.len()).filter(|&place| self.names.field(place) == name.as_bytes());
        let loose = || self.names.fields().position(|other| are_alike(name, &String::from_utf8_lossy(other)));
        let fault = match exact.next().or_else(loose) {
            Some(_) if exact.next().is_some() => "is given twice: remove one",
            Some(place) if self.nulls.contains(&place) => "is null: give it a value, or remove the row",
            Some(place) => return Ok(place),
            None => "is missing, or is an array or an object: give it a value, or remove the row",
        };
        Err(Error::input(self.values.line, format!("the field {} {fault}", quoted(name.as_bytes()))))
    }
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
            self.flatten_child(number, value)?;
        }
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut members: A) -> Result<(), A::Error> {
        while let Some((Name(name), value)) = members.next_entry()? {
            self.flatten_child(name, value)?;
        }
        Ok(())
    }
}
