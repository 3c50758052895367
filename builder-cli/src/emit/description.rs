//! What the emitters and `inspect` need to know about a blob of any kind.

use std::path::Path;

use morphishash::SymbolStore;
use morphishash::raw::ranges::RawRanges;
use morphishash::raw::routes::RawRoutes;
use morphishash::raw::symbols::{COMPRESSED_KEY_TYPE, RawCompressedSymbols, RawSymbols};
use morphishash::raw::{
    EXACT, Encoding, Frame, Index, KeyFormat, LayoutKind, NO_VALUES, RawTable, SectionHeader, Subject, UNCHECKED,
    feature, kind,
};

use crate::schema::{ColumnType, KeyType, Schema, ValueType, row};

/// A type parameter of a reader, such as the `K` of `Map<K, V, C, L>`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Parameter {
    Key,
    Value,
    Check,
    Layout,
}

/// What a blob holds, and which reader firmware declares for it.
pub(crate) struct Description<'a> {
    pub(crate) blob: &'a [u8],
    /// The number of keys, ranges, routes or symbols.
    pub(crate) keys: usize,
    /// The name of the reader's type, such as `Map`.
    pub(crate) rust_type: &'static str,
    /// That type's parameters, in order.
    pub(crate) parameters: &'static [Parameter],
    /// The layout. A range table has one only if it is not the default.
    pub(crate) layout: Option<LayoutKind>,
    pub(crate) has_wide_hash: bool,
    /// The leaf size and the retrieval bits of an rs index.
    pub(crate) leaf_shape: Option<(u32, u32)>,
    /// How missing keys are detected: `EXACT`, `UNCHECKED`, or the bits of a fingerprint.
    pub(crate) check: u8,
    pub(crate) keeps_order: bool,
    /// The type of the keys, if it is made of columns.
    pub(crate) key: Option<KeyType>,
    pub(crate) ignores_case: bool,
    /// The type of the values, if there are any and they are made of columns.
    pub(crate) value: Option<ValueType>,
    /// The tag of the values, if there are any.
    pub(crate) value_tag: Option<u32>,
    /// The key type and the value type as Rust source, if the user has named them.
    pub(crate) type_names: [Option<String>; 2],
}

impl<'a> Description<'a> {
    /// Describes a blob that has these types.
    pub(crate) fn of(blob: &'a [u8], Schema { key, value }: Schema) -> Result<Self, morphishash::Error> {
        use Parameter::{Check, Key, Layout, Value};
        let header = Frame::open(blob)?.header;
        let has_values = header.kind != kind::SYMBOLS && header.value_type.get() != NO_VALUES.to_bits();
        let table = match header.kind {
            kind::RANGES => {
                let raw = RawRanges::open(blob)?;
                let (name, parameters): (_, &[_]) =
                    if has_values { ("Ranges", &[Key, Value, Layout]) } else { ("RangeSet", &[Key, Layout]) };
                // A range table stores MAC addresses as integers.
                let key = key.map(|key| if key.0 == [ColumnType::Mac] { KeyType(vec![ColumnType::U64]) } else { key });
                let layout = Some(raw.layout()).filter(|&layout| layout != LayoutKind::Flat);
                Self { key, layout, ..Self::new(raw.blob(), raw.len(), name, parameters) }
            }
            kind::ROUTES => {
                // A table with no routes has no index, and opens with any layout.
                let raw = RawRoutes::open(blob)?;
                let table = Self {
                    layout: Some(LayoutKind::Flat),
                    ..Self::new(raw.blob(), raw.len(), "Routes", &[Value, Layout])
                };
                if let Some(index) = raw.index() { table.with_index(index) } else { table }
            }
            kind::SYMBOLS if header.key_type.get() == COMPRESSED_KEY_TYPE.to_bits() => {
                Self::of_symbols(&RawCompressedSymbols::open(blob)?, "CompressedSymbols", &[Layout])
            }
            kind::SYMBOLS => Self::of_symbols(&RawSymbols::open(blob)?, "Symbols", &[Check, Layout]),
            _ => {
                let raw = RawTable::open(blob)?;
                let (name, parameters): (_, &[_]) = match (has_values, raw.check()) {
                    (true, _) => ("Map", &[Key, Value, Check, Layout]),
                    (false, UNCHECKED) => ("Function", &[Key, Layout]),
                    (false, _) => ("Set", &[Key, Check, Layout]),
                };
                // A hand-written `Key` can take a built-in tag and still be stored in another form.
                let (format, ignores_case) = (raw.key_format().plain(), raw.key_format().ignores_case());
                let key = key.filter(|key| KeyFormat::new(key.size(), ignores_case) == format);
                let table = Self::new(raw.blob(), raw.len(), name, parameters).with_index(raw.index());
                Self { keeps_order: raw.keeps_order(), key, ignores_case, ..table }
            }
        };
        let value_tag = has_values.then_some(header.value_type.get());
        Ok(Self { check: header.check, value: value.filter(|_| has_values), value_tag, ..table })
    }

    fn of_symbols(raw: &impl SymbolStore<'a>, rust_type: &'static str, parameters: &'static [Parameter]) -> Self {
        Self::new(raw.slots().blob(), raw.count(), rust_type, parameters).with_index(raw.slots().index())
    }

    /// The same table, whose types are written under these names in place of those that the blob shows.
    pub(crate) fn with_type_names(self, key: Option<String>, value: Option<String>) -> Self {
        Self { value: self.value.filter(|_| value.is_none()), type_names: [key, value], ..self }
    }

    /// Whether the declaration needs a key type that is not known.
    pub(crate) fn lacks_key_type(&self) -> bool {
        self.parameters.contains(&Parameter::Key) && self.key.is_none() && self.type_names[0].is_none()
    }

    /// The same for the value type.
    pub(crate) fn lacks_value_type(&self) -> bool {
        self.value_tag.is_some() && self.value.is_none() && self.type_names[1].is_none()
    }

    /// An exact table with no index and no known types.
    fn new(blob: &'a [u8], keys: u32, rust_type: &'static str, parameters: &'static [Parameter]) -> Self {
        Self {
            blob,
            keys: keys as usize,
            rust_type,
            parameters,
            layout: None,
            has_wide_hash: false,
            leaf_shape: None,
            check: EXACT,
            keeps_order: false,
            key: None,
            ignores_case: false,
            value: None,
            value_tag: None,
            type_names: [None, None],
        }
    }

    /// Whether the table has a perfect hash.
    pub(crate) fn has_hash(&self) -> bool {
        self.section_headers().any(|header| header.subject() == Subject::INDEX)
            && self.layout != Some(LayoutKind::Sorted)
    }

    /// Whether the table was built with compression.
    pub(crate) fn is_compressed(&self) -> bool {
        Frame::open(self.blob).is_ok_and(|frame| frame.header.has(feature::PACKED_TEXT))
    }

    /// The size of a block, if the table keeps its rows together.
    pub(crate) fn block_size(&self) -> Option<u32> {
        let rows = self.section_headers().find(|header| header.tag == Subject::ROWS.tag(Encoding::Bytes))?;
        1_u32.checked_shl(rows.parameter.into())
    }

    /// The bytes of memory that the index takes if the table is on a device. Not every table can be.
    pub(crate) fn index_size_on_storage(&self) -> Option<usize> {
        let kind = Frame::open(self.blob).ok()?.header.kind;
        let size = morphishash::storage::index_size(self.blob).ok()?;
        let has_sorted_strings = self.layout == Some(LayoutKind::Sorted)
            && self.section_headers().any(|header| header.subject() == Subject::KEYS);
        let is_function = self.rust_type == "Function";
        let has_packed_columns = self.is_compressed() && self.block_size().is_none();
        ([kind::TABLE, kind::RANGES].contains(&kind) && !is_function && !has_packed_columns && !has_sorted_strings)
            .then_some(size)
    }

    fn section_headers(&self) -> impl Iterator<Item = &'a SectionHeader> {
        let mut frame = Frame::open(self.blob).ok();
        std::iter::from_fn(move || Some(frame.as_mut()?.any_section().ok()?.header))
    }

    /// Whether the keys or the values are compressed. In a column, their bytes then come before their offsets.
    pub(crate) fn packs(&self, subject: Subject) -> bool {
        if self.block_size().is_some() {
            return subject == Subject::VALUES && self.is_compressed();
        }
        let mut encodings =
            self.section_headers().filter(|header| header.subject() == subject).map(|header| header.encoding());
        encodings.find(|&encoding| encoding != Encoding::Ids) == Some(Encoding::Bytes)
    }

    fn with_index(self, index: &Index<'_>) -> Self {
        Self {
            layout: Some(index.layout()),
            has_wide_hash: index.has_wide_hash(),
            leaf_shape: index.rs_leaf_shape(),
            ..self
        }
    }
}

/// The name of a layout's marker type in Rust. In lower case, it is the layout's name for `--layout`.
pub(crate) fn layout_name(layout: LayoutKind) -> &'static str {
    match layout {
        LayoutKind::Flat => "Flat",
        LayoutKind::Rs => "Rs",
        LayoutKind::Fast => "Fast",
        LayoutKind::Sorted => "Sorted",
    }
}

/// An identifier in snake case for the table in this file.
pub(crate) fn identifier(file: &Path) -> String {
    let name = row::snake_case(&file.file_stem().unwrap_or_default().to_string_lossy());
    match name.bytes().next() {
        None => "table".into(),
        Some(b'0'..=b'9') => format!("table_{name}"),
        Some(_) => name,
    }
}
