//! Checks that the row which is about to become a CSV file's header is not data.

use super::shape::{self, Likeness};
use crate::error::Error;
use crate::input::columns::Columns;
use crate::input::findings::Findings;
use crate::input::options::Input;
use crate::input::row::TextRow;
use crate::input::span::route::is_default;
use crate::message::Message;
use crate::schema::formula::guarded_name;
use crate::schema::{ColumnType, quoted};

const REMEDY: &str = "use `--no-header` if it is data, or `--header` if it is the header";

/// Whether these are headings that `morphis dump` writes.
pub(in crate::input) fn is_from_dump(headings: &[impl AsRef<str>]) -> bool {
    let mut names = headings.iter().map(|heading| guarded_name(heading.as_ref()).unwrap_or(heading.as_ref()));
    let is_identifier = |name: &str| {
        name.starts_with(|first: char| !first.is_ascii_digit())
            && name.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'_'))
    };
    matches!(names.next(), Some("key" | "_key" | "key_1" | "prefix" | "_prefix")) && names.all(is_identifier)
}

/// Judges whether the chosen headings are really data, by parsing them as the types that the user gave.
fn by_types(input: &Input, columns: &Columns) -> Likeness {
    let (mut doubtful, mut all_parse) = (None, true);
    for (column, heading) in columns.headings.iter().enumerate() {
        let notation = input.notation_of(column >= columns.keys);
        let reads_as = |of: ColumnType| of.parse(heading.as_bytes(), notation, &mut Vec::new()).is_ok();
        let of = columns.type_of(input, column);
        let is_typed = !of.is_verbatim() && !heading.is_empty() && reads_as(of);
        let has_digit = shape::has_digit(heading);
        if is_typed && heading.len() > 3
            || has_digit && (is_typed || reads_as(ColumnType::F64) || heading.starts_with("0x"))
            || input.has_spans() && column == 0 && is_default(heading.as_bytes())
        {
            return Likeness::Data(heading.clone());
        }
        all_parse &= is_typed || of.is_verbatim();
        doubtful = doubtful.or(is_typed.then_some((heading, of)));
    }
    match doubtful.filter(|_| all_parse) {
        // Names such as `a`, `y` and `on` also read as hexadecimal, as a character or as true.
        Some((heading, of)) if heading.len() == 1 || of == ColumnType::Bool => Likeness::LikeData(heading.clone()),
        Some((heading, _)) => Likeness::Data(heading.clone()),
        None => Likeness::Unknown,
    }
}

/// Judges whether `first` is a header or data. `columns` are the ones that it would give as a header.
pub(super) fn judge(input: &Input, columns: &Columns, first: &TextRow, below: &[TextRow]) -> Likeness {
    if is_from_dump(&first.texts()) {
        return Likeness::Header;
    }
    match (by_types(input, columns), shape::judge(first, below)) {
        (data @ Likeness::Data(_), _) | (_, data @ Likeness::Data(_)) => data,
        (_, Likeness::Header) => Likeness::Header,
        (Likeness::Unknown, other) | (other, _) => other,
    }
}

/// Gives an error for a header that is clearly data, and a warning for one that may be.
pub(super) fn report(likeness: &Likeness, line: u64, findings: &mut Findings) -> Result<(), Error> {
    match likeness {
        Likeness::Data(field) => {
            let cause = format!("the first row has {}, which looks like data", quoted(field.as_bytes()));
            return Err(Error::input(line, Message::with_remedy(cause, REMEDY)));
        }
        Likeness::LikeData(field) => {
            let cause =
                format!("the first row is read as the header, but {} looks like data", quoted(field.as_bytes()));
            findings.warn(line, Message::with_remedy(cause, REMEDY));
        }
        Likeness::Header | Likeness::Unknown => {}
    }
    Ok(())
}
