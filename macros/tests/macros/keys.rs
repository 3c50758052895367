//! Every form of key literal gives the table that its declared type reads.

use morphishash::{ConstMap, ConstSet, IgnoreCase};
use morphishash_macros::{map, set};

/// Makes a map from each key to its own spelling. The compiler also reads the keys, as ordinary expressions.
macro_rules! assert_keys {
    ($($type:ty: [$($key:expr),+], not $absent:expr;)*) => {$({
        static MAP: ConstMap<$type, &str> = map! { #![keep_order] $($key => stringify!($key)),+ };
        let keys: &[$type] = &[$($key),+];
        assert!(MAP.keys().eq(keys.iter().copied()), "{MAP:?}");
        assert!(keys.iter().map(|key| MAP[key]).eq([$(stringify!($key)),+]), "{MAP:?}");
        assert_eq!(MAP.get(&$absent), None);
    })*};
}

#[test]
fn each_type_of_key() {
    assert_keys! {
        &str: ["", "a\n\u{e9}", r#"raw "\n""#, stringify!(name), concat!("a", stringify!(b))], not "A";
        &[u8]: [b"", b"\xff\0", &[1, 2]], not b"\xff"[..];
        [u8; 2]: [*b"ab", [0, 255], [b'x', 1_u8]], not [0, 0];
        [u8; 9]: [*b"123456789"], not [0; 9];
        char: ['a', '\u{10ffff}'], not 'b';
        bool: [true], not false;
        u8: [b'a', 0, 0xff], not 1;
        u16: [1, 0o17, 0b1_0000_u16], not 0;
        u32: [4_294_967_295_u32, 0], not 1;
        u64: [0xffff_ffff_ffff_ffff_u64, 1], not 0;
        u128: [0xffff_ffff_ffff_ffff_ffff_ffff_ffff_ffff_u128, 1], not 0;
        i8: [-128_i8, 127, -1], not 1;
        i16: [-5_i16, 5], not 0;
        i32: [-0x8000_0000_i32, 0], not -1;
        i64: [-1_i64, 1], not 0;
        i128: [-170_141_183_460_469_231_731_687_303_715_884_105_728_i128, -1], not 1;
        (u8, i16): [(1_u8, -1), (2, 3_i16)], not (1, 3);
        (&str, &str): [("ab", "c"), ("a", "bc")], not ("abc", "");
        ((char, bool), &[u8], [u8; 1]): [(('a', true), b"x", [7])], not (('a', false), &b"x"[..], [7]);
    }
}

#[test]
fn lookups_take_whatever_dereferences_to_the_key() {
    static WORDS: ConstSet<&str> = set! { "a" };
    static BYTES: ConstSet<&[u8]> = set! { b"a" };
    static PAIRS: ConstSet<(&str, u8)> = set! { ("a", 1_u8) };
    let owned = String::from("a");
    assert!(WORDS.contains(&owned) && WORDS.contains(owned.as_ref()) && ["a"].iter().all(|word| WORDS.contains(word)));
    assert!(BYTES.contains(b"a") && BYTES.contains(&owned.clone().into_bytes()));
    assert!(PAIRS.contains(&(&owned, 1)));
}

#[test]
fn case_is_ignored_on_request() {
    static OURS: ConstSet<IgnoreCase<&str>> = set! { #![ignore_case] "Get", "É" };
    static PHFS: ConstSet<IgnoreCase<&str>> = set! { UniCase::ascii("GET") | uncased::UncasedStr::new("É") };
    static PAIRS: ConstSet<IgnoreCase<(&str, u8)>> = set! { #![ignore_case] ("a", b'a') };
    assert_eq!((OURS.get_key("gET"), PHFS.get_key("get"), OURS.get_key("é")), (Some("Get"), Some("GET"), None));
    assert_eq!(OURS, PHFS);
    assert!(PAIRS.contains(&("A", b'a')) && !PAIRS.contains(&("a", b'A')));
}

#[test]
fn another_macro_may_pass_on_any_kind_of_fragment() {
    macro_rules! fragments {
        ($literal:literal, $pattern:pat, $name:ident, #[$attribute:meta] $token:tt) => {
            map! { $literal => 1, $pattern => 2, stringify!($name) => 3, #[$attribute] $token => 4 }
        };
    }
    static MAP: ConstMap<&str, u8> = fragments!(
        "a",
        "b" | "c",
        r#d,
        #[cfg(test)]
        "e"
    );
    assert_eq!(["a", "b", "c", stringify!(r#d), "e"].map(|key| MAP[key]), [1, 2, 2, 3, 4]);
}
