//! Writes rows in the input formats, so that each field reads back unchanged.

use crate::error::{Error, ErrorKind};
use crate::input::Format;
use crate::schema::formula::{GUARD, is_formula};
use crate::schema::{ColumnType, Datum, Notation, quoted};

/// Makes the text of one row at a time.
pub(crate) struct RowWriter {
    format: Format,
    /// The columns' names, which are identifiers.
    names: Vec<String>,
    notation: Notation,
    /// For each column, whether it has held text that a spreadsheet would run as a formula.
    formulas: Vec<bool>,
    /// For each column, whether such text gets an apostrophe before it.
    guarded: Vec<bool>,
    row: Vec<u8>,
    text: Vec<u8>,
    column: usize,
    is_first: bool,
    /// A field of this row that the format cannot hold.
    unfit: Option<String>,
}

impl RowWriter {
    pub(crate) fn new(format: Format, names: Vec<String>, notation: Notation) -> Self {
        let (formulas, guarded, row, text) =
            (vec![false; names.len()], vec![false; names.len()], Vec::new(), Vec::new());
        Self { format, names, notation, formulas, guarded, row, text, column: 0, is_first: true, unfit: None }
    }

    /// A writer for a second pass over the same rows, which guards the columns in which this one saw formulas.
    pub(crate) fn guarding(self) -> Self {
        Self { guarded: self.formulas, ..Self::new(self.format, self.names, self.notation) }
    }

    /// What comes before the rows.
    pub(crate) fn opening(&self) -> String {
        let heading =
            |(name, &guarded)| if guarded { format!("{}{name}", char::from(GUARD)) } else { String::clone(name) };
        let headings: Vec<_> = self.names.iter().zip(&self.guarded).map(heading).collect();
        match self.format {
            // A lone name is quoted, so that the file is not taken for lines.
            Format::Csv if headings.len() == 1 => format!("\"{}\"\n", headings[0]),
            Format::Csv => headings.join(",") + "\n",
            Format::Tsv => headings.join("\t") + "\n",
            Format::Json => "[".into(),
            _ => String::new(),
        }
    }

    /// What comes after the rows.
    pub(crate) fn closing(&self) -> &'static str {
        if self.format == Format::Json { "\n]\n" } else { "" }
    }

    /// Adds the row's next field.
    pub(crate) fn field(&mut self, of: ColumnType, datum: Datum<'_>) {
        if self.column == 0 {
            self.row.clear();
        }
        self.text.clear();
        of.print(datum, self.notation, &mut self.text);
        let is_formula = (of.is_verbatim() || of == ColumnType::Char) && is_formula(&self.text);
        self.formulas[self.column] |= is_formula;
        if self.guarded[self.column] && (is_formula || self.text.starts_with(&[GUARD])) {
            self.text.insert(0, GUARD);
        }
        let fits = match self.format {
            Format::Csv => self.delimited(b','),
            Format::Tsv => self.delimited(b'\t'),
            Format::Json | Format::JsonLines => self.member(of),
            Format::Lines | Format::Gperf => self.word(),
        };
        if !fits {
            self.unfit = Some(quoted(&self.text));
        }
        self.column += 1;
    }

    /// Ends the row, and returns its text.
    pub(crate) fn end_row(&mut self) -> Result<&[u8], Error> {
        if let Some(field) = self.unfit.take() {
            return Err(Error::new(
                ErrorKind::Options,
                format!("this format cannot hold {field}: pass `--format csv`"),
            ));
        }
        (self.column, self.is_first) = (0, false);
        self.row.extend(match self.format {
            Format::Json => &b"}"[..],
            Format::JsonLines => b"}\n",
            _ => b"\n",
        });
        Ok(&self.row)
    }

    fn delimited(&mut self, delimiter: u8) -> bool {
        if self.column > 0 {
            self.row.push(delimiter);
        }
        let text = &self.text[..];
        // Other delimiters are quoted too, so that the reader does not take one for this file's.
        let is_special = |byte: &u8| b"\",;|\t\r\n".contains(byte);
        let is_blank_key = text.is_empty() && self.column == 0;
        if is_blank_key || text.trim_ascii().len() < text.len() || text.iter().any(is_special) {
            self.row.push(b'"');
            text.iter().for_each(|&byte| self.row.extend(std::iter::repeat_n(byte, if byte == b'"' { 2 } else { 1 })));
            self.row.push(b'"');
        } else {
            self.row.extend_from_slice(text);
        }
        // The TSV parser takes a quotation mark as stray if a line break and then a tab follow it.
        delimiter != b'\t' || !text.iter().skip_while(|byte| !b"\r\n".contains(byte)).any(|&byte| byte == b'\t')
    }

    fn word(&mut self) -> bool {
        let (text, is_last) = (&self.text[..], self.column + 1 == self.names.len());
        if self.column > 0 {
            self.row.push(b'\t');
        }
        self.row.extend_from_slice(text);
        // The parser would take control characters and byte-order marks for line ends, or for another encoding.
        let is_plain = |text: &str| !text.contains(|letter: char| letter.is_control() || letter == '\u{feff}');
        let is_whole = !text.is_empty() && text.trim_ascii() == text && (is_last || !text.contains(&b' '));
        is_whole && str::from_utf8(text).is_ok_and(is_plain)
    }

    fn member(&mut self, of: ColumnType) -> bool {
        let before = match (self.column, self.format, self.is_first) {
            (0, Format::Json, true) => "\n{",
            (0, Format::Json, false) => ",\n{",
            (0, ..) => "{",
            _ => ", ",
        };
        [before, "\"", &self.names[self.column], "\": "].iter().for_each(|part| self.row.extend(part.as_bytes()));
        let is_float =
            matches!(of, ColumnType::F32 | ColumnType::F64) && self.text.last().is_some_and(u8::is_ascii_digit);
        if is_float || of == ColumnType::Bool || of.is_integer() && !self.notation.hexadecimal {
            self.row.extend_from_slice(&self.text);
            return true;
        }
        str::from_utf8(&self.text).is_ok_and(|text| serde_json::to_writer(&mut self.row, text).is_ok())
    }
}
