//! A blob of any kind, as the command holds it.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};
use morphishash::raw::{CHECKSUM_BYTES, Frame, Header, Section, SectionHeader, Subject, mix};
use zerocopy::FromBytes;

use crate::emit::Description;
use crate::error::{Error, ErrorKind};
use crate::schema::{ColumnType, KeyType, Schema};

/// The arguments that name a table to read.
#[derive(Args)]
pub(super) struct TableFile {
    /// The table
    table: PathBuf,
    /// The types of a tuple key's columns, for a table built in Rust whose key type cannot be inferred
    #[arg(long, value_name = "TYPE", value_delimiter = ',', value_hint = ValueHint::Other)]
    key_type: Vec<String>,
}

impl TableFile {
    pub(super) fn read(&self) -> Result<Stored, Error> {
        let mut stored = Stored::read(&self.table)?;
        stored.state_key_type(&self.key_type)?;
        Ok(stored)
    }
}

/// A blob and the file that it belongs to.
pub(super) struct Stored {
    pub(super) path: PathBuf,
    pub(super) bytes: Vec<u8>,
    /// The key type that the user gave, which matches the header's tag.
    stated_key: Option<KeyType>,
}

/// Whether a section belongs to the perfect hash itself.
pub(super) fn is_index(subject: Subject) -> bool {
    (Subject::INDEX.0..=Subject::REMAP.0).contains(&subject.0) || subject == Subject::PILOTS
}

impl Stored {
    pub(super) fn new(path: PathBuf, bytes: Vec<u8>) -> Self {
        Self { path, bytes, stated_key: None }
    }

    /// Reads a blob from a file, or from standard input for `-`, and verifies its checksum. Later bytes are not read.
    pub(super) fn read(path: &Path) -> Result<Self, Error> {
        let read = || {
            let mut file: Box<dyn Read> =
                if path.as_os_str() == "-" { Box::new(io::stdin()) } else { Box::new(File::open(path)?) };
            let mut bytes = Vec::new();
            file.by_ref().take(size_of::<Header>() as u64).read_to_end(&mut bytes)?;
            if let (Err(morphishash::Error::Truncated), Ok(header)) =
                (Frame::open(&bytes), Header::read_from_bytes(&bytes))
            {
                file.take(u64::from(header.length.get()).saturating_sub(size_of::<Header>() as u64))
                    .read_to_end(&mut bytes)?;
            }
            Ok(bytes)
        };
        let stored = Self::new(path.to_owned(), read().map_err(|cause| Error::io("read it", path, &cause))?);
        // The reader's own `verify` is optimised for size, and would take seconds on a large table.
        match stored.frame()?.blob.split_last_chunk() {
            Some((covered, &checksum)) if mix(crc32fast::hash(covered)) == u32::from_le_bytes(checksum) => Ok(stored),
            _ => Err(stored.refusal(morphishash::Error::Checksum)),
        }
    }

    /// An error about this file.
    pub(super) fn refusal(&self, cause: impl ToString) -> Error {
        Error::new(ErrorKind::Input, cause.to_string()).in_file(&self.path)
    }

    pub(super) fn damaged(&self) -> Error {
        self.refusal(morphishash::Error::Damaged)
    }

    fn frame(&self) -> Result<Frame<'_>, Error> {
        Frame::open(&self.bytes).map_err(|cause| self.refusal(cause))
    }

    pub(super) fn header(&self) -> Result<&Header, Error> {
        Ok(self.frame()?.header)
    }

    pub(super) fn sections(&self) -> Result<Vec<Section<'_>>, Error> {
        let mut frame = self.frame()?;
        let sections = std::iter::from_fn(|| (!frame.is_finished()).then(|| frame.any_section()));
        sections.collect::<Result<_, _>>().map_err(|cause| self.refusal(cause))
    }

    /// The size that the blob would have as a bare function: its header, its index and its checksum.
    pub(super) fn index_bytes(&self) -> Result<usize, Error> {
        let sections = self.sections()?.into_iter().filter(|section| is_index(section.header.subject()));
        let bytes: usize = sections.map(|section| size_of::<SectionHeader>() + section.payload.len()).sum();
        Ok(size_of::<Header>() + bytes + CHECKSUM_BYTES)
    }

    /// The types of the keys and the values, if they are made of column types.
    pub(super) fn schema(&self) -> Result<Schema, Error> {
        let schema = Schema::of(&self.bytes).map_err(|cause| self.refusal(cause))?;
        Ok(Schema { key: self.stated_key.clone().or(schema.key), ..schema })
    }

    /// What the table holds, for `inspect` and the emitters.
    pub(super) fn describe(&self) -> Result<Description<'_>, Error> {
        Description::of(&self.bytes, self.schema()?).map_err(|cause| self.refusal(cause))
    }

    /// Takes the key type from `--key-type`, if that was given, after checking it against the blob's tag.
    pub(super) fn state_key_type(&mut self, names: &[String]) -> Result<(), Error> {
        if names.is_empty() {
            return Ok(());
        }
        let key = KeyType(names.iter().map(|name| name.parse()).collect::<Result<_, _>>()?);
        let inferred = self.schema()?.key;
        // One type stands for every column, as it does in `build`.
        let repeated = inferred.as_ref().filter(|_| names.len() == 1).map(|of| KeyType(key.0.repeat(of.0.len())));
        let key = repeated.unwrap_or(key);
        if key.has_tag(self.header()?.key_type.get()) {
            self.stated_key = Some(key);
            return Ok(());
        }
        let given = ColumnType::list(&key.0);
        Err(self.refusal(match inferred {
            Some(stored) => format!("the keys are {}, not {given}: check `--key-type`", ColumnType::list(&stored.0)),
            None => {
                format!("the keys are not {given}: check `--key-type` against the type that the table was built with")
            }
        }))
    }
}
