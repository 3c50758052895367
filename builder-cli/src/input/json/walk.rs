//! Walks through a JSON file to each value that is a row.

use super::fields::{Fields, dotted};
use super::scan::{self, Items, MAX_DEPTH, Member, peek};
use crate::error::{Error, ErrorKind, MEMORY_FULL};
use crate::input::columns::{are_alike, listed, uses_names};
use crate::input::options::{Format, Input};
use crate::input::row::MAX_FIELDS;
use crate::input::text::Text;
use crate::message::{Message, message};
use crate::schema::quoted;

/// An array or an object that is being read.
struct Level {
    items: Items,
    /// Whether its items are rows, as opposed to members to search for those that hold the rows.
    holds_rows: bool,
    /// Its dotted name. It is relative to the outermost value while searching, and to the member that holds the rows
    /// once that is found.
    path: String,
}

/// A member that the user named as holding rows.
struct Wanted {
    name: String,
    is_found: bool,
    /// The members whose names differ from it only in case or punctuation, with their text. One of them is read only if
    /// the file ends without the exact name.
    similar: Vec<(Member, Vec<u8>)>,
}

pub(super) struct Walk {
    levels: Vec<Level>,
    wanted: Vec<Wanted>,
    /// The first few arrays and objects that were skipped, for the error about a missing member.
    skipped: Vec<String>,
    /// The text of a similar member, while it is read in place of the file.
    replay: Option<Text>,
    flatten: bool,
    /// Whether the user named fields, which may then be inside a member's array of objects.
    uses_names: bool,
    /// The members that were read in place of those that the user named.
    pub(super) substitutes: Vec<(Member, String)>,
}

fn is_array_of_objects(json: &[u8]) -> bool {
    json.trim_ascii_start().strip_prefix(b"[").is_some_and(|rest| rest.trim_ascii_start().starts_with(b"{"))
}

/// Whether a whole value on the first line has more after it.
fn starts_as_lines(sample: &[u8]) -> bool {
    let mut text = Text::of(sample.trim_ascii_start());
    scan::value(&mut text).is_ok() && text.line_number() == 1 && matches!(peek(&mut text), Ok(Some(b'{' | b'[')))
}

impl Walk {
    pub(super) fn open(input: &Input, format: Format, text: &mut Text) -> Result<Self, Error> {
        // Either format is often saved under the other's extension.
        let sample = text.sample()?;
        let is_lines = if format == Format::JsonLines { !is_array_of_objects(sample) } else { starts_as_lines(sample) };
        let items = if is_lines { Items::LINES } else { Items::open(text)? };
        let wanted = |name: &String| Wanted { name: name.clone(), is_found: false, similar: Vec::new() };
        Ok(Self {
            levels: vec![Level { items, holds_rows: input.rows.is_empty(), path: String::new() }],
            wanted: input.rows.iter().map(wanted).collect(),
            skipped: Vec::new(),
            replay: None,
            flatten: input.flatten,
            uses_names: uses_names(input),
            substitutes: Vec::new(),
        })
    }

    /// Reads the next row into `fields`; `false` at the end.
    pub(super) fn next(&mut self, file: &mut Text, fields: &mut Fields) -> Result<bool, Error> {
        loop {
            let mut replay = self.replay.take();
            let text = replay.as_mut().unwrap_or(file);
            let has_row = self.next_in(text, fields)?;
            if !has_row && peek(text)?.is_some() {
                return Err(scan::expected(text, "the end of the file"));
            }
            self.replay = replay;
            if has_row || !self.start_replay()? {
                return Ok(has_row);
            }
        }
    }

    fn next_in(&mut self, text: &mut Text, fields: &mut Fields) -> Result<bool, Error> {
        while let Some(level) = self.levels.last_mut() {
            let mut member = None;
            if !level.items.advance(text, &mut member)? {
                self.levels.pop();
                continue;
            } else if !level.holds_rows {
                let path = dotted(&level.path, member.as_ref().map_or("", |(_, name)| name));
                self.search(text, path, member.is_some())?;
                continue;
            } else if self.flatten {
                let number = level.items.close.map_or(String::new(), |_| level.items.count.to_string());
                let path = dotted(&level.path, member.as_ref().map_or(&number, |(_, name)| name));
                if matches!(peek(text)?, Some(b'[' | b'{')) {
                    self.enter(text, path, true)?;
                    continue;
                }
                member = Some((text.line_number(), path));
            }
            let (line, json) = scan::value(text)?;
            if let Some((line, name)) = member.as_ref().filter(|_| is_array_of_objects(json) && !self.uses_names) {
                let cause = format!("{} is an array of objects", quoted(name.as_bytes()));
                let message = Message::with_remedy(cause, "if they are the rows, name it with `--rows`");
                return Err(Error::input(*line, message));
            }
            let name = member.as_ref().filter(|_| json.len() > MAX_FIELDS).map(|(_, name)| name.clone());
            return fields.read(member, line, json).map(|()| true).map_err(|error| match name {
                Some(name) if error.kind() == ErrorKind::TooLarge => {
                    let rows = Message::flags(&[("rows", &name)]);
                    error.adding(message!(
                        ", or use {} and no {} if its elements are the rows",
                        rows,
                        Message::advice("`--value`")
                    ))
                }
                _ => error,
            });
        }
        Ok(false)
    }

    fn enter(&mut self, text: &mut Text, path: String, holds_rows: bool) -> Result<(), Error> {
        if self.levels.len() > MAX_DEPTH {
            return Err(scan::too_deep(text.line_number()));
        }
        self.levels.push(Level { items: Items::open(text)?, holds_rows, path });
        Ok(())
    }

    /// Enters the next value if it is wanted or leads to one that is, and otherwise skips it. The elements of an array
    /// share its path.
    fn search(&mut self, text: &mut Text, path: String, is_member: bool) -> Result<(), Error> {
        const LISTED: usize = 21;
        let is_wanted = |wanted: &Wanted| is_member && wanted.name == path;
        if self.wanted.iter().any(is_wanted) {
            self.wanted.iter_mut().filter(|wanted| is_wanted(wanted)).for_each(|wanted| wanted.is_found = true);
            return self.enter(text, String::new(), true);
        } else if !matches!(peek(text)?, Some(b'[' | b'{')) {
            return scan::stream(text, |_| Ok(()));
        }
        let is_inside = |wanted: &Wanted| wanted.name.strip_prefix(&path).is_some_and(|rest| rest.starts_with('.'));
        if !is_member || self.wanted.iter().any(is_inside) {
            return self.enter(text, path, false);
        }
        let is_similar = |wanted: &&mut Wanted| !wanted.is_found && are_alike(&wanted.name, &path);
        let Some(wanted) = self.wanted.iter_mut().find(is_similar) else {
            if self.skipped.len() < LISTED && !self.skipped.contains(&path) {
                self.skipped.push(path);
            }
            return scan::stream(text, |_| Ok(()));
        };
        let (line, mut json) = (text.line_number(), Vec::new());
        scan::stream(text, |piece| {
            json.try_reserve(piece.len()).map_err(|_| Error::input(line, MEMORY_FULL))?;
            json.extend_from_slice(piece);
            Ok(())
        })?;
        wanted.similar.push(((line, path), json));
        Ok(())
    }

    /// At the end of the file, starts on the substitute for a member that was not found; `false` if all were found.
    fn start_replay(&mut self) -> Result<bool, Error> {
        let Some(wanted) = self.wanted.iter_mut().find(|wanted| !wanted.is_found) else { return Ok(false) };
        if wanted.similar.len() != 1 {
            let similar = wanted.similar.iter().map(|((_, name), _)| name);
            let names: Vec<_> = similar.chain(&self.skipped).cloned().collect();
            let others = if names.is_empty() { String::new() } else { format!(", only {}", listed(&names)) };
            let cause = format!("the JSON has no member {}{others}", quoted(wanted.name.as_bytes()));
            return Err(Error::new(ErrorKind::Input, Message::with_remedy(cause, "check `--rows`")));
        }
        let (member, json) = wanted.similar.remove(0);
        let mut text = Text::starting_at(member.0, json);
        wanted.is_found = true;
        self.substitutes.push((member, wanted.name.clone()));
        self.enter(&mut text, String::new(), true)?;
        self.replay = Some(text);
        Ok(true)
    }
}
