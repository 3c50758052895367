//! The hash function: the index of a table of the keywords in the fast layout, written in the C that standalone tables
//! use.

use morphishash::raw::RawTable;
use morphishash_construct::Layout;

use super::interface::Interface;
use super::rename::{is_local, rename};
use crate::builder::Builder;
use crate::emit::standalone::index::{self, Reach};
use crate::emit::standalone::numbers;
use crate::emit::standalone::source::Source;
use crate::error::{Error, ErrorKind};

/// Stands in for `<stdint.h>`. No header can be included, because the user's code may have opened a C++ namespace, or
/// may be for a kernel. The array's size is negative, and so an error, if the compiler has other widths.
const INTEGER_TYPES: &str = "\
#if defined(_LP64) || defined(__LP64__)
typedef unsigned int @word;
#else
typedef unsigned long @word;
#endif
typedef char @word_has_32_bits[(@word)-1 == 0xffffffffu ? 1 : -1];
";

/// What replaces each name of `<stdint.h>`.
const TYPE_NAMES: [(&str, &str); 4] = [
    ("uint8_t", "unsigned char"),
    ("uint16_t", "unsigned short"),
    ("uint32_t", "@word"),
    ("uint64_t", "unsigned long long"),
];

pub(super) struct Index {
    /// The keys, as positions in the list that was given, in the order in which their rows must be written.
    pub(super) order: Vec<usize>,
    /// The arrays and static functions that the hash function uses.
    pub(super) definitions: String,
    /// The statements of the hash function.
    pub(super) body: String,
}

impl Index {
    /// Indexes distinct keys, each of which has a number of consecutive rows.
    pub(super) fn build(keys: &[(&[u8], usize)], interface: &Interface<'_>) -> Result<Self, Error> {
        let blob = Builder::new()
            .layout(Layout::Fast)
            .ignore_case(interface.ignores_case)
            .set(keys.iter().map(|&(key, _)| key))?;
        let index = RawTable::open(blob.as_bytes()).ok().and_then(|table| Self::of(&table, keys, interface));
        index.ok_or_else(|| Error::new(ErrorKind::Failed, "the index cannot be read back: please report this bug"))
    }

    fn of(table: &RawTable<'_>, keys: &[(&[u8], usize)], interface: &Interface<'_>) -> Option<Self> {
        let mut order = vec![0; keys.len()];
        for (position, (key, _)) in keys.iter().enumerate() {
            order[table.find(key)? as usize] = position;
        }
        let mut source = Source::default();
        let shortest = keys.iter().map(|(key, _)| key.len()).min()?;
        index::write_for_strings(&mut source, table, shortest).filter(|&reach| reach == Reach::Rows)?;
        let mut row = String::from("@row_of(@hash((const unsigned char *) str, len))");
        if keys.iter().any(|&(_, rows)| rows > 1) {
            let first_row = |next: &mut u64, &key: &usize| Some(std::mem::replace(next, *next + keys[key].1 as u64));
            numbers::write_unshared(&mut source, "first_row", &order.iter().scan(0, first_row).collect::<Vec<_>>());
            row = format!("@first_row({row})");
        }
        // The lookup function has checked the length already, but the user's code may call the hash function too.
        let guard =
            if shortest == 0 { String::new() } else { format!("    if (len < {shortest})\n        return 0;\n") };
        let body = format!("{guard}    return (unsigned int) {row};");
        // Only local names lack the prefix, and the user's macros may have any of them.
        let code = rename(&source.render(&interface.private_prefix(), None), |word| {
            let own_type = TYPE_NAMES.iter().find(|(standard, _)| *standard == word).map(|(_, own)| (*own).to_owned());
            own_type.or_else(|| (is_local(word) && !word.starts_with("mph_")).then(|| format!("mph_{word}")))
        });
        let definitions = interface.private_code(&format!("{INTEGER_TYPES}{code}"));
        Some(Self { order, definitions, body: interface.private_code(&body) })
    }
}
