//! Sorted integer keys in C. Either each key is a paged start, or each run of consecutive keys is.

use morphishash::raw::RawTable;
use morphishash::raw::sorted::PagedKeys;
use morphishash::raw::starts::Word;
use morphishash_construct::arrays::ramp_entries;

use crate::emit::standalone::interface::Bodies;
use crate::emit::standalone::key::Key;
use crate::emit::standalone::numbers;
use crate::emit::standalone::pages::{self, Answer};
use crate::emit::standalone::source::{Source, constant, plus};

/// Adds what the lookups of one or more keys need.
pub(super) fn write<W: Word>(
    source: &mut Source,
    table: &RawTable<'_>,
    keys: &PagedKeys<'_, W>,
    key: &Key,
) -> Option<Bodies> {
    let ((bits, number), count) = (key.integer(), constant(table.len()));
    let [first, last] = [0, table.len() - 1].map(|rank| table.stored_key(rank)?.integer());
    let (first, gaps) = (first?, last? - first? - u64::from(table.len() - 1));
    let lowest = plus(&format!("(uint{bits}_t)index"), first);
    if gaps == 0 {
        let (number, first) = (format!("    uint{bits}_t number = {number};\n"), constant(first));
        return Some(Bodies {
            find: format!("{number}    return number - {first} < {count} ? (int32_t)(number - {first}) : -1;\n"),
            lower_bound: format!(
                "{number}    if (number <= {first}) return 0;\n    \
                 return number - {first} < {count} ? (int32_t)(number - {first}) : $COUNT;\n"
            ),
            key_at: format!("    uint{bits}_t number = {lowest};\n{}", key.set_from_integer()),
            ..Bodies::default()
        });
    }

    pages::write(source, "start", &keys.starts, Answer::CountAndDistance)?;
    let search = |number: &str| {
        format!(
            "    uint{bits}_t distance = ~(uint{bits}_t)0;\n    uint32_t count = @start_count({number}, &distance);\n"
        )
    };
    let (find, below) = match &keys.runs {
        None => {
            ("    return distance == 0 ? (int32_t)count - 1 : -1;\n", "    return distance == 0 ? count - 1 : count;\n")
        }
        Some(runs) => {
            numbers::write_whole(source, "run_rank", &ramp_entries(runs, keys.starts.count())?);
            (
                "    if (count == 0 || distance >= @run_rank(count) - @run_rank(count - 1)) return -1;
    return (int32_t)(@run_rank(count - 1) + distance);
",
                "    if (count == 0 || distance >= @run_rank(count) - @run_rank(count - 1)) return @run_rank(count);
    return (uint32_t)(@run_rank(count - 1) + distance);
",
            )
        }
    };
    source.code(format!("static uint32_t @keys_below(uint{bits}_t number) {{\n{}{below}}}\n", search("number")));
    Some(Bodies {
        find: format!("{}{find}", search(&number)),
        lower_bound: format!("    return (int32_t)@keys_below({number});\n"),
        key_at: format!(
            "    /* The key is the highest number that has at most `index` keys below it. */
    uint{bits}_t number = {lowest}, highest = number + {gaps};
    while (number < highest) {{
        uint{bits}_t middle = highest - (highest - number) / 2;
        if (@keys_below(middle) <= index) number = middle;
        else highest = middle - 1;
    }}
{}",
            key.set_from_integer(),
            gaps = constant(gaps),
        ),
        ..Bodies::default()
    })
}
