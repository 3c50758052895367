//! Paged starts in C: the blob's directory and low parts as arrays, and the search that counts the starts up to a key.

use morphishash::raw::starts::{PagedStarts, Pages, Word};
use morphishash_construct::arrays::ramp_entries;

use super::numbers;
use super::source::{Source, constant};

/// Compares numbers of 128 bits, for which C has no type.
const IS_BELOW: &str = "\
static bool @is_below(uint64_t high, uint64_t low, uint64_t other_high, uint64_t other_low) {
    return high != other_high ? high < other_high : low < other_low;
}
";

/// What a search gives.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Answer {
    /// The number of starts at or below the key.
    Count,
    /// That number, and in `*distance` how far the key is above the last of them. If the two are not in one page,
    /// `*distance` is unchanged, so the caller sets it to the highest number first.
    CountAndDistance,
}

/// Adds `@NAME_count`, for one or more starts. It takes a `uint32_t`, a `uint64_t`, or the high and the low `uint64_t` of
/// a key of 128 bits, and then any pointer that the answer needs.
pub(super) fn write<W: Word>(
    source: &mut Source,
    name: &str,
    starts: &PagedStarts<'_, W>,
    answer: Answer,
) -> Option<()> {
    let has_starts = |pages: &&Pages<'_, W>| pages.parts().is_some_and(|(header, ..)| header.count.get() != 0);
    let [strays, main] = [starts.strays.as_ref(), Some(&starts.main)].map(|pages| pages.filter(has_starts));
    let (Some(strays), Some(main)) = (strays, main) else {
        return write_pages(source, name, main.or(strays)?, answer);
    };
    write_pages(source, &format!("{name}_stray"), strays, answer)?;
    write_pages(source, &format!("{name}_main"), main, answer)?;
    let (bits, key) = (8 * W::BYTES, if is_split::<W>() { "high, low" } else { "key" });
    let statements = match answer {
        Answer::Count => format!("    return @{name}_stray_count({key}) + @{name}_main_count({key});\n"),
        Answer::CountAndDistance => format!(
            "    uint{bits}_t from_stray = *distance;
    uint32_t count = @{name}_stray_count(key, &from_stray) + @{name}_main_count(key, distance);
    if (from_stray < *distance) *distance = from_stray;
    return count;
"
        ),
    };
    source.code(format!(
        "/* A few starts would make the main pages much larger, so they have pages of their own. */\n{} {{\n{statements}}}\n",
        signature::<W>(name, answer)
    ));
    Some(())
}

/// Whether C passes a key as two halves.
fn is_split<W: Word>() -> bool {
    W::BYTES > size_of::<u64>()
}

fn signature<W: Word>(name: &str, answer: Answer) -> String {
    let bits = 8 * W::BYTES;
    let parameters = match answer {
        _ if is_split::<W>() => "uint64_t high, uint64_t low".into(),
        Answer::Count => format!("uint{bits}_t key"),
        Answer::CountAndDistance => format!("uint{bits}_t key, uint{bits}_t *distance"),
    };
    format!("static uint32_t @{name}_count({parameters})")
}

/// An expression for up to 64 bits of the key, from bit `offset` on.
fn key_bits<W: Word>(offset: u32, width: u32) -> String {
    let shifted = match offset {
        0 if is_split::<W>() => "low".into(),
        0 => "key".into(),
        _ if !is_split::<W>() => format!("key >> {offset}"),
        1..64 => format!("(low >> {offset} | high << {})", 64 - offset),
        _ => format!("high >> {}", offset - 64),
    };
    if width >= 64 { shifted } else { format!("{shifted} & {}", constant((1_u64 << width) - 1)) }
}

/// Adds one directory, its low parts, and `@NAME_count`.
fn write_pages<W: Word>(source: &mut Source, name: &str, pages: &Pages<'_, W>, answer: Answer) -> Option<()> {
    let (header, base, lows) = pages.parts()?;
    let (base, zeros, low_bits): (u128, u32, u32) = (base.into(), header.zeros.into(), header.low_bits.into());
    let (shift, count, word_bits) = (zeros + low_bits, constant(header.count.get()), (8 * W::BYTES).min(64));

    let directory = ramp_entries(pages.directory(), header.pages.get())?;
    numbers::write_whole(source, &format!("{name}_directory"), &directory);
    let low =
        |position: usize| Some(W::read(lows.get(position * header.low_bytes()..)?)?.low_bits(header.low_bits).into());
    let lows: Vec<u128> = (0..header.count.get() as usize).map(low).collect::<Option<_>>()?;
    let half = |shift: u32| lows.iter().map(|low| (low >> shift) as u64).collect::<Vec<_>>();
    numbers::write_whole(source, &format!("{name}_low"), &half(0));

    let (part_bits, part) = (if low_bits > 32 { 64 } else { 32 }, key_bits::<W>(zeros, low_bits));
    let part = if part_bits < word_bits { format!("(uint32_t)({part})") } else { part };
    let mut is_reached = format!("@{name}_low(middle) <= part");
    if low_bits > 64 {
        source.code(IS_BELOW);
        numbers::write_whole(source, &format!("{name}_upper"), &half(64));
        let upper = key_bits::<W>(zeros + 64, low_bits - 64);
        is_reached = format!("!@is_below({upper}, part, @{name}_upper(middle), @{name}_low(middle))");
    }
    let (base_high, base_low) = (constant((base >> 64) as u64), constant(base as u64));
    let mut prelude = match base {
        0 => String::new(),
        _ if !is_split::<W>() => format!("    if (key < {base_low}) return 0;\n    key -= {base_low};\n"),
        _ => {
            source.code(IS_BELOW);
            let borrow = if base as u64 == 0 { String::new() } else { format!("    if (low < {base_low}) high--;\n") };
            format!(
                "    if (@is_below(high, low, {base_high}, {base_low})) return 0;\n{borrow}    high -= {base_high};\n    \
                 low -= {base_low};\n"
            )
        }
    };
    if is_split::<W>() && shift < 64 {
        prelude += &format!("    if (high >> {shift} != 0) return {count};\n");
    } else if is_split::<W>() && zeros >= 64 {
        prelude += "    (void)low;\n";
    }
    let index = if word_bits > 32 { "(uint32_t)page" } else { "page" };
    let (first, distance) = match (answer, zeros) {
        (Answer::Count, _) => ("", String::new()),
        (_, 0) => (", first", format!("    if (at != first) *distance = part - @{name}_low(at - 1);\n")),
        _ => {
            let start = format!("((uint{word_bits}_t)@{name}_low(at - 1) << {zeros})");
            (", first", format!("    if (at != first) *distance = ({}) - {start};\n", key_bits::<W>(0, shift)))
        }
    };
    source.code(format!(
        "/* Counts the starts at or below a key. The directory gives the position of each page's first start, and a binary search
 * of that page's low parts gives the rest. */
{signature} {{
    uint32_t at, end{first};
    uint{word_bits}_t page;
    uint{part_bits}_t part;
{prelude}    page = {page};
    if (page >= {page_count}) return {count};
    part = {part};
    at = {keep_first}@{name}_directory({index});
    end = @{name}_directory({index} + 1);
    while (at < end) {{
        uint32_t middle = (at + end) / 2;
        if ({is_reached}) at = middle + 1;
        else end = middle;
    }}
{distance}    return at;
}}
",
        signature = signature::<W>(name, answer),
        page = key_bits::<W>(shift, 64),
        page_count = constant(header.pages.get()),
        keep_first = if first.is_empty() { "" } else { "first = " },
    ));
    Some(())
}
