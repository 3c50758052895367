//! The choices that say how a file is read.

use std::path::{Path, PathBuf};

use crate::build_script;
use crate::message::{Caller, Warning};
use crate::schema::{ColumnType, DecimalMark, Notation};

/// The syntax of an [`Input`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// One key a line. Where there are more columns, spaces or tabs part them, and the last takes the rest of the line.
    Lines,
    /// Fields parted by commas, semicolons, tabs or bars, and quoted as in RFC 4180.
    Csv,
    /// Fields parted by tabs, and quoted as in CSV.
    Tsv,
    /// An array of rows, or an object whose names are the keys.
    Json,
    /// One JSON value a line.
    JsonLines,
    /// The keyword section of a gperf input file. The rest of each line is the value.
    Gperf,
}

impl Format {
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

/// A file of rows for [`Builder::file`](crate::Builder::file), and how to read it.
///
/// Each method does what the `morphis build` flag of the same name does, and error messages name those flags. With no
/// columns chosen, the first is the key and the others are the value.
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
    pub(crate) rows: Option<String>,
    pub(crate) comment: Option<String>,
    pub(crate) skip_lines: u64,
    pub(crate) no_header: bool,
    pub(crate) no_quotes: bool,
    pub(crate) trim: bool,
    /// Whether lines are routes, which may have comments and netmasks, and may lack a value.
    pub(crate) routes: bool,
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
            rows: None,
            comment: None,
            skip_lines: 0,
            no_header: false,
            no_quotes: false,
            trim: false,
            routes: false,
        }
    }

    /// Sets the format, which otherwise the file's extension gives.
    pub fn format(self, format: Format) -> Self {
        Self { format: Some(format), ..self }
    }

    /// Adds a column to the key, by its name or by its number from 1. Several make a tuple.
    pub fn key(mut self, column: impl Into<String>) -> Self {
        self.keys.push(column.into());
        self
    }

    /// Adds a column to the value, by its name or by its number from 1. Several make a struct.
    pub fn value(mut self, column: impl Into<String>) -> Self {
        self.values.push(column.into());
        self
    }

    /// Sets the type of the next key column. A single type serves for all, and the default is [`ColumnType::Str`].
    pub fn key_type(mut self, of: ColumnType) -> Self {
        self.key_types.push(of);
        self
    }

    /// Sets the type of the next value column. A single type serves for all, and the default is [`ColumnType::Str`].
    pub fn value_type(mut self, of: ColumnType) -> Self {
        self.value_types.push(of);
        self
    }

    /// Sets the radix of integers that have no prefix, in keys and in values: 10, the default, or 16.
    pub fn radix(self, radix: u32) -> Self {
        Self { radix, ..self }
    }

    /// Sets the radix of values apart from that of keys.
    pub fn value_radix(self, radix: u32) -> Self {
        Self { value_radix: Some(radix), ..self }
    }

    /// Says how to read numbers such as `1,000`, which are otherwise refused.
    pub fn decimal_mark(self, mark: DecimalMark) -> Self {
        Self { decimal_mark: Some(mark), ..self }
    }

    /// Names the encoding of a file that has no byte-order mark, such as `windows-1252`. The default is UTF-8.
    pub fn encoding(self, label: impl Into<String>) -> Self {
        Self { encoding: Some(label.into()), ..self }
    }

    /// Sets the ASCII character between the fields of a CSV file, which is otherwise found from its first rows.
    pub fn delimiter(self, delimiter: char) -> Self {
        Self { delimiter: Some(delimiter), ..self }
    }

    /// Takes the rows from this member of a JSON file's outermost object.
    pub fn rows(self, member: impl Into<String>) -> Self {
        Self { rows: Some(member.into()), ..self }
    }

    /// Passes over the lines that start with this, such as `#`, in lines, CSV and TSV. By default there are no comments.
    pub fn comment(self, prefix: impl Into<String>) -> Self {
        let prefix: String = prefix.into();
        Self { comment: (!prefix.is_empty()).then_some(prefix), ..self }
    }

    /// Passes over this many lines at the start of the file.
    pub fn skip_lines(self, lines: u64) -> Self {
        Self { skip_lines: lines, ..self }
    }

    /// Takes the first row of a CSV or TSV file as data.
    pub fn no_header(self, no_header: bool) -> Self {
        Self { no_header, ..self }
    }

    /// Takes quotation marks in a CSV or TSV file as ordinary characters.
    pub fn no_quotes(self, no_quotes: bool) -> Self {
        Self { no_quotes, ..self }
    }

    /// Removes white space from both ends of each field. Otherwise strings keep theirs.
    pub fn trim(self, trim: bool) -> Self {
        Self { trim, ..self }
    }

    pub(crate) fn notation(&self) -> Notation {
        Notation { mark: self.decimal_mark, ..Notation::of_radix(self.radix) }
    }

    /// In a build script, tells Cargo to run it again when the file changes.
    pub(crate) fn tell_cargo_to_watch(&self) {
        build_script::tell_cargo("rerun-if-changed", &self.path.to_string_lossy());
    }

    pub(crate) fn is_stdin(&self) -> bool {
        self.path.as_os_str() == "-"
    }

    /// What messages call the file.
    pub(crate) fn name(&self) -> &Path {
        if self.is_stdin() { Path::new("<stdin>") } else { &self.path }
    }
}

/// In a build script, tells Cargo to show these warnings.
pub(crate) fn tell_cargo_to_warn(warnings: &[Warning]) {
    warnings.iter().for_each(|warning| build_script::tell_cargo("warning", &warning.for_caller(Caller::Library)));
}
