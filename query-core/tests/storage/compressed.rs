//! A compressed table with a block size gives the values of its input, in no more reads than a plain one.

use morphishash::raw::{EveryLayout, RawTable};
use morphishash::storage::{Buffer, Error, Map};
use morphishash::{Compressed, Error as Cause, Exact};
use morphishash_builder::{Blob, Builder, Layout};

use crate::mock::{Broken, Mock, wait};
use crate::name;

type Products<'i> = Map<'i, &'static str, Compressed<&'static str>, Exact, EveryLayout>;

fn product(serial: u32) -> String {
    const WORDS: [&str; 7] = ["USB ", "Wireless ", "Optical Mouse ", "Keyboard ", "Größe ", "Hub ", "Card Reader "];
    (0..serial % 6).map(|place| WORDS[(serial / 7_u32.pow(place) % 7) as usize]).collect()
}

fn products(builder: Builder, count: u32) -> Blob {
    builder.map((0..count).map(|serial| (name(serial), product(serial)))).unwrap()
}

fn packing() -> Builder {
    Builder::new().block_size(128).compress(true)
}

fn check_answers<const SIZE: usize>(blob: &Blob, count: u32) {
    let (device, buffer) = (&mut Mock::<SIZE>::new(blob.as_bytes(), 5), &mut Buffer::<1200>::new());
    let on_device = Products::open(device, 5, buffer).unwrap();
    let (mut loaded, mut memory) = (on_device.clone(), vec![0; on_device.index_size()]);
    loaded.load_index(device, &mut memory, buffer).unwrap();
    for (map, serial) in [&on_device, &loaded].into_iter().flat_map(|map| (0..count + 9).map(move |at| (map, at))) {
        let (key, expected) = (name(serial), (serial < count).then(|| product(serial)));
        assert_eq!(map.get(device, &key, buffer).unwrap().map(|text| text.to_string()), expected);
        assert_eq!(wait(map.get_async(device, &key, buffer)).unwrap().map(|text| text.to_string()), expected);
    }
}

#[test]
fn values_are_unpacked_wherever_the_dictionary_is() {
    for (builder, count) in [
        (packing(), 0),
        (packing(), 1),
        (packing().layout(Layout::Rs).keep_order(true), 60),
        (packing().layout(Layout::Fast), 200),
    ] {
        let blob = products(builder, count);
        check_answers::<1>(&blob, count);
        check_answers::<512>(&blob, count);
    }
}

#[test]
fn a_hit_takes_two_reads_and_the_table_is_smaller() {
    let (blob, plain) = (products(packing(), 600), products(Builder::new().block_size(128), 600));
    assert!(blob.as_bytes().len() * 100 < plain.as_bytes().len() * 65);
    let (device, buffer) = (&mut Mock::<1>::new(blob.as_bytes(), 0), &mut Buffer::<1024>::new());
    let mut map = Products::open(device, 0, buffer).unwrap();
    map.use_index(device, blob.as_bytes(), buffer).unwrap();
    for serial in 0..600 {
        device.reads = 0;
        assert_eq!(map.get(device, &name(serial), buffer).unwrap().unwrap(), product(serial).as_str());
        assert_eq!(device.reads, 2);
    }
}

#[test]
fn tuples_have_text_fields_and_tools_can_split_a_value() {
    let blob = packing().map((0..50_u32).map(|serial| (serial, (serial as u8, product(serial))))).unwrap();
    let (device, buffer) = (&mut blob.as_bytes(), &mut Buffer::<1024>::new());
    let map = Map::<u32, Compressed<(u8, &str)>>::open(device, 0, buffer).unwrap();
    let (number, text) = map.get(device, 47, buffer).unwrap().unwrap();
    assert_eq!((number, text.to_string()), (47, product(47)));

    let blob = products(packing().keep_order(true), 50);
    let text = RawTable::open(blob.as_bytes()).unwrap().values().unwrap().get(47).unwrap().packed().unwrap();
    for start in 0..=text.len() {
        let rest = text.as_binary().get(start..text.len()).unwrap();
        assert!(rest.bytes().eq(product(47).bytes().skip(start)));
    }
}

#[test]
fn failures_are_errors() {
    let blob = packing().map([("a", "long".repeat(300))]).unwrap();
    let (device, buffer) = (&mut Mock::<1>::new(blob.as_bytes(), 0), &mut Buffer::<1024>::new());
    assert_eq!(Map::<&str, &str>::open(device, 0, buffer).err(), Some(Cause::WrongValueType.into()));
    let map = Products::open(device, 0, buffer).unwrap();
    assert_eq!(map.get(device, "a", buffer).err(), Some(Error::TooSmall { needed: 1713 }));

    let buffer = &mut Buffer::<1713>::new();
    device.reads = 0;
    assert_eq!(map.get(device, "a", buffer).unwrap().unwrap(), "long".repeat(300).as_str());
    for failing in 1..=device.reads {
        (device.reads, device.fail_at) = (0, Some(failing));
        assert_eq!(map.get(device, "a", buffer).err(), Some(Error::Device(Broken(failing))));
    }
}

/// The mock checks that no read strays outside the blob.
#[test]
fn every_flipped_bit_is_harmless() {
    let (mut bytes, buffer) = (products(packing().block_size(64), 4).into_bytes(), &mut Buffer::<1024>::new());
    for bit in 0..bytes.len() * 8 {
        bytes[bit / 8] ^= 1 << (bit % 8);
        let device = &mut Mock::<4>::new(&bytes, 1);
        if let Ok(map) = Products::open(device, 1, buffer) {
            assert_eq!(map.verify(device, buffer), Err(Cause::Checksum.into()), "bit {bit}");
            for key in (0..4).map(name) {
                assert!(matches!(map.get(device, &key, buffer), Ok(_) | Err(Error::TooSmall { .. })), "bit {bit}");
            }
        }
        if let Some(values) = RawTable::open(&bytes).ok().and_then(|table| table.values().copied()) {
            let texts = (0..4).filter_map(|row| values.get(row)?.packed());
            assert!(texts.into_iter().all(|text| text.bytes().count() <= text.len()), "bit {bit}");
        }
        bytes[bit / 8] ^= 1 << (bit % 8);
    }
}
