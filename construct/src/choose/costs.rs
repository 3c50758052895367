//! What a table costs on a 32-bit microcontroller, from the benchmarks of a `static` table on a Cortex-M0.
//!
//! The figures are those of `bench/chips/recorded.csv`, rounded. Only the differences between the candidates for one table
//! matter, so the code that all of them share, such as that for compressed values, is left out. `bench/run check` fails if a
//! goal misses the best recorded choice.

use morphishash::raw::ranges::{Family, RawRanges};
use morphishash::raw::sorted::{PagedKeys, SortedKeys};
use morphishash::raw::starts::{PagedStarts, Word};
use morphishash::raw::{EXACT, EveryLayout, Frame, LayoutKind, RawTable, Subject, UNCHECKED, kind};

use crate::Goal;
use crate::encode::bits::width_of;

/// A figure for the Rust reader, and one for standalone C.
type Both = [u64; 2];

/// The bytes of code of each hash with no check, for integer keys and for other keys.
const FLAT_CODE: [Both; 2] = [[656, 400], [492, 380]];
const RS_CODE: [Both; 2] = [[668, 668], [796, 796]];
const FAST_CODE: [Both; 2] = [[68, 70], [220, 150]];
/// An index of one leaf, or a sample of few bytes, needs this much less.
const TINY_SAVING: u64 = 130;
/// The most keys of such a table.
const TINY_KEYS: u32 = 64;
/// A fast index of more keys than this has partitions, which cost the code and the instructions below.
const MAX_SMALL_FAST_KEYS: u32 = 1 << 15;
const PARTITIONS_CODE: u64 = 200;
const PARTITIONS_INSTRUCTIONS: u64 = 90;
/// The code that compares a stored key, for integer keys and for other keys, and the code that compares a fingerprint.
const EXACT_CODE: [Both; 2] = [[80, 70], [160, 110]];
const FINGERPRINT_CODE: u64 = 60;
/// The code that decodes compressed keys: without a dictionary, with codes of 8 bits, and with other codes.
const PACKED_CODE: [u64; 3] = [28, 110, 280];
/// The code of sorted strings, when they are whole and when they are front-coded.
const SORTED_STRINGS_CODE: Both = [200, 140];
const FRONT_CODED_CODE: Both = [800, 500];
/// The code of paged starts: if there is only one, if there are more, and what strays add.
const ONE_START_CODE: u64 = 44;
const PAGES_CODE: Both = [170, 110];
const STRAYS_CODE: Both = [130, 80];
/// The code of a range table in the default layout, without values and with them.
const BLOCKS_CODE: [Both; 2] = [[408, 252], [600, 360]];
/// Standalone C keeps about this much less of each section than a blob does.
const SECTION_HEADER_BYTES: u64 = 15;
/// It also saves at least this share of the starts and the gaps of a range table in the default layout, as its reciprocal.
const BLOCKS_SAVING: u64 = 8;

/// The instructions for a hit on an integer key in the fast layout.
const FAST_INSTRUCTIONS: Both = [52, 55];
/// The same for paged starts: if there is only one, if there are more, and for each step of the search in a page.
const ONE_START_INSTRUCTIONS: u64 = 10;
const PAGES_INSTRUCTIONS: Both = [52, 38];
const STEP_INSTRUCTIONS: Both = [8, 7];
/// The same for the flat layout and for the default layout of ranges. No other choice is ever compared for speed.
const SLOW_INSTRUCTIONS: u64 = 175;

/// Whether the rs layout takes less flash than the flat one. Its index has 0.064 bits less for each key.
#[inline]
pub(super) fn rs_is_smaller(keys: usize, are_integers: bool) -> bool {
    let [rs, flat] = [RS_CODE, FLAT_CODE].map(|code| code[usize::from(!are_integers)][0]);
    // Its header is larger too, and the comparison of keys is inlined less well.
    keys as u64 * 64 / 8000 > rs - flat + 80
}

/// The bytes of flash, or the instructions for a hit, of a map, a set, a function or a range table.
#[inline]
pub(super) fn of(blob: &[u8], goal: Goal, standalone: bool) -> Result<u64, morphishash::Error> {
    let (mut frame, reader) = (Frame::open(blob)?, usize::from(standalone));
    let Cost { code, instructions } = match frame.header.kind {
        kind::RANGES => of_ranges(&RawRanges::open(blob)?, reader),
        _ => of_table(&RawTable::open(blob)?, reader),
    };
    let saved_in_c = std::iter::from_fn(|| frame.any_section().ok()).map(|section| {
        let has_blocks = [Subject::STARTS, Subject::GAPS].contains(&section.header.subject());
        SECTION_HEADER_BYTES + if has_blocks { section.payload.len() as u64 / BLOCKS_SAVING } else { 0 }
    });
    let data = (blob.len() as u64).saturating_sub(if standalone { saved_in_c.sum() } else { 0 });
    Ok(if goal == Goal::Size { data + code } else { instructions })
}

#[derive(Default)]
struct Cost {
    code: u64,
    instructions: u64,
}

#[inline]
fn of_table(table: &RawTable<'_>, reader: usize) -> Cost {
    let strings = |code: Both| Cost { code: code[reader], instructions: u64::MAX };
    match table.index().sorted::<EveryLayout>() {
        Some(SortedKeys::Narrow(PagedKeys { starts, .. })) => of_pages(starts, reader),
        Some(SortedKeys::Wide(PagedKeys { starts, .. })) => of_pages(starts, reader),
        Some(SortedKeys::Plain(_)) => strings(SORTED_STRINGS_CODE),
        Some(SortedKeys::FrontCoded(_)) => strings(FRONT_CODED_CODE),
        None => of_hash(table, reader),
    }
}

#[inline]
fn of_hash(table: &RawTable<'_>, reader: usize) -> Cost {
    let (form, layout) = (usize::from(!table.key_format().is_integer()), table.index().layout());
    let mut cost = match layout {
        LayoutKind::Fast if table.len() > MAX_SMALL_FAST_KEYS => Cost {
            code: FAST_CODE[form][reader] + PARTITIONS_CODE,
            instructions: FAST_INSTRUCTIONS[reader] + PARTITIONS_INSTRUCTIONS,
        },
        LayoutKind::Fast => Cost { code: FAST_CODE[form][reader], instructions: FAST_INSTRUCTIONS[reader] },
        LayoutKind::Rs => Cost { code: RS_CODE[form][reader], instructions: SLOW_INSTRUCTIONS },
        _ => Cost { code: FLAT_CODE[form][reader], instructions: SLOW_INSTRUCTIONS },
    };
    if table.len() <= TINY_KEYS && cost.code > TINY_SAVING {
        cost.code -= TINY_SAVING;
    }
    cost.code += match table.check() {
        UNCHECKED => 0,
        EXACT => EXACT_CODE[form][reader],
        _ => FINGERPRINT_CODE,
    };
    cost.code += match table.checks().and_then(|keys| Some(keys.packed()?.code_width())) {
        None => 0,
        Some(0) => PACKED_CODE[0],
        Some(8) => PACKED_CODE[1],
        Some(_) => PACKED_CODE[2],
    };
    cost
}

#[inline]
fn of_ranges(table: &RawRanges<'_>, reader: usize) -> Cost {
    fn of_family<W: Word>(family: &Family<'_, W>, reader: usize) -> Cost {
        match family {
            Family::Empty => Cost::default(),
            Family::Blocks { gaps, .. } => {
                Cost { code: BLOCKS_CODE[usize::from(gaps.is_some())][reader], instructions: SLOW_INSTRUCTIONS }
            }
            Family::Paged { starts, .. } => of_pages(starts, reader),
        }
    }
    let families = [of_family(&table.narrow, reader), of_family(&table.medium, reader), of_family(&table.wide, reader)];
    let instructions = families.iter().map(|cost| cost.instructions).max().unwrap_or(0);
    Cost { code: families.iter().map(|cost| cost.code).sum(), instructions }
}

fn of_pages<W: Word>(starts: &PagedStarts<'_, W>, reader: usize) -> Cost {
    if starts.count() <= 1 {
        return Cost { code: ONE_START_CODE, instructions: ONE_START_INSTRUCTIONS };
    }
    let pages = starts.main.parts().map_or(0, |(header, ..)| header.pages.get());
    let sizes =
        (0..pages).filter_map(|page| starts.main.directory().flat_span(page)).map(|(from, to)| u64::from(to - from));
    let steps: u64 = sizes.map(|size| size * u64::from(width_of(size.saturating_sub(1)))).sum();
    Cost {
        code: PAGES_CODE[reader] + starts.strays.map_or(0, |_| STRAYS_CODE[reader]),
        instructions: PAGES_INSTRUCTIONS[reader] + STEP_INSTRUCTIONS[reader] * steps / u64::from(starts.count()),
    }
}
