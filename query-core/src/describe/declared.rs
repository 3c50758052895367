//! Works out from a blob how firmware must declare it.

use super::known::{Known, Wrapper};
use crate::column::values::{NO_VALUES, ValueColumn};
use crate::format::check::UNCHECKED;
use crate::format::{Frame, Header, Subject, feature, kind};
use crate::index::layout::{LayoutKind, WIDE_HASH};
use crate::index::{fast, flat, rs};
use crate::key::format::KeyFormat;
use crate::kinds::symbols::compressed::COMPRESSED_KEY_TYPE;

/// The parts of a table's type.
pub(super) struct Declared<'a> {
    pub(super) header: &'a Header,
    /// The name of the type, such as `Map`. It is empty for a kind that this reader does not know.
    pub(super) name: &'static str,
    pub(super) has_check_parameter: bool,
    pub(super) key: Option<Known>,
    pub(super) key_wrapper: Wrapper,
    pub(super) packs_keys: bool,
    pub(super) value: Option<Known>,
    pub(super) value_wrapper: Wrapper,
    pub(super) layout: &'static str,
}

impl<'a> Declared<'a> {
    #[inline]
    pub(super) const fn of(frame: Frame<'a>) -> Self {
        let header = frame.header;
        let has_values = header.value_type.get() != NO_VALUES.to_bits();
        let (name, has_check_parameter) = match header.kind {
            kind::TABLE if has_values => ("Map", true),
            kind::TABLE if header.check == UNCHECKED => ("Function", false),
            kind::TABLE => ("Set", true),
            kind::ROUTES => ("Routes", false),
            kind::SYMBOLS if header.key_type.get() == COMPRESSED_KEY_TYPE.to_bits() => ("CompressedSymbols", false),
            kind::SYMBOLS => ("Symbols", true),
            kind::RANGES if has_values => ("Ranges", false),
            kind::RANGES => ("RangeSet", false),
            _ => ("", false),
        };
        let format = KeyFormat::from_code(header.key_format);
        let (key_wrapper, value_wrapper) = (Wrapper::of_keys(format), value_wrapper(frame));
        let has_key = matches!(header.kind, kind::TABLE | kind::RANGES);
        Self {
            header,
            name,
            has_check_parameter,
            key: if has_key { Known::find(header.key_type.get(), key_wrapper) } else { None },
            key_wrapper,
            packs_keys: matches!(format, Some(format) if format.is_packed()),
            value: if has_values { Known::find(header.value_type.get(), value_wrapper) } else { None },
            value_wrapper,
            layout: layout(frame),
        }
    }

    #[inline]
    pub(super) const fn has_values(&self) -> bool {
        self.header.value_type.get() != NO_VALUES.to_bits() && self.header.kind != kind::SYMBOLS
    }
}

#[inline]
const fn value_wrapper(mut frame: Frame<'_>) -> Wrapper {
    loop {
        let mut from_here = frame;
        match ValueColumn::open(&mut from_here, Subject::VALUES, None) {
            Ok(values) => return Wrapper::of_values(&values),
            Err(_) if frame.any_section().is_err() => return Wrapper::None,
            Err(_) => {}
        }
    }
}

#[inline]
const fn layout(mut frame: Frame<'_>) -> &'static str {
    while let Ok(section) = frame.any_section() {
        if section.header.subject().0 == Subject::INDEX.0 {
            return match section.header.parameter {
                flat::CODE => "Flat",
                rs::CODE => "Rs",
                fast::CODE => "Fast",
                code if code == LayoutKind::Sorted as u8 => "Sorted",
                code if code == flat::CODE | WIDE_HASH => "WideHash<Flat>",
                code if code == fast::CODE | WIDE_HASH => "WideHash<Fast>",
                _ => "_",
            };
        }
    }
    if frame.header.has(feature::PAGED_STARTS) { "Fast" } else { "Flat" }
}
