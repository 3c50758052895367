//! The settings that control how a file is read.

use std::path::{Path, PathBuf};

use crate::build_script;
use crate::message::{Caller, Warning};
use crate::schema::{ColumnType, DecimalMark, Notation};

/// The syntax of an [`Input`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// One row per line. If there are several columns, spaces or tabs separate them, and the last takes the rest of the
    /// line.
    Lines,
    /// Fields separated by commas, semicolons, tabs or bars, and quoted as in RFC 4180.
    Csv,
    /// Fields separated by tabs, and quoted as in CSV.
    Tsv,
    /// An array of rows, or an object whose names are the keys.
    Json,
    /// One JSON value per line.
    JsonLines,
    /// The keyword section of a gperf input file. The rest of each line is the value.
    Gperf,
}

impl Format {
    pub(super) fn is_json(self) -> bool {
        matches!(self, Self::Json | Self::JsonLines)
    }

    /// The format that a file's extension names.
    pub(crate) fn of_path(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "csv" => Some(Self::Csv),
            "tsv" | "tab" => Some(Self::Tsv),
            "json" => Some(Self::Json),
            "jsonl" | "ndjson" => Some(Self::JsonLines),
            "gperf" => Some(Self::Gperf),
            _ => None,
        }
    }
}

/// What the second of a range's two columns holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RangeEnd {
    /// The range's last key.
    Last,
    /// The first key after the range.
    Exclusive,
    /// The number of keys. After an IPv6 address, a number up to 128 is a prefix length instead, as in the files of the
    /// regional Internet registries.
    Count,
    /// A mask of the low bits that may vary, such as `0.0.0.255`.
    Wildcard,
}

/// What the first row of a CSV or TSV file is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FirstRow {
    /// Probably the header, but it may be a title or data.
    Unknown,
    Header,
    Data,
}

/// What the key of each row is. Lines of prefixes or ranges may have comments and netmasks, and may lack a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum KeyKind {
    Exact,
    Prefix,
    Range,
}

/// The conventions that a file follows besides its format. They are detected from its first lines and its keys' type.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Syntax {
    /// Whether `#`, `;` and `//` start comments without `--comment`, because no key can start with them.
    pub(super) has_usual_comments: bool,
    /// Whether what looks like a comment after a row is more likely data.
    pub(super) keeps_trailing_text: bool,
    /// Whether a separator such as `;` or `:` may follow the key of a line.
    pub(super) has_separators: bool,
    /// Whether every row starts with code points and a semicolon, as in the Unicode Character Database.
    pub(super) is_unicode: bool,
}

/// A file of rows for [`Builder::file`](crate::Builder::file), and how to read it.
///
/// Each method does what the `morphis build` flag of the same name does. With no columns chosen, the first is the key
/// and the others are the value.
///
/// ```
/// use morphishash_builder::{Builder, Input};
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("types.json");
///
/// std::fs::write(&path, r#"{"text/html": {"extensions": ["htm", "html"]}, "text/enriched": {}}"#)?;
/// let input = Input::new(path).key("extensions").value("key").skip_incomplete(true);
/// let blob = Builder::new().file(input)?;
///
/// let types = morphishash::Map::<&str, &str>::open(blob.as_bytes())?;
/// assert_eq!(types.get("htm"), Some("text/html"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Input {
    pub(crate) path: PathBuf,
    pub(crate) format: Option<Format>,
    pub(crate) keys: Vec<String>,
    pub(crate) values: Vec<String>,
    pub(crate) key_types: Vec<ColumnType>,
    pub(crate) value_types: Vec<ColumnType>,
    pub(crate) radix: u32,
    pub(crate) value_radix: Option<u32>,
    pub(crate) decimal_mark: Option<DecimalMark>,
    pub(crate) encoding: Option<String>,
    pub(crate) delimiter: Option<char>,
    pub(crate) rows: Vec<String>,
    pub(crate) flatten: bool,
    pub(crate) split_keys: bool,
    pub(crate) prefix_length: Option<String>,
    pub(crate) range_end: Option<RangeEnd>,
    pub(crate) skip_incomplete: bool,
    pub(crate) defaults: Vec<String>,
    pub(crate) nulls: Vec<String>,
    /// Each column and text of `--where`.
    pub(crate) conditions: Vec<(String, String)>,
    pub(crate) comment: Option<String>,
    pub(crate) skip_lines: u64,
    pub(crate) first_row: FirstRow,
    pub(crate) no_quotes: bool,
    pub(crate) trim: bool,
    pub(crate) key_kind: KeyKind,
    pub(crate) syntax: Syntax,
}

impl Input {
    /// The file at this path, or standard input for `-`.
    pub fn new(path: impl Into<PathBuf>) -> Self {
        Self {
            path: path.into(),
            format: None,
            keys: Vec::new(),
            values: Vec::new(),
            key_types: Vec::new(),
            value_types: Vec::new(),
            radix: 10,
            value_radix: None,
            decimal_mark: None,
            encoding: None,
            delimiter: None,
            rows: Vec::new(),
            flatten: false,
            split_keys: false,
            prefix_length: None,
            range_end: None,
            skip_incomplete: false,
            defaults: Vec::new(),
            nulls: Vec::new(),
            conditions: Vec::new(),
            comment: None,
            skip_lines: 0,
            first_row: FirstRow::Unknown,
            no_quotes: false,
            trim: false,
            key_kind: KeyKind::Exact,
            syntax: Syntax::default(),
        }
    }

    /// Sets the format. By default it is detected from the file's extension, its contents and the other settings.
    pub fn format(self, format: Format) -> Self {
        Self { format: Some(format), ..self }
    }

    /// Adds a column to the key, by its name or by its number from 1. Several make a tuple.
    ///
    /// In JSON, the name of an array gives a row for each element, and `a|b` takes whichever of two fields a row has.
    pub fn key(mut self, column: impl Into<String>) -> Self {
        self.keys.push(column.into());
        self
    }

    /// Adds a column to the value, by its name or by its number from 1. Several make a struct.
    pub fn value(mut self, column: impl Into<String>) -> Self {
        self.values.push(column.into());
        self
    }

    /// Sets the type of the next key column. If only one type is given, it applies to every key column. The default is
    /// [`ColumnType::Str`].
    pub fn key_type(mut self, of: ColumnType) -> Self {
        self.key_types.push(of);
        self
    }

    /// Sets the type of the next value column. If only one type is given, it applies to every value column. The default
    /// is [`ColumnType::Str`].
    pub fn value_type(mut self, of: ColumnType) -> Self {
        self.value_types.push(of);
        self
    }

    /// Sets the radix of integers that have no prefix, in keys and in values: 10, the default, or 16.
    pub fn radix(self, radix: u32) -> Self {
        Self { radix, ..self }
    }

    /// Sets the radix of values, if it differs from that of keys.
    pub fn value_radix(self, radix: u32) -> Self {
        Self { value_radix: Some(radix), ..self }
    }

    /// Sets the decimal mark. Without one, ambiguous numbers such as `1,000` are errors.
    pub fn decimal_mark(self, mark: DecimalMark) -> Self {
        Self { decimal_mark: Some(mark), ..self }
    }

    /// Names the encoding of a file that has no byte-order mark, such as `windows-1252`. The default is UTF-8.
    pub fn encoding(self, label: impl Into<String>) -> Self {
        Self { encoding: Some(label.into()), ..self }
    }

    /// Sets the ASCII character that separates the fields of a CSV or gperf file. By default a CSV file's delimiter is
    /// detected from its first rows.
    pub fn delimiter(self, delimiter: char) -> Self {
        Self { delimiter: Some(delimiter), ..self }
    }

    /// Takes rows from this member of a JSON file, such as `items` or `data.items`, in place of any named before.
    pub fn rows(self, member: impl Into<String>) -> Self {
        Self { rows: vec![member.into()], ..self }
    }

    /// Takes rows from this member of a JSON file too, after those of the members named before.
    pub fn more_rows(mut self, member: impl Into<String>) -> Self {
        self.rows.push(member.into());
        self
    }

    /// Makes a row of each string, number and boolean in a JSON file, with its dotted name as the key.
    pub fn flatten(self, flatten: bool) -> Self {
        Self { flatten, ..self }
    }

    /// Splits the key's field at white space, commas and semicolons, and makes a row of each piece.
    pub fn split_keys(self, split_keys: bool) -> Self {
        Self { split_keys, ..self }
    }

    /// For ranges that have two key columns, sets what the second one holds. The default is [`RangeEnd::Last`].
    pub fn range_end(self, end: RangeEnd) -> Self {
        Self { range_end: Some(end), ..self }
    }

    /// For routes and ranges, chooses the column that holds the key's prefix length or netmask.
    pub fn prefix_length(self, column: impl Into<String>) -> Self {
        Self { prefix_length: Some(column.into()), ..self }
    }

    /// Skips the rows in which a chosen field is blank, missing or `null`. A warning says how many there were.
    pub fn skip_incomplete(self, skip_incomplete: bool) -> Self {
        Self { skip_incomplete, ..self }
    }

    /// Sets the text that replaces a blank, missing or `null` field in the next value column, as `--default` does. If
    /// only one default is given, it applies to every value column.
    pub fn default_value(mut self, text: impl Into<String>) -> Self {
        self.defaults.push(text.into());
        self
    }

    /// Adds a text that stands for a missing value, such as `NULL`, for [`skip_incomplete`](Self::skip_incomplete) and
    /// [`default_value`](Self::default_value).
    pub fn null(mut self, text: impl Into<String>) -> Self {
        self.nulls.push(text.into());
        self
    }

    /// Keeps only the rows that have this text in a column, as `--where` does. Several calls for one column accept any
    /// of their texts, and a row must match in every column that has a condition.
    pub fn keep_where(mut self, column: impl Into<String>, text: impl Into<String>) -> Self {
        self.conditions.push((column.into(), text.into()));
        self
    }

    /// Skips the comments that start with this prefix, such as `#`, in the lines, CSV and TSV formats. A comment fills
    /// a line, or follows a row and has white space on both sides of its prefix.
    pub fn comment(self, prefix: impl Into<String>) -> Self {
        let prefix: String = prefix.into();
        Self { comment: (!prefix.is_empty()).then_some(prefix), ..self }
    }

    /// Skips this many lines at the start of the file.
    pub fn skip_lines(self, lines: u64) -> Self {
        Self { skip_lines: lines, ..self }
    }

    /// Treats the first row of a CSV or TSV file as data.
    pub fn no_header(self, no_header: bool) -> Self {
        self.with_first_row(FirstRow::Data, no_header)
    }

    /// Treats the first row of a CSV or TSV file as the header, even if it looks like a title or like data.
    pub fn header(self, header: bool) -> Self {
        self.with_first_row(FirstRow::Header, header)
    }

    fn with_first_row(self, first_row: FirstRow, is_set: bool) -> Self {
        match is_set {
            true => Self { first_row, ..self },
            false if self.first_row == first_row => Self { first_row: FirstRow::Unknown, ..self },
            false => self,
        }
    }

    /// Treats quotation marks in a CSV or TSV file as ordinary characters.
    pub fn no_quotes(self, no_quotes: bool) -> Self {
        Self { no_quotes, ..self }
    }

    /// Removes white space from both ends of each field. By default strings keep it.
    pub fn trim(self, trim: bool) -> Self {
        Self { trim, ..self }
    }

    /// Every choice of columns that the user made.
    pub(super) fn choices(&self) -> impl Iterator<Item = &String> {
        let conditions = self.conditions.iter().map(|(column, _)| column);
        self.keys.iter().chain(&self.values).chain(&self.prefix_length).chain(conditions)
    }

    /// Whether the keys are prefixes or ranges.
    pub(super) fn has_spans(&self) -> bool {
        self.key_kind != KeyKind::Exact
    }

    /// Whether a row may lack a chosen field.
    pub(super) fn allows_gaps(&self) -> bool {
        self.skip_incomplete || !self.defaults.is_empty()
    }

    /// Whether the user gave a setting that only CSV and TSV have.
    pub(super) fn has_dialect(&self) -> bool {
        self.first_row != FirstRow::Unknown || self.no_quotes || self.delimiter.is_some()
    }

    /// Whether the rows may have no values. `morphis verify` sets the type `bool` for such a list of prefixes.
    pub(super) fn may_lack_values(&self) -> bool {
        let is_implied = self.key_kind == KeyKind::Prefix && self.value_types == [ColumnType::Bool];
        self.values.is_empty() && self.defaults.is_empty() && (self.value_types.is_empty() || is_implied)
    }

    /// How numbers are written in keys.
    pub(crate) fn notation(&self) -> Notation {
        self.notation_of(false)
    }

    /// How numbers are written in values if `is_value`, and otherwise in keys.
    #[inline]
    pub(super) fn notation_of(&self, is_value: bool) -> Notation {
        let radix = self.value_radix.filter(|_| is_value).unwrap_or(self.radix);
        Notation { mark: self.decimal_mark, ..Notation::of_radix(radix) }
    }

    /// In a build script, tells Cargo to run it again when the file changes.
    pub(crate) fn tell_cargo_to_watch(&self) {
        build_script::tell_cargo("rerun-if-changed", &self.path.to_string_lossy());
    }

    pub(crate) fn is_stdin(&self) -> bool {
        self.path.as_os_str() == "-"
    }

    /// The name of the file in messages.
    pub(crate) fn name(&self) -> &Path {
        if self.is_stdin() { Path::new("<stdin>") } else { &self.path }
    }
}

/// In a build script, tells Cargo to show these warnings.
pub(crate) fn tell_cargo_to_warn(warnings: &[Warning]) {
    warnings.iter().for_each(|warning| build_script::tell_cargo("warning", &warning.for_caller(Caller::Library)));
}
