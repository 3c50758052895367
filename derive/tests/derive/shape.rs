#![expect(dead_code, reason = "only the types' tags are used")]

use morphishash::serde::Serialize;
use morphishash::{Shape, TypeTag};

const STRUCT: TypeTag = TypeTag::named("struct");

#[derive(Shape)]
struct Port {
    number: u16,
    r#type: bool,
}

#[test]
fn tags_follow_the_documented_rules() {
    #[derive(Shape)]
    enum Action {
        Drop,
        Forward(u8, Port),
        Log { level: u8 },
    }
    #[derive(Shape)]
    enum Never {}

    assert_eq!(Port::TAG, STRUCT.field("number", u16::TAG).field("type", bool::TAG));
    let expected = TypeTag::named("enum")
        .field("Drop", STRUCT)
        .field("Forward", STRUCT.field("0", u8::TAG).field("1", Port::TAG))
        .field("Log", STRUCT.field("level", u8::TAG));
    assert_eq!(Action::TAG, expected);
    assert_eq!(Never::TAG, TypeTag::named("enum"));
}

#[test]
fn parameters_count_as_what_they_stand_for() {
    #[derive(Shape)]
    struct Generic<'a, 'b, T: ?Sized, I: Iterator, const N: usize>(&'a T, &'b T, [I::Item; N]);
    #[derive(Shape)]
    struct Plain(String, String, [u8; 3]);

    assert_eq!(Generic::<str, std::ops::Range<u8>, 3>::TAG, Plain::TAG);
    assert_ne!(Generic::<str, std::ops::Range<u8>, 4>::TAG, Plain::TAG);
}

#[test]
fn renamed_fields_keep_their_tag_and_skipped_ones_have_none() {
    #[derive(Serialize, Shape)]
    #[serde(crate = "morphishash::serde", rename_all = "UPPERCASE")]
    struct Cached<T> {
        #[serde(rename(serialize = "n"), default)]
        number: u16,
        #[serde(skip)]
        cache: T,
        r#type: bool,
    }

    assert_eq!(Cached::<usize>::TAG, Port::TAG);
}
