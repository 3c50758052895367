//! Calls the whole API of each type of table on bytes and keys that the compiler cannot see. It is linked and never run.
//!
//! Its panic handler calls a function that does not exist, so it links only if no panic can be reached.

#![no_std]
#![no_main]

use core::hint::black_box;
use core::ops::Bound;

use morphishash::{
    Check, Key, Layout, Membership, Prefix, RangeKey, StringKey, Symbol, TableKey, Text, Value, storage,
};
use morphishash_golden::types::*;
use morphishash_targets as _;

/// Passes the result of each call on, with an unknown value for each of its arguments.
macro_rules! call {
    ($($function:path[$($known:expr),*; $($unknown:ident),*]),* $(,)?) => {$(
        if let Some(($($unknown,)*)) = black_box(None) {
            black_box(&$function($($known,)* $($unknown),*));
        }
    )*};
}

fn keep<T>(result: T) {
    black_box(result);
}

/// The calls that a type of table has.
trait Exercise {
    fn exercise(&self);
}

fn any_map<'a, K: TableKey, V: Value<'a>, C: Check, L: Layout>(map: &Map<'a, K, V, C, L>) {
    call!(Map::value_at[map; index]);
    map.values().for_each(keep);
}

fn checked_map<'a, K: TableKey, V: Value<'a>, C: Membership, L: Layout>(map: &Map<'a, K, V, C, L>) {
    any_map(map);
    call!(Map::get[map; key], Map::contains_key[map; key], Map::index_of[map; key]);
    map.get_each(black_box(&[]), keep);
}

fn any_set<K: TableKey, C: Membership, L: Layout>(set: &Set<'_, K, C, L>) {
    call!(Set::contains[set; key], Set::index_of[set; key]);
    set.index_of_each(black_box(&[]), keep);
}

impl<'a, K: TableKey, V: Value<'a>, L: Layout> Exercise for Map<'a, K, V, Exact, L> {
    fn exercise(&self) {
        checked_map(self);
        call!(Self::key_at[self; index]);
        call!(Self::get_key[self; key], Self::get_entry[self; key]);
        keep((self.iter().len(), self.iter().next_back(), self.iter().nth(black_box(1))));
        self.keys().for_each(keep);
        self.iter().for_each(keep);
    }
}

impl<'a, K: Key, V: Value<'a>, const BITS: u8, L: Layout> Exercise for Map<'a, K, V, Fingerprint<BITS>, L> {
    fn exercise(&self) {
        checked_map(self);
    }
}

impl<'a, K: StringKey, V: Value<'a>, L: Layout> Exercise for Map<'a, K, V, Unchecked, L> {
    fn exercise(&self) {
        any_map(self);
        call!(Self::value_of_member[self; key], Self::value_of_member_in_parts[self; parts]);
        call!(Self::index_of_member[self; key]);
    }
}

fn const_map<K: morphishash::ConstKey>(map: &morphishash::ConstMap<K, fn()>, key: &K::Borrowed<'_>) {
    keep((map.get(key), map.get_entry(key), map.get_key(key), map.index(black_box(0))));
    map.iter().rev().for_each(keep);
}

impl<K: TableKey, L: Layout> Exercise for Set<'_, K, Exact, L> {
    fn exercise(&self) {
        call!(Self::get_key[self; key]);
        any_set(self);
        call!(Self::key_at[self; index]);
        self.iter().for_each(keep);
    }
}

/// Calls the searches of a sorted map or set: by range, and then those that are named.
macro_rules! search_sorted {
    ($table:ident, $key:ty $(, $prefixed:ident, $longest:ident)?) => {{
        let bounds = || black_box::<(Bound<$key>, Bound<$key>)>((Bound::Unbounded, Bound::Unbounded));
        keep(($table.range(bounds()).len(), $table.range(bounds()).next_back()));
        $table.range(bounds()).for_each(keep);
        $(keep(black_box(None).map(|key| ($table.$prefixed(key).for_each(keep), $table.$longest(key))));)?
    }};
}

impl<K: Key, const BITS: u8, L: Layout> Exercise for Set<'_, K, Fingerprint<BITS>, L> {
    fn exercise(&self) {
        any_set(self);
    }
}

impl<K: Key, L: Layout> Exercise for Function<'_, K, L> {
    fn exercise(&self) {
        call!(Self::index_of_member[self; key]);
        self.index_of_each_member(black_box(&[]), keep);
    }
}

impl<'a, K: RangeKey, V: Value<'a>, L: Layout> Exercise for Ranges<'a, K, V, L> {
    fn exercise(&self) {
        call!(Self::get[self; key], Self::get_with_range[self; key], Self::contains_key[self; key]);
        self.get_each(black_box(&[]), keep);
        self.iter().for_each(keep);
    }
}

impl<K: RangeKey, L: Layout> Exercise for RangeSet<'_, K, L> {
    fn exercise(&self) {
        keep(black_box(None).map(|key| (self.contains(key), self.range_of(key))));
        self.iter().for_each(keep);
    }
}

impl<'a, V: Value<'a>, L: Layout> Exercise for Routes<'a, V, L> {
    fn exercise(&self) {
        let address = black_box(IpAddr::from([0; 4]));
        keep((self.get(address), self.longest_match(address), self.all_matches::<4>(address)));
        keep(
            Prefix::new(address, black_box(0))
                .map(|prefix| (self.get_prefix(prefix), prefix.contains(black_box(address)))),
        );
        self.matches(address).for_each(keep);
        self.iter().for_each(keep);
    }
}

fn any_text(text: Text<'_>) {
    text.pieces().for_each(keep);
    keep((text == black_box(""), text.cmp(&black_box(text)), text.eq_ignore_ascii_case(black_box(""))));
    keep((
        text.copy_to(black_box(&mut [])),
        heapless::String::<8>::try_from(text),
        text.as_binary().get(black_box(0..1)),
    ));
}

fn any_symbol<'a, C>(symbol: Symbol<'_, C, impl morphishash::SymbolStore<'a>>) {
    keep((symbol.address(), symbol.pointer(), symbol.size(), symbol.kind(), symbol.binding(), symbol.module()));
}

fn any_symbols<C: Membership, L: Layout>(symbols: &Symbols<'_, C, L>) {
    keep(symbols.get(black_box("")));
    symbols.get_all(black_box("")).for_each(any_symbol);
}

impl<L: Layout> Exercise for Symbols<'_, Exact, L> {
    fn exercise(&self) {
        any_symbols(self);
        call!(Self::resolve[self; address]);
        self.resolve_all(black_box(0)).for_each(keep);
        self.iter().for_each(|symbol| keep(symbol.name()));
    }
}

impl<L: Layout> Exercise for CompressedSymbols<'_, L> {
    fn exercise(&self) {
        keep((self.get(black_box("")), self.longest_name()));
        self.get_all(black_box("")).for_each(any_symbol);
        call!(Self::resolve[self; address]);
        self.resolve_all(black_box(0)).for_each(keep);
        self.iter().for_each(|symbol| symbol.name().pieces().for_each(keep));
    }
}

impl<const BITS: u8, L: Layout> Exercise for Symbols<'_, Fingerprint<BITS>, L> {
    fn exercise(&self) {
        any_symbols(self);
    }
}

/// Opens unknown bytes as a type of table, in a function of its own.
macro_rules! open {
    ($type:ty, |$table:ident| $then:expr) => {
        black_box::<fn(&[u8])>(|bytes| match <$type>::open(bytes) {
            Ok($table) => keep((&$table.verify(), $table.len(), $table.as_bytes(), $then)),
            Err(error) => keep(error.as_str()),
        })
    };
}

/// A driver that the compiler cannot see into.
struct Chip;

impl storage::Device for Chip {
    type Error = u8;
    const READ_SIZE: usize = 4;

    fn read(&mut self, offset: u64, bytes: &mut [u8]) -> Result<(), u8> {
        keep((offset, bytes));
        black_box(Ok(()))
    }
}

/// Opens a table on that driver, makes the calls that every such table has, and then looks a key up.
macro_rules! open_on_device {
    ($type:ty, $($lookup:ident),*) => {
        black_box::<fn(&mut storage::Buffer<2048>)>(|buffer| {
            let Ok(mut table) = <$type>::open(&mut Chip, black_box(0), buffer) else { return };
            keep((table.verify(&mut Chip, buffer), table.use_index(&mut Chip, black_box(&[]), buffer)));
            keep(table.load_index(&mut Chip, black_box(&mut []), buffer));
            keep(table.try_load_index(&mut Chip, &mut black_box(&mut []), buffer));
            $(keep(black_box(None).map(|key| keep(table.$lookup(&mut Chip, key, buffer))));)*
        })
    };
}

macro_rules! open_each {
    ($($name:literal: $type:ty,)*) => { $(open!($type, |table| table.exercise());)* };
}

// SAFETY: nothing else in the program has this name.
#[unsafe(no_mangle)]
extern "C" fn _start() {
    if cfg!(feature = "canary") {
        open!(Map<&str, f32>, |map| map.get("gain").unwrap() * (1000 / map.len()) as f32);
    } else {
        morphishash_golden::with_catalogue!(open_each);
        call!(morphishash::verify[; bytes], morphishash::Error::explain[; error, bytes]);
        call!(const_map::<&str>[; map, key], const_map::<(u8, i16)>[; map, key]);
        open!(Set<&str>, |set| (set == black_box(set), set.is_disjoint(black_box(&set))));
        open!(Map<&str, u8>, |map| map.get_in_parts(black_box(&[])));
        open!(Set<IgnoreCase<&str>>, |set| set.index_of_in_parts(black_box(&[])));
        open!(Function<&[u8], Fast>, |function| function.index_of_member_in_parts(black_box(&[])));
        open!(Function<&[u8], WideHash<Flat>>, |function| function.index_of_member_in_parts(black_box(&[])));
        open!(Function<&[u8], Rs>, |function| function.index_of_member_in_parts(black_box(&[])));
        open!(Map<u8, Postcard<(Numbers, Collections<'_>)>>, |map| map.get(black_box(0)));
        open!(Map<Compressed<&str>, Compressed<&str>>, |map| {
            keep((map.longest_key(), map.longest_value()));
            map.get_in_parts(black_box(&[])).map(any_text)
        });
        open_on_device!(storage::Map<IgnoreCase<&str>, &str, Exact, AnyLayout>, get);
        open_on_device!(storage::Map<(u8, &str), u16, Unchecked>, value_of_member);
        open_on_device!(storage::Map<u16, Compressed<&str>>, get);
        open_on_device!(storage::Set<u32, Exact, Fast>, contains);
        open_on_device!(storage::Ranges<IpAddr, u8>, get);
        open_on_device!(storage::Map<u32, &str, Exact, Sorted>, get);
        open_on_device!(storage::Map<i64, u8, Exact, Sorted>, get);
        open_on_device!(storage::Ranges<IpAddr, u8, Fast>, get);
        open_on_device!(storage::RangeSet<u64, Fast>, contains);
        open!(RangeSet<char, Fast>, |set| (set.is_disjoint(black_box(&set)), set.is_subset(black_box(&set))));
        open!(Map<char, u16, Exact, Sorted>, |map| search_sorted!(map, char));
        open!(Set<i64, Exact, Sorted>, |set| search_sorted!(set, i64));
        open!(Set<Ipv6Addr, Exact, Sorted>, |set| search_sorted!(set, Ipv6Addr));
        open!(Map<&[u8], u8, Exact, Sorted>, |map| search_sorted!(map, &[u8], starting_with, longest_prefix_of));
        open!(Set<IgnoreCase<&str>, Exact, Sorted>, |set| search_sorted!(set, &str, starting_with, longest_prefix_of));
        open!(Set<Compressed<&[u8]>, Exact, Sorted>, |set| search_sorted!(
            set,
            &[u8],
            starting_with,
            longest_prefix_of
        ));
        open!(Map<Compressed<IgnoreCase<&str>>, u8, Exact, Sorted>, |map| {
            keep((map.longest_key(), map.get_in_parts(black_box(&[])), map.key_at(black_box(0)).map(any_text)));
            search_sorted!(map, &str, starting_with, longest_prefix_of)
        });
        open!(Map<u8, Compressed<(i16, &str, IpAddr, &[u8])>>, |map| map.get(black_box(0)));
        open!(Map<u8, Compressed<Postcard<(Numbers, Text<'_>, heapless::String<8>)>>>, |map| map.get(black_box(0)));
    }
}

/// With [`Service`], these two have each kind of type that a postcard value can, but for `Duration`, which links a panic.
type Numbers = (bool, char, u64, i128, f32, f64, IpAddr);
type Collections<'a> = (&'a [u8], [i16; 3], Result<(), u8>, heapless::String<8>, heapless::LinearMap<u8, u32, 2>);

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    // SAFETY: a program that calls it does not link.
    unsafe extern "C" {
        safe fn a_panic_can_be_reached() -> !;
    }
    a_panic_can_be_reached()
}
