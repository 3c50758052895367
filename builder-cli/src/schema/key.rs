//! Keys whose type is known at run time, hashed and stored as the reader's own types are.

use morphishash::raw::{KeyFormat, ignoring_case, parts_of};
use morphishash::{KeyParts, KeyReader, KeySize, KeyWriter, TypeTag};
use morphishash_construct::cells::{Cell, Cells};
use morphishash_construct::keys::{AnyKeyRows, KeyRows};

use super::number::{self, Notation};
use super::text::describe;
use super::types::{ColumnType, Datum, MAX_ARRAY};
use crate::error::MEMORY_FULL;
use crate::message::Message;

/// The longest string in a key.
pub(crate) const MAX_KEY_BYTES: usize = 1 << 20;
/// The longest tuple that is a [`morphishash::Key`].
pub(crate) const MAX_KEY_COLUMNS: usize = 8;

/// The type of a key: that of its one column, or a tuple of several.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct KeyType(pub(crate) Vec<ColumnType>);

impl KeyType {
    pub(crate) fn tag(&self) -> TypeTag {
        match self.0[..] {
            [only] => only.tag(),
            _ => self.0.iter().fold(TypeTag::named("tuple"), |tag, part| tag.then(part.tag())),
        }
    }

    /// Whether a blob with this tag has keys of this type, whether or not it ignores their letter case.
    pub(crate) fn has_tag(&self, tag: u32) -> bool {
        [self.tag(), ignoring_case(self.tag())].map(TypeTag::to_bits).contains(&tag)
    }

    pub(crate) fn size(&self) -> KeySize {
        self.0.iter().fold(KeySize::Fixed(0), |size, part| size.then(part.key_size()))
    }

    /// Passes each column of a stored key to `take`, or returns `None` if the key is not of this type.
    pub(crate) fn read(&self, mut parts: KeyReader<'_>, mut take: impl FnMut(ColumnType, Datum<'_>)) -> Option<()> {
        let mut array = [0; MAX_ARRAY as usize];
        for &column in &self.0 {
            let datum = match column.number_size() {
                Some(16) => Datum::Number(u128::from_be_bytes(parts.array()?)),
                Some(size) => Datum::Number(parts.integer(size)?.into()),
                None if column.is_string() => Datum::Bytes(parts.string()?),
                None => {
                    let address_size = || Some(if parts.integer(1)? == 4 { 4 } else { 16 });
                    let bytes = &mut array[..column.size().or_else(address_size)?];
                    for byte in &mut *bytes {
                        *byte = parts.integer(1)? as u8;
                    }
                    Datum::Bytes(bytes)
                }
            };
            take(column, datum);
        }
        Some(())
    }

    /// A stored key, to look up again.
    pub(crate) fn stored<'a>(&'a self, parts: KeyReader<'a>) -> impl KeyParts {
        Reread(self, parts)
    }
}

/// Writes a stored key part by part, because letter case is ignored only in its strings.
struct Reread<'a>(&'a KeyType, KeyReader<'a>);

impl KeyParts for Reread<'_> {
    fn write(&self, out: &mut impl KeyWriter) {
        self.0.read(self.1.clone(), |column, datum| Part(column, datum).write(out));
    }
}

/// A part of a key: the datum of one of its columns.
struct Part<'a>(ColumnType, Datum<'a>);

impl KeyParts for Part<'_> {
    fn write(&self, out: &mut impl KeyWriter) {
        match (self.1, self.0.size()) {
            (Datum::Number(number), Some(size @ ..=8)) => out.integer(number as u64, size),
            (Datum::Number(number), _) => number.write(out),
            (Datum::Bytes(bytes), Some(_)) => out.array(bytes),
            (Datum::Bytes(bytes), None) if self.0.is_string() => out.string(bytes),
            (Datum::Bytes(octets), None) => {
                out.integer(if octets.len() == 4 { 4 } else { 6 }, 1);
                out.array(octets);
            }
        }
    }
}

/// Keys of one type, by row, each in the form that a blob stores.
pub(crate) struct KeyColumn {
    pub(crate) of: KeyType,
    pub(crate) cells: Cells,
    format: KeyFormat,
    scratch: Vec<u8>,
    parts: Vec<u8>,
}

impl KeyColumn {
    pub(crate) fn new(of: KeyType) -> Self {
        let format = KeyFormat::new(of.size(), false);
        Self { of, cells: Cells::new(format.storage()), format, scratch: Vec::new(), parts: Vec::new() }
    }

    /// Adds the key whose columns `field` gives. An error comes with the column that it is about.
    #[inline]
    pub(crate) fn push<'f>(&mut self, field: impl Fn(usize) -> (&'f [u8], Notation)) -> Result<(), (usize, Message)> {
        self.parts.clear();
        for (place, &column) in self.of.0.iter().enumerate() {
            let (text, notation) = field(place);
            if text.len() > MAX_KEY_BYTES {
                let (size, remedy) = (text.len(), "check the file's format and its line ends");
                return Err((
                    place,
                    format!("a key of {size} bytes is over the limit of {MAX_KEY_BYTES}: {remedy}").into(),
                ));
            }
            match column.parse(text, notation, &mut self.scratch).map_err(|fault| (place, fault))? {
                Datum::Bytes(string) if self.format.is_string() => {
                    return self.cells.try_push(Cell::String(string)).map_err(|_| (place, MEMORY_FULL.into()));
                }
                datum => parts_of(&Part(column, datum), |byte, _| self.parts.push(byte)),
            }
        }
        let cell = match self.format.is_integer() {
            true => Cell::Integer(self.parts.iter().fold(0, |integer, &byte| integer << 8 | u64::from(byte))),
            false => Cell::String(&self.parts),
        };
        self.cells.try_push(cell).map_err(|_| (0, MEMORY_FULL.into()))
    }

    /// The fast path for a key of one column. It returns `false`, and adds nothing, if the key may need trimming, a
    /// warning or an error.
    ///
    /// The key is the first `length` bytes of `ahead`. `is_ascii` says that they are known to be ASCII.
    #[inline]
    pub(crate) fn push_plain(&mut self, ahead: &[u8], length: usize, is_ascii: bool, notation: Notation) -> bool {
        let text = &ahead[..length];
        match (&self.of.0[..], &mut self.cells, text.first().zip(text.last())) {
            ([ColumnType::Str | ColumnType::Bytes], Cells::Strings(pool), Some((first, last))) => {
                let is_plain = first.is_ascii_graphic() && last.is_ascii_graphic() && text.len() <= MAX_KEY_BYTES;
                is_plain && (is_ascii || str::from_utf8(text).is_ok()) && pool.try_push(ahead, length).is_ok()
            }
            (&[only], cells @ Cells::Integers(_), _) => number::plain_integer(text, only, notation)
                .is_some_and(|integer| cells.try_push(Cell::Integer(integer as u64)).is_ok()),
            _ => false,
        }
    }

    /// The total length of the keys, if they are strings.
    pub(crate) fn string_bytes(&self) -> u64 {
        let Cells::Strings(pool) = &self.cells else { return 0 };
        (0..pool.len()).map(|row| pool.get(row).len() as u64).sum()
    }

    /// The keys as input for a build. Plain integers and strings are then hashed without checking their type each time.
    pub(crate) fn rows(&self) -> &dyn AnyKeyRows {
        match &self.cells {
            Cells::Integers(integers) => integers,
            Cells::Strings(pool) if self.format.is_string() => pool,
            Cells::Strings(_) => self,
        }
    }

    /// A row's key, for a message.
    pub(crate) fn describe(&self, row: usize, notation: Notation) -> String {
        describe(&self.texts(row, notation))
    }

    /// The type and the text of each column of a row's key.
    pub(crate) fn texts(&self, row: usize, notation: Notation) -> Vec<(ColumnType, Vec<u8>)> {
        let integer;
        let parts = match self.cells.get(row) {
            Cell::String(bytes) => self.format.bytes_reader(bytes),
            Cell::Integer(stored) => {
                integer = stored.to_be_bytes();
                let size: usize = self.of.0.iter().filter_map(|column| column.size()).sum();
                KeyFormat::new(KeySize::Variable, false).bytes_reader(&integer[integer.len() - size..])
            }
        };
        let mut columns = Vec::new();
        self.of.read(parts, |column, datum| columns.push((column, column.printed(datum, notation))));
        columns
    }
}

struct StoredKey<'a>(&'a KeyColumn, Cell<'a>);

impl KeyParts for StoredKey<'_> {
    #[inline]
    fn write(&self, out: &mut impl KeyWriter) {
        let KeyColumn { of, format, .. } = self.0;
        match self.1 {
            Cell::Integer(integer) => integer.write(out),
            Cell::String(string) if format.is_string() => out.string(string),
            Cell::String(parts) => of.stored(format.bytes_reader(parts)).write(out),
        }
    }
}

impl KeyRows for KeyColumn {
    fn len(&self) -> usize {
        self.cells.len()
    }

    #[inline]
    fn key(&self, row: usize) -> impl KeyParts {
        StoredKey(self, self.cells.get(row))
    }
}
