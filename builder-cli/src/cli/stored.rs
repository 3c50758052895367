//! A blob of any kind, as the command holds it.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use morphishash::raw::{CHECKSUM_BYTES, Frame, Header, Section, SectionHeader, Subject, kind, mix};
use zerocopy::FromBytes;

use super::routes::RouteTable;
use super::symbols::SymbolTable;
use super::table::Table;
use crate::emit::Description;
use crate::schema::Schema;
use crate::{Error, ErrorKind};

/// A blob and the file that it is of.
pub(super) struct Stored {
    pub(super) path: PathBuf,
    pub(super) bytes: Vec<u8>,
}

/// Whether a section belongs to the perfect hash itself.
fn is_index(subject: Subject) -> bool {
    (Subject::INDEX.0..=Subject::REMAP.0).contains(&subject.0)
}

impl Stored {
    pub(super) fn new(path: PathBuf, bytes: Vec<u8>) -> Self {
        Self { path, bytes }
    }

    /// Reads a file, or standard input for `-`, no further than its header says, and verifies its checksum.
    pub(super) fn read(path: &Path) -> Result<Self, Error> {
        let read = || {
            let mut file: Box<dyn Read> =
                if path.as_os_str() == "-" { Box::new(io::stdin()) } else { Box::new(File::open(path)?) };
            let mut bytes = Vec::new();
            file.by_ref().take(size_of::<Header>() as u64).read_to_end(&mut bytes)?;
            if let (Err(morphishash::Error::Truncated), Ok(header)) =
                (Frame::open(&bytes), Header::read_from_bytes(&bytes))
            {
                file.take(u64::from(header.length.get()) - size_of::<Header>() as u64).read_to_end(&mut bytes)?;
            }
            Ok(bytes)
        };
        let stored = Self::new(path.to_owned(), read().map_err(|cause| Error::io("read it", path, &cause))?);
        // The reader's own `verify` is made to be small, and would take seconds on a large table.
        match stored.frame()?.blob.split_last_chunk() {
            Some((covered, &checksum)) if mix(crc32fast::hash(covered)) == u32::from_le_bytes(checksum) => Ok(stored),
            _ => Err(stored.refusal(morphishash::Error::Checksum)),
        }
    }

    /// An error about this file.
    pub(super) fn refusal(&self, cause: impl ToString) -> Error {
        Error::new(ErrorKind::Input, cause.to_string()).in_file(&self.path)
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

    /// The bytes of the sections whose subjects pass `wanted`, with their headers.
    pub(super) fn bytes_of(&self, wanted: impl Fn(Subject) -> bool) -> Result<usize, Error> {
        let sections = self.sections()?.into_iter().filter(|section| wanted(section.header.subject()));
        Ok(sections.map(|section| size_of::<SectionHeader>() + section.payload.len()).sum())
    }

    /// The size that the blob would have as a bare function: its header, its index and its checksum.
    pub(super) fn index_bytes(&self) -> Result<usize, Error> {
        Ok(size_of::<Header>() + self.bytes_of(is_index)? + CHECKSUM_BYTES)
    }

    /// The types of the keys and the values, as far as they are types that a column can have.
    pub(super) fn schema(&self) -> Result<Schema, Error> {
        let section = self.sections()?.into_iter().find(|section| section.header.subject() == Subject::SCHEMA);
        let header = self.header()?;
        Ok(Schema::find(header.key_type.get(), header.value_type.get(), section.map_or(&[], |section| section.payload)))
    }

    /// The refusal of a kind that this command has no code for.
    pub(super) fn unknown_kind(&self, kind: u8) -> Error {
        self.refusal(format!("the table is of an unknown kind, {kind}: update morphis"))
    }

    /// What the blob holds, and how firmware declares it.
    pub(super) fn describe(&self) -> Result<Description<'_>, Error> {
        match self.header()?.kind {
            kind::TABLE => Ok(Table::open(self)?.describe()),
            kind::ROUTES => RouteTable::open(self)?.describe(),
            kind::SYMBOLS => Ok(SymbolTable::open(self)?.describe()),
            other => Err(self.unknown_kind(other)),
        }
    }
}
