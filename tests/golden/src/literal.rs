//! Keys and values as the words of an answers file.

use core::fmt::{Error, Result, Write};
use core::net::{IpAddr, Ipv4Addr, Ipv6Addr};
use core::str::Split;

use morphishash::{Prefix, Symbol};

/// A key or a value that can be written as words.
pub trait Literal {
    /// Writes each word after a space.
    fn write(&self, out: &mut dyn Write) -> Result;
}

/// The items of an iterator, one after another.
#[derive(Debug)]
pub struct Each<I>(pub I);

/// A key that can be read from words.
pub(crate) trait Parse<'t>: Sized {
    fn parse(words: &mut Words<'t>) -> Parsed<Self>;
}

pub(crate) type Parsed<T> = core::result::Result<T, Error>;

/// The words of a question, and room for the bytes that they spell.
pub(crate) struct Words<'t> {
    words: Split<'t, char>,
    scratch: &'t mut [u8],
}

impl<'t> Words<'t> {
    pub(crate) fn new(text: &'t str, scratch: &'t mut [u8]) -> Self {
        Self { words: text.split(' '), scratch }
    }

    pub(crate) fn word(&mut self) -> Parsed<&'t str> {
        self.words.next().ok_or(Error)
    }

    pub(crate) fn parse<T: Parse<'t>>(&mut self) -> Parsed<T> {
        T::parse(self)
    }
}

macro_rules! displayed {
    ($($type:ty)*) => {$(
        impl Literal for $type {
            fn write(&self, out: &mut dyn Write) -> Result {
                write!(out, " {self}")
            }
        }

        impl Parse<'_> for $type {
            fn parse(words: &mut Words<'_>) -> Parsed<Self> {
                words.word()?.parse().or(Err(Error))
            }
        }
    )*};
}

displayed!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 bool Ipv4Addr Ipv6Addr IpAddr Prefix);

macro_rules! literals {
    ($([$($generics:tt)*] $type:ty, |$value:pat_param, $out:pat_param| $write:expr;)*) => {$(
        impl<$($generics)*> Literal for $type {
            fn write(&self, $out: &mut dyn Write) -> Result {
                let $value = self;
                $write
            }
        }
    )*};
}

literals! {
    [] (), |_, _| Ok(());
    [] char, |value, out| u32::from(*value).write(out);
    [] f32, |value, out| value.to_bits().to_be_bytes().write(out);
    [] f64, |value, out| value.to_bits().to_be_bytes().write(out);
    [] str, |value, out| write!(out, " \"{value}\"");
    [] morphishash::Text<'_>, |value, out| write!(out, " \"{value}\"");
    [] [u8], |bytes, out| out.write_str(" x").and_then(|()| bytes.iter().try_for_each(|byte| write!(out, "{byte:02x}")));
    [const N: usize] [u8; N], |bytes, out| bytes.as_slice().write(out);
    [T: Literal + ?Sized] &T, |value, out| T::write(value, out);
    [A: Literal, B: Literal] (A, B), |(a, b), out| a.write(out).and_then(|()| b.write(out));
    [T: Literal] Option<T>, |value, out| match value {
        Some(value) => value.write(out),
        None => out.write_str(" absent"),
    };
    [T: Literal] core::result::Result<T, morphishash::Error>, |value, out| value.as_ref().or(Err(Error))?.write(out);
    [I: Iterator<Item: Literal> + Clone] Each<I>, |items, out| items.0.clone().try_for_each(|item| item.write(out));
    ['a, C, S: morphishash::SymbolStore<'a>] Symbol<'_, C, S>, |symbol, out| {
        let traits = symbol.kind() as u8 + 8 * symbol.binding() as u8 + 32 * u8::from(symbol.is_thumb());
        ((symbol.address(), symbol.size()), (traits, symbol.module())).write(out)
    };
    [T: Literal] morphishash::Record<T>, |value, out| value.0.write(out);
    [T: Literal] morphishash::Postcard<T>, |value, out| value.0.write(out);
}

impl Parse<'_> for char {
    fn parse(words: &mut Words<'_>) -> Parsed<Self> {
        char::from_u32(words.parse()?).ok_or(Error)
    }
}

impl<'t> Parse<'t> for &'t str {
    fn parse(words: &mut Words<'t>) -> Parsed<Self> {
        words.word()?.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).ok_or(Error)
    }
}

impl<'t> Parse<'t> for &'t [u8] {
    fn parse(words: &mut Words<'t>) -> Parsed<Self> {
        let digits = words.word()?.strip_prefix('x').ok_or(Error)?;
        let bytes = words.scratch.split_off_mut(..digits.len() / 2).ok_or(Error)?;
        for (at, byte) in bytes.iter_mut().enumerate() {
            *byte = u8::from_str_radix(&digits[2 * at..][..2], 16).or(Err(Error))?;
        }
        Ok(bytes)
    }
}

impl<const N: usize> Parse<'_> for [u8; N] {
    fn parse(words: &mut Words<'_>) -> Parsed<Self> {
        words.parse::<&[u8]>()?.try_into().or(Err(Error))
    }
}

impl<'t, A: Parse<'t>, B: Parse<'t>> Parse<'t> for (A, B) {
    fn parse(words: &mut Words<'t>) -> Parsed<Self> {
        Ok((words.parse()?, words.parse()?))
    }
}
