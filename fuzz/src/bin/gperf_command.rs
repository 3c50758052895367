//! Runs `morphis gperf`, with the first two bytes as its options. It must write its output or fail, and never panic.

#![no_main]

use std::ffi::OsString;
use std::process::ExitCode;

const OPTIONS: [&str; 12] = ["-t", "-D", "-l", "-c", "-P", "-G", "-E", "-C", "-T", "-LC++", "-e; ", "--ignore-case"];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((&chosen, text)) = bytes.split_first_chunk() else { return };
    let folder = tempfile::tempdir().unwrap();
    let (input, output) = (folder.path().join("in.gperf"), folder.path().join("out.c"));
    std::fs::write(&input, text).unwrap();

    let options = (0..).zip(OPTIONS).filter(|(bit, _)| u16::from_le_bytes(chosen) >> bit & 1 == 1);
    let mut arguments: Vec<OsString> = vec!["gperf".into(), input.into(), "--output-file".into(), (&output).into()];
    arguments.extend(options.map(|(_, option)| option.into()));
    let status = morphishash_builder::cli::main(arguments);
    assert_eq!(status == ExitCode::SUCCESS, output.exists());
});
