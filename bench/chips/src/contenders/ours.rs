//! morphishash, through its public API.

use std::path::Path;

use anyhow::{Result, bail};
use morphishash_builder::{Blob, Builder, Check, Error, Layout, ToValue};

use super::Source;
use crate::tables::Table;

/// How a table is built and declared, apart from its check.
#[derive(Clone, Copy)]
pub struct Variant {
    pub layout: Layout,
    pub wide_hash: bool,
    pub compress: bool,
    /// Whether it is opened at run time, in place of being a `static`.
    pub opened: bool,
    /// Whether it keeps its rows together, and is read from a device with its index in memory.
    pub on_device: bool,
}

pub const FLAT: Variant =
    Variant { layout: Layout::Flat, wide_hash: false, compress: false, opened: false, on_device: false };
pub const RS: Variant = Variant { layout: Layout::Rs, ..FLAT };
pub const FAST: Variant = Variant { layout: Layout::Fast, ..FLAT };

pub fn source(table: &Table, directory: &Path, variant: Variant, check: Check) -> Result<Source> {
    let Variant { layout, wide_hash, compress, opened, on_device } = variant;
    let builder = Builder::new().layout(layout).wide_hash(wide_hash).compress(compress).check(check);
    let builder = if on_device { builder.block_size(512) } else { builder };
    let blob = match table.has_byte_values() {
        true => build(&builder, table, |value| value as u8),
        false => build(&builder, table, |value| value),
    };
    blob?.write(directory.join("table.mph"))?;

    let (check, method) = match check {
        Check::Exact => ("Exact".into(), "get(key)"),
        Check::Fingerprint(bits) => (format!("Fingerprint<{bits}>"), "get(key)"),
        Check::None => ("Unchecked".into(), "value_of_member(key).ok()"),
        _ => bail!("no reader type is known for {check:?}"),
    };
    let layout = if wide_hash { format!("WideHash<{layout:?}>") } else { format!("{layout:?}") };
    let key = if compress { "Compressed<Key>" } else { "Key" };
    let map = format!("Map<'static, {key}, Value, {check}, {layout}>");
    Ok(if on_device {
        // The device is the blob itself, so its reads cost only a copy.
        let items =
            r#"use morphishash::{*, storage::{Buffer, Map}}; static BLOB: &[u8] = include_bytes!("table.mph");"#;
        let open = "{
            let (mut blob, mut buffer) = (core::hint::black_box(BLOB), Buffer::new());
            let (mut table, index) = (Map::open(&mut blob, 0, &mut buffer).ok()?, blob);
            table.use_index(&mut blob, index, &mut buffer).ok().map(|()| (table, buffer.into()))
        }";
        let lookup = "table.0.get(&mut core::hint::black_box(BLOB), key, &mut *table.1.try_borrow_mut().ok()?).ok()?";
        let opened = Some((format!("({map}, core::cell::RefCell<Buffer<640>>)"), open.into()));
        Source { opened, ..Source::new(items, lookup) }
    } else if opened {
        let open = r#"Map::open(core::hint::black_box(include_bytes!("table.mph"))).ok()"#;
        Source { opened: Some((map, open.into())), ..Source::new("use morphishash::*;", format!("table.{method}")) }
    } else {
        let items = format!(r#"use morphishash::*; static MAP: {map} = include_table!(Map, "table.mph");"#);
        Source::new(items, format!("MAP.{method}"))
    })
}

fn build<V: ToValue>(builder: &Builder, table: &Table, value_of: fn(u32) -> V) -> Result<Blob, Error> {
    let ((integers, texts), values) = (table.typed_keys(), table.values().into_iter().map(value_of));
    match table.has_text_keys() {
        true => builder.map(texts.into_iter().zip(values)),
        false => builder.map(integers.into_iter().zip(values)),
    }
}
