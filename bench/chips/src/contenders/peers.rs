//! The peers that take few lines.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use anyhow::Result;
use zerotrie::{ZeroTriePerfectHash, ZeroTrieSimpleAscii};

use super::Source;
use crate::tables::{Contents, Key, Table};

fn list(table: &Table, item: impl Fn(&Key, u32) -> String) -> String {
    table.rows.iter().map(|(key, value)| item(key, *value) + ",\n").collect()
}

/// The type of the table's values, each one as a literal, and what makes an answer of `value`.
fn literals(table: &Table) -> (&'static str, Vec<String>, &'static str) {
    match &table.contents {
        Contents::Names(names) => {
            let literal = |name: &String| format!("b\"{}\"", name.as_bytes().escape_ascii());
            ("&[u8]", names.iter().map(literal).collect(), "digest(0, value)")
        }
        _ => ("Value", table.values().iter().map(u32::to_string).collect(), "value"),
    }
}

/// Keys and values are in arrays of their own, which need no padding.
pub fn binary_search(table: &Table, _: &Path, _: &str) -> Result<Source> {
    if table.has_ranges() {
        return Ok(search_of_starts(table));
    }
    let (count, keys) = (table.rows.len(), list(table, |key, _| key.to_string()));
    let (of, values, answer) = literals(table);
    let items =
        format!("static KEYS: [Key; {count}] = [{keys}]; static VALUES: [{of}; {count}] = [{}];", values.join(","));
    let answer = if table.is_set { "0".into() } else { format!("let value = VALUES[at]; {answer}") };
    Ok(Source::new(items, format!("KEYS.binary_search(&key).ok().map(|at| {{ {answer} }})")))
}

/// Two arrays: where each range or gap starts, and its value. A set needs only the first, as ranges and gaps alternate.
fn search_of_starts(table: &Table) -> Source {
    const GAP: u32 = u8::MAX as u32;
    let borders = table.ranges().into_iter().flat_map(|[first, last, value]| [(first, value), (last + 1, GAP)]);
    let (starts, values): (Vec<_>, Vec<_>) =
        [(0, GAP)].into_iter().chain(borders).collect::<BTreeMap<_, _>>().into_iter().unzip();
    let count = starts.len();
    let items = format!("static STARTS: [Key; {count}] = {starts:?}; static VALUES: [Value; {count}] = {values:?};");
    let place = "STARTS.partition_point(|&start| start <= key).wrapping_sub(1)";
    let lookup = match table.is_set {
        true => format!("({place} % 2 == {}).then_some(0)", u8::from(values[0] == GAP)),
        false => format!("VALUES.get({place}).copied().filter(|&value| value != {GAP})"),
    };
    Source::new(items, lookup)
}

pub fn match_expression(table: &Table, _: &Path, _: &str) -> Result<Source> {
    let arms = list(table, |key, value| format!("{key} => {value}"));
    Ok(Source::new("", format!("Some(match key {{ {arms} _ => return None }})")))
}

pub fn phf(table: &Table, _: &Path, _: &str) -> Result<Source> {
    let suffix = if table.has_text_keys() { "" } else { "u32" };
    let (of, values, answer) = literals(table);
    let entries: String =
        table.rows.iter().zip(values).map(|((key, _), value)| format!("{key}{suffix} => {value},\n")).collect();
    let items = format!("static MAP: phf::Map<Key, {of}> = phf::phf_map! {{ {entries} }};");
    Ok(Source::new(items, format!("MAP.get(&key).map(|&value| {answer})")))
}

/// It matches integers by their big-endian bytes.
pub fn hashify(table: &Table, _: &Path, _: &str) -> Result<Source> {
    let (suffix, key) = if table.has_text_keys() { ("", "key.as_bytes()") } else { ("u32", "key.to_be_bytes()") };
    let entries = list(table, |key, value| format!("{key}{suffix} => {value}"));
    Ok(Source::new("", format!("hashify::map! {{ {key}, Value, {entries} }}.copied()")))
}

pub fn quickphf(table: &Table, _: &Path, _: &str) -> Result<Source> {
    let ((integers, texts), values) = (table.typed_keys(), table.values());
    let map = match table.has_text_keys() {
        true => quickphf_codegen::build_map(&texts, &values).to_string(),
        false => quickphf_codegen::build_map(&integers, &values).to_string(),
    };
    Ok(Source::new(format!("static MAP: quickphf::PhfMap<Key, Value> = {map};"), "MAP.get(&key).copied()"))
}

pub fn quickphf_raw(table: &Table, _: &Path, _: &str) -> Result<Source> {
    let ((integers, texts), values) = (table.typed_keys(), table.values());
    let map = match table.has_text_keys() {
        true => quickphf_codegen::build_raw_map(&texts, &values).to_string(),
        false => quickphf_codegen::build_raw_map(&integers, &values).to_string(),
    };
    Ok(Source::new(format!("static MAP: quickphf::RawPhfMap<Key, Value> = {map};"), "Some(*MAP.get(&key))"))
}

pub fn zerotrie(table: &Table, directory: &Path, _: &str) -> Result<Source> {
    let unused = if table.key_type == "u16" { 2 } else { 0 };
    let rows = table.rows.iter().map(|(key, value)| (key.bytes().split_off(unused), *value as usize));
    let (bytes, flavour, key) = match table.has_text_keys() {
        true => (ZeroTrieSimpleAscii::from_iter(rows).into_store(), "SimpleAscii", "key"),
        false => (ZeroTriePerfectHash::from_iter(rows).into_store(), "PerfectHash", "key.to_be_bytes()"),
    };
    fs::write(directory.join("trie"), bytes)?;
    let trie = format!(r#"zerotrie::ZeroTrie{flavour}::from_bytes(include_bytes!("trie"))"#);
    Ok(Source::new("", format!("{trie}.get({key}).map(|value| value as Value)")))
}
