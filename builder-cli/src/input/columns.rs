//! Finds the columns that the user chose among those that a file has.

use super::findings::Findings;
use super::options::{Input, KeyKind, RangeEnd};
use crate::error::{Error, ErrorKind};
use crate::message::Message;
use crate::schema::{ColumnType, quoted};

/// How a column was chosen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Origin {
    Name,
    Position,
    /// The user did not choose it, so it is a default.
    Implied,
}

/// A text that `--where` accepts in a column.
#[derive(Clone, Debug)]
pub(super) struct Condition {
    /// The column's index among a row's fields, and its name as the user spelled it.
    pub(super) place: usize,
    pub(super) column: String,
    pub(super) text: String,
}

/// The chosen columns: the keys, and then the values.
#[derive(Clone, Debug, Default)]
pub(crate) struct Columns {
    /// The index of each column among a row's fields.
    pub(super) places: Vec<usize>,
    /// The name of each column, as the user spelled it; empty if the format has no names.
    pub(crate) headings: Vec<String>,
    pub(super) origins: Vec<Origin>,
    /// The name that the summary gives to each column, followed by that of the prefix length.
    pub(super) labels: Vec<String>,
    /// How many of the columns belong to the key.
    pub(crate) keys: usize,
    /// The index of the field that holds the key's prefix length, if that is a separate column.
    pub(super) length: Option<usize>,
    /// For each field, whether it may start with the apostrophe that `dump` adds to stop spreadsheet formulas.
    pub(super) guarded: Vec<bool>,
    pub(super) conditions: Vec<Condition>,
    /// The index of a value's field that every row may lack.
    pub(super) optional: Option<usize>,
    /// The headings of all the fields, chosen or not.
    pub(super) all_headings: Vec<String>,
}

/// The letters and digits of a name, in lower case.
pub(super) fn letters(name: &str) -> impl Iterator<Item = char> {
    name.chars().filter(|letter| letter.is_alphanumeric()).flat_map(char::to_lowercase)
}

/// Whether two names are equal if letter case, spaces and punctuation are ignored.
pub(super) fn are_alike(a: &str, b: &str) -> bool {
    letters(a).next().is_some() && letters(a).eq(letters(b))
}

/// Whether the user chose any column by its name.
pub(super) fn uses_names(input: &Input) -> bool {
    input.choices().flat_map(|choice| choice.split(',')).any(|choice| choice.trim().parse::<usize>().is_err())
}

/// The highest column number that the user chose. Lines are split into that many fields, so numbers over 255 do not
/// count.
pub(super) fn highest_position(input: &Input) -> usize {
    let choices = input.choices().flat_map(|choice| choice.split(','));
    choices.filter_map(|choice| choice.trim().parse::<u8>().ok()).max().map_or(0, usize::from)
}

/// The first few names, quoted, for a message.
pub(super) fn listed(names: &[String]) -> String {
    const SHOWN: usize = 20;
    let shown: Vec<_> = names.iter().take(SHOWN).map(|name| quoted(name.as_bytes())).collect();
    shown.join(", ") + if names.len() > SHOWN { ", ..." } else { "" }
}

/// The headings `1` to `count`, for a file that has none of its own.
pub(super) fn numbered(count: usize) -> Vec<String> {
    (1..=count).map(|number| number.to_string()).collect()
}

/// The index of the heading that equals this name, or else is similar to it. It is an error if several match.
fn find_name(name: &str, headings: &[String]) -> Result<Option<usize>, Error> {
    for matches in [|a: &str, b: &str| a == b.trim(), are_alike] {
        let mut places = (0..headings.len()).filter(|&place| matches(name, &headings[place]));
        match (places.next(), places.next()) {
            (Some(first), Some(second)) => {
                let (first, second, name) = (first + 1, second + 1, quoted(name.as_bytes()));
                let message = format!("columns {first} and {second} are both called {name}: choose one by its number");
                return Err(Error::new(ErrorKind::Input, message));
            }
            (Some(only), None) => return Ok(Some(only)),
            (None, _) => {}
        }
    }
    Ok(None)
}

/// A column's index, name and origin.
type Found = (usize, String, Origin);

/// Resolves choices among a file's headings.
struct Finder<'h> {
    headings: &'h [String],
    /// Whether a number means the column with that heading, if there is one, as opposed to that position.
    prefers_headings: bool,
    /// A chosen number that is both a heading and the position of another column.
    ambiguous: Option<usize>,
}

impl Finder<'_> {
    /// Adds the columns that one choice names: a number, a name, or several with commas between them.
    fn find(&mut self, choice: &str, found: &mut Vec<Found>) -> Result<(), Error> {
        let (choice, headings) = (choice.trim(), self.headings);
        let is_heading = |heading: &String| heading.trim() == choice;
        let mut position = choice.parse().ok().filter(|number| (1..=headings.len()).contains(number));
        let is_ambiguous = |number: &mut usize| !is_heading(&headings[*number - 1]) && headings.iter().any(is_heading);
        if self.prefers_headings {
            self.ambiguous = position.take_if(is_ambiguous).or(self.ambiguous);
        }
        let has_comma = |heading: &String| heading.contains(',') && are_alike(choice, heading);
        if let Some(number) = position {
            found.push((number - 1, headings[number - 1].trim().to_owned(), Origin::Position));
        } else if choice.contains(',') && !headings.iter().any(has_comma) {
            return choice.split(',').try_for_each(|choice| self.find(choice, found));
        } else if let Some(place) = find_name(choice, headings)? {
            // Keep the user's spelling, so that the generated struct does not depend on how the file spells its
            // headings.
            found.push((place, choice.to_owned(), Origin::Name));
        } else {
            let (choice, count) = (quoted(choice.as_bytes()), headings.len());
            let names =
                if headings == numbered(count) { String::new() } else { format!(", or one of {}", listed(headings)) };
            let message = format!("there is no column {choice}: choose a number from 1 to {count}{names}");
            return Err(Error::new(ErrorKind::Input, message));
        }
        Ok(())
    }

    fn choose(&mut self, input: &Input) -> Result<Columns, Error> {
        let (mut keys, mut values, mut length) = (Vec::new(), Vec::new(), Vec::new());
        input.keys.iter().try_for_each(|choice| self.find(choice, &mut keys))?;
        input.values.iter().try_for_each(|choice| self.find(choice, &mut values))?;
        input.prefix_length.iter().try_for_each(|choice| self.find(choice, &mut length))?;
        let mut conditions = Vec::new();
        for (column, text) in &input.conditions {
            let mut found = Vec::new();
            self.find(column, &mut found)?;
            conditions.extend(found.into_iter().map(|(place, column, _)| Condition {
                place,
                column,
                text: text.clone(),
            }));
        }
        let headings = self.headings;
        let others = |taken: &[Found]| -> Vec<Found> {
            let free = (0..headings.len()).filter(|&place| taken.iter().chain(&length).all(|taken| taken.0 != place));
            free.map(|place| (place, headings[place].trim().to_owned(), Origin::Implied)).collect()
        };
        if keys.is_empty() {
            keys = others(&values);
            // `morphis dump` numbers the columns of a tuple.
            let numbered = (1..).zip(&keys).take_while(|(number, key)| key.1 == format!("key_{number}")).count();
            keys.truncate(if input.key_types.len() > 1 { input.key_types.len() } else { numbered.max(1) });
        }
        if values.is_empty() && (input.keys.is_empty() || !input.value_types.is_empty()) {
            values = others(&keys);
        }
        if keys.is_empty() {
            let message = Message::advice("no column is left for the key: choose one with `--key`");
            return Err(Error::new(ErrorKind::Input, message));
        }
        let label = |&(place, ..): &Found| match headings[place].trim() {
            heading if heading.is_empty() || heading.parse() == Ok(place + 1) => format!("column {}", place + 1),
            heading => quoted(heading.as_bytes()),
        };
        let labels = keys.iter().chain(&values).chain(length.first()).map(label).collect();
        let (count, length) = (keys.len(), length.first().map(|found| found.0));
        let all_headings = headings.to_vec();
        let (places, headings, origins) = keys.into_iter().chain(values).collect();
        Ok(Columns {
            places,
            headings,
            origins,
            labels,
            keys: count,
            length,
            conditions,
            all_headings,
            ..Columns::default()
        })
    }
}

impl Columns {
    /// Resolves the input's choices among these headings. By default the first columns are the key, and the others are
    /// the value.
    pub(super) fn choose(input: &Input, headings: &[String]) -> Result<Self, Error> {
        Finder { headings, prefers_headings: false, ambiguous: None }.choose(input)
    }

    /// Like [`choose`](Self::choose), for headings that the file has on this line. If a heading is a number, it takes
    /// precedence over the column at that position.
    pub(super) fn choose_by_heading(
        input: &Input,
        headings: &[String],
        line: u64,
        findings: &mut Findings,
    ) -> Result<Self, Error> {
        let mut finder = Finder { headings, prefers_headings: true, ambiguous: None };
        let columns = finder.choose(input).map_err(|error| error.on_line(line))?;
        if let Some(number) = finder.ambiguous {
            let other = quoted(headings[number - 1].as_bytes());
            let cause = format!("{number} is read as the heading \"{number}\", not as the position of {other}");
            findings.warn(
                line,
                Message::with_remedy(cause, "to choose the other, give its heading to `--key` or `--value`"),
            );
        }
        Ok(columns)
    }

    /// The columns of a file with no rows, which is assumed to have whichever ones the user chose.
    pub(super) fn of_empty_file(input: &Input) -> Self {
        let names = |choices: &[String], least: usize| {
            let names: Vec<_> = choices.iter().flat_map(|choice| choice.split(',')).map(str::to_owned).collect();
            if names.is_empty() { vec![String::new(); least] } else { names }
        };
        let mut headings = names(&input.keys, input.key_types.len().max(1));
        let keys = headings.len();
        headings.extend(names(&input.values, input.value_types.len().max(input.defaults.len())));
        Self { places: (0..headings.len()).collect(), headings, keys, ..Self::default() }
    }

    /// Renumbers the columns from 0, for a format whose rows hold only the chosen fields. It returns the old index of
    /// each of those fields.
    pub(super) fn renumber(&mut self) -> Vec<usize> {
        let mut old = Vec::new();
        for place in self.places.iter_mut().chain(&mut self.length) {
            old.push(std::mem::replace(place, old.len()));
        }
        for Condition { place, .. } in &mut self.conditions {
            let new = old.iter().position(|other| other == place).unwrap_or(old.len());
            old.extend((new == old.len()).then_some(*place));
            *place = new;
        }
        old
    }

    /// The number of fields that a row must have.
    pub(super) fn width(&self) -> usize {
        self.places.iter().chain(&self.length).max().map_or(0, |last| last + 1)
    }

    /// Whether the value consists of all the fields other than the key, so that ignoring a field would lose data.
    pub(super) fn takes_all(&self, input: &Input) -> bool {
        input.values.is_empty() && (input.keys.is_empty() || self.places.len() > self.keys)
    }

    /// The type that the user gave to a column.
    pub(super) fn type_of(&self, input: &Input, column: usize) -> ColumnType {
        let (types, at) =
            column.checked_sub(self.keys).map_or((&input.key_types, column), |at| (&input.value_types, at));
        types.get(at).or(types.first()).copied().unwrap_or_default()
    }

    /// The text that replaces a blank field of a column, if that is a value and the user gave one.
    pub(super) fn default_of<'i>(&self, input: &'i Input, column: usize) -> Option<&'i str> {
        let value = column.checked_sub(self.keys).filter(|_| column < self.places.len())?;
        input.defaults.get(value).or(input.defaults.first()).map(String::as_str)
    }

    /// Whether a column holds the end of a range, which is blank if the range has one key.
    pub(super) fn is_range_end(&self, input: &Input, column: usize) -> bool {
        let is_key = matches!(input.range_end, None | Some(RangeEnd::Last | RangeEnd::Exclusive));
        (column, self.keys, input.key_kind) == (1, 2, KeyKind::Range) && is_key
    }

    /// Names the key's columns and the first `values` columns of the value, for the summary.
    pub(super) fn describe(&self, values: usize) -> Option<String> {
        const SHOWN: usize = 8;
        let list = |labels: &[String]| match labels.len().checked_sub(SHOWN) {
            _ if labels.is_empty() => "none".into(),
            Some(more @ 1..) => format!("{} and {more} more", labels[..SHOWN].join(", ")),
            _ => labels.join(", "),
        };
        let (keys, rest) = self.labels.split_at_checked(self.keys)?;
        let length = self.length.and(rest.last()).map_or(String::new(), |label| format!("; prefix length: {label}"));
        Some(format!("key: {}{length}; value: {}", list(keys), list(&rest[..values])))
    }
}
