//! The values of a table: their C type, and the function that reads one.

use morphishash_construct::arrays::Column;

use super::blob_values::BlobValues;
use super::fields::{Passing, longest_string, note, number_type};
use super::numbers;
use super::source::{Source, constant};
use super::strings::{self, COPY_ARRAY, is_readable};
use crate::emit::c::member_name;
use crate::schema::{ColumnType, ValueType};

/// Copies the bits of a float with no floating-point instruction, which a kernel could not use.
const COPY_BITS: &str = "\
static void @copy_bits(void *to, const void *from, size_t size) {
    while (size-- != 0) ((unsigned char *)to)[size] = ((const unsigned char *)from)[size];
}
";

/// A table's values.
pub(super) struct Values<'a> {
    pub(super) of: &'a ValueType,
    pub(super) stored: BlobValues,
}

/// Declares a variable of a column's type. `pointer` is `*` for a parameter that receives one.
fn declare(column: ColumnType, pointer: &str, name: &str) -> String {
    match Passing::of(column) {
        Passing::Number(size) => format!("{} {pointer}{name}", number_type(column, size)),
        Passing::Array(size) => format!("uint8_t {name}[{size}]"),
        Passing::String => format!("struct @text {pointer}{name}"),
    }
}

impl Values<'_> {
    /// The parameter `value`, which receives a value.
    pub(super) fn parameter(&self) -> String {
        match self.of.columns[..] {
            [only] => declare(only, "*", "value"),
            _ => "struct @row *value".into(),
        }
    }

    /// The header's note on that parameter.
    pub(super) fn note(&self) -> Option<String> {
        let [only] = self.of.columns[..] else { return None };
        note(only).map(|note| format!("`value` is {note}."))
    }

    /// The types that the header defines, and the functions on them.
    pub(super) fn declarations(&self) -> Vec<String> {
        let mut declarations = Vec::new();
        if let Some(longest) = longest_string(&self.stored.fields) {
            let longest = constant(longest as u64);
            declarations
                .push(format!("/* The size of the longest string in a value. */\n#define $LONGEST_TEXT {longest}\n"));
            declarations.extend(strings::declarations(self.stored.form).map(String::from));
        }
        if self.of.columns.len() > 1 {
            let member = |(name, &column): (&String, &ColumnType)| {
                let note = note(column).map_or(String::new(), |note| format!(" /* This is {note}. */"));
                format!("    {};{note}\n", declare(column, "", &member_name(name)))
            };
            let members: String = self.of.names.iter().zip(&self.of.columns).map(member).collect();
            declarations.push(format!("struct @row {{\n{members}}};\n"));
        }
        declarations
    }

    /// The name of a column's helpers.
    fn helper(&self, place: usize) -> String {
        let names: Vec<String> = self.of.names.iter().map(|name| member_name(name).trim_matches('_').into()).collect();
        // Helpers add suffixes to the name, so `a` and `a_id` would clash.
        let begins =
            |name: &String| names.iter().filter(|other| format!("{other}_").starts_with(&format!("{name}_"))).count();
        match names.get(place) {
            None => "values".into(),
            Some(name) if names.iter().any(|name| begins(name) > 1) => format!("column_{}_{name}", place + 1),
            Some(name) => format!("column_{name}"),
        }
    }

    /// An expression for the first number that a read of `row` finds: its id, or else the value itself.
    pub(super) fn mark(&self) -> String {
        format!("@{}(row)", if self.stored.has_ids() { "row_id".into() } else { self.helper(0) })
    }

    /// Adds the values, and `@read_value(index, value)`.
    pub(super) fn write(&self, source: &mut Source) -> Option<()> {
        let (rows, mut statements) = (self.stored.rows()?, String::new());
        if let Some(ids) = &rows.ids {
            numbers::write(source, "row_id", ids);
            statements += "    index = @row_id(index);\n";
        }
        for (place, (&of, column)) in self.of.columns.iter().zip(&rows.columns).enumerate() {
            let (name, size) = (self.helper(place), of.size().unwrap_or(0));
            // The member as an array or a variable, and a pointer to it.
            let (array, variable, pointer) = match self.of.names.get(place).map(|name| member_name(name)) {
                Some(member) => (format!("value->{member}"), format!("value->{member}"), format!("&value->{member}")),
                None => ("value".into(), "*value".into(), "value".into()),
            };
            let (Column::Numbers(numbers) | Column::Arrays(numbers, _) | Column::Strings(numbers)) = column;
            numbers::write(source, &name, numbers);
            statements += &match column {
                Column::Numbers(_) => read_number(source, of, size, &name, &variable, &pointer),
                Column::Arrays(_, bytes) => {
                    source.array(&format!("{name}_bytes"), 8, bytes.iter().copied());
                    source.code(COPY_ARRAY);
                    format!("    @copy_array({array}, @{name}_bytes + @{name}(index) * {size}u, {size});\n")
                }
                Column::Strings(_) => format!("    @text_at(@{name}(index), {pointer});\n"),
            };
        }
        if let Some(text) = &rows.text {
            strings::write_values(source, text, is_readable(&self.of.columns));
        }
        source.code(format!("static void @read_value(uint32_t index, {}) {{\n{statements}}}\n", self.parameter()));
        Some(())
    }
}

/// The statement that sets `variable`, which is at `pointer`, from the column of numbers `@NAME`.
fn read_number(source: &mut Source, of: ColumnType, size: usize, name: &str, variable: &str, pointer: &str) -> String {
    let (stored, c_type) = (format!("@{name}(index)"), number_type(of, size));
    match of {
        ColumnType::Bool => format!("    {variable} = {stored} != 0;\n"),
        ColumnType::F32 | ColumnType::F64 => {
            let bits = size * 8;
            source
                .code(format!("typedef char @{c_type}_must_have_{bits}_bits[sizeof({c_type}) == {size} ? 1 : -1];\n"));
            source.code(COPY_BITS);
            format!(
                "    {{\n        uint{bits}_t bits = {stored};\n        @copy_bits({pointer}, &bits, {size});\n    }}\n"
            )
        }
        _ if of.bias() == 0 => format!("    {variable} = ({c_type}){stored};\n"),
        _ => format!("    {variable} = ({c_type})({stored} ^ {});\n", constant(of.bias() as u64)),
    }
}
