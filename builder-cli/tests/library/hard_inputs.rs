//! Kinds of input that have broken other perfect-hash tools, each on every layout.

use morphishash::raw::EveryLayout;
use morphishash::{Error, Exact, Function, IgnoreCase, Map, Set, Unchecked};
use morphishash_builder::{Check, ErrorKind};

use crate::{assert_bijection, layouts};

#[test]
fn no_keys_make_a_table_that_holds_nothing() {
    for builder in layouts() {
        let blob = builder.map::<&str, &str>([]).unwrap();
        let map = Map::<&str, &str, Exact, EveryLayout>::open(blob.as_bytes()).unwrap();
        assert_eq!((map.len(), map.get(""), map.iter().next(), map.verify()), (0, None, None, Ok(())));

        let blob = builder.check(Check::None).map::<u8, u8>([]).unwrap();
        let map = Map::<u8, u8, Unchecked, EveryLayout>::open(blob.as_bytes()).unwrap();
        assert_eq!(map.value_of_member(1), Err(Error::Empty));
    }
}

#[test]
fn every_size_of_small_integers_builds() {
    for builder in layouts() {
        for size in 0..=300_u16 {
            assert_bijection::<u16>(&builder.function(0..size).unwrap(), 0..size);
        }
    }
}

#[test]
fn every_size_of_decimal_strings_builds() {
    let keys: Vec<String> = (0..300).map(|number| number.to_string()).collect();
    for builder in layouts() {
        for keys in (0..=keys.len()).map(|size| &keys[..size]) {
            assert_bijection::<&str>(&builder.function(keys).unwrap(), keys.iter().map(String::as_str));
        }
    }
}

#[test]
fn keys_that_are_nearly_alike_stay_distinct() {
    let one_digit = (0..10).map(|digit| format!("{0}{digit}{0}", "x".repeat(500)).into_bytes());
    let trailing_zeros = (0..20).map(|length| vec![0; length]);
    let end_markers = (0..8).map(|length| [vec![0; length], vec![0x80]].concat());
    // A multiplying hash passes differences in these bits of adjacent words straight through.
    let top_bits = (0..512_u32).map(|bits| {
        let word = |at: u32| (bits >> at & 1) << 31 | (bits >> (at + 1) & 1) << 16 | (bits >> (at + 2) & 1) << 12;
        [word(0), word(3), word(6), 1, 1, 1].into_iter().flat_map(u32::to_le_bytes).collect()
    });
    let keys: Vec<Vec<u8>> = one_digit.chain(trailing_zeros).chain(end_markers).chain(top_bits).collect();
    for builder in layouts() {
        assert_bijection::<&[u8]>(&builder.function(&keys).unwrap(), keys.iter().map(Vec::as_slice));
    }
}

#[test]
fn a_repeated_key_is_named_with_both_rows() {
    for builder in layouts() {
        let error = builder.set(["a", "twice", "b", "twice", "a"]).unwrap_err();
        assert_eq!((error.kind(), error.duplicate_rows()), (ErrorKind::DuplicateKey, Some((1, 3))));
        assert!(error.to_string().contains("\"twice\""), "{error}");
        assert_eq!(builder.set(vec![7_u8; 200_000]).unwrap_err().duplicate_rows(), Some((0, 1)));
    }
}

#[test]
fn the_border_between_parts_counts() {
    let keys = [("ab", "c"), ("a", "bc"), ("abc", ""), ("", "abc")];
    for builder in layouts() {
        assert_bijection::<(&str, &str)>(&builder.function(keys).unwrap(), keys);
    }
}

#[test]
fn another_key_type_does_not_open() {
    for builder in layouts() {
        let blob = builder.function([1_i32, 2, 3]).unwrap();
        assert_eq!(Function::<u64, EveryLayout>::open(blob.as_bytes()).err(), Some(Error::WrongKeyType));
        assert_eq!(Function::<u32, EveryLayout>::open(blob.as_bytes()).err(), Some(Error::WrongKeyType));
    }
}

#[test]
fn case_is_folded_for_ascii_alone() {
    for builder in layouts() {
        let blob = builder.ignore_case(true).set(["Straße", "É", "é", "[", "{", "@", "`"]).unwrap();
        let set = Set::<IgnoreCase<&str>, Exact, EveryLayout>::open(blob.as_bytes()).unwrap();
        assert_eq!(set.index_of("sTRAßE").and_then(|index| set.key_at(index)), Some("Straße"));
        assert!(!set.contains("STRASSE"));
        assert_ne!(set.index_of("É"), set.index_of("é"));
        assert_eq!(Set::<&str, Exact, EveryLayout>::open(blob.as_bytes()).err(), Some(Error::WrongKeyType));
    }
}

#[test]
fn an_absent_key_is_absent_or_gets_an_index_in_range() {
    for builder in layouts() {
        for size in [1, 10, 65, 1000_u32] {
            let (set, function) = (builder.set(0..size).unwrap(), builder.function(0..size).unwrap());
            let set = Set::<u32, Exact, EveryLayout>::open(set.as_bytes()).unwrap();
            let function = Function::<u32, EveryLayout>::open(function.as_bytes()).unwrap();
            assert!((size..20_000).all(|key| !set.contains(key) && function.index_of_member(key) < size as usize));
        }
    }
}

#[test]
fn a_blob_opens_at_any_address_and_before_any_padding() {
    for builder in layouts() {
        let blob = builder.map((0..100_u32).map(|key| (key, u64::from(key) << 40))).unwrap();
        for offset in 0..8 {
            let flash = [&[0xff; 8][..offset], blob.as_bytes(), &[0xff; 100]].concat();
            let map = Map::<u32, u64, Exact, EveryLayout>::open(&flash[offset..]).unwrap();
            assert_eq!((map.verify(), map.as_bytes()), (Ok(()), blob.as_bytes()));
            assert!((0..100).all(|key| map.get(key) == Some(u64::from(key) << 40)));
        }
    }
}

#[test]
fn the_bytes_depend_on_neither_threads_nor_the_order_of_rows() {
    // Enough for several segments of leaves in either layout.
    let rows = || (0..70_000_u32).map(|key| (key, key % 7));
    for builder in layouts() {
        assert_eq!(builder.clone().threads(1).map(rows()).unwrap(), builder.threads(5).map(rows().rev()).unwrap());
    }
}

#[test]
fn a_tuple_of_strings_may_borrow_for_any_lifetime() {
    for builder in layouts() {
        let blob = builder.map([(("GET", "/"), 1_u8)]).unwrap();
        let map: Map<(&'static str, &'static str), u8, Exact, EveryLayout> = Map::open(blob.as_bytes()).unwrap();
        let request = String::from("GET /");
        assert_eq!(map.get(request.split_once(' ').unwrap()), Some(1));
    }
}

#[test]
fn the_index_is_the_row_number_on_request() {
    let keys = || (0..500_u32).rev();
    for builder in layouts() {
        let indices = |keep_order| {
            let blob = builder.clone().keep_order(keep_order).function(keys()).unwrap();
            let function = Function::<u32, EveryLayout>::open(blob.as_bytes()).unwrap();
            keys().map(|key| function.index_of_member(key)).collect::<Vec<_>>()
        };
        assert!(indices(true).into_iter().eq(0..500));
        assert!(!indices(false).into_iter().eq(0..500));
    }
}

#[test]
fn a_table_over_its_space_says_by_how_much() {
    for builder in layouts() {
        let size = builder.set(0..100_u8).unwrap().as_bytes().len() as u64;
        assert!(builder.clone().max_bytes(size).set(0..100_u8).is_ok());
        let error = builder.max_bytes(size - 7).set(0..100_u8).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::TooLarge);
        assert!(error.to_string().contains("7 more"), "{error}");
    }
}
