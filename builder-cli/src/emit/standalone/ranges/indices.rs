//! Which starts begin ranges and which begin gaps: from the position of a start to the index of its range, and back.

use crate::emit::standalone::numbers;
use crate::emit::standalone::source::{Source, constant, plus};

/// Adds `@NAME_index(at)`, which gives -1 for a gap and for the position before the first, and `@NAME_position(index)`.
/// The first range has the index `first_index`.
pub(super) fn write(source: &mut Source, name: &str, is_range: &[bool], first_index: u32) {
    let ranges = is_range.iter().filter(|&&is_range| is_range).count();
    let own_index = if first_index == 0 { "index".into() } else { format!("(index - {})", constant(first_index)) };
    let (index, position) = if is_range[..ranges].iter().all(|&is_range| is_range) {
        (
            format!("    return at < {} ? (int32_t)({}) : -1;\n", constant(ranges as u64), plus("at", first_index)),
            format!("    return {own_index};\n"),
        )
    } else if is_range.iter().step_by(2).all(|&is_range| is_range) && ranges == is_range.len().div_ceil(2) {
        (
            format!("    return at & 1 ? -1 : (int32_t)({});\n", plus("at / 2", first_index)),
            format!("    return 2 * {own_index};\n"),
        )
    } else {
        write_masks(source, name, is_range, first_index)
    };
    source.code(format!("static int32_t @{name}_index(uint32_t at) {{\n{index}}}\n"));
    source.code(format!("static uint32_t @{name}_position(uint32_t index) {{\n{position}}}\n"));
}

/// Adds a mask of the ranges among each 32 starts, and the number of ranges before those. Returns the two functions' bodies.
fn write_masks(source: &mut Source, name: &str, is_range: &[bool], first_index: u32) -> (String, String) {
    let mask = |starts: &[bool]| starts.iter().rfold(0_u32, |mask, &is_range| mask << 1 | u32::from(is_range));
    let masks: Vec<u32> = is_range.chunks(32).map(mask).collect();
    let before = |count: &mut u32, mask: &u32| Some(u64::from(std::mem::replace(count, *count + mask.count_ones())));
    let (before, groups) = (masks.iter().scan(first_index, before).collect::<Vec<_>>(), constant(masks.len() as u64));
    numbers::write_unshared(source, &format!("{name}_before"), &before);
    source.array(&format!("{name}_masks"), 32, masks);
    (
        format!(
            "    uint32_t index, mask;
    if (at == 0xffffffffu) return -1;
    index = @{name}_before(at >> 5);
    mask = $READ32(@{name}_masks[at >> 5]) << (31 - (at & 31));
    if (mask >> 31 == 0) return -1;
    while ((mask &= mask - 1) != 0) index++;
    return (int32_t)index;
"
        ),
        format!(
            "    uint32_t at = 0, end = {groups}, mask;
    while (end - at > 1) {{
        uint32_t middle = (at + end) / 2;
        if (@{name}_before(middle) <= index) at = middle;
        else end = middle;
    }}
    index -= @{name}_before(at);
    mask = $READ32(@{name}_masks[at]);
    for (at *= 32; (mask & 1) == 0 || index-- != 0; mask >>= 1) at++;
    return at;
"
        ),
    )
}
