//! Writes the C or C++ that gperf's callers expect, for `morphis gperf`.
//!
//! The hash function is the [`index`] of an ordinary table of the keywords. The [`frame`] around it has the user's code
//! and rows, the [`lookup`] function, and the names and types of gperf's [`interface`].

mod frame;
mod index;
mod interface;
mod lookup;
mod pool;
mod rename;
mod writer;

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::path::Path;

use self::index::Index;
use self::interface::Interface;
use crate::error::{Error, ErrorKind};
use crate::input::gperf::{File, Keyword, Setting};
use crate::schema::quoted;

/// The maximum number of keywords. The hash function returns an `unsigned int`, which may have only 16 bits.
const MAX_KEYWORDS: usize = 65_000;

/// The generated source, and warnings about the choices that it was generated with.
pub(crate) struct Generated {
    pub(crate) code: Vec<u8>,
    pub(crate) warnings: Vec<String>,
}

/// The options that have no `%` declaration.
#[derive(Clone, Copy)]
pub(crate) struct Choices {
    /// `-D`
    pub(crate) allows_duplicates: bool,
    /// `false` for `-n`.
    pub(crate) hashes_length: bool,
}

/// Generates the code for a file. `#line` directives name `path`, if there is one.
pub(crate) fn generate(file: &File, path: Option<&Path>, choices: Choices) -> Result<Generated, Error> {
    let groups = group_keywords(file, choices.allows_duplicates)?;
    let mut warnings = Vec::new();
    let has_nul = groups.iter().any(|group| group.key.contains(&0));
    let interface = Interface::new(file, has_nul, choices.hashes_length, &mut warnings)?;
    let keys: Vec<_> = groups.iter().map(|group| (&group.key[..], group.keywords.len())).collect();
    let index = Index::build(&keys, &interface)?;
    let rows: Vec<&Keyword<'_>> = index.order.iter().flat_map(|&group| &groups[group].keywords).collect();
    Ok(Generated { code: frame::write(file, path, &interface, &index, &rows), warnings })
}

/// Keywords that compare equal. A lookup finds the file's first. The others follow it in reverse order, as with gperf.
struct Group<'a> {
    /// The keyword, in lower case if case is ignored.
    key: Vec<u8>,
    keywords: Vec<Keyword<'a>>,
}

fn group_keywords(file: &File, allows_duplicates: bool) -> Result<Vec<Group<'_>>, Error> {
    let (mut groups, mut places) = (Vec::<Group<'_>>::new(), HashMap::new());
    let ignores_case = file.settings.has(Setting::IgnoreCase);
    for (count, keyword) in file.take_keywords(&mut file.keywords.clone()).enumerate() {
        let keyword = keyword?;
        if count == MAX_KEYWORDS {
            let message =
                format!("there are over {MAX_KEYWORDS} keywords: use `morphis build --emit-c` for larger tables");
            return Err(Error::new(ErrorKind::TooLarge, message).on_line(keyword.line));
        }
        let key = if ignores_case { keyword.name.to_ascii_lowercase() } else { keyword.name.to_vec() };
        match places.entry(key.clone()) {
            Entry::Vacant(place) => {
                place.insert(groups.len());
                groups.push(Group { key, keywords: vec![keyword] });
            }
            Entry::Occupied(place) if allows_duplicates => groups[*place.get()].keywords.push(keyword),
            Entry::Occupied(place) => {
                let (name, first) = (quoted(&keyword.name), groups[*place.get()].keywords[0].line);
                let message =
                    format!("the keyword {name} is also on line {first}: remove one, or pass `-D` to keep both");
                return Err(Error::new(ErrorKind::DuplicateKey, message).on_line(keyword.line));
            }
        }
    }
    if groups.is_empty() {
        return Err(Error::new(
            ErrorKind::Input,
            "there are no keywords: list them after the first `%%`, one per line",
        ));
    }
    groups.iter_mut().for_each(|group| group.keywords[1..].reverse());
    Ok(groups)
}
