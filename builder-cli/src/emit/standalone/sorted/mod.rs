//! The lookups of the sorted layout, in which a key's index is its rank.

mod front;
mod integers;

use morphishash::raw::sorted::SortedKeys;
use morphishash::raw::{EveryLayout, RawTable};

use super::interface::Bodies;
use super::key::Key;
use super::source::{Source, constant};
use super::stored::StoredKeys;
use super::strings::{folded, is_readable};
use crate::schema::KeyType;

/// Adds what the lookups of one or more keys need.
///
/// Keys that are not integers share `@search`, which returns a key's rank, or for a missing key the complement of the rank
/// that it would have. For a single string it also takes `is_prefix`, which makes the key sort after all that start with it.
pub(super) fn write(source: &mut Source, table: &RawTable<'_>, of: &KeyType) -> Option<Bodies> {
    let (key, format) = (Key::new(of), table.key_format());
    let key_at = match table.index().sorted::<EveryLayout>()? {
        SortedKeys::Narrow(keys) => return integers::write(source, table, keys, &key),
        SortedKeys::Wide(keys) => return integers::write(source, table, keys, &key),
        SortedKeys::FrontCoded(keys) => front::write(source, table, keys, is_readable(&of.0))?,
        SortedKeys::Plain(_) => {
            let stored = StoredKeys::write(source, table, of, false)?;
            match format.is_string() {
                true => write_whole_strings(source, table),
                false => stored.write_order(source),
            }
            write_binary_search(source, table, &key);
            stored.write_reading(source)
        }
    };
    let arguments =
        if format.is_string() { format!("{}, false", key.0[0].bytes()) } else { key.arguments().join(", ") };
    let search = format!("    int32_t rank = @search({arguments});\n");
    Some(Bodies {
        find: format!("{search}    return rank < 0 ? -1 : rank;\n"),
        lower_bound: format!("{search}    return rank < 0 ? ~rank : rank;\n"),
        key_at,
        starting_with: STARTING_WITH.into(),
        longest_prefix_of: LONGEST_PREFIX_OF.into(),
        ..Bodies::default()
    })
}

const STARTING_WITH: &str = "    int32_t rank = @search((const uint8_t *)prefix, prefix_size, false);
    *first = rank < 0 ? ~rank : rank;
    return ~@search((const uint8_t *)prefix, prefix_size, true) - *first;
";

const LONGEST_PREFIX_OF: &str = "    int32_t rank;
    /* No key that is a prefix of the query is longer than what the query shares with the key before it. */
    while ((rank = @search((const uint8_t *)query, query_size, false)) < -1) {
        query_size = @shared_size((uint32_t)~rank - 1, (const uint8_t *)query, query_size);
    }
    if (rank >= 0) *key_size = query_size;
    return rank;
";

/// Adds `@order` and `@shared_size` for keys that are single strings, stored whole.
fn write_whole_strings(source: &mut Source, table: &RawTable<'_>) {
    let ignore_case = table.key_format().ignores_case();
    let [stored, byte] = ["$READ8(stored[at])", "key[at]"].map(|byte| folded(source, byte, ignore_case));
    let opening = "    uint32_t start = @stored_key_start(row);
    const uint8_t *stored = @stored_key_bytes + start;
    size_t at, stored_size = (size_t)(@stored_key_start(row + 1) - start);";
    source.code(format!(
        "/* Negative if the key in a row sorts before this one, positive if after it, and otherwise 0. */
static int @order(uint32_t row, const uint8_t *key, size_t size, bool is_prefix) {{
{opening}
    for (at = 0; at < size; at++) {{
        if (at == stored_size) return -1;
        if ({stored} != {byte}) return {stored} < {byte} ? -1 : 1;
    }}
    return is_prefix ? -1 : stored_size != size;
}}

/* The number of bytes with which both the key in a row and this one begin. */
static size_t @shared_size(uint32_t row, const uint8_t *key, size_t size) {{
{opening}
    for (at = 0; at < size && at < stored_size && {stored} == {byte};) at++;
    return at;
}}
"
    ));
}

/// Adds `@search`, which uses `@order`.
fn write_binary_search(source: &mut Source, table: &RawTable<'_>, key: &Key) {
    let (parameters, arguments) = match table.key_format().is_string() {
        true => ("const uint8_t *key, size_t size, bool is_prefix".into(), "key, size, is_prefix".into()),
        false => (key.parameters(), key.arguments().join(", ")),
    };
    source.code(format!(
        "/* The rank of a key. For a missing key, it is the complement of the rank that the key would have. */
static int32_t @search({parameters}) {{
    uint32_t at = 0, end = {count};
    while (at < end) {{
        uint32_t middle = (at + end) / 2;
        int order = @order(middle, {arguments});
        if (order == 0) return (int32_t)middle;
        if (order < 0) at = middle + 1;
        else end = middle;
    }}
    return ~(int32_t)at;
}}
",
        count = constant(table.len())
    ));
}
