//! The values that a map takes, and the methods of the tables.

use std::fmt::Display;
use std::sync::atomic::{AtomicU8, Ordering};

use morphishash::{ConstMap, ConstSet};
use morphishash_macros::{map, set};

#[test]
fn a_value_is_any_constant_expression() {
    struct Pair<A, B>(A, B);
    const fn double(number: u8) -> u8 {
        number * 2
    }
    static FUNCTIONS: ConstMap<char, fn(u8) -> u8> = map! { 'd' => double, 'o' => |number| number | 1 };
    static GENERIC: ConstMap<u8, Pair<u8, &[u16]>> = map! { 1_u8 => Pair::<u8, _>(double(2), &[1]), 2 => Pair(0, &[]) };
    static OBJECTS: ConstMap<bool, &(dyn Display + Sync)> = map! { true => &1, false => &"no" };
    static OWNING: ConstMap<u8, String> = map! { #[cfg(test)] 1_u8 => String::new() };
    static HITS: AtomicU8 = AtomicU8::new(1);
    static COUNTERS: ConstMap<&str, &AtomicU8> = map! { "hits" => &HITS };

    assert_eq!((FUNCTIONS[&'d'](4), FUNCTIONS[&'o'](4)), (8, 5));
    assert_eq!((GENERIC[&1].0, GENERIC[&1].1, GENERIC[&2].1), (4, &[1][..], &[][..]));
    assert_eq!(format!("{} {}{}", OBJECTS[&true], OBJECTS[&false], OWNING[&1]), "1 no");
    COUNTERS["hits"].fetch_add(1, Ordering::Relaxed);
    assert_eq!(HITS.load(Ordering::Relaxed), 2);
}

#[test]
fn a_table_may_be_a_constant_a_variable_or_a_result() {
    const CONSTANT: ConstMap<&str, u8> = map! { "a" => 1 };
    fn result() -> ConstMap<&'static str, u8> {
        map! { "a" => 1 }
    }
    let variable = map! { "a" => 1_u8 };
    assert_eq!((CONSTANT, variable), (result(), result()));
    assert_eq!([(); CONSTANT.len()].len(), 1);
}

#[test]
fn values_follow_their_keys_whatever_the_order() {
    macro_rules! grid {
        ($($row:literal)*; $columns:tt) => { grid!(@rows $($row $columns)*) };
        (@rows $($row:literal [$($column:literal)*])*) => { map! { $($(($row, $column) => $row * 100 + $column as u16,)*)* } };
    }
    static GRID: ConstMap<(u16, u8), u16> =
        grid!(0_u16 1 2 3 4 5 6 7 8 9 10 11 12 13 14; [0_u8 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19]);
    for key @ (row, column) in (0..20).flat_map(|row| (0..25).map(move |column| (row, column))) {
        let expected = (row < 15 && column < 20).then_some(row * 100 + u16::from(column));
        assert_eq!(GRID.get(&key).copied(), expected);
        assert_eq!(GRID.get_index(&key).and_then(|index| GRID.index(index)), GRID.get_entry(&key));
    }
    assert!(GRID.iter().eq(GRID.keys().zip(GRID.values())) && GRID.iter().len() == 300);
}

static ORDERED: ConstMap<&str, u8> = map! { #![keep_order] "z" => 1, "b" | "a" => 2 };

#[test]
fn an_ordered_map_has_the_order_of_the_source() {
    assert_eq!((ORDERED.get_index("a"), ORDERED.index(1), ORDERED.index(3)), (Some(2), Some(("b", &2)), None));
    assert!(ORDERED.keys().rev().eq(["a", "b", "z"]));
    assert_eq!(format!("{ORDERED:?}"), r#"{"z": 1, "b": 2, "a": 2}"#);
    assert_eq!(serde_json::to_string(&ORDERED).unwrap(), r#"{"z":1,"b":2,"a":2}"#);
    assert_eq!(ORDERED, map! { "a" | "b" => 2, "z" => 1 });
    assert_ne!(ORDERED, map! { "a" | "b" => 2, "z" => 2 });
}

#[test]
#[should_panic = "no such key"]
fn indexing_with_a_missing_key_panics() {
    _ = ORDERED["c"];
}

#[test]
fn empty_tables_take_any_type() {
    static MAP: ConstMap<&str, String> = map! {};
    static SET: ConstSet<u16> = set! { #![keep_order] };
    assert!(MAP.is_empty() && !MAP.contains_key("") && MAP.entries().next().is_none() && MAP == ConstMap::default());
    assert!(SET.is_empty() && !SET.contains(&0) && SET.index(0).is_none());
}

#[test]
fn sets_compare() {
    let (empty, small, large) = (set! {}, set! { 1_u8 }, set! { #![keep_order] 2_u8, 1 });
    assert!(empty.is_subset(&small) && small.is_subset(&large) && !large.is_subset(&small) && !small.is_subset(&empty));
    assert!(large.is_superset(&small) && !small.is_superset(&large));
    assert!(small.is_disjoint(&empty) && small.is_disjoint(&set! { 2_u8 }) && !small.is_disjoint(&large));
    assert_eq!((format!("{large:?}"), serde_json::to_string(&large).unwrap()), ("{2, 1}".into(), "[2,1]".into()));
}
