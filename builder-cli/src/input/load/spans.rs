//! Reads each row's range or prefix from its key columns.

use morphishash::Prefix;
use morphishash::raw::ranges::Point;
use morphishash_construct::ranges::{Span, ToRange};

use super::default_route::{ALL_IPV4, ALL_IPV6, DefaultRows};
use super::loaded::KeyCollector;
use super::survey::{Survey, is_size};
use crate::error::{Error, ErrorKind, MEMORY_FULL};
use crate::input::line_numbers::LineNumbers;
use crate::input::options::{KeyKind, RangeEnd};
use crate::input::reader::Reader;
use crate::input::selection::is_blank;
use crate::input::span::route::is_default;
use crate::input::span::{RangeType, end, split_ends};
use crate::message::Message;
use crate::schema::{ColumnType, Notation, ValueRows, quoted, utf8};

/// The ranges of all the rows.
pub(crate) struct Spans {
    pub(super) of: RangeType,
    pub(crate) spans: Vec<Span>,
}

pub(super) struct SpanCollector {
    all: Spans,
    /// Whether each key must be a prefix.
    has_prefixes: bool,
    survey: Survey,
    defaults: DefaultRows,
    /// The key of the last row, if it was the first of two that make a range.
    block_start: Option<Point>,
}

/// The prefix that holds a range of addresses, which must be exactly one.
pub(super) fn prefix_of(of: RangeType, Span { first, last }: Span) -> Option<Prefix> {
    Prefix::new(of.address(first)?, (of.bits(first) - (first.number() ^ last.number()).count_ones()) as u8).ok()
}

/// Checks that the key's columns are consistent with the other settings.
fn check_columns(reader: &Reader) -> Result<(), Error> {
    let (input, headings) = (&reader.input, &reader.columns.headings[..reader.columns.keys]);
    let fault = match (headings, input.range_end) {
        _ if input.key_kind == KeyKind::Prefix && (headings.len() != 1 || !input.key_types.is_empty()) => {
            Message::advice(
                "a route's key is one column, of prefixes: use `--prefix-length` for a column of lengths or netmasks, `--ranges` \
             for first and last addresses, or `--key 'a|b'` for either of two JSON fields",
            )
        }
        ([_], None | Some(RangeEnd::Last | RangeEnd::Exclusive)) => return Ok(()),
        ([_], Some(_)) => Message::advice("`--range-end` describes a second column: give `--key` both columns"),
        ([_, _], _) if input.prefix_length.is_some() || input.split_keys => {
            Message::advice("`--prefix-length` and `--split-keys` need a key of one column: give `--key` only that")
        }
        ([_, heading], None) if is_size(heading) => Message::with_remedy(
            format!("the column {} does not seem to hold each range's last key", quoted(heading.as_bytes())),
            "use `--range-end count` for a number of keys, give the column to `--prefix-length` for a prefix length, or \
             use `--range-end last`",
        ),
        ([_, _], _) => return Ok(()),
        _ => Message::advice("a range has one column or two: give `--key` only those"),
    };
    Err(Error::new(ErrorKind::Options, fault))
}

impl SpanCollector {
    /// Reads a range from one text.
    fn parse(&self, text: &str, notation: Notation) -> Result<Span, Message> {
        if !self.has_prefixes {
            return self.all.of.span(text, notation);
        }
        let prefix = text.trim().parse::<Prefix>().map_err(|cause| format!("{}: {cause}", quoted(text.as_bytes())))?;
        Ok(prefix.span())
    }

    /// Reads a start whose prefix length or netmask is in another field. If it has its own, the two must agree.
    fn with_length(&self, start: &str, length: &[u8], notation: Notation) -> Result<Span, Message> {
        let (bare, length) = (start.split('/').next().unwrap_or(start).trim(), utf8(length)?.trim());
        let joined = || self.parse(&format!("{bare}/{}", length.strip_prefix('/').unwrap_or(length)), notation);
        if !start.contains('/') {
            return joined();
        }
        let own = self.parse(start, notation)?;
        if length.is_empty() || joined() == Ok(own) {
            return Ok(own);
        }
        let [start, length] = [start, length].map(|text| quoted(text.as_bytes()));
        let cause = format!("{start} has a length of its own, which differs from {length}");
        Err(Message::with_remedy(cause, "correct one of them, or remove `--prefix-length`"))
    }

    /// The range of the reader's row.
    fn span(&self, reader: &mut Reader) -> Result<Span, Error> {
        let (of, input, keys) = (self.all.of, &reader.input, reader.columns.keys);
        let text = |column: usize| utf8(reader.text(column)).map_err(|fault| reader.fault(column, fault));
        let (start, notation, mut meaning) = (text(0)?, reader.field(0).1, input.range_end);
        let ends = match keys {
            1 => split_ends(start).filter(|_| meaning == Some(RangeEnd::Exclusive) && reader.columns.length.is_none()),
            _ if reader.columns.is_range_end(input, 1) && is_blank(input, reader.text(1), of.column()) => {
                meaning = Some(RangeEnd::Last);
                Some([start, start])
            }
            _ => Some([start, text(1)?]),
        };
        let span = match (ends, reader.columns.length) {
            (Some(ends), _) => end::read(of, meaning, ends, notation),
            (None, Some(place)) => {
                self.with_length(start, reader.row.field(place), notation).map_err(|fault| (0, fault))
            }
            (None, None) => self.parse(start, notation).map_err(|fault| (0, fault)),
        };
        let span = span.map_err(|(column, fault)| reader.fault(column.min(keys - 1), fault))?;
        if !span.is_valid() {
            let (cause, remedy) = match keys {
                _ if of.bits(span.first) != of.bits(span.last) => {
                    ("has both an IPv4 and an IPv6 end", "write one range for each family")
                }
                2 if meaning.is_none() => (
                    "ends before it starts",
                    "put the lower end first, or say what the second column is with `--range-end count` or \
                     `--range-end wildcard`",
                ),
                _ => ("ends before it starts", "put the lower end first"),
            };
            let range = of.show(span, notation);
            return Err(reader.row_fault(Message::with_remedy(format!("the range {range} {cause}"), remedy)));
        }
        if meaning == Some(RangeEnd::Count) && end::is_prefix_length(of, span.first, text(1)?) {
            let warning =
                "the counts of IPv6 addresses are read as prefix lengths, as in the files of the Internet registries";
            reader.findings.warn_once("count as a length", reader.row.line, || warning.into());
        }
        Ok(span)
    }
}

impl KeyCollector for SpanCollector {
    type Keys = Spans;

    fn new(reader: &Reader) -> Result<Self, Error> {
        check_columns(reader)?;
        let of = RangeType::of_input(&reader.input)?;
        Ok(Self {
            all: Spans { of, spans: Vec::new() },
            has_prefixes: reader.input.key_kind == KeyKind::Prefix,
            survey: Survey::new(of),
            defaults: DefaultRows::default(),
            block_start: None,
        })
    }

    fn push(&mut self, reader: &mut Reader) -> Result<(), Error> {
        let of = self.all.of;
        self.all.spans.try_reserve(1).map_err(|_| reader.row_fault(MEMORY_FULL))?;
        let span = if of.is_address() && reader.columns.keys == 1 && is_default(reader.text(0)) {
            let is_ipv6 = match of.column() {
                ColumnType::Ip => reader.default_is_ipv6(),
                only => Some(only == ColumnType::Ipv6),
            };
            if is_ipv6.is_none() {
                self.defaults.push(self.all.spans.len()).map_err(|cause| reader.row_fault(cause))?;
            }
            if is_ipv6 == Some(true) { ALL_IPV6 } else { ALL_IPV4 }
        } else {
            let mut span = self.span(reader)?;
            let start =
                self.block_start.take().filter(|&start| start < span.first && reader.is_end_of_block(b", Last>"));
            self.block_start = reader.is_end_of_block(b", First>").then_some(span.first);
            span.first = start.unwrap_or(span.first);
            self.survey.see(reader, span);
            reader.watch(0, &[of.column()]);
            span
        };
        self.all.spans.push(span);
        Ok(())
    }

    fn describe(&self, row: usize, notation: Notation) -> String {
        let (of, span) = (self.all.of, self.all.spans[row]);
        prefix_of(of, span)
            .filter(|_| self.has_prefixes)
            .map_or_else(|| of.show(span, notation), |prefix| prefix.to_string())
    }

    fn finish(
        mut self,
        reader: &mut Reader,
        values: Option<&mut ValueRows>,
        lines: &mut LineNumbers,
    ) -> Result<Spans, Error> {
        self.survey.report(reader)?;
        self.defaults.resolve(&mut self.all.spans, values, lines, &mut reader.findings)?;
        Ok(self.all)
    }
}
