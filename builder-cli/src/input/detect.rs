//! Decides an input's format.

use serde::de::IgnoredAny;

use super::columns::{highest_position, uses_names};
use super::csv::header::is_from_dump;
use super::findings::Findings;
use super::options::{Format, Input};
use super::sample::Sample;
use super::text::Text;
use crate::error::{Error, ErrorKind};
use crate::message::{Message, message};

/// Fills in the input's syntax, and returns the format that the user chose, or else the one that the text, the extension
/// or the other settings suggest.
pub(super) fn settle(input: &mut Input, text: &mut Text, findings: &mut Findings) -> Result<Format, Error> {
    let named = input.format.or_else(|| Format::of_path(&input.path));
    if let Some(format @ (Format::Json | Format::JsonLines | Format::Gperf)) = named {
        return Ok(format);
    } else if input.format.is_none() {
        refuse_markup(input)?;
    }
    let (first_line, bytes) = (text.line_number(), text.sample()?.to_vec());
    let is_whole = bytes.len() == text.unread().len();
    let lossy = String::from_utf8_lossy(&bytes);
    let sample = Sample::new(input, first_line, &lossy);
    let format = input.format.unwrap_or_else(|| guess(input, &bytes, &sample, named, is_whole));
    if matches!(format, Format::Lines | Format::Csv | Format::Tsv) {
        let syntax = sample.syntax(format, named.is_some());
        sample.report_doubts(format, syntax, findings);
        input.syntax = syntax;
    }
    Ok(format)
}

/// Guesses the format. `named` is the extension's format, and `is_whole` says whether `bytes` is the whole file.
fn guess(input: &Input, bytes: &[u8], sample: &Sample<'_>, named: Option<Format>, is_whole: bool) -> Format {
    let has_columns = !input.keys.is_empty() || !input.values.is_empty() || uses_names(input);
    // A list of brackets, such as `[]` and `{}`, is valid JSON too, but has no strings or commas.
    let is_json = bytes.iter().any(|byte| b"\",".contains(byte)) && parses_as_json(bytes, is_whole)
        || named.is_none() && has_columns && matches!(bytes.trim_ascii_start(), [b'[' | b'{', ..])
        || named.is_none() && (!input.rows.is_empty() || input.flatten);
    match named {
        _ if is_json && !input.has_dialect() => Format::Json,
        Some(format) => format,
        None if input.has_dialect() || uses_names(input) || starts_as_dump(bytes) => Format::Csv,
        None if sample.is_unicode() => Format::Lines,
        None if has_columns && !(highest_position(input) > 1 && sample.is_aligned()) => Format::Csv,
        None => Format::Lines,
    }
}

fn refuse_markup(input: &Input) -> Result<(), Error> {
    let extension = input.path.extension().and_then(|extension| extension.to_str()).unwrap_or_default();
    let (name, conversion) = match extension.to_ascii_uppercase().as_str() {
        "YAML" | "YML" => ("YAML", "to JSON or CSV"),
        "TOML" => ("TOML", "to JSON or CSV"),
        "XML" => ("XML", "to JSON or CSV"),
        "PO" | "POT" => ("a gettext catalogue", "to CSV, as Translate Toolkit's `po2csv` does"),
        _ => return Ok(()),
    };
    let other = Message::advice("use `--format` if the file is in another format");
    Err(Error::new(
        ErrorKind::Input,
        message!("{name} is not a supported format: convert it {conversion}, or {}", other),
    ))
}

/// Whether the text is a sequence of JSON arrays or objects. Unless it `is_whole`, the last one may be cut short.
fn parses_as_json(text: &[u8], is_whole: bool) -> bool {
    let mut values = serde_json::Deserializer::from_slice(text).into_iter::<IgnoredAny>();
    matches!(text.trim_ascii_start(), [b'[' | b'{', ..])
        && values.find_map(Result::err).is_none_or(|fault| fault.is_eof() && !is_whole)
}

fn starts_as_dump(text: &[u8]) -> bool {
    let header = String::from_utf8_lossy(text.split(|byte| b"\r\n".contains(byte)).next().unwrap_or_default());
    let headings: Vec<_> = header.split(',').collect();
    matches!(&*header, "\"key\"" | "\"'key\"") || headings.len() > 1 && is_from_dump(&headings)
}

/// Whether a file with no extension that starts with this line is read as lines, whatever follows.
#[cfg(feature = "cli")]
pub(crate) fn may_start_lines(line: &[u8]) -> bool {
    !starts_as_dump(line) && !parses_as_json(line, false)
}
