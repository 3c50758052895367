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
    /// Its declaration in a function that takes a key.
    pub(super) fn declaration(&self) -> String {
        let Self { of, name } = self;
        match Passing::of(*of) {
            Passing::Number(size) => format!("{} {name}", number_type(*of, size)),
            Passing::Array(size) => format!("const uint8_t {name}[{size}]"),
            Passing::String => format!("const {} *{name}, size_t {name}_size", self.element()),
        }
    }

    /// Its declaration in a function that gives a key.
    fn output(&self) -> String {
        let Self { of, name } = self;
        match Passing::of(*of) {
            Passing::Number(size) => format!("{} *{name}", number_type(*of, size)),
            Passing::Array(size) => format!("uint8_t {name}[{size}]"),
            Passing::String => format!("{} *{name}, size_t {name}_capacity, size_t *{name}_size", self.element()),
        }
    }

    /// The type that the pointer to a string points to.
    fn element(&self) -> &'static str {
        if self.of == ColumnType::Str { "char" } else { "void" }
    }

    /// The names in its [`declaration`](Self::declaration).
    pub(super) fn arguments(&self) -> Vec<String> {
        let size = (Passing::of(self.of) == Passing::String).then(|| format!("{}_size", self.name));
        [self.name.clone()].into_iter().chain(size).collect()
    }

    /// The statement that sets the output from the low `size` bytes of `stored`, which is a number as a blob stores it.
    pub(super) fn set_number(&self, size: usize, stored: &str) -> String {
        let (name, c_type) = (&self.name, number_type(self.of, size));
        match self.of.bias() as u64 {
            _ if self.of == ColumnType::Bool => format!("    *{name} = ({stored} & 1) != 0;\n"),
            0 => format!("    *{name} = ({c_type}){stored};\n"),
            bias => format!("    *{name} = ({c_type})({stored} ^ {});\n", constant(bias)),
        }
    }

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
        self.0.iter().map(Parameter::declaration).collect::<Vec<_>>().join(", ")
    }

    /// The names of the parameters.
    pub(super) fn arguments(&self) -> Vec<String> {
        self.0.iter().flat_map(Parameter::arguments).collect()
    }

    /// The parameters under another name, if the key is one string.
    pub(super) fn string_named(&self, name: &str) -> Option<String> {
        let [Parameter { of, .. }] = self.0[..] else { return None };
        of.is_string().then(|| Parameter { of, name: name.into() }.declaration())
    }

    /// The parameters that receive a key.
    pub(super) fn outputs(&self) -> String {
        self.0.iter().map(Parameter::output).collect::<Vec<_>>().join(", ")
    }

    /// The parameters that receive the bounds of a range.
    pub(super) fn range_outputs(&self) -> String {
        match self.0[0].of {
            ColumnType::Ip => "uint8_t first[16], uint8_t last[16], size_t *size".into(),
            of => ["first", "last"].map(|name| Parameter { of, name: name.into() }.output()).join(", "),
        }
    }

    /// The statements that set the outputs from `number`, which is in the form of [`integer`](Self::integer), and return.
    pub(super) fn set_from_integer(&self) -> String {
        let mut left: usize = self.0.iter().filter_map(|parameter| parameter.of.size()).sum();
        let mut next = |size: usize| {
            left -= size;
            if left == 0 { "number".into() } else { format!("(number >> {})", left * 8) }
        };
        let set = |parameter: &Parameter| match Passing::of(parameter.of) {
            Passing::Number(size) => parameter.set_number(size, &next(size)),
            Passing::Array(size) => {
                (0..size).map(|i| format!("    {}[{i}] = (uint8_t){};\n", parameter.name, next(1))).collect()
            }
            Passing::String => String::new(),
        };
        self.0.iter().map(set).collect::<String>() + "    return true;\n"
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
