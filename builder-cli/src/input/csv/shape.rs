//! Judges whether a row is a header or data, from how its fields compare with those below it.

use morphishash::Prefix;

use crate::input::row::TextRow;
use crate::input::source::SURVEYED_FIELDS;
use crate::schema::{ColumnType, Notation};

/// Words that headings are commonly made of.
const HEADING_WORDS: &str = "abbr action addr address alias alpha amount asn author category cc cidr city class code col \
    color colour column command comment count country crc data date dec decimal desc description device dst end entry \
    field file first from gateway group heading hex hop host id identifier index interface ip ipv iso item k key keys keyword \
    kind label language last length mac mask md meaning message name net netmask network next no note num number opcode \
    path pid pin port prefix price product protocol range region role service sha size sku source src start status symbol \
    tag target term text time title to token type unit url user username utf uuid v val value values vendor version vid word";

/// Whether a row looks like a header or like data.
#[derive(Debug, PartialEq, Eq)]
pub(super) enum Likeness {
    /// It has the usual words of a header, or words above numbers.
    Header,
    /// There is no evidence either way, as with words above other words.
    Unknown,
    /// This field has the shape of those below it.
    LikeData(String),
    /// This field is certainly not a heading, for example because it is an address.
    Data(String),
}

/// Whether the text is made of words that are common in headings, and perhaps of numbers after them.
pub(in crate::input) fn is_usual_heading(text: &str) -> bool {
    let mut words = text.split(|letter: char| !letter.is_alphabetic()).filter(|word| !word.is_empty()).peekable();
    !text.starts_with(|first: char| first.is_ascii_digit())
        && words.peek().is_some()
        && words.all(|word| HEADING_WORDS.split(' ').any(|usual| usual.eq_ignore_ascii_case(word)))
}

fn is_address(text: &str) -> bool {
    let reads_as = |of: ColumnType| of.parse(text.as_bytes(), Notation::default(), &mut Vec::new()).is_ok();
    text.parse::<Prefix>().is_ok() || has_digit(text) && (reads_as(ColumnType::Mac) || reads_as(ColumnType::Uuid))
}

pub(super) fn has_digit(text: &str) -> bool {
    text.contains(|letter: char| letter.is_ascii_digit())
}

fn starts_as_number(text: &str) -> bool {
    text.trim_start_matches(['-', '+', '.']).starts_with(|first: char| first.is_ascii_digit())
}

fn is_hexadecimal(text: &str) -> bool {
    text.bytes().all(|digit| digit.is_ascii_hexdigit())
}

fn is_upper_case(text: &str) -> bool {
    text.contains(char::is_uppercase) && !text.contains(char::is_lowercase)
}

/// What comes before the first digit or separator, if one follows: `eth` for `eth0`.
fn stem(text: &str) -> Option<&str> {
    text.split_once(|letter: char| letter.is_ascii_digit() || "_-.".contains(letter))
        .map(|(stem, _)| stem)
        .filter(|stem| !stem.is_empty())
}

/// A bit for each punctuation mark in the text that is common in paths or mail addresses, and rare in headings.
fn marks(text: &str) -> u32 {
    "/@.:=\\&;"
        .chars()
        .enumerate()
        .map(|(bit, mark)| u32::from(text.trim_end_matches(['.', ':']).contains(mark)) << bit)
        .sum()
}

/// How much a field resembles those below it.
#[derive(PartialEq, Eq)]
enum Resemblance {
    None,
    /// It counts unless the row has a usual heading.
    Weak,
    Strong,
}

fn resemblance(field: &str, below: &[&str], row_has_lower_case: bool) -> Resemblance {
    let most = |test: &dyn Fn(&str) -> bool| below.iter().filter(|other| test(other)).count() * 2 > below.len();
    let is_as_long = |other: &str| other.len() == field.len();
    let shares_stem = stem(field).is_some() && most(&|other| stem(other) == stem(field));
    if has_digit(field) && shares_stem {
        return Resemblance::Strong;
    } else if is_usual_heading(field) {
        return Resemblance::None;
    }
    let is_hexadecimal = field.len() > 1
        && is_hexadecimal(field)
        && most(&|other| is_as_long(other) && is_hexadecimal(other))
        && below.iter().any(|other| has_digit(other) && other.contains(char::is_alphabetic));
    let is_short_code = (2..=3).contains(&field.len())
        && below.len() > 2
        && below
            .iter()
            .all(|other| is_as_long(other) && !has_digit(other) && is_upper_case(other) == is_upper_case(field));
    if is_hexadecimal
        || starts_as_number(field) && most(&starts_as_number)
        || has_digit(field) && most(&|other| has_digit(other) && is_as_long(other) && !starts_as_number(other))
        || marks(field) != 0 && most(&|other| marks(other) == marks(field))
    {
        Resemblance::Strong
    } else if shares_stem
        || is_short_code
        || field.len() > 1 && below.contains(&field)
        || field.len() > 1
            && is_upper_case(field)
            && most(&|other| is_upper_case(other) && (row_has_lower_case || is_as_long(other)))
    {
        Resemblance::Weak
    } else {
        Resemblance::None
    }
}

pub(super) fn judge(row: &TextRow, below: &[TextRow]) -> Likeness {
    let texts = |row: &TextRow| -> Vec<String> {
        row.fields().take(SURVEYED_FIELDS).map(|field| String::from_utf8_lossy(field).trim().to_owned()).collect()
    };
    let (fields, below): (_, Vec<_>) = (texts(row), below.iter().map(texts).collect());
    if let Some(address) = fields.iter().find(|field| is_address(field)) {
        return Likeness::Data(address.clone());
    }
    let has_lower_case = fields.iter().any(|field| field.contains(char::is_lowercase));
    let (mut strong, mut weak, mut is_usual) = (None, None, false);
    for (place, field) in fields.iter().enumerate().filter(|(_, field)| !field.is_empty()) {
        let column: Vec<&str> =
            below.iter().filter_map(|row| Some(row.get(place)?.as_str())).filter(|other| !other.is_empty()).collect();
        let is_number = |other: &&str| is_address(other) || starts_as_number(other) && !other.contains(' ');
        match resemblance(field, &column, has_lower_case) {
            Resemblance::Strong => strong = strong.or(Some(field)),
            Resemblance::Weak => weak = weak.or(Some(field)),
            Resemblance::None if !column.is_empty() && column.iter().all(is_number) => return Likeness::Header,
            Resemblance::None => is_usual |= is_usual_heading(field),
        }
    }
    match strong.or(weak.filter(|_| !is_usual)) {
        Some(field) => Likeness::LikeData(field.clone()),
        None if is_usual => Likeness::Header,
        None => Likeness::Unknown,
    }
}
