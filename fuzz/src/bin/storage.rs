//! Opens any bytes as a table on a device. No read may leave the blob, and the answers must be those of the same bytes in memory.

#![no_main]

use morphishash::raw::ranges::{Cursor, Point, RawRanges};
use morphishash::raw::storage::{Attempt, Job, Outline};
use morphishash::raw::{
    EveryLayout, Header, KeyFormat, Query, RawTable, Stored, UNCHECKED, ValueColumn, feature, kind,
};
use morphishash::storage::Error;

const OFFSET: usize = 3;

struct Device<'a> {
    blob: &'a [u8],
    read_size: usize,
    buffer: Vec<u8>,
}

impl Device<'_> {
    fn run<T>(&mut self, job: Job<'_, impl Attempt<T>>) -> Result<T, Error<()>> {
        let read = |offset: u64, bytes: &mut [u8]| {
            let (start, end) = (offset as usize, offset as usize + bytes.len());
            assert!(start.is_multiple_of(self.read_size) && end.is_multiple_of(self.read_size));
            assert!(start < end && start + self.read_size > OFFSET && end < OFFSET + self.blob.len() + self.read_size);
            let stored = |at: usize| at.checked_sub(OFFSET).and_then(|at| self.blob.get(at)).copied().unwrap_or(0xff);
            bytes.iter_mut().zip(start..).for_each(|(byte, at)| *byte = stored(at));
            Ok(())
        };
        job.run_with(read, self.read_size, &mut self.buffer)
    }

    /// Runs a lookup. If the table in memory finds the same row and a value, the two values must be equal.
    fn look_up(
        &mut self,
        job: Job<'_, impl Attempt<Option<morphishash::raw::storage::Found>>>,
        in_memory: Option<(Option<u32>, Option<&ValueColumn<'_>>)>,
    ) {
        let (Ok(Some(found)), Some((row, values))) = (self.run(job), in_memory) else { return };
        assert_eq!(Some(found.row), row);
        let plain = |value: Stored<'_>| (value.integer(), value.string().map(<[u8]>::to_vec));
        let expected = match values.and_then(|values| values.get(found.row)) {
            // A device unpacks a value. The two decoders need not agree on damaged codes.
            Some(Stored::Packed(_)) if morphishash::verify(self.blob).is_err() => return,
            Some(Stored::Packed(text)) => (None, Some(text.pieces().flatten().copied().collect())),
            Some(value) => plain(value),
            None => return,
        };
        assert_eq!(found.stored(&self.buffer).map(plain), Some(expected));
    }
}

fn table(device: &mut Device<'_>, outline: &Outline<'_>, key: &(impl Query + ?Sized)) {
    let Header { key_format, check, .. } = *outline.header();
    let Some(format) = KeyFormat::from_code(key_format) else { return };
    // A host bisects sorted keys in another order, which gives other answers if they are damaged.
    let is_comparable = !outline.header().has(feature::SORTED_LAYOUT) || morphishash::verify(device.blob).is_ok();
    let in_memory = RawTable::open(device.blob).ok().filter(|_| is_comparable);
    let in_memory =
        in_memory.as_ref().map(|table| (table.find(key).or((check == UNCHECKED).then_some(0)), table.values()));
    device.look_up(outline.finding::<EveryLayout>(key, format, check, outline.has_values()), in_memory);
}

fn ranges(device: &mut Device<'_>, outline: &Outline<'_>, point: Point) {
    // A host searches memory in another order, which gives other answers if the starts are not sorted.
    let in_memory = RawRanges::open(device.blob).ok().filter(|_| morphishash::verify(device.blob).is_ok());
    let in_memory = in_memory.as_ref().map(|ranges| (ranges.find(point), ranges.values()));
    device.look_up(
        outline.finding_range::<EveryLayout>(point, outline.header().key_format, outline.has_values()),
        in_memory,
    );
}

libfuzzer_sys::fuzz_target!(|blob: &[u8]| {
    let read_size = [1, 4, 512][blob.len() % 3];
    let (device, mut memory) = (&mut Device { blob, read_size, buffer: vec![0; read_size + 1024] }, [0; 4096]);
    let mut outline = Outline::at(OFFSET as u64);
    let opening = outline.opening((OFFSET + blob.len()) as u64, |outline, fetched| match outline.header().kind {
        kind::RANGES => outline.accept_ranges::<EveryLayout>(fetched, outline.header().key_format),
        _ => outline.accept_table::<EveryLayout>(fetched),
    });
    if device.run(opening).is_err() {
        return;
    }
    assert_eq!(device.run(outline.verifying()), morphishash::verify(blob).map_err(Error::Table));
    if blob.len().is_multiple_of(2) && outline.index_size() <= memory.len() {
        assert_eq!(device.run(outline.loading_index(&mut memory)), Ok(()));
    }
    // The fixed numbers seldom hit sorted keys or paged starts, so this also asks for some that the table has.
    if let Ok(in_memory) = RawTable::open(blob) {
        let rows = (0..in_memory.len()).step_by(in_memory.len() as usize / 8 + 1);
        rows.filter_map(|row| in_memory.stored_key(row)?.integer()).for_each(|key| table(device, &outline, &key));
    } else if let Ok(in_memory) = RawRanges::open(blob) {
        let mut cursor = Cursor::default();
        let stored = std::iter::from_fn(|| in_memory.next_range(&mut cursor)).take(12);
        stored.for_each(|range| ranges(device, &outline, range.last));
    }
    for number in (0..12_u32).map(|step| step.pow(3) * 17) {
        if outline.header().kind == kind::RANGES {
            let points =
                [Point::U32(number), Point::U64(u64::from(number) << 40), Point::U128(u128::from(number) << 112)];
            points.into_iter().for_each(|point| ranges(device, &outline, point));
        } else {
            table(device, &outline, &number);
            table(device, &outline, ["on", "off", "", "red"][number as usize % 4]);
        }
    }
});
