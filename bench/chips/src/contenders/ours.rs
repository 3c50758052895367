//! morphishash, as a user has it: `morphis build` reads a file, and writes the declaration or the C.

use std::fs;
use std::net::Ipv4Addr;
use std::path::Path;

use anyhow::{Context, Result};

use super::Source;
use super::c::Program;
use crate::tables::{Contents, Key, Table};
use crate::{morphis, output_of};

/// A `static` table.
pub fn declared(table: &Table, directory: &Path, flags: &str) -> Result<Source> {
    Ok(Source::new(declaration(table, directory, flags)?, lookup(table, flags, "TABLE")))
}

/// A table that is opened at run time.
pub fn opened(table: &Table, directory: &Path, flags: &str) -> Result<Source> {
    let declaration = declaration(table, directory, flags)?;
    let declared = declaration.split_once("pub static TABLE: ").and_then(|(_, rest)| rest.split_once(" ="));
    let declared = declared.context("--emit-rust declared no static")?.0;
    let declared = declared.replacen('<', "<'static, ", 1).replace('&', "&'static ");
    let open = r#"Table::open(core::hint::black_box(include_bytes!("table.mph"))).ok()"#;
    Ok(Source { opened: Some((declared, open.into())), ..Source::new("", lookup(table, flags, "table")) })
}

/// A table on a device, with its index in memory. The device is the blob itself, so its reads cost only a copy.
pub fn on_device(table: &Table, directory: &Path, flags: &str) -> Result<Source> {
    let items = declaration(table, directory, flags)?
        + r#"use morphishash::storage::Buffer; static BLOB: &[u8] = include_bytes!("table.mph");"#;
    let open = "{
        let (mut blob, mut buffer) = (core::hint::black_box(BLOB), Buffer::new());
        let (mut table, index) = (TableTable::open(&mut blob, 0, &mut buffer).ok()?, blob);
        table.use_index(&mut blob, index, &mut buffer).ok().map(|()| (table, buffer.into()))
    }";
    let lookup = "table.0.get(&mut core::hint::black_box(BLOB), key, &mut *table.1.try_borrow_mut().ok()?).ok()?";
    let opened = Some(("(TableTable<'static>, core::cell::RefCell<Buffer<640>>)".into(), open.into()));
    Ok(Source { opened, ..Source::new(items, lookup) })
}

/// Standalone C.
pub fn standalone(table: &Table, directory: &Path, flags: &str) -> Result<Program> {
    build(table, directory, flags, "--emit-c table --standalone")?;
    let key = if table.has_text_keys() { "key, size" } else { "key" };
    let get = if flags.contains("--check none") { "table_get_member" } else { "table_get" };
    let lookup = match table.is_set {
        true => format!("return table_contains({key}) ? FOUND(0) : 0;"),
        false => format!("{} value; return {get}({key}, &value) ? FOUND(value) : 0;", table.c_value_type()),
    };
    Ok(Program::new("#include \"table.c\"", lookup))
}

fn declaration(table: &Table, directory: &Path, flags: &str) -> Result<String> {
    build(table, directory, flags, "-o table.mph --emit-rust table.rs")?;
    Ok(fs::read_to_string(directory.join("table.rs"))?)
}

fn lookup(table: &Table, flags: &str, reader: &str) -> String {
    match table.contents {
        Contents::Routes(_) => format!("{reader}.get(core::net::Ipv4Addr::from(key))"),
        Contents::Names(_) if flags.contains("--compress") || flags.contains("--optimize size") => {
            format!("{reader}.get(key).map(|name| name.pieces().fold(0, digest))")
        }
        Contents::Names(_) => format!("{reader}.get(key).map(|name| digest(0, name))"),
        _ if table.is_set => format!("{reader}.contains(key).then_some(0)"),
        _ if flags.contains("--check none") => format!("{reader}.value_of_member(key).ok()"),
        _ => format!("{reader}.get(key)"),
    }
}

fn build(table: &Table, directory: &Path, flags: &str, outputs: &str) -> Result<()> {
    let (mut key_type, mut value_type) = (table.key_type, table.value_type());
    let text = |key: &Key| match key {
        Key::Integer(key) => key.to_string(),
        Key::Text(key) => key.clone(),
    };
    let rows: Vec<(String, String)> = match &table.contents {
        Contents::Keys => table.rows.iter().map(|(key, value)| (text(key), value.to_string())).collect(),
        Contents::Names(names) => {
            value_type = "bytes";
            table.rows.iter().map(|(key, _)| text(key)).zip(names.iter().cloned()).collect()
        }
        Contents::Ranges(ranges) => {
            ranges.iter().map(|[first, last, value]| (format!("{first}-{last}"), value.to_string())).collect()
        }
        Contents::Routes(routes) => {
            key_type = if flags.contains("--ranges") || flags.contains("--optimize") { "ipv4" } else { "cidr" };
            let prefix = |&(first, length): &(u32, u8)| format!("{}/{length}", Ipv4Addr::from(first));
            routes.0.iter().map(|(route, hop)| (prefix(route), hop.to_string())).collect()
        }
    };
    let lines: String = rows.iter().map(|(key, value)| format!("{key}\t{value}\n")).collect();
    fs::write(directory.join("table.tsv"), lines)?;

    let mut command = morphis("build")?;
    command.args(["table.tsv", "--no-header", "--no-quotes", "--key", "1", "--key-type", key_type]);
    if flags.contains("--optimize") && table.has_ranges() && !flags.contains("--ranges") {
        command.arg("--ranges");
    }
    if !table.is_set {
        command.args(["--value", "2", "--value-type", value_type]);
    }
    output_of(command.args(flags.split_whitespace()).args(outputs.split(' ')).current_dir(directory)).map(drop)
}
