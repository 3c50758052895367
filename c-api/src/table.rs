//! Opens a function, a set or a map, and verifies any blob.

use core::ffi::{c_int, c_void};

use morphishash::Layout;
use morphishash::raw::{Column, Frame, Hash, KeyFormat, Query, RawTable, Signature, ValueStorage, kind};

use crate::boundary::{Out, give, slice};
use crate::handle::{Contents, Opened, contents, openers};
use crate::status::{Failure, status};

/// What an `mph_table` holds.
#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct Table {
    pub(crate) key_type: u32,
    pub(crate) value_type: u32,
    /// Only opening names the code of a layout, so the linker can drop that of the other.
    candidate: fn(&RawTable<'static>, Signature) -> Option<u32>,
    pub(crate) raw: RawTable<'static>,
}

impl Contents for Table {
    const WORDS: usize = 48;
    const SEAL: u32 = 0x7ab1_e6d5;
}

impl Table {
    #[inline(always)]
    fn open<L: Layout>(blob: &'static [u8]) -> Result<Self, Failure> {
        let mut frame = Frame::open(blob)?;
        let header = frame.header;
        if header.kind != kind::TABLE {
            return Err(Failure::WrongKind);
        }
        let format = KeyFormat::from_code(header.key_format).ok_or(Failure::Damaged)?.plain();
        let value_type = header.value_type.get();
        let raw =
            RawTable::open_sections::<L>(&mut frame, format, header.check, ValueStorage::plain_of_tag(value_type))?;
        Ok(Self { key_type: header.key_type.get(), value_type, candidate: candidate::<L>, raw })
    }

    /// The only row that can hold a key, unless a fingerprint rules it out.
    #[inline(always)]
    pub(crate) fn candidate(&self, signature: Signature) -> Option<u32> {
        (self.candidate)(&self.raw, signature)
    }
}

/// A key that is hashed already, and whose comparison is left to the caller: so all kinds of key share the layout's code.
struct Hashed(Signature);

impl Query for Hashed {
    fn signature(&self, _: KeyFormat, _: Hash<'_>) -> Signature {
        self.0
    }

    fn matches(&self, _: KeyFormat, _: &Column<'_>, _: u32) -> bool {
        true
    }
}

fn candidate<L: Layout>(table: &RawTable<'static>, signature: Signature) -> Option<u32> {
    table.find_with::<L>(&Hashed(signature), table.key_format(), table.check())
}

openers!(Table: mph_open, mph_open_any);

#[unsafe(no_mangle)]
pub(crate) unsafe extern "C" fn mph_verify(blob: *const c_void, size: usize) -> c_int {
    // SAFETY: the caller guarantees that `blob` is null or has `size` readable bytes.
    status(|| Ok(morphishash::verify(unsafe { slice(blob.cast(), size) }?)?))
}

#[unsafe(no_mangle)]
pub(crate) extern "C" fn mph_count(table: Opened<'_, Table>, count: Out<'_, u32>) -> c_int {
    give(count, || Ok(contents(table)?.raw.len()))
}
