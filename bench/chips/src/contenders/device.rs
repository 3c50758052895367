//! A binary search of a sorted file, through the same device as our tables.

use std::fs;
use std::path::Path;

use anyhow::Result;

use super::Source;
use crate::tables::{Key, Table};

/// Each step takes one read, because all rows have one size: strings are padded with zeros to the longest.
pub fn binary_search(table: &Table, directory: &Path, _: &str) -> Result<Source> {
    let bytes_of = |key: &Key| match key {
        Key::Integer(key) => key.to_le_bytes().to_vec(),
        Key::Text(key) => key.clone().into_bytes(),
    };
    let key_size = table.rows.iter().map(|(key, _)| bytes_of(key).len()).max().unwrap_or(0);
    let greatest = table.rows.iter().map(|&(_, value)| value).max().unwrap_or(0);
    let value_size = (u32::BITS - greatest.leading_zeros()).div_ceil(8) as usize;
    let mut file = Vec::new();
    for (key, value) in &table.rows {
        let end = file.len() + key_size;
        file.extend(bytes_of(key));
        file.resize(end, 0);
        file.extend(&value.to_le_bytes()[..value_size]);
    }
    fs::write(directory.join("table.bin"), file)?;

    let order = match table.has_text_keys() {
        true => "stored.iter().copied().take_while(|&byte| byte != 0).cmp(key.bytes())",
        false => "Key::from_le_bytes(*stored).cmp(&key)",
    };
    let (count, row_size) = (table.rows.len(), key_size + value_size);
    let items = format!(
        r#"use core::cmp::Ordering;
        static FILE: &[u8] = include_bytes!("table.bin");
        fn search(device: &mut impl morphishash::storage::Device, key: Key) -> Option<Value> {{
            let (mut from, mut to, mut row) = (0_usize, {count}, [0; {row_size}]);
            while from < to {{
                let middle = (from + to) / 2;
                device.read((middle * {row_size}) as u64, &mut row).ok()?;
                let (stored, value) = row.split_first_chunk::<{key_size}>()?;
                let number = || value.iter().rfold(0, |sum, &byte| sum << 8 | u32::from(byte));
                match {order} {{
                    Ordering::Less => from = middle + 1,
                    Ordering::Greater => to = middle,
                    Ordering::Equal => return Some(number() as Value),
                }}
            }}
            None
        }}"#
    );
    Ok(Source::new(items, "search(&mut core::hint::black_box(FILE), key)"))
}
