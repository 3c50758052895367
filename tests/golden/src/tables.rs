//! How each kind of table answers a question.

use core::fmt::{Error, Result, Write};
use core::net::IpAddr;

use morphishash::{Exact, Fingerprint, Function, Key, Layout, Map, Routes, Set, Symbols, TableKey, Unchecked, Value};

use crate::answers::Table;
use crate::literal::{Each, Literal, Parse, Words};

macro_rules! tables {
    ($(
        [$($generics:tt)*] $type:ty $(where [$($bounds:tt)*])?,
        |$table:ident, $words:ident| { $($question:literal => $answer:expr,)* }
    )*) => {$(
        impl<'a, L: Layout, $($generics)*> Table for $type $(where $($bounds)*)? {
            fn answer(&self, question: &str, $words: &mut Words<'_>, out: &mut dyn Write) -> Result {
                let $table = self;
                match question {
                    "len" => self.len().write(out),
                    $($question => Literal::write(&$answer, out),)*
                    _ => Err(Error),
                }
            }
        }
    )*};
}

tables! {
    [K: TableKey<Stored<'a>: Literal>, V: Value<'a, Output: Literal>] Map<'a, K, V, Exact, L>
    where [for<'k> K::Ref<'k>: Parse<'k> + Copy],
    |map, words| {
        "get" => words.parse().map(|key| map.index_of(key).zip(map.get(key)))?,
        "row" => map.iter().nth(words.parse()?),
    }

    [K: Key, V: Value<'a, Output: Literal>, const BITS: u8] Map<'a, K, V, Fingerprint<BITS>, L>
    where [for<'k> K::Ref<'k>: Parse<'k> + Copy],
    |map, words| {
        "get" => words.parse().map(|key| map.index_of(key).zip(map.get(key)))?,
    }

    [K: Key, V: Value<'a, Output: Literal>] Map<'a, K, V, Unchecked, L> where [for<'k> K::Ref<'k>: Parse<'k> + Copy],
    |map, words| {
        "get" => words.parse().map(|key| (map.index_of_member(key), map.value_of_member(key)))?,
    }

    [K: TableKey<Stored<'a>: Literal>] Set<'a, K, Exact, L> where [for<'k> K::Ref<'k>: Parse<'k>],
    |set, words| {
        "get" => set.index_of(words.parse()?),
        "row" => set.iter().nth(words.parse()?),
    }

    [K: Key, const BITS: u8] Set<'a, K, Fingerprint<BITS>, L> where [for<'k> K::Ref<'k>: Parse<'k>],
    |set, words| {
        "get" => set.index_of(words.parse()?),
    }

    [] Function<'a, u32, L>,
    |function, words| {
        "get" => function.index_of_member(words.parse()?),
        "digest" => (0..words.parse()?).fold(0_u32, |digest, key| {
            digest.wrapping_mul(31).wrapping_add(function.index_of_member(key) as u32)
        }),
    }

    [V: Value<'a, Output: Literal>] Routes<'a, V, L>,
    |routes, words| {
        "longest" => routes.longest_match(words.parse::<IpAddr>()?),
        "matches" => Each(routes.matches(words.parse::<IpAddr>()?)),
        "routes" => Each(routes.iter()),
    }

    [] Symbols<'a, Exact, L>,
    |symbols, words| {
        "name" => Each(symbols.get_all(words.parse::<&str>()?)),
        "address" => Each(symbols.resolve_all(words.parse()?).map(|found| (found.symbol().name(), found.offset()))),
        "symbols" => Each(symbols.iter().map(|symbol| (symbol.name(), symbol.address()))),
    }

    [] morphishash::CompressedSymbols<'a, L>,
    |symbols, words| {
        "name" => Each(symbols.get_all(words.parse::<&str>()?)),
        "address" => Each(symbols.resolve_all(words.parse()?).map(|found| (found.symbol().name(), found.offset()))),
        "symbols" => Each(symbols.iter().map(|symbol| (symbol.name(), symbol.address()))),
    }

    [const BITS: u8] Symbols<'a, Fingerprint<BITS>, L>,
    |symbols, words| {
        "name" => Each(symbols.get_all(words.parse::<&str>()?)),
    }
}
