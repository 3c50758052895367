//! What the emitters and `inspect` need to know about a blob of any kind.

use std::path::Path;

use morphishash::raw::{EXACT, Encoding, Frame, Index, LayoutKind, SectionHeader, Subject, feature, kind};

use crate::schema::{KeyType, ValueType, row};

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
}

impl<'a> Description<'a> {
    /// An exact table with no index and no known types. Each kind fills in what it has.
    pub(crate) fn new(blob: &'a [u8], keys: u32, rust_type: &'static str, parameters: &'static [Parameter]) -> Self {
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
        ([kind::TABLE, kind::RANGES].contains(&kind) && !self.is_compressed() && !has_sorted_strings).then_some(size)
    }

    fn section_headers(&self) -> impl Iterator<Item = &'a SectionHeader> {
        let mut frame = Frame::open(self.blob).ok();
        std::iter::from_fn(move || Some(frame.as_mut()?.any_section().ok()?.header))
    }

    /// Whether the keys or the values are compressed. Their bytes then come before their offsets.
    pub(crate) fn packs(&self, subject: Subject) -> bool {
        let mut encodings =
            self.section_headers().filter(|header| header.subject() == subject).map(|header| header.encoding());
        encodings.find(|&encoding| encoding != Encoding::Ids) == Some(Encoding::Bytes)
    }

    pub(crate) fn with_index(self, index: &Index<'_>) -> Self {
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
