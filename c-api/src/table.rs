//! Opens a function, a set or a map, and verifies any blob.

use core::ffi::{c_int, c_void};

use morphishash::raw::{EveryLayout, Frame, KeyFormat, RawTable, kind};
use morphishash::{AnyLayout, Fast, Flat, Layout, Sorted};

use crate::boundary::{Out, give, slice};
use crate::handle::{Contents, Opened, contents, openers};
use crate::search::Search;
use crate::status::{Failure, status};
use crate::value_source::storage_of;

/// What an `mph_table` holds.
#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct Table {
    pub(crate) key_type: u32,
    pub(crate) value_type: u32,
    pub(crate) search: Search,
    pub(crate) raw: RawTable<'static>,
}

impl Contents for Table {
    const WORDS: usize = 48;
    const SEAL: u32 = 0x7ab1_e6d5;
}

impl Table {
    /// Opens a table that has a layout of `L`, and no packed text unless `PACKED` is set.
    #[inline(always)]
    fn open<L: Layout, const PACKED: bool>(blob: &'static [u8], search: Search) -> Result<Self, Failure> {
        let mut frame = Frame::open(blob)?;
        let header = frame.header;
        if header.kind != kind::TABLE {
            return Err(Failure::WrongKind);
        }
        let values = storage_of::<PACKED>(header)?;
        let format = KeyFormat::from_code(header.key_format).ok_or(Failure::Damaged)?;
        let raw = RawTable::open_sections::<L>(
            &mut frame,
            if PACKED { format } else { format.plain() },
            header.check,
            values,
        )?;
        Ok(Self { key_type: header.key_type.get(), value_type: header.value_type.get(), search, raw })
    }
}

openers!(Table:
    mph_open = |blob| Table::open::<Flat, false>(blob, Search::by_signature::<Flat>()),
    mph_open_any = |blob| Table::open::<AnyLayout, false>(blob, Search::by_signature::<AnyLayout>()),
    mph_open_fast = |blob| Table::open::<Fast, false>(blob, Search::by_key::<Fast, false>()),
    mph_open_compressed = |blob| Table::open::<Flat, true>(blob, Search::by_key::<Flat, true>()),
    mph_open_sorted = |blob| Table::open::<Sorted, false>(blob, Search::sorted::<false>()),
    mph_open_sorted_compressed = |blob| Table::open::<Sorted, true>(blob, Search::sorted::<true>()),
    mph_open_all = |blob| Table::open::<EveryLayout, true>(blob, Search::ANY)
);

#[unsafe(no_mangle)]
pub(crate) unsafe extern "C" fn mph_verify(blob: *const c_void, size: usize) -> c_int {
    // SAFETY: the caller guarantees that `blob` is null or has `size` readable bytes.
    status(|| Ok(morphishash::verify(unsafe { slice(blob.cast(), size) }?)?))
}

#[unsafe(no_mangle)]
pub(crate) extern "C" fn mph_count(table: Opened<'_, Table>, count: Out<'_, u32>) -> c_int {
    give(count, || Ok(contents(table)?.raw.len()))
}
