//! Examines the start of a file for its conventions, and for signs that it is not in the format that it is read in.

use std::collections::HashSet;

use super::columns::highest_position;
use super::comments::{find_mark, stands_apart};
use super::csv::shape::is_usual_heading;
use super::csv::splitter::Splitter;
use super::findings::Findings;
use super::options::{FirstRow, Format, Input, Syntax};
use super::row::TextRow;
use super::text::Text;
use crate::message::{Message, message};
use crate::schema::{ColumnType, is_code_point};

/// The maximum number of lines that are examined.
const SAMPLE_LINES: usize = 1000;

/// Whether a row has a comment after it, going by the usual rule.
fn has_comment(row: &str, mark: &str) -> bool {
    find_mark(row.as_bytes(), mark, stands_apart).is_some()
}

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

    /// Whether the keys are typed as code points, and every row starts with some and a semicolon.
    pub(super) fn is_unicode(&self) -> bool {
        let is_typed = |&of: &ColumnType| of == ColumnType::Char || of.is_integer() && self.input.radix == 16;
        let is_row = |row: &str| {
            let (key, rest) = row.split_once(';').unwrap_or_default();
            let mut words = key.split(['.', ' ', '\t']).filter(|word| !word.is_empty()).peekable();
            words.peek().is_some()
                && words.all(|word| is_code_point(word.trim_start_matches("U+")))
                && !rest.starts_with('"')
        };
        self.input.key_types.first().is_some_and(is_typed) && self.share_is(100, is_row)
    }

    fn starts_with_key(&self) -> bool {
        let is_first = |choices: &[String]| choices.first().is_some_and(|first| first.split(',').next() == Some("1"));
        is_first(&self.input.keys) || self.input.keys.is_empty() && !is_first(&self.input.values)
    }

    /// Whether the last column of a line may be a string, which would take in a comment after it.
    fn may_end_in_text(&self) -> bool {
        let input = self.input;
        let has_values = highest_position(input) > 1 || input.value_types.len() + input.defaults.len() > 0;
        let types = if self.starts_with_key() && has_values { &input.value_types } else { &input.key_types };
        types.last().is_none_or(|of| of.is_verbatim())
    }

    /// The conventions of a file in this format. `is_named` says whether the user or the extension named the format.
    pub(super) fn syntax(&self, format: Format, is_named: bool) -> Syntax {
        let (input, is_lines, is_unicode) = (self.input, format == Format::Lines, self.is_unicode());
        let is_typed = |&of: &ColumnType| !of.is_verbatim() && (of != ColumnType::Char || is_unicode);
        // Such a key cannot start with the mark of a comment, or hold a separator.
        let is_strict = self.starts_with_key() && input.key_types.first().map_or(input.has_spans(), is_typed);
        let has_spans = input.has_spans() && is_lines;
        let is_separated = |row: &str| {
            let rest =
                row.trim_start().trim_start_matches(|letter: char| letter.is_alphanumeric() || "+-".contains(letter));
            rest.trim_start().starts_with(';') && !rest.contains(";\"") || rest.trim_start().starts_with(": ")
        };
        let has_comment_lines = self.lines.len() > self.rows.len();
        let is_usual = self.share_is(51, |row| has_comment(row, input.comment.as_deref().unwrap_or("#")));
        Syntax {
            has_usual_comments: has_spans || is_strict && (is_lines || input.first_row == FirstRow::Data),
            keeps_trailing_text: match &input.comment {
                _ if has_spans || is_unicode => false,
                Some(_) => is_named && !is_lines && !is_usual,
                None if is_lines => self.may_end_in_text() && !has_comment_lines,
                None => !(has_comment_lines && is_usual),
            },
            has_separators: has_spans
                || is_unicode
                || is_strict && self.rows.len() > 1 && self.share_is(100, is_separated),
            is_unicode,
        }
    }

    /// Records signs that the text is not in this format, or not in UTF-8.
    pub(super) fn report_doubts(&self, format: Format, syntax: Syntax, findings: &mut Findings) {
        let Some(&(first_line, _)) = self.lines.first() else { return };
        let input = self.input;
        let has_columns = input.key_types.len() > 1
            || input.value_types.len() + input.defaults.len() > 0
            || highest_position(input) > 1;
        let is_guessed = input.format.is_none() && !input.has_spans() && !(syntax.has_separators && has_columns);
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
        findings.doubts.extend(other_format.map(|doubt| (first_line, doubt)));
        if input.comment.is_none()
            && !syntax.has_usual_comments
            && (is_guessed || has_columns || format != Format::Lines)
        {
            findings.doubts.extend(self.comment_line(format));
        }
        let marked = self.lines.iter().filter(|(_, line)| line.starts_with('#') && !syntax.has_usual_comments);
        findings.marked_lines = marked.map(|&(number, _)| number).collect();
        let keeps_trailing = input.comment.is_none()
            && self.may_end_in_text()
            && (!syntax.has_usual_comments || syntax.keeps_trailing_text);
        let trailing =
            self.lines.iter().find(|(_, line)| has_comment(line, "#") && !line.trim_start().starts_with('#'));
        if let Some(&(line, _)) =
            trailing.filter(|_| keeps_trailing && format == Format::Lines && input.format.is_none())
        {
            let warning = "the text after `#` is read as part of the row: use `--comment '#'` if it is a comment, and \
                           otherwise `--format lines`";
            findings.warn(line, Message::advice(warning));
        }
        let is_binary = input.key_types.iter().chain(&input.value_types).any(|&of| of == ColumnType::Bytes);
        if !is_binary && input.encoding.is_none() && self.has_control_bytes() {
            let remedy = "name its encoding with `--encoding`, such as utf-16le, or utf-8 if those bytes are intended";
            let doubt = Message::with_remedy("the file has NUL or control bytes, as UTF-16 does", remedy);
            findings.doubts.push((first_line, doubt));
        }
    }

    fn has_control_bytes(&self) -> bool {
        let controls = self.bytes.iter().filter(|&&byte| byte < b' ' && !byte.is_ascii_whitespace()).count();
        self.bytes.contains(&0) || controls * 4 > self.bytes.len()
    }

    /// The first line that is a comment in most formats.
    fn comment_line(&self, format: Format) -> Option<(u64, Message)> {
        // Lines above a header are reported as titles, and a line of CSV may be inside a quoted field.
        let is_csv = format != Format::Lines;
        let has_header = is_csv && self.input.first_row != FirstRow::Data;
        let lines =
            self.lines.iter().enumerate().skip_while(|(_, (_, line))| has_header && line.starts_with(['#', '/']));
        let is_unquoted = |line: &str| !is_csv || line.matches('"').count().is_multiple_of(2);
        lines.take_while(|(_, (_, line))| is_unquoted(line)).find_map(|(place, &(number, line))| {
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

    /// A gperf file, XML, a gettext catalogue, or JSON that is not valid.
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
            [first, ..] if first.starts_with("msgid \"") => {
                Some("this looks like a gettext catalogue: convert it to CSV")
            }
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
            let is_even = |row: &&TextRow| row.len() > 1 && (delimiter != b'\t' || row.len() == rows[0].len());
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
