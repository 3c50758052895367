//! Turns the keywords of a gperf file into rows.

use std::borrow::Cow;

use super::c_syntax::{split, without_comments};
use super::file::{File, Keyword, Purpose, Span};
use super::literal;
use super::settings::{Setting, Settings};
use crate::error::{Error, ErrorKind};
use crate::input::columns::{Columns, are_alike};
use crate::input::findings::Findings;
use crate::input::options::Input;
use crate::input::row::{Spelling, TextRow};
use crate::input::source::{Opened, Source};
use crate::input::text::Text;
use crate::message::{Message, message};
use crate::schema::{ColumnType, quoted};

/// The columns of a file whose fields are not read separately: the keyword, and the rest of its line.
const HEADINGS: [&str; 2] = ["keyword", "value"];

/// The maximum number of fields that get a heading. It is far above the limit on a table's columns, and only bounds
/// memory.
const MOST_HEADINGS: usize = 1 << 15;

struct Keywords {
    file: File,
    unread: Span,
    /// Whether each field is a column, as opposed to the rest of the line being one.
    separates_fields: bool,
    /// How each column is read, up to the last chosen one; `None` for those that are not chosen.
    uses: Vec<Option<Use>>,
}

/// How a chosen column is read.
#[derive(Clone, Copy)]
struct Use {
    of: ColumnType,
    is_key: bool,
    /// Whether `0600` is octal, as it is unless the user chose a radix.
    has_octal: bool,
}

pub(in crate::input) fn open(input: &Input, text: &mut Text, findings: &mut Findings) -> Result<Opened, Error> {
    let mut settings = Settings::default();
    if let Some(delimiter) = input.delimiter {
        if !delimiter.is_ascii() {
            let setting = Message::setting("--delimiter", "Input::delimiter");
            return Err(Error::new(ErrorKind::Options, message!("{} is not ASCII: choose another", setting)));
        }
        settings.set(Setting::Delimiters, &[delimiter as u8]);
    }
    let mut file = File::read(text, settings, Purpose::Table)?;
    let (mut has_values, mut most_fields) = (!input.value_types.is_empty(), 1);
    for keyword in file.take_keywords(&mut file.keywords.clone()) {
        let fields = keyword?.fields;
        has_values |= !fields.is_empty();
        most_fields = most_fields.max(split(&without_comments(fields), b',').len()).min(MOST_HEADINGS);
    }

    let mut choices = input.choices().flat_map(|choice| choice.split(','));
    let is_plain = |choice: &str| ["1", "2"].iter().chain(&HEADINGS).any(|known| are_alike(choice, known));
    let names_fields = has_values && (input.value_types.len() > 1 || !choices.all(is_plain));
    let headings = match names_fields {
        true => field_headings(&file, most_fields),
        false => HEADINGS.into_iter().take(1 + usize::from(has_values)).map(str::to_owned).collect(),
    };
    let mut columns = Columns::choose(input, &headings)?;
    let is_typed = uses(input, &columns).get(1).copied().flatten().is_some_and(|used| !used.of.is_verbatim());
    // With a decimal mark, a comma may be part of a number.
    let separates_fields = names_fields || is_typed && input.decimal_mark.is_none();
    if separates_fields && !names_fields && most_fields > 1 {
        columns = Columns::choose(input, &field_headings(&file, most_fields))?;
    }

    let keeps_source = !separates_fields && !is_typed && columns.width() > 1;
    let mut warnings = std::mem::take(&mut file.warnings);
    warnings.extend(file.declared.iter().filter_map(|(setting, span)| {
        let reason = why_ignored(*setting, keeps_source)?;
        Some((span.line, format!("{} is ignored: {reason}", quoted(file.text(span).trim_ascii_end()))))
    }));
    warnings.sort();
    warnings.into_iter().for_each(|(line, warning)| findings.warn(line, warning));
    findings.format = "gperf keywords".into();
    findings.ignore_case = file.settings.has(Setting::IgnoreCase);
    let (unread, uses) = (file.keywords.clone(), uses(input, &columns));
    Ok((Box::new(Keywords { file, unread, separates_fields, uses }), columns))
}

/// The keyword's heading, and one for each field: the name of its member, if the file lists the struct's members.
fn field_headings(file: &File, count: usize) -> Vec<String> {
    let declarations = file.declarations();
    let fields: Vec<String> = match declarations.member_names().get(1..=count) {
        Some(members) => members.iter().map(|&member| member.to_owned()).collect(),
        None => (1..=count).map(|number| format!("value_{number}")).collect(),
    };
    [vec![HEADINGS[0].to_owned()], fields].concat()
}

fn uses(input: &Input, columns: &Columns) -> Vec<Option<Use>> {
    let width = columns.conditions.iter().map(|condition| condition.place + 1).fold(columns.width(), usize::max);
    let mut uses = vec![None; width];
    for condition in &columns.conditions {
        uses[condition.place] = Some(Use { of: ColumnType::Bytes, is_key: false, has_octal: false });
    }
    for (column, &place) in columns.places.iter().enumerate() {
        let is_key = column < columns.keys;
        let of = columns.type_of(input, column);
        let has_octal = input.radix == 10 && (is_key || input.value_radix.is_none());
        uses[place] = Some(Use { of, is_key, has_octal });
    }
    uses
}

/// Why a table does not honour a declaration, if it does not.
fn why_ignored(setting: Setting, keeps_source: bool) -> Option<&'static str> {
    use Setting::*;
    match setting {
        Delimiters | IgnoreCase => None,
        // Every table is constant, accepts any bytes, and compares lengths.
        ReadonlyTables | CompareLengths | CompareStrncmp | SevenBit | Pic | GlobalTable => None,
        StructType => keeps_source.then_some("the rest of each line is stored as one value"),
        _ => Some("it only affects generated code, which `morphis gperf` writes"),
    }
}

impl Keywords {
    fn fill(&self, keyword: &Keyword<'_>, row: &mut TextRow) -> Result<(), Error> {
        let fault = |message: String| Error::input(keyword.line, message);
        row.start(keyword.line);
        let code = if self.separates_fields { without_comments(keyword.fields) } else { Vec::new() };
        let fields = if self.separates_fields { split(&code, b',') } else { vec![keyword.fields] };
        for (place, used) in self.uses.iter().enumerate() {
            let field = place.checked_sub(1).and_then(|at| fields.get(at).copied()).unwrap_or_default();
            match *used {
                None => row.push(&[], Spelling::Bare)?,
                Some(used) if place == 0 => {
                    if let Cow::Owned(escaped) = &keyword.name {
                        self.check_escapes(escaped, used, keyword.line)?;
                    }
                    row.push(&keyword.name, Spelling::Bare)?;
                }
                Some(used) if used.of.is_verbatim() && self.separates_fields => {
                    let text = literal::string(field).map_err(fault)?;
                    self.check_escapes(&text, used, keyword.line)?;
                    row.push(&text, Spelling::Bare)?;
                }
                Some(used) if used.of.is_verbatim() => row.push(field, Spelling::Bare)?,
                Some(used) => match literal::scalar(field, used.of, used.has_octal).map_err(fault)? {
                    Some(scalar) => row.push(&scalar, Spelling::Bare)?,
                    None => row.push(&literal::string(field).unwrap_or(field.into()), Spelling::Bare)?,
                },
            }
        }
        Ok(())
    }

    /// Refuses a string whose escapes are not UTF-8, as the usual advice to name the file's encoding would not help.
    fn check_escapes(&self, text: &[u8], used: Use, line: u64) -> Result<(), Error> {
        let is_file_utf8 = || str::from_utf8(self.file.text(&self.file.keywords)).is_ok();
        if used.of != ColumnType::Str || str::from_utf8(text).is_ok() || !is_file_utf8() {
            return Ok(());
        }
        let role = if used.is_key { "key" } else { "value" };
        let setting = Message::setting(
            format_args!("--{role}-type bytes"),
            format_args!("Input::{role}_type(ColumnType::Bytes)"),
        );
        let text = quoted(text);
        Err(Error::input(line, message!("the escapes in {text} are not UTF-8: store its bytes with {}", setting)))
    }
}

impl Source for Keywords {
    fn next(&mut self, _: &mut Text, row: &mut TextRow, _: &mut Findings) -> Result<bool, Error> {
        let Some(keyword) = self.file.take_keywords(&mut self.unread).next().transpose()? else { return Ok(false) };
        self.fill(&keyword, row).map(|()| true)
    }
}
