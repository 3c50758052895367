//! How a table on a device answers a question. The device is the blob itself.

use core::fmt::{Error, Result, Write};

use morphishash::storage::{Buffer, Map, RangeSet, Ranges, Set};
use morphishash::{Key, Layout, Membership, RangeKey, Value};

use crate::answers::Table;
use crate::literal::{Literal, Parse, Words};

/// Room for the longest row of a golden blob.
pub(crate) type Room = Buffer<640>;
/// Room for a search of ranges, whose keys may be wide.
pub(crate) type RangesRoom = Buffer<1040>;

/// Gives the function that opens a blob as this type of [`morphishash::storage`].
macro_rules! on_device {
    ($kind:ident<$($parameter:ty),*>) => {
        on_device!($kind<$($parameter),*>, Room)
    };
    ($kind:ident<$($parameter:ty),*>, $room:ident) => {
        |mut blob, then| {
            use morphishash::storage::{Error, $kind};
            match <$kind<$($parameter),*>>::open(&mut blob, 0, &mut $crate::storage::$room::new()) {
                Ok(table) => Ok(then(&(table, blob))),
                Err(Error::Device(error) | Error::Table(error)) => Err(error),
                Err(_) => Err(morphishash::Error::Damaged),
            }
        }
    };
}
pub(crate) use on_device;

impl<K: Key, V, C: Membership, L: Layout> Table for (Map<'_, K, V, C, L>, &[u8])
where
    V: for<'b> Value<'b, Output: Literal>,
    for<'k> K::Ref<'k>: Parse<'k> + Copy,
{
    fn answer(&self, question: &str, words: &mut Words<'_>, out: &mut dyn Write) -> Result {
        let (&(ref map, mut blob), mut buffer) = (self, Room::new());
        match question {
            "len" => map.len().write(out),
            "get" => {
                let key = words.parse()?;
                let index = map.index_of(&mut blob, key, &mut buffer).or(Err(Error))?;
                index.zip(map.get(&mut blob, key, &mut buffer).or(Err(Error))?).write(out)
            }
            _ => Err(Error),
        }
    }
}

impl<K: Key, C: Membership, L: Layout> Table for (Set<'_, K, C, L>, &[u8])
where
    for<'k> K::Ref<'k>: Parse<'k>,
{
    fn answer(&self, question: &str, words: &mut Words<'_>, out: &mut dyn Write) -> Result {
        let &(ref set, mut blob) = self;
        match question {
            "len" => set.len().write(out),
            "get" => set.index_of(&mut blob, words.parse()?, &mut Room::new()).or(Err(Error))?.write(out),
            _ => Err(Error),
        }
    }
}

impl<K, V, L: Layout> Table for (Ranges<'_, K, V, L>, &[u8])
where
    K: RangeKey + for<'k> Parse<'k>,
    V: for<'b> Value<'b, Output: Literal>,
{
    fn answer(&self, question: &str, words: &mut Words<'_>, out: &mut dyn Write) -> Result {
        let &(ref ranges, mut blob) = self;
        match question {
            "range" => ranges.get(&mut blob, words.parse()?, &mut RangesRoom::new()).or(Err(Error))?.write(out),
            _ => Err(Error),
        }
    }
}

impl<K: RangeKey + for<'k> Parse<'k>, L: Layout> Table for (RangeSet<'_, K, L>, &[u8]) {
    fn answer(&self, question: &str, words: &mut Words<'_>, out: &mut dyn Write) -> Result {
        let &(ref set, mut blob) = self;
        match question {
            "range" => {
                set.contains(&mut blob, words.parse()?, &mut RangesRoom::new()).or(Err(Error))?.then_some(()).write(out)
            }
            _ => Err(Error),
        }
    }
}
