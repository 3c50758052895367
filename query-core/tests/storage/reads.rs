//! How often a lookup reads the device. `bench/run storage` measures the same for a million keys.

use morphishash::storage::{Buffer, Map, Set};
use morphishash_builder::Builder;

use crate::mock::{Mock, wait};
use crate::{card, name};

const KEYS: u32 = 8000;

/// The mean reads of a hit, with the index on the device and then in memory.
macro_rules! mean_reads {
    ($size:literal, $builder:expr, $type:ty, $key:expr, $value:expr, |$found:ident| $borrowed:expr) => {{
        let blob = $builder.map((0..KEYS).map(|serial| ($key(serial), $value(serial)))).unwrap();
        let (device, buffer) = (&mut Mock::<$size>::new(blob.as_bytes(), 4096), &mut Buffer::<1024>::new());
        let mut maps = [(); 2].map(|()| <$type>::open(device, 4096, buffer).unwrap());
        maps[1].use_index(device, blob.as_bytes(), buffer).unwrap();
        maps.map(|map| {
            device.reads = 0;
            assert!((0..KEYS).map($key).all(|$found| map.get(device, $borrowed, buffer).unwrap().is_some()));
            device.reads as f64 / f64::from(KEYS)
        })
    }};
}

#[test]
fn a_hit_takes_few_reads() {
    let (door, together) = (|serial: u32| serial as u16, Builder::new().block_size(512));
    let [on_device, in_memory] = mean_reads!(1, Builder::new(), Map<[u8; 7], u16>, card, door, |id| id);
    assert!(on_device <= 3.5 && in_memory <= 2.0, "{on_device} {in_memory}");
    for [on_device, in_memory] in [
        mean_reads!(1, together, Map<[u8; 7], u16>, card, door, |id| id),
        mean_reads!(512, together, Map<[u8; 7], u16>, card, door, |id| id),
    ] {
        assert!(on_device <= 2.5 && in_memory == 1.0, "{on_device} {in_memory}");
    }
    let [_, in_memory] = mean_reads!(1, together, Map<&str, &str>, name, name, |name| &name);
    assert!(in_memory <= 2.0, "{in_memory}");
}

/// The manual states these counts.
#[test]
fn blocks_save_a_set_nothing_and_an_order_adds_a_read() {
    let together = Builder::new().block_size(512);
    for (builder, reads) in [(Builder::new(), 1), (together.clone(), 1), (together.keep_order(true), 2)] {
        let blob = builder.set((0..KEYS).map(card)).unwrap();
        let (device, buffer) = (&mut Mock::<1>::new(blob.as_bytes(), 0), &mut Buffer::<1024>::new());
        let mut set = Set::<[u8; 7]>::open(device, 0, buffer).unwrap();
        set.use_index(device, blob.as_bytes(), buffer).unwrap();
        device.reads = 0;
        assert!((0..KEYS).all(|serial| set.contains(device, card(serial), buffer) == Ok(true)));
        assert_eq!(device.reads, reads * KEYS as usize);
    }
}

#[test]
fn an_async_lookup_reads_as_often_as_a_blocking_one() {
    let blob = Builder::new().map((0..KEYS).map(|serial| (name(serial), name(serial / 9)))).unwrap();
    let (device, buffer) = (&mut Mock::<4>::new(blob.as_bytes(), 3), &mut Buffer::<640>::new());
    let map = Map::<&str, &str>::open(device, 3, buffer).unwrap();
    for key in (0..KEYS).step_by(7).map(name) {
        device.reads = 0;
        assert!(map.get(device, &key, buffer).unwrap().is_some());
        let blocking = std::mem::take(&mut device.reads);
        assert!(wait(map.get_async(device, &key, buffer)).unwrap().is_some());
        assert_eq!(device.reads, blocking);
    }
}
