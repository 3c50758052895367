//! `defmt::Format` for the tables that store their keys, which print as their `Debug` does, and for errors.

use defmt::{Format, Formatter, write};

use crate::{
    ConstKey, ConstMap, ConstSet, Error, Exact, Layout, Map, Prefix, RangeKey, RangeSet, Ranges, Routes, Set, TableKey,
    Value,
};

/// A key and its value.
struct Entry<K, V>((K, V));

impl<K: Format, V: Format> Format for Entry<K, V> {
    fn format(&self, f: Formatter<'_>) {
        let (key, value) = &self.0;
        write!(f, "{}: {}", key, value);
    }
}

fn in_braces(f: Formatter<'_>, items: impl Iterator<Item: Format>) {
    write!(f, "{{");
    let mut is_first = true;
    for item in items {
        if !core::mem::take(&mut is_first) {
            write!(f, ", ");
        }
        write!(f, "{}", item);
    }
    write!(f, "}}");
}

impl<'a, K: TableKey<Stored<'a>: Format>, V: Value<'a, Output: Format>, L: Layout> Format for Map<'a, K, V, Exact, L> {
    fn format(&self, f: Formatter<'_>) {
        in_braces(f, self.iter().map(Entry));
    }
}

impl<'a, K: TableKey<Stored<'a>: Format>, L: Layout> Format for Set<'a, K, Exact, L> {
    fn format(&self, f: Formatter<'_>) {
        in_braces(f, self.iter());
    }
}

impl<K: ConstKey<Ref<'static>: Format>, V: Format> Format for ConstMap<K, V> {
    fn format(&self, f: Formatter<'_>) {
        in_braces(f, self.iter().map(Entry));
    }
}

impl<K: ConstKey<Ref<'static>: Format>> Format for ConstSet<K> {
    fn format(&self, f: Formatter<'_>) {
        in_braces(f, self.iter());
    }
}

impl<'a, V: Value<'a, Output: Format>, L: Layout> Format for Routes<'a, V, L> {
    fn format(&self, f: Formatter<'_>) {
        in_braces(f, self.iter().map(Entry));
    }
}

impl<'a, K: RangeKey + Format, V: Value<'a, Output: Format>, L: Layout> Format for Ranges<'a, K, V, L> {
    fn format(&self, f: Formatter<'_>) {
        in_braces(f, self.iter().map(Entry));
    }
}

impl<K: RangeKey + Format, L: Layout> Format for RangeSet<'_, K, L> {
    fn format(&self, f: Formatter<'_>) {
        in_braces(f, self.iter());
    }
}

impl Format for Prefix {
    #[inline]
    fn format(&self, f: Formatter<'_>) {
        write!(f, "{}/{=u8}", self.address(), self.length());
    }
}

impl Format for Error {
    #[inline]
    fn format(&self, f: Formatter<'_>) {
        write!(f, "{=str}", self.as_str());
    }
}
