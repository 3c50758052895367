//! The `morphis` command, run as users run it.

#![cfg(feature = "cli")]

mod combinations;
mod commands;
mod compression;
mod elf;
mod emitted;
mod formats;
mod gperf_command;
mod gperf_tables;
mod help;
mod inspect;
#[cfg(unix)]
mod limits;
mod optimize;
mod outputs;
mod ranges;
mod real_files;
mod refusals;
mod round_trip;
mod routes;
mod saved_files;
mod standalone;
mod storage;
mod symbols;
mod types;
mod user_crate;

use std::fs;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Output, Stdio};

const MORPHIS: &str = env!("CARGO_BIN_EXE_morphis");

/// A folder to run the command in.
struct Folder(tempfile::TempDir);

fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into_owned()
}

impl Folder {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn with(name: &str, contents: impl AsRef<[u8]>) -> Self {
        let folder = Self::new();
        folder.write(name, contents);
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    fn command(&self, program: &str, arguments: &str) -> Command {
        let mut command = Command::new(program);
        command.args(arguments.split(' ').filter(|word| !word.is_empty())).current_dir(self.0.path());
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    fn run(&self, arguments: &str, stdin: &[u8]) -> Output {
        let mut child = self.command(MORPHIS, arguments).spawn().unwrap();
        let mut pipe = child.stdin.take().unwrap();
        std::thread::scope(|scope| {
            // The command may end without reading it all.
            scope.spawn(move || pipe.write_all(stdin).ok());
            child.wait_with_output().unwrap()
        })
    }

    /// The output of a command that must succeed.
    #[track_caller]
    fn ok(&self, arguments: &str) -> String {
        let output = self.run(arguments, b"");
        assert!(output.status.success(), "{arguments}: {}", text(&output.stderr));
        text(&output.stdout)
    }

    /// What `inspect --json` reports of a table.
    #[track_caller]
    fn inspect(&self, table: &str) -> serde_json::Value {
        serde_json::from_str(&self.ok(&format!("inspect {table} --json"))).unwrap()
    }

    /// Runs a command that must fail with an error that holds these words.
    #[track_caller]
    fn fails(&self, arguments: &str, words: &[&str]) {
        assert_refusal(&self.run(arguments, b""), words);
    }
}

#[track_caller]
fn assert_refusal(output: &Output, words: &[&str]) {
    let message = text(&output.stderr);
    assert_eq!(output.status.code(), Some(2), "expected {words:?}, got {message:?}");
    assert!(words.iter().all(|word| message.contains(word)), "expected {words:?} in {message:?}");
}

/// The table that a file gives, and the warnings about it.
#[track_caller]
fn build_with_warnings(name: &str, contents: impl AsRef<[u8]>, flags: &str) -> (Vec<u8>, String) {
    let folder = Folder::with(name, &contents);
    let output = folder.run(&format!("build {name} -o out.mph {flags}"), b"");
    assert!(output.status.success(), "{:?} with {flags}: {}", text(contents.as_ref()), text(&output.stderr));
    (folder.read("out.mph"), text(&output.stderr))
}

#[track_caller]
fn build(name: &str, contents: impl AsRef<[u8]>, flags: &str) -> Vec<u8> {
    build_with_warnings(name, contents, flags).0
}

/// Builds a file that must be refused, with no table left, in an error that holds these words.
#[track_caller]
fn refuse(name: &str, contents: impl AsRef<[u8]>, flags: &str, words: &[&str]) {
    let folder = Folder::with(name, contents);
    folder.fails(&format!("build {name} -o out.mph {flags}"), words);
    assert!(!folder.path("out.mph").exists());
}

/// The bytes of a map that the library builds.
fn map<K: morphishash::Key + Sync, V: morphishash_builder::ToValue>(rows: impl IntoIterator<Item = (K, V)>) -> Vec<u8> {
    morphishash_builder::Builder::new().map(rows).unwrap().into_bytes()
}

/// The bytes of a set that the library builds.
fn set<K: morphishash::Key + Sync>(keys: impl IntoIterator<Item = K>) -> Vec<u8> {
    morphishash_builder::Builder::new().set(keys).unwrap().into_bytes()
}
