//! Prints the entries of a table for `Debug`.
//!
//! The tables implement `Debug` whatever their key and value types are, and programs rely on that. So this code cannot ask
//! those types to print themselves. It finds the built-in types from the blob's tags, and prints any other type as it is
//! stored: as an integer, as text or as bytes.

use core::fmt::{Debug, Formatter, Result};
use core::iter;

use super::known::{Known, Scalar, Wrapper, may_be_compressed};
use crate::column::Stored;
use crate::column::values::ValueColumn;
use crate::format::{Frame, Storage};
use crate::key::format::KeyFormat;
use crate::kinds::table::raw::RawTable;
use crate::value::plain::fields_of;
use crate::{KeyReader, KeySize, Text};

/// Implements `Debug` with a closure.
pub(crate) struct Printer<F>(F);

impl<F: Fn(&mut Formatter<'_>) -> Result> Printer<F> {
    #[inline]
    pub(crate) fn new(print: F) -> Self {
        Self(print)
    }
}

impl<F: Fn(&mut Formatter<'_>) -> Result> Debug for Printer<F> {
    #[inline]
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        self.0(f)
    }
}

/// Prints the keys and values of one blob. `K` and `V` in its methods are the declared types.
#[derive(Clone, Copy)]
pub(crate) struct EntryPrinter {
    key: Option<Known>,
    value: Option<Known>,
}

impl EntryPrinter {
    #[inline]
    pub(crate) fn of(blob: &[u8], values: Option<&ValueColumn<'_>>) -> Self {
        let Ok(Frame { header, .. }) = Frame::open(blob) else { return Self { key: None, value: None } };
        Self {
            key: Known::find(header.key_type.get(), Wrapper::of_keys(KeyFormat::from_code(header.key_format))),
            value: values.and_then(|values| Known::find(header.value_type.get(), Wrapper::of_values(values))),
        }
    }

    /// The key in a row of a table.
    pub(crate) fn key<K>(self, table: &RawTable<'_>, row: u32) -> impl Debug {
        Printer::new(move |f| {
            if may_be_compressed::<K>() && table.key_format().is_packed() {
                return print_text::<K, false>(
                    self.key,
                    table.stored_key_as(Storage::Packed, row).and_then(Stored::packed),
                    f,
                );
            }
            let format = table.key_format();
            let stored = table.stored_key_as(format.plain().storage(), row);
            let Some(key) = stored.and_then(|stored| stored.key_reader(format)) else { return unreadable(f) };
            let typed = match self.key {
                Some(Known::Scalar(only)) => only.print_field::<K, false>(&mut key.clone(), f),
                Some(Known::Array(_)) => Some(f.debug_list().entries(bytes_of(key.clone())).finish()),
                Some(tuple) => Some(print_tuple::<K, false>(tuple.scalars(), key.clone(), f)),
                None => None,
            };
            typed.unwrap_or_else(|| match key.clone().string() {
                Some(text) if table.key_format().is_string() => print_bytes(text, f),
                _ if table.key_format().is_integer() => {
                    bytes_of(key).fold(0, |integer, byte| integer << 8 | u64::from(byte)).fmt(f)
                }
                _ => f.debug_list().entries(bytes_of(key)).finish(),
            })
        })
    }

    /// The value in a row.
    pub(crate) fn value<V>(self, values: Option<&ValueColumn<'_>>, row: u32) -> impl Debug {
        Printer::new(move |f| {
            let Some(values) = values else { return unreadable(f) };
            if may_be_compressed::<V>() && values.packed().is_some() {
                return print_text::<V, true>(self.value, values.text(row), f);
            }
            let typed = match self.value {
                Some(Known::Scalar(only)) => only.print_value::<V>(values, row, f),
                Some(Known::Array(_)) | None => None,
                Some(tuple) => {
                    let size = tuple.scalars().iter().fold(KeySize::Fixed(0), |size, field| size.then(field.size()));
                    (values.integer(row).map(Stored::Integer))
                        .or_else(|| values.string(row).map(Stored::String))
                        .and_then(|stored| fields_of(stored, size))
                        .map(|fields| print_tuple::<V, true>(tuple.scalars(), fields, f))
                }
            };
            typed.unwrap_or_else(|| match (values.integer(row), values.string(row)) {
                (Some(integer), _) => integer.fmt(f),
                (_, Some(bytes)) => bytes.fmt(f),
                _ => unreadable(f),
            })
        })
    }
}

/// Prints a packed string, or the tuple that it holds.
fn print_text<D, const IS_VALUE: bool>(of: Option<Known>, text: Option<Text<'_>>, f: &mut Formatter<'_>) -> Result {
    /// A longer tuple is printed as its bytes.
    const LONGEST_TUPLE: usize = 256;
    let Some(text) = text else { return unreadable(f) };
    let mut buffer = [0; LONGEST_TUPLE];
    match (of, text.as_binary().copy_to(&mut buffer)) {
        (Some(Known::Scalar(Scalar::Str)), _) => text.fmt(f),
        (Some(tuple @ (Known::Pair(_) | Known::Triple(_))), Ok(bytes)) => {
            print_tuple::<D, IS_VALUE>(tuple.scalars(), KeyReader::of_parts(bytes), f)
        }
        _ => text.as_binary().fmt(f),
    }
}

fn print_tuple<D, const IS_VALUE: bool>(
    scalars: &[Scalar],
    mut fields: KeyReader<'_>,
    f: &mut Formatter<'_>,
) -> Result {
    for (scalar, before) in scalars.iter().zip(iter::once("(").chain(iter::repeat(", "))) {
        f.write_str(before)?;
        scalar.print_field::<D, IS_VALUE>(&mut fields, f).unwrap_or_else(|| unreadable(f))?;
    }
    f.write_str(")")
}

/// Prints a string as text if it is UTF-8, and otherwise as a byte string.
#[inline]
pub(super) fn print_bytes(bytes: &[u8], f: &mut Formatter<'_>) -> Result {
    match core::str::from_utf8(bytes) {
        Ok(text) => text.fmt(f),
        Err(_) => write!(f, "b\"{}\"", bytes.escape_ascii()),
    }
}

#[inline]
fn bytes_of(mut key: KeyReader<'_>) -> impl Iterator<Item = u8> {
    iter::from_fn(move || key.array().map(u8::from_le_bytes))
}

/// Printed in place of something that cannot be read from a damaged blob.
#[inline]
fn unreadable(f: &mut Formatter<'_>) -> Result {
    f.write_str("?")
}
