//! Parses a gperf input file into its declarations, its keywords and its code, as gperf's manual describes them.

use std::borrow::Cow;
use std::ops::Range;

use super::c_syntax::{Declarations, unquote};
use super::settings::{Setting, Settings, parse_declaration};
use crate::error::{Error, ErrorKind};
use crate::input::text::Text;
use crate::schema::quoted;

/// A gperf file is read whole, because only its last `%%` shows which section is which.
pub(super) const MAX_FILE_BYTES: usize = 64 << 20;

pub(super) fn too_large() -> Error {
    let limit = MAX_FILE_BYTES >> 20;
    Error::new(ErrorKind::TooLarge, format!("the file is over the limit of {limit} MiB for gperf: convert it to CSV"))
}

/// What a file is read for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    /// For a table. The options that gperf would be given are unknown, so what the author meant is inferred.
    Table,
    /// For `morphis gperf`, which has those options and reads the file as gperf does.
    #[cfg(feature = "cli")]
    Code,
}

/// Consecutive lines of a [`File`].
#[derive(Clone, Debug, Default)]
pub(crate) struct Span {
    /// The number of the first line.
    pub(crate) line: u64,
    bytes: Range<usize>,
}

impl Span {
    /// Removes the first line, and returns it with its line end.
    fn take_line(&mut self, text: &[u8]) -> Option<Self> {
        let end = self.bytes.start + memchr::memchr(b'\n', &text[self.bytes.clone()])? + 1;
        let line = Self { line: self.line, bytes: self.bytes.start..end };
        (self.line, self.bytes.start) = (self.line + 1, end);
        Some(line)
    }

    /// The lines before the first that starts with the two-byte `mark`, and everything after that mark.
    fn split_at(&self, mark: &[u8; 2], text: &[u8]) -> Option<(Self, Self)> {
        let mut rest = self.clone();
        let found =
            std::iter::from_fn(|| rest.take_line(text)).find(|line| text[line.bytes.clone()].starts_with(mark))?;
        let before = Self { line: self.line, bytes: self.bytes.start..found.bytes.start };
        Some((before, Self { line: found.line, bytes: found.bytes.start + mark.len()..self.bytes.end }))
    }
}

/// A line of the keyword section.
pub(crate) struct Keyword<'a> {
    pub(crate) line: u64,
    pub(crate) name: Cow<'a, [u8]>,
    /// What follows the delimiter, trimmed: the initializers of the struct's other members.
    pub(crate) fields: &'a [u8],
}

/// A parsed gperf file.
#[derive(Default)]
pub(crate) struct File {
    /// The whole text, in which every line ends with LF.
    text: Vec<u8>,
    pub(crate) settings: Settings,
    /// The first declaration of each setting.
    pub(crate) declared: Vec<(Setting, Span)>,
    /// The code between each `%{` and `%}`.
    pub(crate) prologue: Vec<Span>,
    /// The other lines of the declaration section, which declare the struct.
    pub(crate) structure: Vec<Span>,
    pub(crate) keywords: Span,
    /// The code after the keywords.
    pub(crate) epilogue: Span,
    /// Things that the user may not expect, each with its line.
    pub(crate) warnings: Vec<(u64, String)>,
}

impl File {
    /// Reads all of `source`. The given settings override the file's declarations.
    pub(super) fn read(source: &mut Text, settings: Settings, purpose: Purpose) -> Result<Self, Error> {
        let (mut file, first_line) = (Self { settings, ..Self::default() }, source.line_number());
        while let Some(line) = source.line()? {
            if file.text.len() + line.text.len() + line.ending.len().min(1) > MAX_FILE_BYTES {
                return Err(too_large().on_line(line.number));
            }
            file.text.extend_from_slice(line.text);
            // For gperf, a CR alone is an ordinary byte.
            file.text.push(if line.ending == b"\r" && purpose != Purpose::Table { b'\r' } else { b'\n' });
        }
        if file.text.ends_with(b"\r") {
            file.text.push(b'\n');
        }
        file.keywords = Span { line: first_line, bytes: 0..file.text.len() };
        let Some((first, mut rest)) = file.keywords.split_at(b"%%", &file.text) else { return Ok(file) };
        let second = rest.split_at(b"%%", &file.text);
        if second.is_none() && !file.holds_declarations(&first, &rest, purpose) {
            (file.keywords, file.epilogue) = (first, rest);
            return Ok(file);
        }
        file.declare(first, purpose)?;
        if let Some(sections) = second {
            (rest, file.epilogue) = sections;
        }
        file.skip_rest_of_line(&mut rest, "%%");
        file.keywords = rest;
        Ok(file)
    }

    pub(crate) fn text(&self, span: &Span) -> &[u8] {
        &self.text[span.bytes.clone()]
    }

    /// The declaration of the struct.
    pub(crate) fn declarations(&self) -> Declarations {
        Declarations::new(&self.structure.iter().flat_map(|span| self.text(span)).copied().collect::<Vec<_>>())
    }

    /// Whether the lines before a lone `%%` are declarations, rather than keywords that are followed by code.
    ///
    /// gperf takes them as declarations if it is given `-t`, or if one of them starts with `%`.
    fn holds_declarations(&mut self, before: &Span, after: &Span, purpose: Purpose) -> bool {
        let text = self.text(before);
        let has_percent = text.split(|&byte| byte == b'\n').any(|line| line.starts_with(b"%"));
        if has_percent || text.trim_ascii().is_empty() || self.settings.has(Setting::StructType) {
            return true;
        }
        let code = Declarations::new(text);
        let ends_as_struct = code.text().ends_with([';', '}']);
        let is_struct = code.starts_as_struct() && ends_as_struct;
        // For example, a struct that follows an enum, or the name of a typedef.
        let may_be_struct =
            code.text().is_empty() || ends_as_struct && (code.text().contains("struct ") || !code.text().contains(' '));
        let after_text = self.text(after).trim_ascii();
        let is_followed_by_code = after_text.is_empty() || after_text.iter().any(|byte| b";{#/".contains(byte));
        let (are_declarations, is_guess) = match purpose {
            Purpose::Table if is_struct || may_be_struct => (true, !is_struct),
            _ => (false, code.starts_as_struct() || may_be_struct || !is_followed_by_code),
        };
        if is_guess {
            let choice = match are_declarations {
                true => "declarations: if they are keywords, add a line with `%%` at the start of the file",
                false => "keywords: if they are declarations, add `%struct-type` to them or `%%` after the keywords",
            };
            self.warnings.push((after.line, format!("the lines before the only `%%` are read as {choice}")));
        }
        are_declarations
    }

    /// Reads the declaration section.
    fn declare(&mut self, mut section: Span, purpose: Purpose) -> Result<(), Error> {
        while let Some(span) = section.take_line(&self.text) {
            let line = &self.text[span.bytes.start..span.bytes.end - 1];
            match line {
                [b'%', b'{', ..] => {
                    let inside = Span { line: span.line, bytes: span.bytes.start + 2..section.bytes.end };
                    let unclosed = || Error::input(span.line, "`%{` is not closed: add `%}` before the next `%%`");
                    let (code, rest) = inside.split_at(b"%}", &self.text).ok_or_else(unclosed)?;
                    self.prologue.push(code);
                    section = rest;
                    self.skip_rest_of_line(&mut section, "%}");
                }
                [b'%', b'}', ..] => return Err(Error::input(span.line, "`%}` has no `%{` before it: add one")),
                [b'%', ..] => {
                    let (setting, mut argument) =
                        parse_declaration(line).map_err(|fault| Error::input(span.line, fault))?;
                    if setting == Setting::Delimiters && argument.is_empty() && !self.settings.has(setting) {
                        let warning = if purpose == Purpose::Table {
                            argument = line.splitn(2, |&byte| byte == b'=').nth(1).unwrap_or_default();
                            "white space after `%delimiters=` is taken as the delimiter, although gperf ignores it"
                        } else {
                            "`%delimiters=` lists nothing, so each line is one keyword: choose white space with `-e`"
                        };
                        self.warnings.push((span.line, warning.into()));
                    }
                    self.settings.set(setting, argument);
                    if self.declared.iter().all(|(declared, _)| *declared != setting) {
                        self.declared.push((setting, span));
                    }
                }
                _ => match self.structure.last_mut() {
                    Some(last) if last.bytes.end == span.bytes.start => last.bytes.end = span.bytes.end,
                    _ => self.structure.push(span),
                },
            }
        }
        Ok(())
    }

    /// Removes the first line of a span that starts just after a `mark`.
    fn skip_rest_of_line(&mut self, span: &mut Span, mark: &str) {
        let Some(line) = span.take_line(&self.text) else { return };
        let extra = self.text(&line).trim_ascii();
        if !Declarations::new(extra).text().is_empty() {
            let warning = format!("{} after `{mark}` is ignored: move it to a line of its own", quoted(extra));
            self.warnings.push((line.line, warning));
        }
    }

    /// The keywords of `span`, which is all or part of the keyword section. Each is removed from it as it is read.
    pub(crate) fn take_keywords<'a>(&'a self, span: &mut Span) -> impl Iterator<Item = Result<Keyword<'a>, Error>> {
        std::iter::from_fn(|| span.take_line(&self.text))
            .map(|span| (span.line, &self.text[span.bytes.start..span.bytes.end - 1]))
            .filter(|(_, text)| !text.trim_ascii().is_empty() && !text.starts_with(b"#"))
            .map(|(line, text)| self.keyword(line, text).map_err(|fault| Error::input(line, fault)))
    }

    fn keyword<'a>(&self, line: u64, text: &'a [u8]) -> Result<Keyword<'a>, String> {
        let delimiters = self.settings.get(Setting::Delimiters).unwrap_or(b",");
        let (name, rest) = match text {
            [b'%', ..] => {
                return Err(
                    "a declaration is among the keywords: move it above `%%`, or quote it if it is a keyword".into()
                );
            }
            [b'"', rest @ ..] => {
                let mut name = Vec::new();
                let rest = unquote(rest, b'"', &mut name)?;
                (name.into(), rest)
            }
            _ => {
                let (name, rest) = text.split_at(text.iter().take_while(|byte| !delimiters.contains(byte)).count());
                (name.into(), rest)
            }
        };
        match rest {
            [delimiter, fields @ ..] if delimiters.contains(delimiter) => {
                Ok(Keyword { line, name, fields: fields.trim_ascii() })
            }
            _ if rest.trim_ascii().is_empty() => Ok(Keyword { line, name, fields: &[] }),
            _ => Err(format!("{} follows the quoted keyword: put a delimiter right after the quote", quoted(rest))),
        }
    }
}
