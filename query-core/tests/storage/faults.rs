//! Failed reads, damaged blobs, small buffers and wrong declarations give errors, and never a wrong answer.

use morphishash::raw::{Encoding, EveryLayout, Subject};
use morphishash::storage::{Buffer, Device, Error, Map, Ranges, Set};
use morphishash::{Compressed, Error as Cause, Exact, Rs};
use morphishash_builder::{Blob, Builder};

use crate::mock::{Broken, Mock, wait};
use crate::{builders, name};

type Names<'i> = Map<'i, &'static str, &'static str, Exact, EveryLayout>;

fn names(builder: &Builder, count: u32) -> Blob {
    builder.map((0..count).map(|serial| (name(serial), name(serial / 2)))).unwrap()
}

/// Makes each of a function's reads fail in turn, which must be what the function then reports.
fn fail_each_read<const SIZE: usize>(blob: &Blob, work: impl Fn(&mut Mock<'_, SIZE>) -> Result<(), Error<Broken>>) {
    let mut device = Mock::new(blob.as_bytes(), 700);
    assert_eq!(work(&mut device), Ok(()));
    assert!(device.reads >= 5);
    for failing in 1..=device.reads {
        (device.reads, device.fail_at) = (0, Some(failing));
        assert_eq!(work(&mut device), Err(Error::Device(Broken(failing))));
        assert_eq!(device.reads, failing);
    }
}

fn fail_each_read_of_every_call<const SIZE: usize>() {
    for blob in builders().map(|builder| names(&builder, 100)) {
        fail_each_read::<SIZE>(&blob, |device| {
            let (buffer, mut memory) = (&mut Buffer::<1200>::new(), [0; 300]);
            let mut map = Names::open(device, 700, buffer)?;
            assert_eq!(map.get(device, &name(9), buffer)?, Some(name(4).as_str()));
            assert_eq!(map.get(device, "missing", buffer)?, None);
            map.verify(device, buffer)?;
            map.use_index(device, blob.as_bytes(), buffer)?;
            map.load_index(device, &mut memory, buffer)?;
            map.index_of(device, &name(9), buffer).map(|index| assert!(index.is_some()))
        });
        fail_each_read::<SIZE>(&blob, |device| {
            wait(async {
                let (buffer, mut memory) = (&mut Buffer::<1200>::new(), [0; 300]);
                let mut map = Names::open_async(device, 700, buffer).await?;
                assert_eq!(map.get_async(device, &name(9), buffer).await?, Some(name(4).as_str()));
                map.verify_async(device, buffer).await?;
                map.use_index_async(device, blob.as_bytes(), buffer).await?;
                map.load_index_async(device, &mut memory, buffer).await?;
                map.index_of_async(device, "missing", buffer).await.map(|index| assert_eq!(index, None))
            })
        });
    }
    let blob = Builder::new().ranges((0..900_u32).map(|serial| (serial * 9..=serial * 9 + 3, serial))).unwrap();
    fail_each_read::<SIZE>(&blob, |device| {
        let buffer = &mut Buffer::<1024>::new();
        let ranges = Ranges::<u32, u32>::open(device, 700, buffer)?;
        assert_eq!([ranges.get(device, 4501, buffer)?, ranges.get(device, 4504, buffer)?], [Some(500), None]);
        Ok(())
    });
}

#[test]
fn a_failure_at_any_read_is_the_error() {
    fail_each_read_of_every_call::<1>();
    fail_each_read_of_every_call::<4>();
    fail_each_read_of_every_call::<512>();
}

#[test]
fn a_table_works_after_a_failure() {
    let (blob, buffer, mut memory) = (names(&Builder::new(), 5000), &mut Buffer::<640>::new(), [0; 2000]);
    let device = &mut Mock::<1>::new(blob.as_bytes(), 0);
    let mut map = Names::open(device, 0, buffer).unwrap();
    device.fail_at = Some(device.reads + 2);
    assert!(matches!(map.load_index(device, &mut memory, buffer), Err(Error::Device(_))));
    assert!((0..5000).step_by(10).all(|serial| map.get(device, &name(serial), buffer) == Ok(Some(&name(serial / 2)))));
}

#[test]
fn loading_the_index_can_be_tried_again_with_the_same_memory() {
    let (blob, buffer, mut memory) =
        (names(&Builder::new().block_size(64), 5000), &mut Buffer::<640>::new(), [0; 3000]);
    let (device, mut memory) = (&mut Mock::<1>::new(blob.as_bytes(), 0), memory.as_mut_slice());
    let [mut first, mut second] = [(); 2].map(|()| Names::open(device, 0, buffer).unwrap());
    device.fail_at = Some(device.reads + 2);
    assert!(matches!(first.try_load_index(device, &mut memory, buffer), Err(Error::Device(_))));
    assert_eq!((first.try_load_index(device, &mut memory, buffer), memory.len()), (Ok(()), 3000 - first.index_size()));
    device.fail_at = Some(device.reads + 2);
    assert!(matches!(wait(second.try_load_index_async(device, &mut memory, buffer)), Err(Error::Device(_))));
    assert_eq!(wait(second.try_load_index_async(device, &mut memory, buffer)), Ok(()));
    for map in [first, second] {
        for serial in (0..5000).step_by(10) {
            device.reads = 0;
            assert_eq!(map.get(device, &name(serial), buffer), Ok(Some(name(serial / 2).as_str())));
            assert_eq!(device.reads, 2);
        }
    }
}

/// A file that is read in whole sectors, and fails a read past its end.
struct SectorFile(Vec<u8>);

impl Device for SectorFile {
    type Error = Cause;
    const READ_SIZE: usize = 512;

    fn read(&mut self, offset: u64, bytes: &mut [u8]) -> Result<(), Cause> {
        self.0.as_slice().read(offset, bytes)
    }

    fn capacity(&self) -> u64 {
        self.0.len() as u64
    }
}

#[test]
fn a_file_that_ends_inside_a_sector_fails_on_opening_and_not_later() {
    for builder in [Builder::new(), Builder::new().block_size(512)] {
        let (file, buffer) = (&mut SectorFile(names(&builder, 300).into_bytes()), &mut Buffer::<1200>::new());
        assert_eq!(Names::open(file, 0, buffer).err(), Some(Error::Device(Cause::Truncated)));
        file.0.resize(file.0.len().next_multiple_of(512), 0);
        let map = Names::open(file, 0, buffer).unwrap();
        assert!((0..300).all(|serial| map.get(file, &name(serial), buffer) == Ok(Some(&name(serial / 2)))));
        assert_eq!(map.verify(file, buffer), Ok(()));
    }
}

#[test]
fn a_blob_whose_end_is_not_written_yet_is_refused() {
    let (blob, buffer) = (names(&Builder::new().block_size(256), 200), &mut Buffer::<640>::new());
    for (written, blank) in (32..=blob.as_bytes().len() - 4).flat_map(|written| [(written, 0xff), (written, 0)]) {
        let mut bytes = blob.as_bytes().to_vec();
        bytes[written..].fill(blank);
        assert_eq!(Names::open(&mut bytes.as_slice(), 0, buffer).err(), Some(Cause::Checksum.into()), "{written}");
    }
}

/// The mock checks that no read strays outside the blob.
#[test]
fn every_flipped_bit_is_harmless_and_fails_verify() {
    let buffer = &mut Buffer::<1024>::new();
    for builder in builders().step_by(3) {
        let mut bytes = names(&builder, 5).into_bytes();
        for bit in 0..bytes.len() * 8 {
            bytes[bit / 8] ^= 1 << (bit % 8);
            let device = &mut Mock::<4>::new(&bytes, 1);
            if let Ok(map) = Names::open(device, 1, buffer) {
                assert_eq!(map.verify(device, buffer), Err(Cause::Checksum.into()), "bit {bit}");
                for key in (0..6).map(name) {
                    let index = map.index_of(device, &key, buffer).unwrap();
                    assert!(index.is_none_or(|index| index < map.len()));
                    let answer = map.get(device, &key, buffer).unwrap();
                    if let Ok(in_memory) = morphishash::Map::<&str, &str, Exact, EveryLayout>::open(&bytes) {
                        assert_eq!(answer, in_memory.get(&key), "bit {bit}");
                    }
                }
            }
            bytes[bit / 8] ^= 1 << (bit % 8);
        }
    }
}

/// A reader in memory stops at the last section that it needs.
#[test]
fn a_stray_section_after_the_values_is_ignored() {
    for builder in [Builder::new(), Builder::new().block_size(64)] {
        let mut bytes = builder.map((0..9_u8).map(|key| (key, key))).unwrap().into_bytes();
        // This would give every row the first value, if it came before the values.
        let ids = [Subject::VALUES.tag(Encoding::Ids), 0, 16, 0, 0, 0].into_iter().chain([0; 16]);
        let checksum = bytes.len() - 4;
        bytes.splice(checksum..checksum, ids);
        let length = bytes.len() as u32;
        bytes[8..12].copy_from_slice(&length.to_le_bytes());

        let (device, buffer) = (&mut bytes.as_slice(), &mut Buffer::<1024>::new());
        let map = Map::<u8, u8>::open(device, 0, buffer).unwrap();
        assert!((0..9).all(|key| map.get(device, key, buffer) == Ok(Some(key))));
    }
}

#[test]
fn every_truncation_is_refused_on_opening() {
    let blob = names(&Builder::new().block_size(32), 5);
    for length in 0..blob.as_bytes().len() {
        let opened = Names::open(&mut Mock::<1>::new(&blob.as_bytes()[..length], 8), 8, &mut Buffer::<640>::new());
        assert_eq!(opened.err(), Some(if length < 4 { Cause::NotATable } else { Cause::Truncated }.into()));
    }
}

#[test]
fn a_row_that_does_not_fit_says_what_it_needs() {
    let long = "long".repeat(500);
    for builder in [Builder::new(), Builder::new().block_size(2048)] {
        let blob = builder.map([("a", long.as_str()), ("b", "")]).unwrap();
        let (device, buffer) = (&mut Mock::<512>::new(blob.as_bytes(), 0), &mut Buffer::<1024>::new());
        let map = Names::open(device, 0, buffer).unwrap();
        assert!(matches!(map.get(device, "a", buffer), Err(Error::TooSmall { needed: 2512..=2624 })));
        assert_eq!(map.get(device, "a", &mut Buffer::<2624>::new()), Ok(Some(long.as_str())));
    }
}

#[test]
fn the_index_of_another_build_is_refused() {
    let [old, new] = [0, 1].map(|first| Builder::new().set((0..3000_u32).map(|key| key * 2 + first)).unwrap());
    let (device, buffer, mut memory) = (&mut Mock::<4>::new(new.as_bytes(), 0), &mut Buffer::<516>::new(), [0; 100]);
    let mut set = Set::<u32>::open(device, 0, buffer).unwrap();
    let needed = set.index_size();
    assert_eq!(set.use_index(device, old.as_bytes(), buffer), Err(Error::WrongIndex));
    assert_eq!(set.use_index(device, &new.as_bytes()[..needed - 1], buffer), Err(Error::WrongIndex));
    assert_eq!(set.load_index(device, &mut memory, buffer), Err(Error::TooSmall { needed }));
    assert!((0..6000).all(|key| set.contains(device, key, buffer) == Ok(key % 2 == 1)));
}

#[test]
fn wrong_declarations_are_refused_by_name() {
    let buffer = &mut Buffer::<1024>::new();
    let [together, compressed] =
        [Builder::new().block_size(64), Builder::new().compress(true)].map(|with| names(&with, 5));
    let device = &mut together.as_bytes();
    assert_eq!(Map::<u8, &str>::open(device, 0, buffer).err(), Some(Cause::WrongKeyType.into()));
    assert_eq!(Set::<&str>::open(device, 0, buffer).err(), Some(Cause::WrongValueType.into()));
    assert_eq!(Map::<&str, &str, Exact, Rs>::open(device, 0, buffer).err(), Some(Cause::WrongLayout.into()));
    assert_eq!(Ranges::<u8, &str>::open(device, 0, buffer).err(), Some(Cause::WrongKind.into()));
    assert_eq!(Names::open(device, 1, buffer).err(), Some(Cause::NotATable.into()));
    assert_eq!(morphishash::Map::<&str, &str>::open(together.as_bytes()).err(), Some(Cause::RowsTogether));
    assert_eq!(Names::open(&mut compressed.as_bytes(), 0, buffer).err(), Some(Cause::Compressed.into()));
    assert!(morphishash::Map::<Compressed<&str>, Compressed<&str>>::open(compressed.as_bytes()).is_ok());
}
