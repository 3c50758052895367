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
    let (mut room, mut answers) = (Room::EMPTY, 0);
    for golden in GOLDEN {
        for alignment in 0..4 {
            match golden.check(&mut room, alignment) {
                Ok(count) => answers += count,
                Err(failure) => panic!("{} at alignment {alignment}: {failure:?}", golden.name),
            }
        }
    }
    assert!(portable::<[u8; 4]>() && portable::<little_endian::U32>() && portable::<[big_endian::F64; 2]>());
    assert!(portable::<Packed>() == cfg!(target_endian = "little"));
    println!("{answers} answers agree");
    exit(0)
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
