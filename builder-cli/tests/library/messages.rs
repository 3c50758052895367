//! Messages show keys and types as the user wrote them.

use std::net::Ipv4Addr;

use morphishash::{Error, Key, Map, Postcard, Prefix};
use morphishash_builder::{Blob, Builder, Check, Layout};

#[track_caller]
fn assert_duplicate_shown<K: Key + Sync + Copy>(key: K, expected: &str) {
    let message = Builder::new().set([key, key]).unwrap_err().to_string();
    assert!(message.contains(&format!("have the same key, {expected}:")), "{message}");
}

#[test]
fn a_duplicate_key_is_shown_as_it_was_given() {
    assert_duplicate_shown(-5_i16, "-5");
    assert_duplicate_shown(-5_i128, "-5");
    assert_duplicate_shown('é', "'é'");
    assert_duplicate_shown(Ipv4Addr::LOCALHOST, "127.0.0.1");
    assert_duplicate_shown("a\n", r#""a\n""#);
    assert_duplicate_shown(&b"a\xff"[..], r#"b"a\xff""#);
    assert_duplicate_shown(("a", -1_i8, true, [1_u8, 2]), r#"("a", -1, true, [1, 2])"#);
}

#[track_caller]
fn assert_explained(blob: Result<Blob, morphishash_builder::Error>, expected: &str) {
    let blob = blob.unwrap();
    let error = Map::<&str, u8>::open(blob.as_bytes()).unwrap_err();
    let explanation = error.explain(blob.as_bytes()).to_string();
    assert!(explanation.starts_with(error.as_str()) && explanation.ends_with(expected), "{explanation}");
}

#[test]
fn a_mismatch_says_what_the_blob_has() {
    let (builder, rows) = (Builder::new(), [("a", 1_u8)]);
    let suffix = "A literal without a suffix is an `i32` or an `f64`: in a build script, write `1_u8` or the like";
    let drift = "If you declared that, the names, order or types of the fields or variants differ";
    assert_explained(builder.map([("a", 1)]), &format!("values are `i32`. {suffix}"));
    assert_explained(builder.map([("a", [0_u8; 12])]), "values are `[u8; 12]`");
    assert_explained(builder.map([("a", Postcard(1_u8))]), drift);
    assert_explained(builder.map([(('a', 1_u8, &b""[..]), 1_u8)]), "keys are `(char, u8, &[u8])`");
    assert_explained(builder.clone().ignore_case(true).map(rows), "keys are `IgnoreCase<&str>`");
    assert_explained(builder.clone().ignore_case(true).map([(("", 1, 2, 3), 1_u8)]), &format!("`IgnoreCase`. {drift}"));
    let compressing = builder.clone().compress(true);
    assert_explained(compressing.map(rows), "keys are `Compressed<&str>`");
    assert_explained(compressing.map([("a", (1_u8, "b"))]), "values are `Compressed<(u8, &str)>`");
    assert_explained(compressing.map([("a", Postcard("b"))]), &format!("inside `Compressed`. {drift}"));
    assert_explained(compressing.ignore_case(true).map(rows), "keys are `Compressed<IgnoreCase<&str>>`");
    assert_explained(builder.clone().layout(Layout::Fast).wide_hash(true).map(rows), "layout is `WideHash<Fast>`");
    assert_explained(builder.range_set([1..=2_u8]), "is a `RangeSet`");
    assert_explained(builder.set(["a"]), "has no values. The blob is a `Set`");
    assert_explained(builder.function(["a"]), "is a `Function`");
    assert_explained(builder.routes([("::/0".parse::<Prefix>().unwrap(), 1_u8)]), "is a `Routes`");
    assert_explained(builder.clone().check(Check::Fingerprint(16)).map(rows), "check is `Fingerprint<16>`");
    assert_explained(builder.layout(Layout::Rs).map(rows), "layout is `Rs`");
    assert_eq!(Error::WrongKeyType.explain(b"").as_str(), Error::WrongKeyType.as_str());
}

#[test]
fn a_mismatch_gives_the_whole_type() {
    let (builder, rows) = (Builder::new(), [("a", (1_u8, "b"))]);
    let with = |layout| builder.clone().layout(layout);
    let declarations = [
        (
            with(Layout::Sorted).compress(true).ignore_case(true).map(rows),
            "Map<Compressed<IgnoreCase<&str>>, Compressed<(u8, &str)>, Exact, Sorted>",
        ),
        (builder.clone().check(Check::Fingerprint(8)).set([[0_u8; 6]]), "Set<[u8; 6], Fingerprint<8>>"),
        (with(Layout::Fast).wide_hash(true).function([1_u16]), "Function<u16, WideHash<Fast>>"),
        (with(Layout::Fast).ranges([('a'..='z', Postcard(1_u8))]), "Ranges<char, _, Fast>"),
        (builder.range_set([1..=2_u64]), "RangeSet<u64>"),
        (with(Layout::Rs).routes([("::/0".parse::<Prefix>().unwrap(), 1_u8)]), "Routes<u8, Rs>"),
        (builder.symbols([morphishash_builder::SymbolEntry::new("main", 0)]), "Symbols"),
        (builder.clone().block_size(64).map([("a", 1_u8)]), "storage::Map<&str, u8>"),
    ];
    for (blob, declaration) in declarations {
        let blob = blob.unwrap();
        let explanation = Map::<&str, u8>::open(blob.as_bytes()).unwrap_err().explain(blob.as_bytes()).to_string();
        assert!(explanation.contains(&format!(". Declare it as `{declaration}`")), "{explanation}");
    }
}
