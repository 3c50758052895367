//! What `build` tells the user about how it read the rows: warnings, a preview, and advice about their types.

use std::io::{self, IsTerminal};

use morphishash_construct::duplicates::OnDuplicate;
use morphishash_construct::table::{self, Rows};
use morphishash_construct::{Layout, Options};

use crate::blob::Blob;
use crate::builder::Builder;
use crate::cli::terminal;
use crate::input::{Input, Loaded};
use crate::schema::{ColumnType, KeyColumn, KeyType, Notation, ValueRows, ValueType, describe};

/// A saving is estimated from at most this many rows, which build in a few milliseconds.
const SAMPLE_ROWS: usize = 4096;
/// A smaller saving, in bytes, is less than a blob's header and not worth a note. Nor is one under 1% of the table.
const LEAST_SAVING: usize = 32;

/// Shows the warnings about an input.
pub(super) fn warn<K>(loaded: Loaded<K>) -> Loaded<K> {
    loaded.warnings.iter().for_each(|warning| terminal::say("warning", warning));
    loaded
}

/// How an input was read.
pub(in crate::cli) struct Reading {
    /// The format, the columns and what was left out.
    pub(in crate::cli) summary: String,
    /// The first row and the last, each with its label.
    preview: Vec<(String, String)>,
    notes: Vec<String>,
}

/// The type and the text of each column of a key or a value.
type Texts = Vec<(ColumnType, Vec<u8>)>;

impl Reading {
    pub(super) fn new<K>(loaded: &Loaded<K>, input: &Input, key_type: &str) -> Self {
        let preview = loaded.ends.iter().zip(["first", "last"]).map(|((row, line, key), end)| {
            let value = loaded.values.as_ref().map_or(String::new(), |values| {
                let notation = Notation::of_radix(input.value_radix.unwrap_or(input.radix));
                format!(
                    ", value {} as {}",
                    describe(&values.texts(*row, notation)),
                    ColumnType::list(&values.of.columns)
                )
            });
            (format!("{end} row, line {line}"), format!("key {key} as {key_type}{value}"))
        });
        Self { summary: loaded.summary.clone(), preview: preview.collect(), notes: Vec::new() }
    }

    /// Adds a note about the keys and one about the values, if they are strings by default but could be integers.
    pub(super) fn with_advice<K>(
        mut self,
        keys: Option<&KeyColumn>,
        loaded: &Loaded<K>,
        input: &Input,
        builder: &Builder,
        blob: &Blob,
    ) -> Self {
        let (rows, notation) = (loaded.lines.len(), Notation::default());
        let Options { check, compress, block_size, ignore_case, .. } = builder.options;
        let (layout, on_duplicate) = (Layout::Flat, Some(OnDuplicate::First));
        let options = Options { check, compress, block_size, layout, on_duplicate, threads: 1, ..Options::default() };
        let mut advise = |role: &str,
                          texts: &dyn Fn(usize) -> Texts,
                          size: fn(&Options, &[ColumnType], &[Texts]) -> Option<usize>| {
            let types = integer_types(rows, texts)?;
            let sample: Vec<_> = (0..rows).step_by(rows.div_ceil(SAMPLE_ROWS)).map(texts).collect();
            let has_text = types.contains(&ColumnType::Str);
            let before = size(&options, &vec![ColumnType::Str; types.len()], &sample)?;
            let after = size(&Options { compress: compress && has_text, ..options.clone() }, &types, &sample)?;
            let saving = before.checked_sub(after)? * blob.key_count().min(rows) / sample.len();
            let (what, types) = (
                if has_text { format!("a column of the {role}s holds only") } else { format!("the {role}s are all") },
                ColumnType::list(&types),
            );
            let other = if compress && !has_text { "; remove `--compress` if no strings are left" } else { "" };
            let note = format!("{what} numbers: `--{role}-type {types}` saves about {} bytes{other}", rounded(saving));
            self.notes.extend((saving >= LEAST_SAVING.max(blob.as_bytes().len() / 100)).then_some(note));
            Some(())
        };
        // With another radix, the advice would change the numbers.
        if let Some(keys) =
            keys.filter(|_| input.key_types.is_empty() && input.radix == 10 && !ignore_case && !loaded.ignore_case)
        {
            advise("key", &|row| keys.texts(row, notation), size_as_keys);
        }
        let is_decimal = input.value_radix.unwrap_or(input.radix) == 10;
        if let Some(values) = loaded.values.as_ref().filter(|_| input.value_types.is_empty() && is_decimal) {
            advise("value", &|row| values.texts(row, notation), size_as_values);
        }
        self
    }

    /// Prints the notes, and on a terminal the preview.
    pub(in crate::cli) fn show(&self) {
        self.preview.iter().filter(|_| io::stderr().is_terminal()).for_each(|(label, row)| terminal::say(label, row));
        self.notes.iter().for_each(|note| terminal::say("note", note));
    }
}

/// For each column, the smallest integer type that prints every one of its texts back unchanged, or else `str`. It is
/// `None` if no column has one.
fn integer_types(rows: usize, texts: &dyn Fn(usize) -> Texts) -> Option<Vec<ColumnType>> {
    let mut bounds: Vec<Option<(i128, i128)>> = Vec::new();
    for row in 0..rows {
        let texts = texts(row);
        bounds.resize(texts.len(), Some((0, 0)));
        for (bounds, (_, text)) in bounds.iter_mut().zip(texts) {
            let number = str::from_utf8(&text)
                .ok()
                .and_then(|text| text.parse().ok().filter(|number: &i128| number.to_string() == text));
            *bounds = bounds.zip(number).map(|((least, most), number)| (least.min(number), most.max(number)));
        }
        bounds.iter().find(|bounds| bounds.is_some())?;
    }
    let smallest = |(least, most): (i128, i128)| {
        let holds =
            |of: &ColumnType| least.min(0).unsigned_abs() <= of.bias() && most.unsigned_abs() <= of.most() - of.bias();
        ColumnType::named().filter(|of| of.is_integer()).find(holds)
    };
    (rows > 0).then(|| bounds.into_iter().map(|bounds| bounds.and_then(smallest).unwrap_or_default()).collect())
}

/// The size of a set of these rows.
fn size_as_keys(options: &Options, types: &[ColumnType], rows: &[Texts]) -> Option<usize> {
    let mut keys = KeyColumn::new(KeyType(types.to_vec()));
    rows.iter().try_for_each(|row| keys.push(|column| (&row[column].1, Notation::default()))).ok()?;
    size(options, &keys, None)
}

/// The size of a map from row numbers to these rows.
fn size_as_values(options: &Options, types: &[ColumnType], rows: &[Texts]) -> Option<usize> {
    let mut keys = KeyColumn::new(KeyType(vec![ColumnType::U32]));
    let mut values = ValueRows::new(ValueType::new(types.to_vec(), &vec![String::new(); types.len()]));
    for (number, row) in rows.iter().enumerate() {
        let number = number.to_string();
        keys.push(|_| (number.as_bytes(), Notation::default())).ok()?;
        values.push(|column| (&row[column].1, Notation::default())).ok()?;
    }
    size(options, &keys, Some(&values))
}

fn size(options: &Options, keys: &KeyColumn, values: Option<&ValueRows>) -> Option<usize> {
    let (key_type, key_size, values) = (keys.of.tag(), keys.of.size(), values.map(|values| &values.values));
    table::build(options, &Rows { keys: keys.rows(), key_type, key_size, values, schema: &[] })
        .ok()
        .map(|blob| blob.bytes.len())
}

/// A number rounded to two significant digits.
fn rounded(number: usize) -> usize {
    let unit = 10_usize.pow(number.max(1).ilog10().saturating_sub(1));
    (number + unit / 2) / unit * unit
}
