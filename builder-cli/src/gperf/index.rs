//! The hash function: the index of a table of the keywords in the fast layout, written in the C that standalone tables
//! use.

use morphishash::raw::RawTable;
use morphishash_construct::Layout;

use crate::builder::Builder;
use crate::emit::standalone::index::{self, Reach};
use crate::emit::standalone::numbers;
use crate::emit::standalone::source::{Source, named};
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
    /// Indexes distinct keys, each of which has a number of consecutive rows. Every name in C starts with `prefix`.
    pub(super) fn build(keys: &[(&[u8], usize)], ignores_case: bool, prefix: &str) -> Result<Self, Error> {
        let blob =
            Builder::new().layout(Layout::Fast).ignore_case(ignores_case).set(keys.iter().map(|&(key, _)| key))?;
        let index = RawTable::open(blob.as_bytes()).ok().and_then(|table| Self::of(&table, keys, prefix));
        index.ok_or_else(|| Error::new(ErrorKind::Failed, "the index cannot be read back: please report this bug"))
    }

    fn of(table: &RawTable<'_>, keys: &[(&[u8], usize)], prefix: &str) -> Option<Self> {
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
        let code = source.render(prefix, None);
        let code =
            TYPE_NAMES.iter().fold(code, |code, (standard, own)| replace_word(&code, standard, &named(own, prefix)));
        Some(Self { order, definitions: named(INTEGER_TYPES, prefix) + &code, body: named(&body, prefix) })
    }
}

/// Replaces an identifier, but not a part of a longer one.
fn replace_word(code: &str, old: &str, new: &str) -> String {
    let is_separator = |letter: char| !letter.is_ascii_alphanumeric() && letter != '_';
    let replace = |piece: &str| match piece.strip_prefix(old) {
        Some(end) if end.chars().all(is_separator) => format!("{new}{end}"),
        _ => piece.to_owned(),
    };
    code.split_inclusive(is_separator).map(replace).collect()
}
