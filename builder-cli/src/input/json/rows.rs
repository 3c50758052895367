//! Gives the chosen fields of each JSON row.

use std::collections::HashSet;

use super::choice::{self, Choice, ChosenName, differ_in_symbols};
use super::explain::{self, substitution};
use super::fields::{Fields, Names};
use super::walk::Walk;
use crate::error::{Error, ErrorKind};
use crate::input::columns::{Columns, Origin, are_alike, letters, listed};
use crate::input::findings::Findings;
use crate::input::options::{Format, Input};
use crate::input::row::{Spelling, TextRow};
use crate::input::source::{Opened, SURVEYED_FIELDS, Source};
use crate::input::text::Text;
use crate::message::{Message, message};
use crate::schema::quoted;

/// How many row structures have their plans cached. Most files have only a few.
const KEPT_PLANS: usize = 16;

const MAY_BE_NESTED: &str = "if one member holds the rows, name it with `--rows`; for dotted keys, use `--flatten`";

struct Json {
    input: Input,
    walk: Walk,
    fields: Fields,
    /// Whether `fields` holds the first value, which has not been planned yet.
    holds_first: bool,
    first_names: Vec<String>,
    /// The [`letters`] of each name in the first row, if the value is meant to include every field other than the key.
    expected: Option<HashSet<String>>,
    /// The line of the only value so far, if it is a member that may hold the real rows.
    wrapper: Option<u64>,
    /// The keys, the values, any prefix length, and the other columns that have conditions.
    choices: Vec<Choice>,
    keys: usize,
    /// For each choice, whether any row has had it.
    is_found: Vec<bool>,
    has_rows: bool,
    /// The results of [`choice::plan`] for the most recent structures. The first is for `fields`.
    plans: Vec<(Names, Vec<Option<usize>>)>,
    /// How many entries of the current plan have been returned.
    given: usize,
    /// The name of the element after the key's, if the key is one element of an array and that one is not chosen.
    next_element: Option<String>,
}

pub(in crate::input) fn open(
    input: &Input,
    format: Format,
    text: &mut Text,
    findings: &mut Findings,
) -> Result<Opened, Error> {
    let sample = String::from_utf8_lossy(text.sample()?).into_owned();
    let (mut walk, mut fields) = (Walk::open(input, format, text)?, Fields::default());
    let holds_first = walk.next(text, &mut fields)?;
    let names = &fields.names;
    let first_names: Vec<String> = (0..names.len()).map(|place| names.get(place).into()).collect();
    let is_nested = names.is_member && first_names.get(1).is_none_or(|name| name != "value");
    let mut json = Json {
        input: input.clone(),
        walk,
        wrapper: (is_nested && input.keys.is_empty() && input.values.is_empty()).then_some(fields.values.line),
        fields,
        holds_first,
        first_names,
        expected: None,
        choices: Vec::new(),
        keys: 0,
        is_found: Vec::new(),
        has_rows: false,
        plans: Vec::new(),
        given: 0,
        next_element: None,
    };
    findings.format = "JSON".into();
    if !holds_first {
        return Ok((Box::new(json), Columns::of_empty_file(input)));
    }
    let columns = json.choose(&sample, findings).map_err(|error| json.hint(error.on_line(json.fields.values.line)))?;
    Ok((Box::new(json), columns))
}

impl Json {
    /// Chooses columns among the first row's fields, and any others that the user names, which later rows may have.
    fn choose(&mut self, sample: &str, findings: &mut Findings) -> Result<Columns, Error> {
        let (input, first) = (&self.input, &self.first_names);
        let is_in_sample = |name: &str| sample.contains(&format!("\"{name}\""));
        let mut headings = first.clone();
        for choice in input.choices().filter(|choice| !first.contains(choice)) {
            for name in choice.split(',').map(str::trim).filter(|name| name.parse::<usize>().is_err()) {
                let is_alike =
                    || !name.contains('|') && !is_in_sample(name) && first.iter().any(|other| are_alike(name, other));
                if !headings.iter().any(|heading| heading.trim() == name) && !is_alike() {
                    headings.push(name.into());
                }
            }
        }
        let mut columns = match self.fields.names.is_array() {
            true => Columns::choose(input, &headings)?,
            false => Columns::choose_by_heading(input, &headings, self.fields.values.line, findings)?,
        };
        if columns.places[0] >= first.len() && input.values.is_empty() && columns.places.len() > columns.keys {
            let message =
                Message::advice("the first row does not show which fields make the value: choose with `--value`");
            return Err(Error::new(ErrorKind::Options, message));
        }
        for (column, place) in columns.clone().renumber().into_iter().enumerate() {
            let heading = &headings[place];
            let is_loose =
                columns.origins.get(column) == Some(&Origin::Name) && columns.headings[column] != heading.trim();
            self.choices.push(match place {
                0 if self.fields.names.is_member => Choice::Member,
                _ if is_loose => Choice::Field(vec![ChosenName::new(&columns.headings[column], false)]),
                _ if place < first.len() => Choice::Field(vec![ChosenName::new(heading, true)]),
                _ => Choice::Field(
                    heading.split('|').map(|name| ChosenName::new(name.trim(), is_in_sample(name))).collect(),
                ),
            });
        }
        // In a row that is itself an array, the elements are the columns.
        let is_tuple = self.fields.names.is_array() && !self.fields.names.is_member;
        if !is_tuple && columns.origins[0] != Origin::Implied {
            let chosen = || columns.places.iter().map(|&place| &headings[place]);
            self.next_element =
                next_element(&headings[columns.places[0]]).filter(|next| chosen().all(|name| name != next));
        }
        (self.keys, self.is_found) = (columns.keys, vec![false; self.choices.len()]);
        self.expected = columns.takes_all(input).then(|| headings.iter().map(|name| letters(name).collect()).collect());
        columns.renumber();
        Ok(columns)
    }

    /// Adds a hint that the rows may be nested deeper to an error about columns.
    fn hint(&self, error: Error) -> Error {
        let may_be_nested = self.fields.names.is_member && !self.input.flatten;
        if may_be_nested { error.adding(message!("; {}", Message::advice(MAY_BE_NESTED))) } else { error }
    }

    /// Plans the rows of the value that has just been read.
    fn plan(&mut self, findings: &mut Findings) -> Result<(), Error> {
        let (names, line) = (&self.fields.names, self.fields.values.line);
        self.given = 0;
        if let Some(known) = self.plans.iter().position(|(planned, _)| planned == names) {
            self.plans[..=known].rotate_right(1);
            return Ok(());
        }
        let plan = choice::plan(&mut self.choices, self.keys, names).map_err(|message| Error::input(line, message))?;
        self.plans.truncate(KEPT_PLANS - 1);
        self.plans.insert(0, (names.clone(), plan));
        for choice in &mut self.choices {
            let Choice::Field(names) = choice else { continue };
            for (found, name) in names.iter_mut().filter_map(|name| Some((name.doubtful.take()?, &name.text))) {
                // The earlier plans may use a name that has since proved to be another field.
                self.plans.truncate(1);
                findings.warn_once("alike field", line, || substitution("field", &found, name));
            }
        }
        let mut own_names = names.own_fields().map(|place| names.get(place));
        let has_new_field = |expected: &HashSet<String>| {
            names.len() > self.first_names.len()
                || (names.own_fields().filter(|&place| !names.is_null(place)))
                    .any(|place| !expected.contains(&letters(names.get(place)).collect::<String>()))
        };
        if self.expected.as_ref().is_some_and(has_new_field) {
            let warning = "fields that the first row lacks are left out: choose columns with `--key` and `--value`";
            findings.warn_once("more fields", line, || Message::advice(warning));
        } else if self.next_element.as_deref().is_some_and(|next| own_names.any(|name| name == next)) {
            findings.warn_once("more elements", line, || explain::one_element(&self.choices[0].text()));
        }
        Ok(())
    }

    /// Reports the problems that are known only at the end of the file.
    fn finish(&mut self, findings: &mut Findings) -> Result<(), Error> {
        for ((line, found), name) in self.walk.substitutes.drain(..) {
            if differ_in_symbols(&found, &name) {
                findings.warn(line, substitution("member", &found, &name));
            }
        }
        if let Some(line) = self.wrapper.take() {
            findings.warn(line, Message::with_remedy("the only member became the only row", MAY_BE_NESTED));
        }
        // A misspelled name must not make every row incomplete.
        let is_unknown =
            |&column: &usize| !self.is_found[column] && !self.first_names.contains(&self.choices[column].text());
        let Some(column) = (0..self.choices.len()).find(is_unknown).filter(|_| self.has_rows) else { return Ok(()) };
        let (name, first) = (quoted(self.choices[column].text().as_bytes()), listed(&self.first_names));
        let cause = format!("no row has a value for the field {name}, and the first row has {first}");
        Err(Error::new(ErrorKind::Input, Message::with_remedy(cause, "check `--key` and `--value`")))
    }
}

/// The name that follows this one if it goes through an array: `a.3.b` for `a.2.b`.
fn next_element(name: &str) -> Option<String> {
    let mut steps: Vec<String> = name.split('.').map(str::to_owned).collect();
    let (step, number) = steps.iter().enumerate().find_map(|(step, text)| Some((step, text.parse::<u32>().ok()?)))?;
    steps[step] = (u64::from(number) + 1).to_string();
    Some(steps.join("."))
}

impl Source for Json {
    fn next(&mut self, text: &mut Text, row: &mut TextRow, findings: &mut Findings) -> Result<bool, Error> {
        while self.plans.first().is_none_or(|(_, plan)| self.given == plan.len()) {
            if !std::mem::take(&mut self.holds_first) {
                if !self.walk.next(text, &mut self.fields)? {
                    return self.finish(findings).map(|()| false);
                }
                self.wrapper = None;
            }
            self.plan(findings)?;
        }
        let values = &self.fields.values;
        row.start(values.line);
        for (column, &place) in self.plans[0].1[self.given..][..self.choices.len()].iter().enumerate() {
            self.is_found[column] |= place.is_some();
            match place {
                Some(place) => row.push(values.field(place), values.spelling(place))?,
                None => row.push(&[], Spelling::Absent)?,
            }
        }
        self.given += self.choices.len();
        self.has_rows = true;
        Ok(true)
    }

    fn missing(&self, row: &TextRow, column: usize, remedy: Message) -> Error {
        let name = self.choices[column].text();
        let message = explain::missing(&self.input, &self.fields.names, &self.first_names, &name, column, remedy);
        self.hint(Error::input(row.line, message))
    }

    fn named_fields(&self) -> Option<Vec<(&str, &[u8])>> {
        let Fields { names, values, .. } = &self.fields;
        Some(names.own_fields().take(SURVEYED_FIELDS).map(|place| (names.get(place), values.field(place))).collect())
    }
}
