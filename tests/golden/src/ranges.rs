//! How range tables answer a question.

use core::fmt::{Error, Result, Write};
use core::ops::RangeInclusive;

use morphishash::{Layout, RangeKey, RangeSet, Ranges, Value};

use crate::answers::Table;
use crate::literal::{Each, Literal, Parse, Words};

impl<K: Literal> Literal for RangeInclusive<K> {
    fn write(&self, out: &mut dyn Write) -> Result {
        (self.start(), self.end()).write(out)
    }
}

impl<'a, K, V, L: Layout> Table for Ranges<'a, K, V, L>
where
    K: RangeKey + Literal + for<'k> Parse<'k>,
    V: Value<'a, Output: Literal + PartialEq>,
{
    fn answer(&self, question: &str, words: &mut Words<'_>, out: &mut dyn Write) -> Result {
        match question {
            "len" => self.len().write(out),
            "range" => {
                let key = words.parse()?;
                let entry = self.get_with_range(key);
                let agrees = self.get(key).as_ref() == entry.as_ref().map(|(_, value)| value);
                if agrees { entry.write(out) } else { Err(Error) }
            }
            "ranges" => Each(self.iter()).write(out),
            _ => Err(Error),
        }
    }
}

impl<K: RangeKey + Literal + for<'k> Parse<'k>, L: Layout> Table for RangeSet<'_, K, L> {
    fn answer(&self, question: &str, words: &mut Words<'_>, out: &mut dyn Write) -> Result {
        match question {
            "len" => self.len().write(out),
            "range" => self.range_of(words.parse()?).write(out),
            "ranges" => Each(self.iter()).write(out),
            _ => Err(Error),
        }
    }
}
