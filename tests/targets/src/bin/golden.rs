//! Checks every golden answer at each of the four alignments.

#![no_std]
#![no_main]

use morphishash::{Record, Shape, TypeTag, Value};
use morphishash_golden::{GOLDEN, Room};
use morphishash_targets::{exit, println};
use zerocopy::{FromBytes, Immutable, KnownLayout, Unaligned, big_endian, little_endian};

// SAFETY: nothing else in the program has this name.
#[unsafe(no_mangle)]
extern "C" fn _start() -> ! {
    let answers = check_in_room::<4096>(0..4093) + check_in_room::<12_400>(4093..usize::MAX);
    for golden in GOLDEN {
        if let Err(failure) = golden.check_on_device() {
            panic!("{} on a device: {failure:?}", golden.name);
        }
    }
    assert!(portable::<[u8; 4]>() && portable::<little_endian::U32>() && portable::<[big_endian::F64; 2]>());
    assert!(portable::<Packed>() == cfg!(target_endian = "little"));
    println!("{answers} answers agree");
    exit(0)
}

/// Checks the blobs of these sizes. A micro:bit has too little stack for the largest room and a device's buffers together.
#[inline(never)]
fn check_in_room<const SIZE: usize>(sizes: core::ops::Range<usize>) -> usize {
    let (mut room, mut answers) = (Room::<SIZE>::EMPTY, 0);
    for golden in GOLDEN.iter().filter(|golden| sizes.contains(&golden.blob.len())) {
        for alignment in 0..4 {
            match golden.check(&mut room, alignment) {
                Ok(count) => answers += count,
                Err(failure) => panic!("{} at alignment {alignment}: {failure:?}", golden.name),
            }
        }
    }
    answers
}

/// A record with a number in the target's own byte order.
#[derive(FromBytes, Immutable, KnownLayout, Unaligned, Shape)]
#[repr(C, packed)]
struct Packed(u8, [u32; 2], little_endian::U16);

/// Whether this target would open the records that a little-endian host wrote.
fn portable<T: Shape>() -> bool
where
    Record<T>: Value<'static>,
{
    Record::<T>::TYPE.to_bits() == TypeTag::named("record").then(T::TAG).to_bits()
}

#[panic_handler]
fn panic(info: &core::panic::PanicInfo<'_>) -> ! {
    println!("{info}");
    exit(1)
}
