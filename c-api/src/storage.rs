//! Tables and range tables on storage that is not memory-mapped.

use core::ffi::{c_int, c_void};
use core::mem;

use morphishash::raw::ranges::{Point, form};
use morphishash::raw::storage::{Fetched, Found, Outline, WIDE_WORKING_BYTES, WORKING_BYTES};
use morphishash::raw::{EveryLayout, KeyFormat, UNCHECKED, ValueColumn, kind, parts_of};
use morphishash::{Error, Flat, Layout};

use crate::boundary::{Out, give, room, slice};
use crate::device::{Device, Reader};
use crate::find::Known;
use crate::handle::{Contents, Handle, Opened, contents, contents_mut, fill_in_place};
use crate::key::{INTEGER, Key, has_type};
use crate::parts::{Part, Parts};
use crate::status::{Failure, status};
use crate::value_source::ValueSource;

type Accept = fn(&Outline<'_>, &Fetched<'_>) -> Result<(), Error>;
type Find = fn(&Outline<'_>, &mut Reader<'_>, Parts<'_>) -> Result<Option<Found>, Failure>;

/// What an `mph_storage` holds.
pub(crate) struct Storage {
    /// Opening chooses this, so a program links only the code of the opener that it calls.
    find: Find,
    outline: Outline<'static>,
}

impl Contents for Storage {
    const WORDS: usize = 128;
    const SEAL: u32 = 0x5702_a6e1;
}

/// What the `values` of an `mph_row` hold.
#[repr(C)]
pub(crate) struct RowValues(ValueSource);

impl Contents for RowValues {
    const WORDS: usize = 48;
    /// It is next to those of ranges and routes, so that one comparison accepts all three.
    const SEAL: u32 = 0x40a7_e5c4;
}

/// `mph_row`.
#[repr(C)]
pub(crate) struct Row {
    pub(crate) index: u32,
    pub(crate) reserved: u32,
    /// The start of an `mph_table`.
    pub(crate) values: Handle<RowValues>,
}

fn accept_table<L: Layout>(outline: &Outline<'_>, fetched: &Fetched<'_>) -> Result<(), Error> {
    if outline.header().kind == kind::TABLE { outline.accept_table::<L>(fetched) } else { Err(Error::WrongKind) }
}

#[inline(never)]
fn find_in_table<L: Layout>(
    outline: &Outline<'_>,
    reader: &mut Reader<'_>,
    key: Parts<'_>,
) -> Result<Option<Found>, Failure> {
    let format = KeyFormat::from_code(outline.header().key_format).ok_or(Failure::Damaged)?;
    reader.run(outline.finding::<L>(&Key::of(key, format), format, outline.header().check, outline.has_values()))
}

fn accept_any(outline: &Outline<'_>, fetched: &Fetched<'_>) -> Result<(), Error> {
    match (outline.header().kind, outline.header().key_format) {
        (kind::RANGES, form @ (form::U32 | form::U64 | form::U128 | form::IP)) => {
            outline.accept_ranges::<EveryLayout>(fetched, form)
        }
        (kind::RANGES, _) => Err(Error::Damaged),
        _ => accept_table::<EveryLayout>(outline, fetched),
    }
}

fn find_in_any(outline: &Outline<'_>, reader: &mut Reader<'_>, key: Parts<'_>) -> Result<Option<Found>, Failure> {
    if outline.header().kind != kind::RANGES {
        return find_in_table::<EveryLayout>(outline, reader, key);
    }
    let (mut number, mut size) = (0_u128, 0_usize);
    parts_of(&key, |byte, _| (number, size) = (number << 8 | u128::from(byte), size.wrapping_add(1)));
    // An `ip` has a byte for its version before its 4 or 16 bytes, which the conversion drops.
    let point = match size {
        ..8 => Point::U32(number as u32),
        8 => Point::U64(number as u64),
        _ => Point::U128(number),
    };
    reader.run(outline.finding_range::<EveryLayout>(point, outline.header().key_format, outline.has_values()))
}

/// # Safety
///
/// The device must be as [`Reader::new`] requires.
#[inline(never)]
unsafe fn open(
    storage: Out<'_, Handle<Storage>>,
    device: Option<&mut Device>,
    (offset, size): (u64, u64),
    (accept, find): (Accept, Find),
) -> c_int {
    let blank = || Storage { find, outline: Outline::at(offset) };
    fill_in_place(storage, blank, |storage| {
        // SAFETY: the caller guarantees what `new` requires.
        let mut reader = unsafe { Reader::new(device, WORKING_BYTES) }?;
        reader.run(storage.outline.opening(offset.saturating_add(size), accept))
    })
}

/// # Safety
///
/// The device must be as [`Reader::new`] requires, and the parts as [`Parts::new`] does.
#[inline(never)]
unsafe fn find(storage: &Storage, device: Option<&mut Device>, parts: &[Part], known: Known) -> Result<Row, Failure> {
    let header = storage.outline.header();
    let is_wide = header.kind == kind::RANGES && header.key_format != form::U32;
    // SAFETY: the caller guarantees what the two functions require.
    let (mut reader, (tag, key)) =
        unsafe { (Reader::new(device, if is_wide { WIDE_WORKING_BYTES } else { WORKING_BYTES })?, Parts::new(parts)?) };
    // The key form of a range table is not a format, and never ignores case.
    if !has_type(tag, header.key_type.get(), KeyFormat::from_code(header.key_format).unwrap_or(INTEGER)) {
        return Err(Failure::KeyType);
    }
    let key = known.admit(key, header.check == UNCHECKED)?;

    // The row's column lies at the end of the buffer, and its string before that.
    let (buffer, column) = mem::take(&mut reader.buffer).split_last_chunk_mut().ok_or(Failure::Range)?;
    reader.buffer = buffer;
    let found = (storage.find)(&storage.outline, &mut reader, key)?.ok_or(Failure::NotFound)?;
    let column = found.stored(reader.buffer).map(|value| ValueColumn::of_one(value, column));
    let values = Handle::new(RowValues(ValueSource { tag: header.value_type.get(), rows: 1, column, gaps: None }));
    Ok(Row { index: found.row, reserved: 0, values })
}

macro_rules! exports {
    ($($open:ident = $code:expr, $find:ident = $known:expr;)*) => {$(
        #[unsafe(no_mangle)]
        pub(crate) unsafe extern "C" fn $open(
            storage: Out<'_, Handle<Storage>>,
            device: Option<&mut Device>,
            offset: u64,
            size: u64,
        ) -> c_int {
            // SAFETY: the caller guarantees that the device is as the header describes.
            unsafe { open(storage, device, (offset, size), $code) }
        }

        #[unsafe(no_mangle)]
        pub(crate) unsafe extern "C" fn $find(
            storage: Opened<'_, Storage>,
            device: Option<&mut Device>,
            parts: *const Part,
            count: usize,
            row: Out<'_, Row>,
        ) -> c_int {
            // SAFETY: the caller guarantees that the device is as the header describes, that `parts` is null or has `count`
            // items, and that the `data` of each is null or has `size` readable bytes.
            give(row, || unsafe { find(contents(storage)?, device, slice(parts, count)?, $known) })
        }
    )*};
}

exports! {
    mph_storage_open = (accept_table::<Flat>, find_in_table::<Flat>), mph_storage_find = Known::Nothing;
    mph_storage_open_all = (accept_any, find_in_any), mph_storage_member = Known::Member;
}

#[unsafe(no_mangle)]
pub(crate) unsafe extern "C" fn mph_storage_verify(storage: Opened<'_, Storage>, device: Option<&mut Device>) -> c_int {
    // SAFETY: the caller guarantees that the device is as the header describes.
    status(|| unsafe { Reader::new(device, WORKING_BYTES) }?.run(contents(storage)?.outline.verifying()))
}

#[unsafe(no_mangle)]
pub(crate) extern "C" fn mph_storage_index_size(storage: Opened<'_, Storage>, size: Out<'_, usize>) -> c_int {
    give(size, || Ok(contents(storage)?.outline.index_size()))
}

#[unsafe(no_mangle)]
pub(crate) unsafe extern "C" fn mph_storage_load_index(
    storage: Option<&mut Handle<Storage>>,
    device: Option<&mut Device>,
    memory: *mut c_void,
    size: usize,
) -> c_int {
    status(|| {
        // SAFETY: the caller guarantees that the device is as the header describes, and that `memory` is null or has `size`
        // writable bytes that nothing else uses while the handle is open.
        let (mut reader, memory) = unsafe { (Reader::new(device, WORKING_BYTES)?, room(memory.cast(), size)?) };
        let outline = &mut contents_mut(storage)?.outline;
        // The handle may be reading this memory already, and must not go on doing so if loading fails.
        outline.forget_index();
        let memory = memory.get_mut(..outline.index_size()).ok_or(Failure::Range)?;
        memory.fill(mem::MaybeUninit::new(0));
        // SAFETY: every byte has just been initialised.
        let memory = unsafe { core::slice::from_raw_parts_mut(memory.as_mut_ptr().cast(), memory.len()) };
        reader.run(outline.loading_index(memory))
    })
}

#[unsafe(no_mangle)]
pub(crate) unsafe extern "C" fn mph_storage_use_index(
    storage: Option<&mut Handle<Storage>>,
    device: Option<&mut Device>,
    index: *const c_void,
    size: usize,
) -> c_int {
    status(|| {
        // SAFETY: the caller guarantees that the device is as the header describes, and that `index` is null or has `size`
        // bytes that stay unchanged while the handle is open.
        let (mut reader, index) = unsafe { (Reader::new(device, WORKING_BYTES)?, slice(index.cast(), size)?) };
        reader.run(contents_mut(storage)?.outline.using_index(index))
    })
}
