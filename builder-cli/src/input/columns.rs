//! Finds the columns that the user chose among those that a file has.

use super::options::Input;
use crate::error::{Error, ErrorKind};
use crate::schema::quoted;

/// The chosen columns: the keys, and then the values.
#[derive(Clone, Debug, Default)]
pub(crate) struct Columns {
    /// Where each is among a row's fields.
    pub(super) places: Vec<usize>,
    /// What each is called; empty where the format has no names.
    pub(crate) headings: Vec<String>,
    /// How many of them make the key.
    pub(crate) keys: usize,
    /// The places whose fields may have a guard against formulas.
    pub(super) guarded: Vec<usize>,
}

/// Whether two names are the same but for letter case, spaces and punctuation.
pub(super) fn are_alike(a: &str, b: &str) -> bool {
    fn letters(name: &str) -> impl Iterator<Item = char> {
        name.chars().filter(|letter| letter.is_alphanumeric()).flat_map(char::to_lowercase)
    }
    letters(a).next().is_some() && letters(a).eq(letters(b))
}

/// Whether the user chose any column by its name.
pub(super) fn uses_names(input: &Input) -> bool {
    let mut choices = input.keys.iter().chain(&input.values).flat_map(|choice| choice.split(','));
    choices.any(|choice| choice.trim().parse::<usize>().is_err())
}

/// The headings of this many columns that have only numbers.
pub(super) fn numbered(count: usize) -> Vec<String> {
    (1..=count).map(|number| number.to_string()).collect()
}

/// The place of the one heading that has this name, exactly or else loosely.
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

/// Adds the columns that one choice names: a number, a name, or several with commas between them.
fn find(choice: &str, headings: &[String], found: &mut Vec<(usize, String)>) -> Result<(), Error> {
    let choice = choice.trim();
    let number = choice.parse().ok().filter(|number| (1..=headings.len()).contains(number));
    let is_list =
        choice.contains(',') && !headings.iter().any(|heading| heading.contains(',') && are_alike(choice, heading));
    if let Some(number) = number {
        found.push((number - 1, headings[number - 1].trim().to_owned()));
    } else if is_list {
        return choice.split(',').try_for_each(|choice| find(choice, headings, found));
    } else if let Some(place) = find_name(choice, headings)? {
        // The user's spelling, so that the file's does not change the names of fields.
        found.push((place, choice.to_owned()));
    } else {
        const SHOWN: usize = 20;
        let names: Vec<_> = headings.iter().take(SHOWN).map(|heading| quoted(heading.as_bytes())).collect();
        let (names, more) = (names.join(", "), if headings.len() > SHOWN { ", ..." } else { "" });
        let (choice, count) = (quoted(choice.as_bytes()), headings.len());
        let message =
            format!("there is no column {choice}: choose a number from 1 to {count}, or one of {names}{more}");
        return Err(Error::new(ErrorKind::Input, message));
    }
    Ok(())
}

impl Columns {
    /// The input's choices among these headings. Keys that it leaves open are the first columns, and values the others.
    pub(super) fn choose(input: &Input, headings: &[String]) -> Result<Self, Error> {
        let (mut keys, mut values) = (Vec::new(), Vec::new());
        input.keys.iter().try_for_each(|choice| find(choice, headings, &mut keys))?;
        input.values.iter().try_for_each(|choice| find(choice, headings, &mut values))?;
        let others = |taken: &[(usize, String)]| -> Vec<_> {
            let free = (0..headings.len()).filter(|&place| taken.iter().all(|(taken, _)| *taken != place));
            free.map(|place| (place, headings[place].trim().to_owned())).collect()
        };
        if keys.is_empty() {
            keys = others(&values);
            // `morphis dump` numbers the columns of a tuple.
            let numbered =
                (1..).zip(&keys).take_while(|(number, (_, heading))| *heading == format!("key_{number}")).count();
            keys.truncate(if input.key_types.len() > 1 { input.key_types.len() } else { numbered.max(1) });
        }
        if values.is_empty() && (input.keys.is_empty() || !input.value_types.is_empty()) {
            values = others(&keys);
        }
        if keys.is_empty() {
            return Err(Error::new(ErrorKind::Input, "no column is left for the key: choose one with `--key`"));
        }
        let count = keys.len();
        let (places, headings) = keys.into_iter().chain(values).unzip();
        Ok(Self { places, headings, keys: count, guarded: Vec::new() })
    }

    /// The columns of a file with no rows, which has whichever the user asks for.
    pub(super) fn of_empty_file(input: &Input) -> Self {
        let names = |choices: &[String], least: usize| {
            let names: Vec<_> = choices.iter().flat_map(|choice| choice.split(',')).map(str::to_owned).collect();
            if names.is_empty() { vec![String::new(); least] } else { names }
        };
        let mut headings = names(&input.keys, input.key_types.len().max(1));
        let keys = headings.len();
        headings.extend(names(&input.values, input.value_types.len()));
        Self { places: (0..headings.len()).collect(), headings, keys, guarded: Vec::new() }
    }

    /// The fields that a row needs.
    pub(super) fn width(&self) -> usize {
        self.places.iter().max().map_or(0, |last| last + 1)
    }
}
