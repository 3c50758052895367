//! The contenders for the table whose values are names. Each looks a name up and reads every byte of it, as printing would.

use std::path::Path;

use anyhow::{Result, bail};
use morphishash_builder::Builder;

use super::{Contender, Kind, Source};
use crate::tables::{Table, usb_products};

/// Folds a name into the answer. It must agree with [`crate::tables::digest`], or the answers are found wrong.
const DIGEST: &str = "fn digest(sum: u32, bytes: &[u8]) -> u32 {
    bytes.iter().fold(sum, |sum, &byte| sum.rotate_left(5) ^ u32::from(byte))
}";

pub const CONTENDERS: [&str; 6] =
    ["fast-exact", "fast-exact-compressed", "flat-exact", "flat-exact-compressed", "binary-search", "phf"];

pub fn source(contender: &Contender, table: &Table, directory: &Path) -> Result<Source> {
    let products = usb_products()?;
    let rows: Vec<(u32, &[u8])> = table.typed_keys().0.into_iter().map(|id| (id, products[&id].as_bytes())).collect();
    let list = |item: fn(u32, String) -> String| -> String {
        rows.iter().map(|&(id, name)| item(id, format!("b\"{}\"", name.escape_ascii())) + ",\n").collect()
    };
    let (items, lookup) = match (&contender.kind, contender.name) {
        (Kind::Ours(variant), _) => {
            let builder = Builder::new().layout(variant.layout).compress(variant.compress);
            builder.map(rows.iter().copied())?.write(directory.join("table.mph"))?;
            let (value, lookup) = match variant.compress {
                true => ("Compressed<&[u8]>", "MAP.get(key).map(|name| name.pieces().fold(0, digest))"),
                false => ("&[u8]", "MAP.get(key).map(|name| digest(0, name))"),
            };
            let map = format!("Map<Key, {value}, Exact, {:?}>", variant.layout);
            (format!(r#"use morphishash::*; static MAP: {map} = include_table!(Map, "table.mph");"#), lookup)
        }
        (_, "binary-search") => {
            let (count, keys, names) = (rows.len(), list(|id, _| id.to_string()), list(|_, name| name));
            let items = format!("static KEYS: [Key; {count}] = [{keys}]; static NAMES: [&[u8]; {count}] = [{names}];");
            (items, "KEYS.binary_search(&key).ok().map(|at| digest(0, NAMES[at]))")
        }
        (_, "phf") => {
            let entries = list(|id, name| format!("{id}u32 => {name}"));
            let items = format!("static MAP: phf::Map<Key, &[u8]> = phf::phf_map! {{ {entries} }};");
            (items, "MAP.get(&key).map(|name| digest(0, name))")
        }
        (_, other) => bail!("{other} has no table of names"),
    };
    Ok(Source::new(format!("{DIGEST} {items}"), lookup))
}
