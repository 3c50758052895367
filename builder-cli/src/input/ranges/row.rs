//! Reads a row's range from its key columns.

use morphishash_construct::ranges::Span;

use super::end;
use super::key::{RangeType, split_ends};
use crate::error::{Error, ErrorKind};
use crate::input::columns::are_alike;
use crate::input::options::RangeEnd;
use crate::input::reader::Reader;
use crate::message::{Message, message};
use crate::schema::{quoted, utf8};

impl Reader<'_> {
    /// Checks that the key's columns are consistent with the other settings.
    pub(super) fn check_range_columns(&self) -> Result<(), Error> {
        let input = self.input;
        let is_size = |heading: &str| ["count", "len", "length", "size"].iter().any(|name| are_alike(name, heading));
        let fault = match (&self.columns.headings[..self.columns.keys], input.range_end) {
            ([_], None | Some(RangeEnd::Last | RangeEnd::Exclusive)) => return Ok(()),
            ([_], Some(_)) => Message::advice("`--range-end` describes a second column: give `--key` both columns"),
            ([_, _], _) if input.prefix_length.is_some() || input.split_keys => {
                Message::advice("`--prefix-length` and `--split-keys` need a key of one column: give `--key` only that")
            }
            ([_, heading], None) if is_size(heading) => Message::with_remedy(
                format!("the column {} does not seem to hold each range's last key", quoted(heading.as_bytes())),
                "use `--range-end count` for a number of keys, give the column to `--prefix-length` for a prefix \
                 length, or use `--range-end last`",
            ),
            ([_, _], _) => return Ok(()),
            _ => Message::advice("a range has one column or two: give `--key` only those"),
        };
        Err(Error::new(ErrorKind::Options, fault).in_file(input.name()))
    }

    /// This row's range.
    pub(super) fn span(&mut self, of: RangeType) -> Result<Span, Error> {
        let input = self.input;
        let text = |column: usize| utf8(self.field(column).0).map_err(|fault| self.fault(column, fault));
        let (start, notation) = (text(0)?, self.field(0).1);
        let ends = match self.columns.keys {
            1 => split_ends(start).filter(|_| input.range_end == Some(RangeEnd::Exclusive)),
            _ => Some([start, text(1)?]),
        };
        let span = match ends {
            None => of.span(start, notation).map_err(|fault| match start.contains([',', '|']) && self.is_lines() {
                true => {
                    self.fault(0, message!("{}{}", fault, Message::advice("; if the file is CSV, use `--format csv`")))
                }
                false => self.fault(0, fault),
            })?,
            Some(ends) => end::read(of, input.range_end, ends, notation)
                .map_err(|(column, fault)| self.fault(column.min(self.columns.keys - 1), fault))?,
        };
        if !span.is_valid() {
            let (cause, remedy) = match self.columns.keys {
                _ if of.bits(span.first) != of.bits(span.last) => {
                    ("has both an IPv4 and an IPv6 end", "write one range for each family")
                }
                2 if input.range_end.is_none() => (
                    "ends before it starts",
                    "put the lower end first, or say what the second column is with `--range-end count` or \
                     `--range-end wildcard`",
                ),
                _ => ("ends before it starts", "put the lower end first"),
            };
            return Err(
                self.row_fault(Message::with_remedy(format!("the range {} {cause}", of.show(span, notation)), remedy))
            );
        }
        if input.range_end == Some(RangeEnd::Count) && end::is_prefix_length(of, span.first, text(1)?) {
            let warning =
                "the counts of IPv6 addresses are read as prefix lengths, as in the files of the Internet registries";
            self.findings.warn_once("count as a length", self.row.line, || warning.into());
        }
        Ok(span)
    }
}
