//! The column of a table's values, in which equal values may be shared.

use super::{Column, Integers, Ramp, Stored, Strings};
use crate::column::packed::PackedStrings;
use crate::format::Bytes;
use crate::format::{Encoding, Frame, Storage, Subject};
use crate::{Error, Shape, Text, TypeTag};

/// The value type of a table that has no values.
pub const NO_VALUES: TypeTag = <() as Shape>::TAG;

/// What a caller expects of a table's values.
#[derive(Clone, Copy, Debug)]
pub enum ValueStorage {
    /// The table has no values.
    Absent,
    /// They are stored like this, so the code for any other storage is not linked.
    Declared(Storage),
    /// They are integers or plain strings, whichever the blob says, so the code for packed text is not linked.
    Plain,
    /// They are stored in whichever way the blob says.
    Any,
}

impl ValueStorage {
    /// What to expect of a blob with this value type, when the caller declares none.
    #[inline]
    pub const fn of_tag(value_type: u32) -> Self {
        if value_type == NO_VALUES.to_bits() { Self::Absent } else { Self::Any }
    }

    /// The same for a caller that does not read packed text, and so refuses a blob that has it.
    #[inline]
    pub const fn plain_of_tag(value_type: u32) -> Self {
        if value_type == NO_VALUES.to_bits() { Self::Absent } else { Self::Plain }
    }
}

/// A table's values: one for each row, or each distinct one once, with its number for each row.
#[derive(Clone, Copy, Debug)]
pub struct ValueColumn<'a, B = &'a [u8]> {
    pub(crate) ids: Option<Integers<'a, B>>,
    pub(crate) column: Column<'a, B>,
}

impl<'a> ValueColumn<'a> {
    /// The bytes that [`of_one`](Self::of_one) needs: the start of a ramp, and the four bytes that a read takes in.
    pub const ROOM_FOR_ONE: usize = 19;

    /// Takes the next sections. Without a `storage`, the blob says how the values are stored.
    #[inline(always)]
    pub const fn open(frame: &mut Frame<'a>, subject: Subject, storage: Option<Storage>) -> Result<Self, Error> {
        match storage {
            Some(storage) => Self::open_as(frame, subject, ValueStorage::Declared(storage)),
            None => Self::open_as(frame, subject, ValueStorage::Any),
        }
    }

    #[inline(always)]
    const fn open_as(frame: &mut Frame<'a>, subject: Subject, expected: ValueStorage) -> Result<Self, Error> {
        let ids = attempt!(Integers::open_if_present(frame, subject, Encoding::Ids));
        let storage = match expected {
            ValueStorage::Declared(storage) => storage,
            _ if frame.next_is(subject, Encoding::Integers) => Storage::Integers,
            ValueStorage::Any if PackedStrings::is_next(frame, subject) => Storage::Packed,
            _ => Storage::Strings,
        };
        Ok(Self { ids, column: attempt!(Column::open(frame, subject, storage)) })
    }

    /// Takes the sections of a table's values, if the caller expects any.
    #[inline(always)]
    pub const fn open_expected(frame: &mut Frame<'a>, expected: ValueStorage) -> Result<Option<Self>, Error> {
        match expected {
            ValueStorage::Absent => Ok(None),
            _ => Ok(Some(attempt!(Self::open_as(frame, Subject::VALUES, expected)))),
        }
    }

    /// The same for a map or a set. If it is sorted, its values may count up from the first.
    #[inline(always)]
    pub(crate) const fn open_of_table(
        frame: &mut Frame<'a>,
        expected: ValueStorage,
        is_sorted: bool,
    ) -> Result<Option<Self>, Error> {
        let may_count =
            !matches!(expected, ValueStorage::Absent | ValueStorage::Declared(Storage::Strings | Storage::Packed));
        if !is_sorted || !may_count || !frame.next_is(Subject::FIRST_VALUE, Encoding::Integers) {
            return Self::open_expected(frame, expected);
        }
        let base = attempt!(Integers::open(frame, Subject::FIRST_VALUE, Encoding::Integers));
        Ok(Some(Self { ids: None, column: Column::Counting(base) }))
    }

    /// A column whose first row is this value. `room` takes the header of a section of no bits, which holds the integer as
    /// its base, or the string's length as its slope.
    #[inline]
    pub fn of_one(value: Stored<'a>, room: &'a mut [u8; ValueColumn::ROOM_FOR_ONE]) -> Self {
        let fields = value.integer().unwrap_or((value.string().unwrap_or_default().len() as u64) << u32::BITS);
        let [a, b, c, d, e, f, g, h] = fields.to_le_bytes();
        *room = [0, 0, 0, 0, 0, 0, a, b, c, d, e, f, g, h, 0, 0, 0, 0, 0];
        let column = match value.string() {
            Some(pool) => Column::Strings(Strings { offsets: Ramp::of(room.as_slice()), pool }),
            None => Column::Integers(Integers::of(room.as_slice())),
        };
        Self { ids: None, column }
    }

    /// A row's value, if values have this storage. For a constant `storage`, only the code for that is linked.
    #[inline(always)]
    pub fn get_as(&self, storage: Storage, row: u32) -> Option<Stored<'a>> {
        self.column.get_as(storage, self.id(row)?)
    }

    /// Whether values are stored as integers.
    #[inline]
    pub const fn is_integer(&self) -> bool {
        matches!(self.column, Column::Integers(_) | Column::Counting(_))
    }

    /// A row's value, if values are stored as integers.
    #[inline(always)]
    pub fn integer(&self, row: u32) -> Option<u64> {
        self.column.integer(self.id(row)?)
    }

    /// A row's value, if values are stored as plain strings.
    #[inline(always)]
    pub fn string(&self, row: u32) -> Option<&'a [u8]> {
        self.column.string(self.id(row)?)
    }

    /// The distinct or the per-row strings, if they are packed.
    #[inline(always)]
    pub const fn packed(&self) -> Option<&PackedStrings<'a>> {
        self.column.packed()
    }

    /// A row's value, if values are stored as strings of either kind.
    #[inline]
    pub fn text(&self, row: u32) -> Option<Text<'a>> {
        self.column.text(self.id(row)?)
    }

    /// Whether a row's value is stored as these bytes, in a string of either kind.
    #[inline]
    pub fn is_string(&self, row: u32, bytes: &[u8]) -> bool {
        match self.packed() {
            Some(packed) => self.id(row).is_some_and(|id| packed.equals(id, bytes, false)),
            None => match self.get(row) {
                Some(Stored::Packed(text)) => text.bytes().eq(bytes.iter().copied()),
                stored => stored.and_then(Stored::string) == Some(bytes),
            },
        }
    }
}

impl<'a, B: Bytes<'a>> ValueColumn<'a, B> {
    #[inline(always)]
    fn id(&self, row: u32) -> Option<u32> {
        match &self.ids {
            Some(ids) => ids.get32(row),
            None => Some(row),
        }
    }

    /// The first number that a read of a row finds: its id, or else its integer. A range table marks gaps with it.
    #[inline(always)]
    pub fn mark(&self, row: u32) -> Option<u64> {
        match &self.ids {
            Some(ids) => ids.get32(row).map(u64::from),
            None => self.column.get_as(Storage::Integers, row)?.integer(),
        }
    }

    /// A row's value, however it is stored. This links the code for every kind of column.
    #[inline]
    pub fn get(&self, row: u32) -> Option<Stored<'a, B>> {
        self.column.get(self.id(row)?)
    }
}
