//! The precomputed-map crate.

use std::path::Path;

use anyhow::Result;
use precomputed_map::builder::{CodeBuilder, MapBuilder, U8SeqWriter, U32SeqWriter};
use precomputed_map::phf::HashOne;

use super::Source;
use super::precomputed_hash::Lanes;
use crate::tables::{Key, Table};

pub fn source(table: &Table, directory: &Path, _: &str) -> Result<Source> {
    let hash = |seed, (key, _): &(Key, u32)| match key {
        Key::Integer(key) => Lanes::hash_one(seed, key),
        Key::Text(key) => Lanes::hash_one(seed, key.as_bytes()),
    };
    let map = MapBuilder::new().set_seed(1).set_ord(&Ord::cmp).set_hash(&hash).build(&table.rows)?;

    let mut bytes = U8SeqWriter::new("Bytes".into(), directory.join("bytes"));
    let mut words = U32SeqWriter::new("Words".into(), directory.join("words"));
    let mut code = CodeBuilder::new("Map".into(), "Lanes".into(), &mut bytes, &mut words);
    let keys = map.reorder(&table.rows).map(|(key, _)| key);
    let (keys, query) = match table.has_text_keys() {
        true => (code.create_bytes_keys("Keys".into(), &map, keys.map(Key::bytes))?, "key.as_bytes()"),
        false => (code.create_keys("Keys".into(), "u32".into(), &map, keys)?, "&key"),
    };
    let values = code.create_list("Values".into(), "Value".into(), map.reorder(&table.rows).map(|(_, value)| value))?;
    let pairs = code.create_pair(keys, values);
    map.create_map("MAP".into(), pairs, &mut code)?;

    let mut items = Vec::from(include_str!("precomputed_hash.rs"));
    code.codegen(&mut items)?;
    bytes.codegen(&mut items)?;
    words.codegen(&mut items)?;
    Ok(Source::new(String::from_utf8(items)?, format!("MAP.get({query})")))
}
