//! One row a line, with spaces or tabs between any columns.

use super::columns::{Columns, numbered, uses_names};
use super::options::Input;
use super::route_line::plain_route;
use super::row::Row;
use super::source::{Findings, Opened, Source};
use super::text::{Line, Text};
use crate::error::{Error, ErrorKind};
use crate::schema::ColumnType;

/// What the lines hold.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Syntax {
    Columns,
    /// Routes, which may be prefixes alone.
    Routes,
    /// Routes that must each have a value, so that a last word is never a netmask.
    RoutesWithValues,
}

struct Lines {
    /// The fields to cut a line into.
    width: usize,
    comment: Option<String>,
    has_warned: bool,
    syntax: Syntax,
}

pub(super) fn open(input: &Input) -> Result<Opened, Error> {
    if uses_names(input) {
        let message = "lines have no names for their columns: choose them by number, or pass `--format csv`";
        return Err(Error::new(ErrorKind::Options, message));
    }
    let implied = Columns::of_empty_file(input);
    let numbers = implied.headings.iter().filter_map(|choice| choice.trim().parse::<u8>().ok());
    let width = numbers.map(usize::from).fold(implied.width().max(1 + usize::from(input.routes)), usize::max);
    let mut columns = Columns::choose(input, &numbered(width))?;
    if width == 1 || input.routes && width == 2 {
        columns.headings.fill(String::new());
    }
    let syntax = match input.value_types[..] {
        _ if !input.routes => Syntax::Columns,
        [] | [ColumnType::Bool] => Syntax::Routes,
        _ => Syntax::RoutesWithValues,
    };
    Ok((Box::new(Lines { width, comment: input.comment.clone(), has_warned: false, syntax }), columns))
}

impl Source for Lines {
    fn next(&mut self, text: &mut Text, row: &mut Row, findings: &mut Findings) -> Result<bool, Error> {
        while let Some(line) = text.line()? {
            if line.is_comment(self.comment.as_deref()) {
                continue;
            }
            let route = (self.syntax != Syntax::Columns)
                .then(|| plain_route(line.text, self.syntax == Syntax::RoutesWithValues));
            let line = Line { text: route.as_deref().unwrap_or(line.text), ..line };
            if line.text.trim_ascii_start().is_empty() {
                if !line.text.is_empty() && !std::mem::replace(&mut self.has_warned, true) {
                    let warning = "lines of white space alone are skipped: to make one a key, quote it in a CSV file";
                    findings.warnings.push((line.number, warning.into()));
                }
                continue;
            }
            row.start(line.number);
            let mut rest = if self.width > 1 { line.text.trim_ascii() } else { line.text };
            for found in 1..self.width {
                let Some(end) = memchr::memchr2(b' ', b'\t', rest) else {
                    if self.syntax != Syntax::Columns && self.width == 2 {
                        break;
                    }
                    let (width, remedy) = (self.width, "part them with spaces or tabs, or pass `--format csv`");
                    return Err(Error::input(
                        line.number,
                        format!("the line has {found} of {width} columns: {remedy}"),
                    ));
                };
                row.push(&rest[..end], false)?;
                rest = rest[end..].trim_ascii_start();
            }
            row.push(rest, false)?;
            return Ok(true);
        }
        Ok(false)
    }
}
