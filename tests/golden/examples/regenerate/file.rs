//! Writes a blob and its answers. Values come from the input; only indices come from the blob.

use morphishash::KeyParts;
use morphishash::raw::{EXACT, Frame, RawTable, Subject, UNCHECKED};
use morphishash_builder::Blob;
use morphishash_golden::Literal;

/// Starts a golden blob from its name, its two types in the notation of docs/format.md, and the call that builds it.
macro_rules! golden {
    ($name:literal, $key:literal, $value:literal, $($call:tt)*) => {
        $crate::file::File::new($name, [$key, $value], stringify!($($call)*), Builder::new().$($call)*.unwrap())
    };
}
pub(crate) use golden;

pub(crate) struct File {
    name: &'static str,
    pub(crate) blob: Vec<u8>,
    text: String,
}

impl File {
    pub(crate) fn new(name: &'static str, [key, value]: [&str; 2], call: &str, blob: Blob) -> Self {
        let call: String = call.split_whitespace().collect();
        let text = format!("command Builder::new().{call}\nkey {key}\nvalue {value}\nlen -> {}\n", blob.key_count());
        Self { name, blob: blob.into_bytes(), text }
    }

    fn table(&self) -> RawTable<'_> {
        RawTable::open(&self.blob).unwrap()
    }

    /// Asserts that the builder has chosen the encodings that this blob is meant to cover.
    pub(crate) fn with_sections(self, subjects: &[Subject]) -> Self {
        let mut frame = Frame::open(&self.blob).unwrap();
        let found: Vec<_> = std::iter::from_fn(|| frame.any_section().ok()).map(|at| at.header.subject()).collect();
        assert!(subjects.iter().all(|subject| found.contains(subject)), "{} has only {found:?}", self.name);
        self
    }

    pub(crate) fn line(&mut self, question: &str, argument: impl Literal, answer: impl Literal) {
        self.text.push_str(question);
        argument.write(&mut self.text).unwrap();
        self.text.push_str(" ->");
        answer.write(&mut self.text).unwrap();
        self.text.push('\n');
    }

    /// Asks for each of these keys, which are members under some spelling.
    pub(crate) fn gets<K: KeyParts + Literal>(mut self, rows: impl IntoIterator<Item = (K, impl Literal)>) -> Self {
        for (key, value) in rows {
            let index = self.table().find(&key).unwrap();
            self.line("get", key, (index, value));
        }
        self
    }

    /// Asks for each of these rows by key, and by index too if keys are stored.
    pub(crate) fn rows<K: KeyParts + Literal, V: Literal>(mut self, rows: &[(K, V)]) -> Self {
        self = self.gets(rows.iter().map(|(key, value)| (key, value)));
        if self.table().check() == EXACT {
            for row in rows {
                self.line("row", self.table().find(&row.0).unwrap(), row);
            }
            self.line("row", self.table().len(), None::<()>);
        }
        self
    }

    /// Asks for each of these keys that is not a fingerprint's false positive.
    pub(crate) fn absent<K: KeyParts + Literal>(mut self, keys: impl IntoIterator<Item = K>) -> Self {
        assert_ne!(self.table().check(), UNCHECKED);
        for key in keys {
            if self.table().check() == EXACT || self.table().find(&key).is_none() {
                self.line("get", key, None::<()>);
            }
        }
        self
    }

    /// For a function of the numbers from 0: asks for a few of them, and then for the digest of all.
    pub(crate) fn numbers(mut self) -> Self {
        let count = self.table().len();
        self = self.gets((0..count).step_by(count as usize / 12).map(|key| (key, ())));
        let table = self.table();
        let step = |digest: u32, key| digest.wrapping_mul(31).wrapping_add(table.find(&key).unwrap());
        self.line("digest", count, (0..count).fold(0, step));
        self
    }

    pub(crate) fn write(self) {
        std::fs::write(format!("{}.mph", self.name), self.blob).unwrap();
        std::fs::write(format!("{}.txt", self.name), self.text).unwrap();
    }
}
