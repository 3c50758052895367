//! Decides which of a JSON row's fields fill the chosen columns.
//!
//! A key that names an array, or a field of the objects in one, gives a row for each element. The other columns are
//! then looked for in that element first, and outside it after that.

use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};

use super::fields::{Element, Names, dotted};
use crate::input::columns::letters;
use crate::message::Message;
use crate::schema::quoted;

/// The fields of a row by name, so that a wide row is not searched once for each column.
pub(super) struct Index<'n> {
    names: &'n Names,
    /// `None` for a name that is given twice.
    exact: HashMap<&'n str, Option<usize>>,
    /// The fields by the [`letters`] of their names.
    loose: OnceCell<HashMap<String, Vec<usize>>>,
}

impl<'n> Index<'n> {
    pub(super) fn new(names: &'n Names) -> Self {
        let mut exact = HashMap::with_capacity(names.len());
        for place in names.own_fields() {
            exact.entry(names.get(place)).and_modify(|found| *found = None).or_insert(Some(place));
        }
        if names.is_member {
            exact.entry(names.get(0)).or_insert(Some(0));
        }
        Self { names, exact, loose: OnceCell::new() }
    }

    fn exact(&self, name: &str) -> Result<Option<usize>, Message> {
        let twice = || format!("the field {} is given twice: remove one", quoted(name.as_bytes())).into();
        self.exact.get(name).map(|place| place.ok_or_else(twice)).transpose()
    }

    /// The places of the fields whose names differ from this one at most in case and punctuation.
    fn alike(&self, name: &str) -> &[usize] {
        let loose = self.loose.get_or_init(|| {
            let mut loose = HashMap::<String, Vec<usize>>::new();
            for place in 0..self.names.len() {
                loose.entry(letters(self.names.get(place)).collect()).or_default().push(place);
            }
            loose.remove("");
            loose
        });
        loose.get(&letters(name).collect::<String>()).map_or(&[], Vec::as_slice)
    }

    /// The field that a name leads to inside one element of an array.
    fn inside(&self, element: Element<'_>, name: &str) -> Result<Option<usize>, Message> {
        let Some(rest) = element.rest_of(name) else { return Ok(None) };
        match self.exact(&dotted(element.path, rest))? {
            None if element.array.is_empty() && name == "value" => self.exact(element.path),
            found => Ok(found),
        }
    }
}

/// Whether two similar names differ in more than letter case and word separators, as `id` and `_id` do.
pub(super) fn differ_in_symbols(a: &str, b: &str) -> bool {
    fn symbols(name: &str) -> impl Iterator<Item = char> {
        let is_symbol = |letter: char| !letter.is_alphanumeric();
        let (start, rest) = name.trim().split_at(name.trim().len() - name.trim().trim_start_matches(is_symbol).len());
        let (middle, end) = rest.split_at(rest.trim_end_matches(is_symbol).len());
        let inner = middle.chars().filter(move |&letter| is_symbol(letter) && !" _-.".contains(letter));
        start.chars().chain(inner).chain(end.chars())
    }
    !symbols(a).eq(symbols(b))
}

/// A name that the user chose, and what the rows so far have shown about it.
pub(super) struct ChosenName {
    pub(super) text: String,
    /// Whether the file is known to have exactly this name.
    is_in_file: bool,
    /// Similar names that appeared in a row together with this one, and so must be other fields.
    others: HashSet<String>,
    /// The last similar name that was used in its place.
    substitute: Option<String>,
    /// A similar name whose use deserves a warning.
    pub(super) doubtful: Option<String>,
}

impl ChosenName {
    pub(super) fn new(text: &str, is_in_file: bool) -> Self {
        Self { text: text.into(), is_in_file, others: HashSet::new(), substitute: None, doubtful: None }
    }

    /// The field with this name, or else the only one with a similar name that is not known to be another field.
    fn find(&mut self, index: &Index<'_>) -> Result<Option<usize>, Message> {
        let alike = index.alike(&self.text);
        if let Some(place) = index.exact(&self.text)? {
            self.is_in_file = true;
            let others = alike.iter().filter(|&&other| other != place);
            self.others.extend(others.map(|&other| index.names.get(other).to_owned()));
            self.doubtful = self.doubtful.take().or(self.substitute.take());
            return Ok(Some(place));
        }
        let &[place] = alike else { return Ok(None) };
        let found = index.names.get(place);
        let differs = differ_in_symbols(&self.text, found);
        if self.others.contains(found) || differs && self.is_in_file {
            return Ok(None);
        }
        let before = self.substitute.replace(found.into());
        if differs || self.is_in_file || before.is_some_and(|before| before != found) {
            self.doubtful = Some(found.into());
        }
        Ok(Some(place))
    }
}

/// Where a column comes from.
pub(super) enum Choice {
    /// The name of the member that the row is.
    Member,
    /// A field with one of these names.
    Field(Vec<ChosenName>),
}

/// One row of the table: the field of its key if there is one, and the array elements that enclose it, outermost first.
struct Spot<'n> {
    key: Option<usize>,
    elements: Vec<Element<'n>>,
}

impl Spot<'_> {
    fn path(&self) -> &str {
        self.elements.last().map_or("", |element| element.path)
    }
}

/// A [`Spot`] for each innermost array element on the path `name`, or `None` if the path goes through no array.
fn spots_in_arrays<'n>(name: &str, index: &Index<'n>) -> Result<Option<Vec<Spot<'n>>>, Message> {
    if name.split('.').any(|step| step.parse::<usize>().is_ok()) {
        return Ok(None);
    }
    let mut elements = index.names.elements().filter(|element| element.rest_of(name).is_some()).peekable();
    let (mut spots, mut around) = (Vec::new(), Vec::<Element<'_>>::new());
    if elements.peek().is_none() {
        return Ok(None);
    }
    while let Some(element) = elements.next() {
        around.retain(|outer| outer.holds(element));
        around.push(element);
        if element.exists && !elements.peek().is_some_and(|&next| element.holds(next)) {
            spots.push(Spot { key: index.inside(element, name)?, elements: around.clone() });
        }
    }
    Ok(Some(spots))
}

/// The rows that a key column gives: one for each of its alternative names that is present, in each array
/// element.
fn spots<'n>(key: &mut Choice, index: &Index<'n>) -> Result<Vec<Spot<'n>>, Message> {
    let whole_row = |key| Spot { key, elements: Vec::new() };
    let Choice::Field(names) = key else { return Ok(vec![whole_row(index.names.is_member.then_some(0))]) };
    let (mut spots, mut is_anywhere) = (Vec::new(), false);
    for name in names {
        let found = match name.find(index)? {
            Some(place) => Some(vec![whole_row(Some(place))]).filter(|_| !index.names.is_null(place)),
            None => spots_in_arrays(&name.text, index)?,
        };
        is_anywhere |= found.is_some();
        spots.extend(found.into_iter().flatten());
    }
    spots.iter_mut().for_each(|spot| spot.key = spot.key.filter(|&place| !index.names.is_null(place)));
    // An element lacks its key only if it has none of the names, and is then one incomplete row.
    let mut given: HashSet<String> =
        spots.iter().filter(|spot| spot.key.is_some()).map(|spot| spot.path().into()).collect();
    spots.retain(|spot| spot.key.is_some() || given.insert(spot.path().into()));
    Ok(if is_anywhere { spots } else { vec![whole_row(None)] })
}

impl Choice {
    fn find(&mut self, elements: &[Element<'_>], index: &Index<'_>) -> Result<Option<usize>, Message> {
        let Self::Field(names) = self else { return Ok(index.names.is_member.then_some(0)) };
        for name in names {
            let mut inside = elements.iter().rev().filter_map(|&element| index.inside(element, &name.text).transpose());
            let found = inside.next().map_or_else(|| name.find(index), |found| found.map(Some))?;
            if let Some(place) = found.filter(|&place| !index.names.is_null(place)) {
                return Ok(Some(place));
            }
        }
        Ok(None)
    }

    /// The choice as the user would write it.
    pub(super) fn text(&self) -> String {
        let Self::Field(names) = self else { return "key".into() };
        names.iter().map(|name| name.text.as_str()).collect::<Vec<_>>().join("|")
    }
}

/// Which field fills each column, for each of the table's rows that a JSON value with these fields gives. The rows are
/// concatenated, and `None` is a missing field. The first `keys` choices are the key.
pub(super) fn plan(choices: &mut [Choice], keys: usize, names: &Names) -> Result<Vec<Option<usize>>, Message> {
    let (index, mut plan) = (Index::new(names), Vec::new());
    let each: Result<Vec<_>, _> = choices[..keys].iter_mut().map(|key| spots(key, &index)).collect();
    // The column that lies deepest in arrays gives the rows. One in an empty array gives none.
    let depth = |spots: &[Spot<'_>]| spots.iter().map(|spot| spot.elements.len()).max().unwrap_or(usize::MAX);
    let deepest = each?.into_iter().enumerate().rev().max_by_key(|(_, spots)| depth(spots));
    let (leader, spots) = deepest.unwrap_or_default();
    for spot in spots {
        for (column, choice) in choices.iter_mut().enumerate() {
            plan.push(if column == leader { spot.key } else { choice.find(&spot.elements, &index)? });
        }
    }
    Ok(plan)
}
