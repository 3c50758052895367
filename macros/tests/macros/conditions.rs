//! `#[cfg]` on entries. In these tests `test` is true and `not(test)` is false.

use morphishash::{ConstMap, ConstSet};
use morphishash_macros::{map, set};

#[test]
fn disabled_entries_are_not_in_the_table() {
    static MAP: ConstMap<&str, u8> = map! {
        #![keep_order]
        #[cfg(not(test))]
        "os" | "gone" => does_not_exist(),
        /// A comment is allowed.
        "always" => 1,
        #[cfg(test)]
        "os" => 2,
        #[cfg(test)]
        #[cfg(not(test))]
        "both" => 3,
    };
    assert!(MAP.entries().eq([("always", &1), ("os", &2)]));
    assert_eq!((MAP.get("gone"), MAP.get("both")), (None, None));
}

#[test]
fn a_disabled_entry_may_give_the_type_or_leave_nothing() {
    static TYPED: ConstSet<u16> = set! { #[cfg(not(test))] 1_u16, 2 };
    static EMPTY: ConstMap<u16, u8> = map! { #[cfg(not(test))] 1_u16 => 1 };
    assert!(TYPED.iter().eq([2]) && EMPTY.is_empty());
}

#[test]
fn conditional_tables_nest() {
    static OUTER: ConstMap<u8, ConstSet<u8>> = map! {
        #[cfg(test)]
        1_u8 => set! { #[cfg(not(test))] 1_u8, #[cfg(test)] 2 },
        2 => set! { #[cfg(test)] 1_u8, #[cfg(not(test))] 2 },
    };
    assert!(OUTER[&1].iter().eq([2]) && OUTER[&2].iter().eq([1]));
}

/// Neither the time nor the depth of the expansion may grow with the number of distinct conditions.
#[test]
fn hundreds_of_conditions_expand() {
    macro_rules! pairs {
        ($($row:literal)*; $columns:tt) => { pairs!(@rows $($row $columns)*) };
        (@rows $($row:literal [$($column:literal)*])*) => {
            set! { $($(#[cfg(any(target_os = $row, target_os = $column))] ($row, $column),)*)* }
        };
    }
    static SET: ConstSet<(&str, &str)> = pairs! {
        "linux" "macos" "windows" "freebsd" "netbsd" "openbsd" "android" "ios" "none" "wasi" "redox" "haiku" "uefi";
        ["linux" "macos" "windows" "freebsd" "netbsd" "openbsd" "android" "ios" "none" "wasi" "redox" "haiku" "uefi"]
    };
    assert_eq!(SET.len(), 13 + 13 - 1);
    assert!(SET.contains(&("none", std::env::consts::OS)) && !SET.contains(&("none", "none")));
}
