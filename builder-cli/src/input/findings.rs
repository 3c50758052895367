//! Collects warnings and other facts about an input while it is read.

use crate::message::Message;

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
    /// The last line of routes that ended in a comment after a semicolon.
    pub(super) semicolon_line: Option<u64>,
    /// The topics that [`warn_once`](Self::warn_once) has warned about.
    topics: Vec<&'static str>,
}

impl Findings {
    /// Adds a warning about a line.
    pub(crate) fn warn(&mut self, line: u64, message: impl Into<Message>) {
        self.warnings.push((line, message.into()));
    }

    pub(super) fn has_warned(&self, topic: &str) -> bool {
        self.topics.contains(&topic)
    }

    /// Adds a warning about a line, unless there is one on this topic already.
    pub(super) fn warn_once(&mut self, topic: &'static str, line: u64, message: impl FnOnce() -> Message) {
        if !self.has_warned(topic) {
            self.topics.push(topic);
            self.warn(line, message());
        }
    }
}
