use morphishash::raw::{KeyFormat, integer_of, parts_of};
use morphishash::{Key, KeyParts, KeySize, Shape};

#[derive(Clone, Copy, Debug, Key, PartialEq, Shape)]
enum Method {
    Get = 7,
    Put = 3,
}

#[derive(Clone, Copy, Debug, Key, PartialEq, Shape)]
struct Route<'a> {
    method: Method,
    path: &'a str,
}

#[derive(Clone, Copy, Debug, Key, PartialEq)]
struct Pair<A, B: Copy, const N: usize>(A, B, [u8; N]);

#[derive(Key)]
#[repr(C, packed)]
struct Packed(u8, u32);

#[derive(Key)]
struct Name<'a>(&'a str);

#[derive(Key)]
struct Nothing;

fn bytes_of(key: &impl KeyParts) -> Vec<u8> {
    let mut bytes = Vec::new();
    parts_of(key, |byte, _| bytes.push(byte));
    bytes
}

fn read<K: Key>(bytes: &[u8]) -> Option<K::Ref<'_>> {
    K::read(&mut KeyFormat::of::<K>().bytes_reader(bytes))
}

#[test]
fn fields_are_written_in_order_and_variants_as_their_position() {
    assert_eq!(integer_of(&Packed(1, 2)), 1 << 32 | 2);
    assert_eq!(bytes_of(&Route { method: Method::Put, path: "/a" }), b"\x01\x02/a");
    assert_eq!(
        [Method::SIZE, Packed::SIZE, Nothing::SIZE, Name::SIZE, Route::SIZE],
        [KeySize::Fixed(1), KeySize::Fixed(5), KeySize::Fixed(0), KeySize::String, KeySize::Variable]
    );
    assert_eq!(Route::TYPE, Route::TAG);
}

#[test]
fn keys_are_read_back_and_unknown_variants_are_not() {
    let key = Pair(Route { method: Method::Get, path: "/" }, -5_i16, [1, 2]);
    assert_eq!(read::<Pair<Route, i16, 2>>(&bytes_of(&key)), Some(key));
    assert_eq!(read::<Route>(b"\x02\x01/"), None);
}
