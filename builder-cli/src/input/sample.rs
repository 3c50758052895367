//! Detects when the start of a file does not look like the format that it is read in.

use std::collections::HashSet;

use super::columns::highest_position;
use super::csv::shape::is_usual_heading;
use super::csv::splitter::Splitter;
use super::options::{Format, Input};
use super::row::Row;
use super::text::Text;
use crate::message::{Message, message};
use crate::schema::ColumnType;

/// The maximum number of lines that are examined.
const SAMPLE_LINES: usize = 1000;

/// The start of an input.
pub(super) struct Sample<'a> {
    input: &'a Input,
    bytes: &'a [u8],
    /// The lines with their numbers, without blank lines and the comments that the user asked to skip.
    lines: Vec<(u64, &'a str)>,
    /// The text of those lines, without any that start with `#`.
    rows: Vec<&'a str>,
}

impl<'a> Sample<'a> {
    pub(super) fn new(input: &'a Input, first_line: u64, text: &'a str) -> Self {
        let lines = (first_line..).zip(text.lines().flat_map(|line| line.trim_end_matches('\r').split('\r')));
        let is_comment =
            |line: &str| input.comment.as_ref().is_some_and(|prefix| line.trim_start().starts_with(prefix));
        let lines: Vec<_> =
            lines.filter(|(_, line)| !line.trim().is_empty() && !is_comment(line)).take(SAMPLE_LINES).collect();
        let rows = lines.iter().map(|&(_, line)| line).filter(|line| !line.trim_start().starts_with('#')).collect();
        Self { input, bytes: text.as_bytes(), lines, rows }
    }

    /// Whether at least this share of the rows, in percent, passes a test.
    fn share_is(&self, percent: usize, test: impl Fn(&str) -> bool) -> bool {
        !self.rows.is_empty() && self.rows.iter().filter(|row| test(row)).count() * 100 >= self.rows.len() * percent
    }

    /// Whether the columns seem to be separated by white space, and not by a delimiter.
    pub(super) fn is_aligned(&self) -> bool {
        let tabs = |row: &str| row.matches('\t').count();
        let first = self.rows.first().map_or(0, |row| tabs(row));
        let pads_with_tabs =
            self.rows.iter().any(|row| row.contains("\t\t")) && !self.share_is(90, |row| tabs(row) == first);
        pads_with_tabs || !self.share_is(50, |row| row.contains([',', ';', '|', '\t']))
    }

    /// Signs that the text is not in this format, or not in UTF-8, each with a line.
    pub(super) fn doubts(&self, format: Format) -> Vec<(u64, Message)> {
        let Some(&(first_line, _)) = self.lines.first() else { return Vec::new() };
        let input = self.input;
        let has_columns = input.key_types.len() > 1
            || input.value_types.len() + input.defaults.len() > 0
            || highest_position(input) > 1;
        let is_guessed = input.format.is_none() && !input.has_spans();
        let other_format = match format {
            _ if !is_guessed || input.delimiter.is_some() => None,
            Format::Lines if has_columns => (self.as_source().or_else(|| self.as_pairs()))
                .or_else(|| self.as_csv(true))
                .or_else(|| self.as_colons(true))
                .or_else(|| self.header()),
            Format::Lines => (self.as_source().or_else(|| self.as_symbols()).or_else(|| self.as_pairs()))
                .or_else(|| self.as_csv(false).or_else(|| self.as_colons(false)).or_else(|| self.as_columns())),
            _ if self.share_is(50, |row| row.contains([',', ';', '|', '\t'])) => self.as_source(),
            _ => (self.as_source().or_else(|| self.as_symbols()))
                .or_else(|| self.as_pairs().or_else(|| self.as_colons(false))),
        };
        let keep = match format {
            Format::Lines => "; use `--format lines` if it is right to read it as lines",
            _ => "; use `--format csv` if it is right to read it as CSV",
        };
        let other_format = other_format.map(|advice| message!("{}{}", Message::advice(advice), Message::advice(keep)));
        let mut doubts: Vec<_> = other_format.map(|doubt| (first_line, doubt)).into_iter().collect();
        if format == Format::Lines && !input.has_spans() && input.comment.is_none() && (is_guessed || has_columns) {
            doubts.extend(self.comment());
        }
        let is_binary = input.key_types.iter().chain(&input.value_types).any(|&of| of == ColumnType::Bytes);
        if !is_binary && input.encoding.is_none() && self.has_control_bytes() {
            let remedy = "name its encoding with `--encoding`, such as utf-16le, or utf-8 if those bytes are intended";
            doubts
                .push((first_line, Message::with_remedy("the file has NUL or control bytes, as UTF-16 does", remedy)));
        }
        doubts
    }

    fn has_control_bytes(&self) -> bool {
        let controls = self.bytes.iter().filter(|&&byte| byte < b' ' && !byte.is_ascii_whitespace()).count();
        self.bytes.contains(&0) || controls * 4 > self.bytes.len()
    }

    /// The first line that is a comment in most formats.
    fn comment(&self) -> Option<(u64, Message)> {
        self.lines.iter().enumerate().find_map(|(place, &(number, line))| {
            let advice = match line.split_once(' ')? {
                // After the first line, `# 35` is more likely a key and its value.
                (_, rest) if !rest.contains(char::is_alphabetic) || place > 0 && !rest.trim().contains(' ') => {
                    return None;
                }
                ("#" | "##", _) => "this line looks like a comment, but is read as a row: use `--comment '#'`",
                ("//", _) => "this line looks like a comment, but is read as a row: use `--comment //`",
                _ => return None,
            };
            Some((number, Message::advice(advice)))
        })
    }

    /// A header row, which the lines format would read as data.
    fn header(&self) -> Option<&'static str> {
        let is_header = |row: &&str| !row.contains(|letter: char| letter.is_ascii_digit()) && is_usual_heading(row);
        (self.rows.len() > 1 && is_header(&self.rows[0]) && !self.rows[1..].iter().any(is_header))
            .then_some("this line looks like a header, but is read as a row: use `--skip-lines 1`")
    }

    /// A gperf file, XML, or JSON that is not valid.
    fn as_source(&self) -> Option<&'static str> {
        const DECLARATIONS: [&str; 6] = ["%{", "struct ", "%struct-type", "%define ", "%language=", "%ignore-case"];
        let declares = self.rows.iter().any(|row| DECLARATIONS.iter().any(|start| row.starts_with(start)));
        let is_separator = |row: &&&str| row.trim_end() == "%%";
        let has_sections = match self.rows.iter().filter(is_separator).count() {
            0 => self.rows.contains(&"%{") && self.rows.contains(&"%}"),
            // A list of operators or of printf's conversions may have one too.
            1 => {
                declares
                    || self.share_is(50, |row| row.starts_with(|first: char| first == '"' || first.is_alphabetic()))
            }
            _ => true,
        };
        match self.rows[..] {
            _ if has_sections => Some("this looks like a gperf file: use `--format gperf`"),
            [first, ..] if first.starts_with("<?xml") => Some("this looks like XML: convert it to JSON or CSV"),
            [first, ..] if first.trim_start().starts_with(['[', '{']) && self.share_is(50, |row| row.contains('"')) => {
                Some("this looks like JSON, but is not valid: use `--format json` to see why")
            }
            _ => None,
        }
    }

    fn as_symbols(&self) -> Option<&'static str> {
        let is_number = |word: &str| {
            word.len() >= 4 && word.trim_start_matches("0x").bytes().all(|digit| digit.is_ascii_hexdigit())
        };
        let is_symbol = |row: &str| {
            let mut words = row.split_whitespace().peekable();
            let has_address = std::iter::from_fn(|| words.next_if(|word| is_number(word))).count() > 0;
            let letter = words.next().filter(|word| word.len() == 1 && word.starts_with(char::is_alphabetic));
            letter.is_some() && words.next().is_some() && (has_address || row.starts_with(' '))
        };
        self.share_is(80, is_symbol).then_some("this looks like a list of symbols: use `--format symbols`")
    }

    /// YAML, TOML, INI or properties.
    fn as_pairs(&self) -> Option<&'static str> {
        let is_name = |name: &str| !name.is_empty() && !name.contains(|letter: char| ",;|\t:=?".contains(letter));
        let is_yaml = |row: &str| {
            row.trim().starts_with("- ") || row.trim().split_once(": ").is_some_and(|(name, _)| is_name(name))
        };
        let is_setting = |row: &str| {
            let (name, value) = row.split_once('=').unwrap_or_default();
            let is_word = name.contains(char::is_alphanumeric) && !name.trim().contains(' ');
            is_word && is_name(name.trim()) && !value.is_empty() && !value.starts_with('=')
        };
        let is_section = |row: &str| row.starts_with('[') && row.trim_end().ends_with(']') || row.starts_with(';');
        if self.share_is(30, is_yaml)
            && self.share_is(60, |row| is_yaml(row) || row.trim_end().ends_with(':') || row == "---")
        {
            Some(
                "this looks like YAML: convert it to JSON, or read flat pairs with `--delimiter ':'`, `--no-header` and \
                 `--trim`",
            )
        } else if self.share_is(30, is_setting) && self.share_is(60, |row| is_setting(row) || is_section(row)) {
            Some(
                "this looks like TOML or INI: convert it to JSON, or read flat pairs with `--delimiter '='`, \
                 `--no-header` and `--trim`",
            )
        } else {
            None
        }
    }

    /// CSV or TSV. If the lines are already split at white space, a delimiter matters only if it would split them
    /// differently.
    fn as_csv(&self, has_columns: bool) -> Option<&'static str> {
        let text = self.rows.join("\n");
        let splits = |delimiter: u8| {
            let is_cut_elsewhere = |row: &str| {
                let first = row.split(char::from(delimiter)).next().unwrap_or_default();
                row.contains(char::from(delimiter)) && first.trim().contains([' ', '\t']) == (delimiter == b'\t')
            };
            let rows = Splitter::new(delimiter, self.input).first_rows(Text::of(text.as_bytes()), SAMPLE_LINES);
            let is_even = |row: &&Row| row.len() > 1 && (delimiter != b'\t' || row.len() == rows[0].len());
            let filled =
                rows.iter().filter(|row| row.fields().filter(|field| !field.trim_ascii().is_empty()).count() > 1);
            // One line with a comma and a space is more likely a phrase.
            (rows.len() > 1 || !text.contains(", "))
                && rows.len() * 2 > self.rows.len()
                && filled.count() * 2 > rows.len()
                && rows.iter().filter(is_even).count() * 10 >= rows.len() * 9
                && (!has_columns || self.share_is(if delimiter == b'\t' { 1 } else { 90 }, is_cut_elsewhere))
        };
        match b"\t,;|".iter().find(|&&delimiter| splits(delimiter))? {
            b'\t' => Some("this looks like TSV: use `--format tsv`, with `--no-header` if the first row is data"),
            _ => Some("this looks like CSV: use `--format csv`, with `--no-header` if the first row is data"),
        }
    }

    /// Fields separated by colons, as in /etc/passwd: a distinct name, and then at least two fields, one of them a
    /// number.
    ///
    /// Addresses, times, URLs, URNs and paths such as `a::b` have colons too, but do not fit that pattern.
    fn as_colons(&self, has_columns: bool) -> Option<&'static str> {
        let colons = self.rows.first()?.matches(':').count();
        let is_record = |row: &str| {
            let fields: Vec<_> = row.split(':').collect();
            let [name, second, _, ..] = fields[..] else { return false };
            let is_number = |field: &&str| field.parse::<u64>().is_ok();
            let is_hexadecimal = |field: &&str| field.bytes().all(|digit| digit.is_ascii_hexdigit());
            fields.len() == colons + 1
                && name.starts_with(|first: char| first.is_alphabetic() || first == '_')
                && !name.contains(char::is_whitespace)
                && !second.starts_with("//")
                && fields.iter().any(is_number)
                && !fields[..2].iter().all(is_hexadecimal)
        };
        let names: HashSet<_> = self.rows.iter().map(|row| row.split(':').next()).collect();
        let has_other_columns = has_columns && self.share_is(100, |row| row.trim().contains([' ', '\t']));
        (names.len() > 1 && names.len() == self.rows.len() && self.share_is(80, is_record) && !has_other_columns).then_some(
            "the fields seem to be separated by colons: use `--delimiter ':'`, with `--no-header` if the first row is data",
        )
    }

    /// Columns with white space between them, as opposed to phrases.
    fn as_columns(&self) -> Option<&'static str> {
        let is_number = |word: &str| {
            word.starts_with(|first: char| first.is_ascii_digit())
                && word.bytes().all(|byte| byte.is_ascii_hexdigit() || b"x.:/".contains(&byte))
        };
        let first_words: HashSet<_> = self.rows.iter().map(|row| row.split(' ').next()).collect();
        // Names such as "Windows 10" and "Windows 11" end in numbers too, but share their first words.
        let has_number = |row: &str| {
            let (first, rest) = row.trim().split_once(' ').unwrap_or_default();
            if is_number(first) { !is_number(rest) } else { is_number(rest) && first_words.len() == self.rows.len() }
        };
        let has_columns = self.share_is(10, |row| row.trim().contains('\t'))
            || self.share_is(50, |row| row.trim().contains("  "))
            || self.rows.len() > 1 && self.share_is(100, has_number);
        has_columns.then_some(
            "each whole line is a key, but the lines seem to have columns: use `--value-type str` to make the first one \
             the key and the rest the value, or number them with `--key` and `--value`",
        )
    }
}
