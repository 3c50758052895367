//! What the second release added in this crate and behind the reader's storage features, which the tests in
//! `builder-cli/tests/released` do not depend on. Never change what is here for an earlier release.

use std::fmt::Debug;

use morphishash::storage::{AsyncDevice, Device, NorFlash};
use morphishash::{ConstMap, ConstSet, IgnoreCase};
use morphishash_macros::{map, set};

#[test]
fn the_macros_take_each_released_form_of_key() {
    static TEXT: ConstMap<&str, u8> = map! { "a" | "b" => 1, stringify!(c) => 1 + 1, concat!("d", "e") => 3, };
    static BYTES: ConstSet<&[u8]> = set! { b"a", &[1, 2] };
    static ARRAYS: ConstSet<[u8; 2]> = set! { *b"ab", [1, 2] };
    static CHARACTERS: ConstSet<char> = set! { 'é' };
    static TRUTHS: ConstSet<bool> = set! { true };
    static LETTERS: ConstSet<u8> = set! { b'a' };
    static NUMBERS: ConstSet<i64> = set! { -1_i64, 0x10 };
    const PAIRS: ConstMap<(&str, u8), ()> = map! { ("GET", 1_u8) => () };
    static EMPTY: ConstMap<&str, u8> = map! {};

    assert_eq!(["a", "b", "c", "de", "d"].map(|key| TEXT.get(key)), [Some(&1), Some(&1), Some(&2), Some(&3), None]);
    assert!(BYTES.contains(b"a") && BYTES.contains(&[1, 2]) && ARRAYS.contains(b"ab") && ARRAYS.contains(&[1, 2]));
    assert!(CHARACTERS.contains(&'é') && TRUTHS.contains(&true) && !TRUTHS.contains(&false) && LETTERS.contains(&97));
    assert!(NUMBERS.contains(&-1) && NUMBERS.contains(&16) && PAIRS.contains_key(&("GET", 1)) && EMPTY.is_empty());
}

#[test]
fn the_macros_take_the_released_attributes() {
    static PORTS: ConstMap<IgnoreCase<&str>, u16> = map! {
        #![ignore_case]
        #![keep_order]
        "SSH" => 22,
        #[cfg(not(test))]
        "TFTP" => 69,
        #[cfg(test)]
        "HTTPS" => 443,
    };
    static PHF: ConstSet<IgnoreCase<&str>> = set! { UniCase::ascii("a"), Ascii::new("b"), UncasedStr::new("c") };

    assert!(PORTS.entries().eq([("SSH", &22), ("HTTPS", &443)]) && PORTS.get("ssh") == Some(&22));
    assert!(["A", "B", "C"].iter().all(|key| PHF.contains(key)));
}

#[test]
fn the_derive_of_value_is_exported() {
    #[derive(Debug, PartialEq, morphishash::Value)]
    enum Access {
        Read,
        Write,
    }
    let blob = morphishash_builder::Builder::new().map([(1_u8, Access::Read), (2, Access::Write)]).unwrap();
    assert_eq!(morphishash::Map::<u8, Access>::open(blob.as_bytes()).unwrap().get(2), Some(Access::Write));
}

#[expect(dead_code, reason = "this only needs to compile")]
fn nor_flash<B, A>(blocking: B, asynchronous: A) -> (impl Device<Error = B::Error>, impl AsyncDevice<Error = A::Error>)
where
    B: embedded_storage::nor_flash::ReadNorFlash,
    A: embedded_storage_async::nor_flash::ReadNorFlash,
{
    fn is_plain_data(_: impl Copy + Debug + Send + Sync) {}
    is_plain_data(NorFlash(()));
    let NorFlash::<B>(driver) = NorFlash(blocking);
    (NorFlash(driver), NorFlash(asynchronous))
}
