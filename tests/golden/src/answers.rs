//! Puts the questions of an answers file to its blob.

use core::fmt::{self, Write};

use morphishash::Error;

use crate::literal::Words;

/// A table of any type.
pub(crate) trait Table {
    /// Writes the answer to a question, each word after a space. Fails if the question is not one for this table.
    fn answer(&self, question: &str, words: &mut Words<'_>, out: &mut dyn Write) -> fmt::Result;
}

/// Opens a blob as its type, and passes the table on.
pub(crate) type Open = fn(&[u8], &mut dyn FnMut(&dyn Table)) -> Result<(), Error>;

/// A blob and what it must answer.
#[derive(Clone, Copy, Debug)]
pub struct Golden<'a> {
    /// The stem of its two files.
    pub name: &'static str,
    /// The blob.
    pub blob: &'a [u8],
    /// The text of its answers file.
    pub answers: &'a str,
    pub(crate) open: Open,
}

/// Room for a blob at each alignment. The default size holds the largest.
#[derive(Debug)]
#[repr(align(4))]
pub struct Room<const SIZE: usize = 12_400>([u8; SIZE]);

impl<const SIZE: usize> Room<SIZE> {
    /// Room that has not been used.
    pub const EMPTY: Self = Self([0; SIZE]);
}

/// Why a golden blob did not pass.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure<'a> {
    /// It did not open or verify.
    Refused(Error),
    /// The reader's answer is not the one on this line.
    Line(&'a str),
}

impl<'a> Golden<'a> {
    /// Checks each answer with the blob at an address of this remainder mod 4, and counts them.
    pub fn check<const SIZE: usize>(&self, room: &mut Room<SIZE>, alignment: usize) -> Result<usize, Failure<'a>> {
        let blob = &mut room.0[alignment..][..self.blob.len()];
        blob.copy_from_slice(self.blob);
        morphishash::verify(blob).map_err(Failure::Refused)?;
        self.ask(blob, self.open, agrees)
    }

    /// Checks the lookups that a table on a device has.
    pub(crate) fn ask_on_device(&self, open: Open) -> Result<usize, Failure<'a>> {
        self.ask(self.blob, open, agrees_on_device)
    }

    fn ask(&self, blob: &[u8], open: Open, agrees: fn(&dyn Table, &str, &str) -> bool) -> Result<usize, Failure<'a>> {
        let lines = self.answers.lines().filter_map(|line| Some((line, line.split_once(" ->")?)));
        let mut wrong = None;
        let mut ask = |table: &dyn Table| {
            wrong = lines.clone().find(|(_, (question, answer))| !agrees(table, question, answer));
        };
        open(blob, &mut ask).map_err(Failure::Refused)?;
        wrong.map_or(Ok(lines.count()), |(line, _)| Err(Failure::Line(line)))
    }
}

fn agrees(table: &dyn Table, question: &str, answer: &str) -> bool {
    let mut scratch = [0; 64];
    let mut words = Words::new(question, &mut scratch);
    let mut expected = Expected(answer);
    words.word().is_ok_and(|question| table.answer(question, &mut words, &mut expected).is_ok())
        && words.word().is_err()
        && expected.0.is_empty()
}

/// A table on a device answers only lookups, and gives a range's value without its ends.
fn agrees_on_device(table: &dyn Table, question: &str, answer: &str) -> bool {
    match question.split(' ').next() {
        Some("range") if answer != " absent" => {
            let after_ends = answer.match_indices(' ').nth(2).map_or(answer.len(), |(at, _)| at);
            agrees(table, question, &answer[after_ends..])
        }
        Some("get" | "range") => agrees(table, question, answer),
        _ => true,
    }
}

/// The text that is still to be written.
struct Expected<'a>(&'a str);

impl Write for Expected<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.0 = self.0.strip_prefix(text).ok_or(fmt::Error)?;
        Ok(())
    }
}
