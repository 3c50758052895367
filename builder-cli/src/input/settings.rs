//! Refuses settings that cannot be followed, and warns of those that have no effect.

use super::columns::Columns;
use super::findings::Findings;
use super::options::{FirstRow, Format, Input, KeyKind};
use crate::error::{Error, ErrorKind};
use crate::message::{Message, message};
use crate::schema::ColumnType;

/// Refuses settings that are out of range, or that contradict this format or kind of table.
pub(super) fn check(input: &Input, format: Format) -> Result<(), Error> {
    let fault = match input.value_radix.into_iter().chain([input.radix]).find(|radix| ![10, 16].contains(radix)) {
        Some(radix) => format!("the radix cannot be {radix}: choose 10 or 16").into(),
        None if input.flatten && !format.is_json() => {
            Message::advice("`--flatten` is for JSON: remove it, or use `--format json`")
        }
        None if input.prefix_length.is_some() && !input.has_spans() => {
            Message::advice("`--prefix-length` is for prefixes: remove it, or use `--key-type cidr`")
        }
        None if input.range_end.is_some() && input.key_kind != KeyKind::Range => {
            Message::advice("`--range-end` is for range tables: remove it, or use `--ranges`")
        }
        None => return Ok(()),
    };
    Err(Error::new(ErrorKind::Options, fault))
}

/// Checks that the number of defaults and their types match the value's columns.
pub(super) fn check_defaults(input: &Input, columns: &Columns) -> Result<(), Error> {
    let (given, values) = (input.defaults.len(), columns.places.len() - columns.keys);
    let refusal = |message: Message| Err(Error::new(ErrorKind::Options, message));
    if given > 0 && values == 0 {
        return refusal(Message::advice(
            "`--default` fills in values, but there are none: choose a column with `--value`",
        ));
    } else if given > 1 && given != values {
        let cause = format!("there are {given} defaults, but the value has {values} columns");
        return refusal(Message::with_remedy(cause, "use `--default` once, or once for each column"));
    }
    for column in columns.keys..columns.places.len() {
        let Some(text) = columns.default_of(input, column) else { break };
        if let Err(fault) =
            columns.type_of(input, column).parse(text.as_bytes(), input.notation_of(true), &mut Vec::new())
        {
            return refusal(message!("{}: {}", Message::advice("`--default`"), fault));
        }
    }
    Ok(())
}

/// Warns of each setting that has no effect on this format or these types. Programs rely on their being accepted.
pub(super) fn warn_of_ignored(input: &Input, format: Format, line: u64, findings: &mut Findings) {
    const CSV: &str = "CSV and TSV: remove it, or use `--format csv`";
    const INTEGERS: &str = "integers: remove it, or give a type to `--key-type` or `--value-type`";
    let is_csv = matches!(format, Format::Csv | Format::Tsv);
    let has_radix = |types: &[ColumnType]| types.iter().any(|&of| of.is_integer() || of == ColumnType::Char);
    // The number of addresses in a range is an integer too.
    let [in_keys, in_values] =
        [has_radix(&input.key_types) || input.range_end.is_some(), has_radix(&input.value_types)];
    let has_numbers = in_keys || in_values || input.value_types.iter().any(|of| of.is_float());
    for (flag, is_ignored, scope) in [
        ("`--rows`", !input.rows.is_empty() && !format.is_json(), "JSON: remove it, or use `--format json`"),
        ("`--header`", input.first_row == FirstRow::Header && !is_csv, CSV),
        ("`--no-header`", input.first_row == FirstRow::Data && !is_csv, CSV),
        ("`--no-quotes`", input.no_quotes && !is_csv, CSV),
        ("`--delimiter`", input.delimiter.is_some() && !is_csv && format != Format::Gperf, CSV),
        ("`--comment`", input.comment.is_some() && !is_csv && format != Format::Lines, "lines, CSV and TSV: remove it"),
        ("`--radix`", input.radix == 16 && !in_keys && (!in_values || input.value_radix.is_some()), INTEGERS),
        ("`--value-radix`", input.value_radix.is_some() && !in_values, INTEGERS),
        ("`--decimal-mark`", input.decimal_mark.is_some() && !has_numbers, "numbers: remove it, or give their type"),
    ] {
        if is_ignored {
            let [flag, scope] = [flag, scope].map(Message::advice);
            findings.warn(line, message!("{} is ignored, because it only applies to {}", flag, scope));
        }
    }
}
