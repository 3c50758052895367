//! Runs the command on a damaged blob whose checksum is valid, to reach the decoders of the schema and of stored rows.

#![no_main]

use std::ffi::OsString;

use morphishash::raw::{CHECKSUM_BYTES, Header, RawTable, mix};
use morphishash::zerocopy::FromBytes;

/// A sorted set of one run can have 2^28 keys in a few bytes, which are too many to print here.
const MAX_KEYS: u32 = 20_000;

const COMMANDS: [&[&str]; 8] = [
    &["inspect"],
    &["verify"],
    &["dump"],
    &["dump", "--format", "json"],
    &["dump", "--starting-with", "a"],
    &["get", "1"],
    &["get", "--all", "10.1.2.3"],
    &["get", "--all", "--address", "8010"],
];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut blob = bytes[..bytes.len().saturating_sub(CHECKSUM_BYTES)].to_vec();
    let Ok((header, _)) = Header::mut_from_prefix(&mut blob) else { return };
    header.length = (bytes.len() as u32).into();
    blob.extend(mix(crc32fast::hash(&blob)).to_le_bytes());
    if RawTable::open(&blob).is_ok_and(|table| table.len() > MAX_KEYS) {
        return;
    }

    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, blob).unwrap();
    for command in COMMANDS {
        let mut arguments: Vec<OsString> = ["morphis"].iter().chain(command).map(OsString::from).collect();
        arguments.insert(2, file.path().into());
        morphishash_builder::cli::main(arguments);
    }
});
