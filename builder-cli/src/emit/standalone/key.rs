//! A key as C passes it: its parameters, and the expressions that turn them into the form that is hashed.

use super::fields::{Passing, note, number_type};
use super::source::constant;
use crate::schema::{ColumnType, KeyType};

/// One column of a key, and the name of its parameter.
pub(super) struct Parameter {
    pub(super) of: ColumnType,
    pub(super) name: String,
}

impl Parameter {
    /// An expression of type `uint{bits}_t` for a number of `size` bytes, as a blob stores it.
    pub(super) fn stored(&self, size: usize, bits: usize) -> String {
        match self.of.bias() as u64 {
            0 => format!("(uint{bits}_t){}", self.name),
            bias => format!("((uint{bits}_t)(uint{}_t){} ^ {})", size * 8, self.name, constant(bias)),
        }
    }

    /// The pointer and the size of a column that is not a number, as two arguments.
    pub(super) fn bytes(&self) -> String {
        match Passing::of(self.of) {
            Passing::Array(size) => format!("{}, {size}", self.name),
            _ => format!("(const uint8_t *){0}, {0}_size", self.name),
        }
    }
}

/// The parameters of a lookup.
pub(super) struct Key(pub(super) Vec<Parameter>);

impl Key {
    pub(super) fn new(of: &KeyType) -> Self {
        let name = |place: usize| if of.0.len() == 1 { "key".into() } else { format!("key_{}", place + 1) };
        Self(of.0.iter().enumerate().map(|(place, &of)| Parameter { of, name: name(place) }).collect())
    }

    /// The parameters, as a function declares them.
    pub(super) fn parameters(&self) -> String {
        let declare = |Parameter { of, name }: &Parameter| match Passing::of(*of) {
            Passing::Number(size) => format!("{} {name}", number_type(*of, size)),
            Passing::Array(size) => format!("const uint8_t {name}[{size}]"),
            Passing::String if *of == ColumnType::Str => format!("const char *{name}, size_t {name}_size"),
            Passing::String => format!("const void *{name}, size_t {name}_size"),
        };
        self.0.iter().map(declare).collect::<Vec<_>>().join(", ")
    }

    /// The names of the parameters.
    pub(super) fn arguments(&self) -> Vec<String> {
        let names = |Parameter { of, name }: &Parameter| {
            [Some(name.clone()), (Passing::of(*of) == Passing::String).then(|| format!("{name}_size"))]
        };
        self.0.iter().flat_map(names).flatten().collect()
    }

    /// The header's notes on the parameters.
    pub(super) fn notes(&self) -> impl Iterator<Item = String> {
        self.0.iter().filter_map(|Parameter { of, name }| Some(format!("`{name}` is {}.", note(*of)?)))
    }

    /// For a key of at most 8 bytes: the bits of its C type, 32 or 64, and an expression for it as one number.
    pub(super) fn integer(&self) -> (usize, String) {
        let mut left: usize = self.0.iter().filter_map(|parameter| parameter.of.size()).sum();
        let bits = if left > 4 { 64 } else { 32 };
        let mut terms = Vec::new();
        let mut push = |term: String, size: usize| {
            left -= size;
            terms.push(if left == 0 { term } else { format!("{term} << {}", left * 8) });
        };
        for parameter in &self.0 {
            match Passing::of(parameter.of) {
                Passing::Number(size) => push(parameter.stored(size, bits), size),
                Passing::Array(size) => {
                    (0..size).for_each(|i| push(format!("(uint{bits}_t){}[{i}]", parameter.name), 1))
                }
                Passing::String => {}
            }
        }
        (bits, terms.join(" | "))
    }
}
