//! The flags that say how an input is read, which `build` and `verify` share.

use std::path::Path;

use clap::builder::{NonEmptyStringValueParser, PossibleValuesParser};
use clap::{Args, ValueHint};
use morphishash_construct::duplicates::OnDuplicate;

use super::choice::one_of;
use super::symbol_flags::SymbolFlags;
use crate::error::Error;
use crate::input::{Format, Input, RangeEnd};
use crate::schema::{ColumnType, DecimalMark};

pub(super) const RADIXES: &[(&str, u32)] = &[("10", 10), ("16", 16)];

/// The formats of rows. The last one can be read but not written.
pub(super) const FORMATS: &[(&str, Format)] = &[
    ("lines", Format::Lines),
    ("csv", Format::Csv),
    ("tsv", Format::Tsv),
    ("json", Format::Json),
    ("jsonl", Format::JsonLines),
    ("gperf", Format::Gperf),
];

const KEY_TYPE: &str = "The key's type, such as u32, char, ipv4, or cidr for a routing table [default: str]";

const SYMBOL_FORMATS: [&str; 2] = ["elf", "symbols"];

const MARKS: &[(&str, DecimalMark)] = &[("point", DecimalMark::Point), ("comma", DecimalMark::Comma)];

const RANGE_ENDS: &[(&str, RangeEnd)] = &[
    ("last", RangeEnd::Last),
    ("exclusive", RangeEnd::Exclusive),
    ("count", RangeEnd::Count),
    ("wildcard", RangeEnd::Wildcard),
];

const ON_DUPLICATE: &[(&str, OnDuplicate)] = &[
    ("error", OnDuplicate::Error),
    ("first", OnDuplicate::First),
    ("last", OnDuplicate::Last),
    ("merge", OnDuplicate::Merge),
];

/// Whether a key type is `cidr`, which is not the type of a column.
pub(super) fn is_cidr(name: &str) -> bool {
    name.trim().eq_ignore_ascii_case("cidr")
}

fn delimiter(text: &str) -> Result<char, &'static str> {
    if ["tab", "\\t"].contains(&text) { Ok('\t') } else { text.parse().map_err(|_| "give one character, or `tab`") }
}

fn condition(text: &str) -> Result<(String, String), &'static str> {
    let (column, text) = text.split_once('=').ok_or("give a column, `=` and a text, as in protocol=tcp or 2=tcp")?;
    Ok((column.into(), text.into()))
}

#[derive(Args)]
#[command(next_help_heading = "Input")]
pub(super) struct InputFlags {
    /// The input's format [default: detected]
    #[arg(long, value_parser = PossibleValuesParser::new(FORMATS.iter().map(|&(name, _)| name).chain(SYMBOL_FORMATS)), hide_short_help = true)]
    pub(super) format: Option<String>,
    /// The key's column, by name or number [default: the first]
    ///
    /// Columns are numbered from 1, and several make a tuple. In JSON, an array gives a row for each element, and a|b
    /// takes whichever of the two fields a row has.
    #[arg(long, value_name = "COL", value_hint = ValueHint::Other)]
    key: Vec<String>,
    /// The value's column [default: all the others, unless --key is given]
    ///
    /// Several columns make a struct.
    #[arg(long, value_name = "COL", value_hint = ValueHint::Other)]
    value: Vec<String>,
    #[arg(long, value_name = "TYPE", value_delimiter = ',', value_hint = ValueHint::Other)]
    #[arg(help = KEY_TYPE, long_help = format!("{KEY_TYPE}\n\nGive one type, or one for each key column: {}. Only values can be floats.", ColumnType::choices()))]
    pub(super) key_type: Vec<String>,
    /// The value's type, such as u8, bool or f32 [default: str]
    ///
    /// Give one type, or one for each value column. They are listed under --key-type.
    #[arg(long, value_name = "TYPE", value_delimiter = ',', value_hint = ValueHint::Other)]
    pub(super) value_type: Vec<String>,
    /// The radix of integers that have no 0x prefix, in keys and in values
    #[arg(long, default_value = "10", value_parser = one_of(RADIXES), hide_short_help = true)]
    radix: u32,
    /// The radix of values, if it differs from that of keys
    #[arg(long, value_name = "RADIX", value_parser = one_of(RADIXES), hide_short_help = true)]
    value_radix: Option<u32>,
    /// Read numbers as 1,000.5 (point) or as 1.000,5 (comma)
    #[arg(long, value_name = "MARK", value_parser = one_of(MARKS), hide_short_help = true)]
    decimal_mark: Option<DecimalMark>,
    /// The encoding of a file with no byte-order mark, such as windows-1252 [default: utf-8]
    #[arg(long, value_name = "LABEL", value_hint = ValueHint::Other, hide_short_help = true)]
    encoding: Option<String>,
    /// The character between CSV fields [default: detected from the first rows]
    #[arg(long, value_name = "CHAR", value_parser = delimiter, hide_short_help = true)]
    delimiter: Option<char>,
    /// Treat the first row of a CSV or TSV file as the header, even if it looks like a title or like data
    #[arg(long, conflicts_with = "no_header", hide_short_help = true)]
    header: bool,
    /// Treat the first row of a CSV or TSV file as data
    #[arg(long, hide_short_help = true)]
    no_header: bool,
    /// Treat quotation marks in a CSV or TSV file as ordinary characters
    #[arg(long, hide_short_help = true)]
    no_quotes: bool,
    /// Skip the comments that start with this prefix, such as #, on their own lines and after rows
    #[arg(long, value_name = "PREFIX", value_parser = NonEmptyStringValueParser::new(), value_hint = ValueHint::Other, hide_short_help = true)]
    comment: Option<String>,
    /// Skip this many lines at the start
    #[arg(long, value_name = "N", default_value = "0", hide_default_value = true, hide_short_help = true)]
    skip_lines: u64,
    /// The member of a JSON file that holds the rows, such as items or data.items; repeat it for several
    #[arg(long, value_name = "NAME", value_hint = ValueHint::Other, hide_short_help = true)]
    rows: Vec<String>,
    /// Make a row of each value in nested JSON, with its dotted name as the key
    #[arg(long, hide_short_help = true)]
    flatten: bool,
    /// Split the key's field at white space, commas and semicolons, and make a row of each piece
    #[arg(long, hide_short_help = true)]
    split_keys: bool,
    /// Read the keys as ranges, such as 148-252, 0041..005A or 10.0.0.0/8
    ///
    /// Two --key columns can also give the start and the end. --key-type must be an integer type, char, mac, ipv4,
    /// ipv6, ip or cidr.
    #[arg(long)]
    pub(super) ranges: bool,
    /// What a range's end or second column holds: its last key, the key after that, the number of keys, or a mask such as
    /// 0.0.0.255 [default: last]
    #[arg(long, value_name = "WHAT", value_parser = one_of(RANGE_ENDS), hide_short_help = true)]
    range_end: Option<RangeEnd>,
    /// For routes and ranges, the column that holds each start's prefix length or netmask
    #[arg(long, value_name = "COL", value_hint = ValueHint::Other, hide_short_help = true)]
    prefix_length: Option<String>,
    /// Skip the rows in which a chosen field is blank, missing or null, and report how many there were
    #[arg(long, hide_short_help = true)]
    skip_incomplete: bool,
    /// The text that replaces a blank, missing or null value; give one, or repeat it for each value column
    #[arg(long, value_name = "TEXT", allow_negative_numbers = true, value_hint = ValueHint::Other, hide_short_help = true)]
    default: Vec<String>,
    /// A text that stands for a missing value, such as NULL, for --skip-incomplete and --default; repeat it for several
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true, value_hint = ValueHint::Other, hide_short_help = true)]
    null: Vec<String>,
    /// Keep only the rows that have this text in this column
    ///
    /// Repeat it for one column to accept any of several texts. A row must match in every column that is named.
    #[arg(long = "where", value_name = "COL=TEXT", value_parser = condition, value_hint = ValueHint::Other, hide_short_help = true)]
    conditions: Vec<(String, String)>,
    /// Remove white space from both ends of each field
    #[arg(long, hide_short_help = true)]
    trim: bool,
    /// Ignore ASCII letter case in keys
    #[arg(long)]
    pub(super) ignore_case: bool,
    /// What to do when rows have the same key [default: error]
    ///
    /// merge accepts such rows only if they have the same value. A symbol table keeps every duplicate by default.
    #[arg(long, value_name = "WHICH", value_parser = one_of(ON_DUPLICATE), hide_short_help = true)]
    pub(super) on_duplicate: Option<OnDuplicate>,
    #[command(flatten)]
    pub(super) symbols: SymbolFlags,
}

impl InputFlags {
    pub(super) fn on_duplicate(&self) -> OnDuplicate {
        self.on_duplicate.unwrap_or_default()
    }

    pub(super) fn has_symbol_format(&self) -> bool {
        self.format.as_deref().is_some_and(|format| SYMBOL_FORMATS.contains(&format))
    }

    /// The given flags that are about rows and columns, and so have no effect on symbols.
    pub(super) fn row_flags(&self) -> impl Iterator<Item = &'static str> {
        let flags = [
            ("--radix", self.radix != 10),
            ("--value-radix", self.value_radix.is_some()),
            ("--decimal-mark", self.decimal_mark.is_some()),
            ("--delimiter", self.delimiter.is_some()),
            ("--header", self.header),
            ("--no-header", self.no_header),
            ("--no-quotes", self.no_quotes),
            ("--comment", self.comment.is_some()),
            ("--rows", !self.rows.is_empty()),
            ("--flatten", self.flatten),
            ("--split-keys", self.split_keys),
            ("--range-end", self.range_end.is_some()),
            ("--prefix-length", self.prefix_length.is_some()),
            ("--skip-incomplete", self.skip_incomplete),
            ("--default", !self.default.is_empty()),
            ("--null", !self.null.is_empty()),
            ("--where", !self.conditions.is_empty()),
            ("--trim", self.trim),
        ];
        flags.into_iter().filter_map(|(flag, is_given)| is_given.then_some(flag))
    }

    /// The input at this path, as the flags describe it.
    pub(super) fn input(&self, path: &Path) -> Result<Input, Error> {
        Ok(Input {
            key_types: self.key_type.iter().map(|name| name.parse()).collect::<Result<_, _>>()?,
            ..self.with_text_keys(path)?
        })
    }

    /// The same, but ignoring `--key-type`.
    pub(super) fn with_text_keys(&self, path: &Path) -> Result<Input, Error> {
        Ok(Input {
            format: FORMATS.iter().find(|(name, _)| self.format.as_deref() == Some(name)).map(|&(_, format)| format),
            keys: self.key.clone(),
            values: self.value.clone(),
            value_types: self.value_type.iter().map(|name| name.parse()).collect::<Result<_, _>>()?,
            radix: self.radix,
            value_radix: self.value_radix,
            decimal_mark: self.decimal_mark,
            encoding: self.encoding.clone(),
            delimiter: self.delimiter,
            rows: self.rows.clone(),
            comment: self.comment.clone(),
            skip_lines: self.skip_lines,
            flatten: self.flatten,
            split_keys: self.split_keys,
            prefix_length: self.prefix_length.clone(),
            range_end: self.range_end,
            skip_incomplete: self.skip_incomplete,
            defaults: self.default.clone(),
            nulls: self.null.clone(),
            conditions: self.conditions.clone(),
            no_quotes: self.no_quotes,
            trim: self.trim,
            ..Input::new(path).header(self.header).no_header(self.no_header)
        })
    }
}
