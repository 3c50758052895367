//! The peers that take few lines.

use std::fs;
use std::path::Path;

use anyhow::Result;
use zerotrie::{ZeroTriePerfectHash, ZeroTrieSimpleAscii};

use super::Source;
use crate::tables::{Key, Table};

fn list(table: &Table, item: impl Fn(&Key, u32) -> String) -> String {
    table.rows.iter().map(|(key, value)| item(key, *value) + ",\n").collect()
}

/// Keys and values are in arrays of their own, which need no padding.
pub fn binary_search(table: &Table, _: &Path) -> Result<Source> {
    let (keys, values) = (list(table, |key, _| key.to_string()), list(table, |_, value| value.to_string()));
    let count = table.rows.len();
    let items = format!("static KEYS: [Key; {count}] = [{keys}]; static VALUES: [Value; {count}] = [{values}];");
    Ok(Source::new(items, "KEYS.binary_search(&key).ok().map(|at| VALUES[at])"))
}

pub fn match_expression(table: &Table, _: &Path) -> Result<Source> {
    let arms = list(table, |key, value| format!("{key} => {value}"));
    Ok(Source::new("", format!("Some(match key {{ {arms} _ => return None }})")))
}

pub fn phf(table: &Table, _: &Path) -> Result<Source> {
    let suffix = if table.has_text_keys() { "" } else { "u32" };
    let entries = list(table, |key, value| format!("{key}{suffix} => {value}"));
    let items = format!("static MAP: phf::Map<Key, Value> = phf::phf_map! {{ {entries} }};");
    Ok(Source::new(items, "MAP.get(&key).copied()"))
}

/// It matches integers by their big-endian bytes.
pub fn hashify(table: &Table, _: &Path) -> Result<Source> {
    let (suffix, key) = if table.has_text_keys() { ("", "key.as_bytes()") } else { ("u32", "key.to_be_bytes()") };
    let entries = list(table, |key, value| format!("{key}{suffix} => {value}"));
    Ok(Source::new("", format!("hashify::map! {{ {key}, Value, {entries} }}.copied()")))
}

pub fn quickphf(table: &Table, _: &Path) -> Result<Source> {
    let ((integers, texts), values) = (table.typed_keys(), table.values());
    let map = match table.has_text_keys() {
        true => quickphf_codegen::build_map(&texts, &values).to_string(),
        false => quickphf_codegen::build_map(&integers, &values).to_string(),
    };
    Ok(Source::new(format!("static MAP: quickphf::PhfMap<Key, Value> = {map};"), "MAP.get(&key).copied()"))
}

pub fn quickphf_raw(table: &Table, _: &Path) -> Result<Source> {
    let ((integers, texts), values) = (table.typed_keys(), table.values());
    let map = match table.has_text_keys() {
        true => quickphf_codegen::build_raw_map(&texts, &values).to_string(),
        false => quickphf_codegen::build_raw_map(&integers, &values).to_string(),
    };
    Ok(Source::new(format!("static MAP: quickphf::RawPhfMap<Key, Value> = {map};"), "Some(*MAP.get(&key))"))
}

pub fn zerotrie(table: &Table, directory: &Path) -> Result<Source> {
    let rows = table.rows.iter().map(|(key, value)| (key.bytes(), *value as usize));
    let (bytes, flavour, key) = match table.has_text_keys() {
        true => (ZeroTrieSimpleAscii::from_iter(rows).into_store(), "SimpleAscii", "key"),
        false => (ZeroTriePerfectHash::from_iter(rows).into_store(), "PerfectHash", "key.to_be_bytes()"),
    };
    fs::write(directory.join("trie"), bytes)?;
    let trie = format!(r#"zerotrie::ZeroTrie{flavour}::from_bytes(include_bytes!("trie"))"#);
    Ok(Source::new("", format!("{trie}.get({key}).map(|value| value as Value)")))
}
