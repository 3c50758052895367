//! Finds a blob's column types: from its header's tags where those are enough, and else from its schema section.
//!
//! The section holds the number of key columns, a type code for each, and then for each value column a type code and,
//! if there are several, the field's name and a zero byte.

use morphishash::TypeTag;
use morphishash::raw::text::packed_of;
use morphishash::raw::{Frame, NO_VALUES, Subject};

use super::key::KeyType;
use super::types::ColumnType;
use super::value::ValueType;

/// Tuples up to this length are identified from their tag by trying every combination. There are 10,648 of three
/// columns and 2^32 tags, so a false match is unlikely.
const SEARCHED_COLUMNS: usize = 3;

/// The types of a blob's keys and values, each `None` if there are none or only Rust code knows them.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Schema {
    pub(crate) key: Option<KeyType>,
    pub(crate) value: Option<ValueType>,
}

impl Schema {
    /// The types of a blob.
    pub(crate) fn of(blob: &[u8]) -> Result<Self, morphishash::Error> {
        let (mut frame, mut payload) = (Frame::open(blob)?, None);
        while !frame.is_finished() {
            let section = frame.any_section()?;
            payload = payload.or(Some(section.payload).filter(|_| section.header.subject() == Subject::SCHEMA));
        }
        Ok(Self::find(frame.header.key_type.get(), frame.header.value_type.get(), payload.unwrap_or_default()))
    }

    /// The types that have these tags. A type from `section` is used only if it matches its tag.
    pub(crate) fn find(key_tag: u32, value_tag: u32, section: &[u8]) -> Self {
        let is_key = |key: &KeyType| key.has_tag(key_tag);
        // A range table stores MAC addresses as integers, so only its section shows what they are.
        let is_mac = |key: &KeyType| key.0 == [ColumnType::Mac] && ColumnType::U64.tag().to_bits() == key_tag;
        let is_value =
            |value: &ValueType| [value.tag(), packed_of(value.tag())].map(TypeTag::to_bits).contains(&value_tag);
        let stated = Self::decode(section).unwrap_or_default();
        let tuples = (2..=SEARCHED_COLUMNS).flat_map(|length| {
            let named: Vec<_> = ColumnType::named().collect();
            (0..named.len().pow(length as u32)).map(move |number| {
                KeyType((0..length).map(|place| named[number / named.len().pow(place as u32) % named.len()]).collect())
            })
        });
        let singles = ColumnType::all().map(|column| KeyType(vec![column]));
        Self {
            key: stated.key.filter(|key| is_key(key) || is_mac(key)).or_else(|| singles.chain(tuples).find(is_key)),
            value: stated.value.into_iter().chain(ColumnType::all().map(ValueType::plain)).find(is_value),
        }
    }

    /// The payload of the schema section. It is empty if the tags alone identify the types.
    pub(crate) fn encode(&self) -> Vec<u8> {
        let key_tag = self.key.as_ref().map_or(NO_VALUES, KeyType::tag);
        let value_tag = self.value.as_ref().map_or(NO_VALUES, ValueType::tag);
        if Self::find(key_tag.to_bits(), value_tag.to_bits(), &[]) == *self { Vec::new() } else { self.section() }
    }

    /// The payload of a schema section that states these types.
    pub(crate) fn section(&self) -> Vec<u8> {
        let keys = self.key.as_ref().map_or(&[][..], |key| &key.0);
        let mut section = vec![keys.len() as u8];
        section.extend(keys.iter().map(|column| column.code()));
        if let Some(value) = &self.value {
            for (place, column) in value.columns.iter().enumerate() {
                section.push(column.code());
                section.extend(value.names.get(place).into_iter().flat_map(|name| name.bytes().chain([0])));
            }
        }
        section
    }

    fn decode(section: &[u8]) -> Option<Self> {
        let (&count, rest) = section.split_first()?;
        let (keys, mut rest) = rest.split_at_checked(count.into())?;
        let keys: Vec<_> = keys.iter().map(|&code| ColumnType::from_code(code)).collect::<Option<_>>()?;
        let (mut columns, mut names) = (Vec::new(), Vec::new());
        while let Some(&code) = rest.split_off_first() {
            columns.push(ColumnType::from_code(code)?);
            let name = rest.split_off(..rest.iter().take_while(|&&byte| byte != 0).count())?;
            names.push(String::from_utf8_lossy(name).into_owned());
            rest.split_off_first();
        }
        // Names are printed and written to source files, so they are turned into identifiers again in case the blob is
        // corrupt.
        let value = (!columns.is_empty()).then(|| ValueType::new(columns, &names));
        Some(Self { key: (!keys.is_empty()).then_some(KeyType(keys)), value })
    }
}
