//! Collects warnings and other facts about an input while it is read.

use super::options::Input;
use super::text::Line;
use crate::error::{Error, ErrorKind};
use crate::message::{Message, message};
use crate::schema::quoted;

/// How Unicode's files start a comment that gives a value to the code points that no row lists.
const DEFAULT_MARK: &[u8] = b"# @missing:";
const ALL_CODE_POINTS: &[u8] = b"0000..10FFFF";

/// Warnings, and facts about the whole file.
#[derive(Debug, Default)]
pub(crate) struct Findings {
    /// Things that the user may not expect, each with its line.
    pub(super) warnings: Vec<(u64, Message)>,
    /// Whether the file says that its keys ignore letter case.
    pub(crate) ignore_case: bool,
    /// Whether semicolons separate the fields, as they do where a comma is the decimal mark.
    pub(super) has_semicolons: bool,
    /// How the file is read, for the summary, such as "CSV with no header".
    pub(super) format: String,
    /// Signs that the file is being misread. They become warnings, or are added to an error.
    pub(super) doubts: Vec<(u64, Message)>,
    /// The first lines that start with `#` but are read as rows.
    pub(super) marked_lines: Vec<u64>,
    /// The number of comments that were skipped.
    pub(super) comments: u64,
    /// The number of comments that give defaults, and the line and the text of the first.
    defaults: Option<(usize, u64, String)>,
    /// The last line that ended in a comment after a semicolon.
    pub(super) semicolon_line: Option<u64>,
    /// The topics that [`warn_once`](Self::warn_once) has warned about.
    topics: Vec<&'static str>,
}

impl Findings {
    /// Adds a warning about a line.
    pub(crate) fn warn(&mut self, line: u64, message: impl Into<Message>) {
        self.warnings.push((line, message.into()));
    }

    /// Adds a warning about a line, unless there is one on this topic already.
    pub(super) fn warn_once(&mut self, topic: &'static str, line: u64, message: impl FnOnce() -> Message) {
        if !self.topics.contains(&topic) {
            self.topics.push(topic);
            self.warn(line, message());
        }
    }

    /// Counts a comment that fills its line.
    pub(super) fn see_comment(&mut self, comment: &Line<'_>) {
        self.comments += 1;
        // A default for all code points is left to the caller, who can apply it to every key that is absent.
        let rest = comment.text.strip_prefix(DEFAULT_MARK).map(<[u8]>::trim_ascii);
        if let Some(default) = rest.filter(|rest| !rest.starts_with(ALL_CODE_POINTS)) {
            self.defaults.get_or_insert_with(|| (0, comment.number, quoted(default))).0 += 1;
        }
    }

    /// Warns of the comments that give defaults to parts of the code points.
    pub(super) fn report_defaults(&mut self) {
        let Some((count, line, first)) = self.defaults.take() else { return };
        let cause = format!(
            "the table lacks the defaults that `@missing` comments give to code points in no row, for {count} range{}, \
             starting with {first}",
            if count == 1 { "" } else { "s" }
        );
        let remedy = "look absent keys up in a second table, built from the output of `sed -n 's/^# @missing://p'`";
        self.warn(line, Message::with_remedy(cause, remedy));
    }

    /// Adds the file's name to an error, and any signs that the file is being misread, since those may be its cause.
    pub(super) fn explain(&self, mut error: Error, input: &Input) -> Error {
        if self.doubts.is_empty() && error.line().is_some_and(|line| self.marked_lines.contains(&line)) {
            error = error.adding(Message::advice("; if the line is a comment, use `--comment '#'`"));
        }
        let doubts = self.doubts.iter().filter(|_| error.kind() == ErrorKind::Input);
        let notes: Vec<_> = doubts.map(|(line, doubt)| message!(". Also, on line {line}: {}", doubt)).collect();
        notes.into_iter().fold(error, Error::adding).in_file(input.name())
    }
}
