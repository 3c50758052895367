//! The keyword section of a gperf input file, as gperf's manual describes it.

use super::columns::Columns;
use super::reader::{Findings, Opened, Source};
use super::{Input, Row, Text};
use crate::schema::quoted;
use crate::{Error, ErrorKind};

/// A gperf file is read whole, as only its last `%%` shows which section is which.
const MAX_FILE_BYTES: usize = 64 << 20;

/// Declarations that every table honours: it is constant, takes any bytes, and compares lengths.
const IMPLIED: [&str; 6] = ["readonly-tables", "compare-lengths", "compare-strncmp", "7bit", "pic", "global-table"];

struct Keywords(std::vec::IntoIter<Row>);

type Lines = [(u64, Vec<u8>)];

pub(super) fn open(input: &Input, text: &mut Text, findings: &mut Findings) -> Result<Opened, Error> {
    let (mut lines, mut size) = (Vec::new(), 0);
    while let Some(line) = text.line()? {
        size += line.text.len() + size_of::<Row>();
        if size > MAX_FILE_BYTES {
            let message =
                format!("the file is over the limit of {} MiB for gperf: convert it to CSV", MAX_FILE_BYTES >> 20);
            return Err(Error::new(ErrorKind::TooLarge, message).on_line(line.number));
        }
        lines.push((line.number, line.text.to_vec()));
    }
    let (declarations, keywords) = sections(&lines);
    let delimiters = declare(declarations, findings);
    let keywords = keywords.iter().filter(|(_, line)| !line.trim_ascii().is_empty() && !line.starts_with(b"#"));
    let rows: Vec<Row> =
        keywords.map(|(number, line)| keyword(*number, line, &delimiters)).collect::<Result<_, _>>()?;
    let has_values = rows.iter().any(|row| !row.field(1).is_empty()) || !input.value_types.is_empty();
    let headings = ["keyword".to_owned(), "value".to_owned()];
    let columns = Columns::choose(input, &headings[..if has_values { 2 } else { 1 }])?;
    Ok((Box::new(Keywords(rows.into_iter())), columns))
}

/// The declarations and the keywords. Before a lone `%%` stand declarations if it has any, or nothing; else keywords.
fn sections(lines: &Lines) -> (&Lines, &Lines) {
    let mut sections = lines.split(|(_, line)| line.starts_with(b"%%"));
    let first = sections.next().unwrap_or_default();
    let is_declaration = |(_, line): &(u64, Vec<u8>)| line.starts_with(b"%") || line.starts_with(b"struct ");
    let is_blank = |(_, line): &(u64, Vec<u8>)| line.trim_ascii().is_empty();
    match (sections.next(), sections.next()) {
        (Some(second), third) if third.is_some() || first.iter().any(is_declaration) || first.iter().all(is_blank) => {
            (first, second)
        }
        _ => (&[], first),
    }
}

/// Takes in the declarations, and gives the delimiters.
fn declare(lines: &Lines, findings: &mut Findings) -> Vec<u8> {
    let (mut delimiters, mut in_code) = (b",".to_vec(), false);
    for (number, line) in lines {
        match line.strip_prefix(b"%").map(<[u8]>::trim_ascii_end) {
            Some([b'{', ..]) => in_code = true,
            Some([b'}', ..]) => in_code = false,
            Some(declaration) if !in_code => {
                let name = String::from_utf8_lossy(declaration).replace('_', "-");
                if let Some(listed) = line.strip_prefix(b"%delimiters=") {
                    delimiters = listed.to_vec();
                } else if name == "ignore-case" {
                    findings.ignore_case = true;
                } else if !IMPLIED.contains(&name.as_str()) {
                    let reason = match name.as_str() {
                        "struct-type" => "the rest of each line is stored as one value",
                        _ => "it is about the code that gperf writes",
                    };
                    findings
                        .warnings
                        .push((*number, format!("{} is ignored: {reason}", quoted(line.trim_ascii_end()))));
                }
            }
            _ => {}
        }
    }
    delimiters
}

/// A row of the keyword and the rest of its line.
fn keyword(number: u64, line: &[u8], delimiters: &[u8]) -> Result<Row, Error> {
    let mut row = Row::default();
    row.start(number);
    let rest = match line {
        [b'%', ..] => {
            Err("a declaration stands among the keywords: move it above `%%`, or quote it if it is a keyword")
        }
        [b'"', rest @ ..] => unquote(rest, &mut row.bytes),
        _ => {
            let (keyword, rest) = line.split_at(line.iter().take_while(|byte| !delimiters.contains(byte)).count());
            row.bytes.extend_from_slice(keyword);
            Ok(rest)
        }
    };
    let value = match rest.map_err(|fault| Error::input(number, fault))? {
        [delimiter, value @ ..] if delimiters.contains(delimiter) => value.trim_ascii(),
        rest if rest.trim_ascii().is_empty() => &[],
        rest => {
            return Err(Error::input(
                number,
                format!("{} follows the quoted keyword: put a delimiter between", quoted(rest)),
            ));
        }
    };
    row.push(&[], false)?;
    row.push(value, false)?;
    Ok(row)
}

/// Appends the rest of a C string literal to `out`, and gives what follows it.
fn unquote<'a>(mut rest: &'a [u8], out: &mut Vec<u8>) -> Result<&'a [u8], &'static str> {
    const BAD_ESCAPE: &str = "the keyword has an escape that is unknown or over 255: write a backslash as \\\\";
    loop {
        let byte = match rest.split_off_first().ok_or("the keyword's quotation mark is never closed: close it")? {
            b'"' => return Ok(rest),
            b'\\' => match rest {
                [b'0'..=b'7', ..] => take_number(&mut rest, 8, 3),
                [b'x', digits @ ..] => {
                    rest = digits;
                    take_number(&mut rest, 16, usize::MAX)
                }
                _ => {
                    let place = rest.split_off_first().and_then(|&letter| memchr::memchr(letter, b"abfnrtv\\'\"?"));
                    place.map(|place| b"\x07\x08\x0c\n\r\t\x0b\\'\"?"[place])
                }
            },
            &byte => Some(byte),
        };
        out.push(byte.ok_or(BAD_ESCAPE)?);
    }
}

/// Reads a byte of up to `most` digits.
fn take_number(rest: &mut &[u8], radix: u32, most: usize) -> Option<u8> {
    let count = rest.iter().take(most).take_while(|&&digit| char::from(digit).is_digit(radix)).count();
    u8::from_str_radix(str::from_utf8(rest.split_off(..count)?).ok()?, radix).ok()
}

impl Source for Keywords {
    fn next(&mut self, _: &mut Text, row: &mut Row, _: &mut Findings) -> Result<bool, Error> {
        Ok(self.0.next().map(|next| *row = next).is_some())
    }
}
