//! Keys that are not one integer, stored column by column: how C compares one with a row, and reads one back.

use morphishash::raw::RawTable;
use morphishash_construct::arrays::{Fields, Numbers, Strings, TextForm};
use morphishash_construct::cells::stored_key;

use super::fields::{Passing, by_column, longest_string};
use super::key::{Key, Parameter};
use super::numbers;
use super::source::Source;
use super::strings::{self, COPY_ARRAY, folded, is_readable};
use crate::schema::{ColumnType, KeyType};

/// One column of the keys. Its helpers in C are named `@stored_` and the name of its parameter.
struct Column {
    part: Parameter,
    is_packed: bool,
    /// An expression for the position of `row`'s string in the column's list.
    id: String,
    /// Whether letter case is ignored in this column.
    ignores_case: bool,
    /// Whether that also takes folding the stored bytes.
    folds_stored: bool,
}

/// The keys of a table, whose arrays have been written.
pub(super) struct StoredKeys {
    key: Key,
    columns: Vec<Column>,
}

impl StoredKeys {
    /// Adds each column of the keys.
    pub(super) fn write(source: &mut Source, table: &RawTable<'_>, of: &KeyType, is_packed: bool) -> Option<Self> {
        let mut columns = Vec::new();
        for (part, fields) in Key::new(of).0.into_iter().zip(read(table, of)?) {
            let (name, strings) = (format!("stored_{}", part.name), fields.bytes());
            let (is_packed, mut id) = (is_packed && part.of.is_string(), "row".into());
            if let Fields::Numbers(numbers) = &fields {
                numbers::write(source, &name, &Numbers::smallest(numbers));
            } else {
                let Strings { ids, text } =
                    Strings::of(&strings, if is_packed { TextForm::Packed } else { TextForm::Plain })?;
                if let Some(ids) = ids {
                    numbers::write(source, &format!("{name}_id"), &ids);
                    id = format!("@{name}_id(row)");
                }
                strings::write(source, &name, &text, is_readable(&[part.of]));
            }
            let ignores_case = table.key_format().ignores_case() && part.of.is_string();
            let folds_stored = ignores_case && strings.iter().copied().flatten().any(u8::is_ascii_uppercase);
            columns.push(Column { part, is_packed, id, ignores_case, folds_stored });
        }
        Some(Self { key: Key::new(of), columns })
    }

    /// Adds the comparisons, and returns the conditions under which `row` holds the key.
    pub(super) fn write_equality(&self, source: &mut Source) -> Vec<String> {
        self.columns.iter().map(|column| column.write_equality(source)).collect()
    }

    /// Adds `@order(row, KEY)`, for keys that have no string.
    pub(super) fn write_order(&self, source: &mut Source) {
        let mut statements = String::new();
        for Column { part, id, .. } in &self.columns {
            let name = format!("@stored_{}", part.name);
            if let Passing::Number(size) = Passing::of(part.of) {
                // The variable keeps gcc from warning that a comparison with a narrow key is always true.
                let bits = size.max(4) * 8;
                statements += &format!(
                    "    {{\n        uint{bits}_t stored = {name}(row), number = {};\n        \
                     if (stored != number) return stored < number ? -1 : 1;\n    }}\n",
                    part.stored(size, bits)
                );
                continue;
            }
            source.code(ORDER_OF_ARRAYS);
            let (start, sign) = (format!("{name}_start({id})"), if part.of == ColumnType::I128 { "0x80" } else { "0" });
            if part.of == ColumnType::Ip {
                let (stored, size) = (format!("{name}_start({id} + 1) - {start}"), format!("{}_size", part.name));
                statements += &format!("    if ({stored} != {size}) return {stored} < {size} ? -1 : 1;\n");
            }
            statements += &format!(
                "    {{\n        int order = @order_of_arrays({name}_bytes + {start}, {}, {sign});\n        \
                 if (order != 0) return order;\n    }}\n",
                part.bytes()
            );
        }
        source.code(format!(
            "/* Negative if the key in a row sorts before this one, positive if after it, and otherwise 0. */
static int @order(uint32_t row, {}) {{\n{statements}    return 0;\n}}\n",
            self.key.parameters()
        ));
    }

    /// Adds the helpers that read a key, and returns the statements that give the one at `index`.
    pub(super) fn write_reading(&self, source: &mut Source) -> String {
        let statements: String = self.columns.iter().map(|column| column.write_reading(source)).collect();
        format!("    uint32_t row = index;\n{statements}    return true;\n")
    }
}

const ORDER_OF_ARRAYS: &str = "\
/* `sign` is 0x80 if the first byte is signed, and otherwise 0. */
static int @order_of_arrays(const uint8_t *stored, const uint8_t *key, size_t size, uint32_t sign) {
    for (; size != 0; size--, stored++, key++, sign = 0) {
        if ($READ8(*stored) != *key) return ($READ8(*stored) ^ sign) < (*key ^ sign) ? -1 : 1;
    }
    return 0;
}
";

impl Column {
    fn write_equality(&self, source: &mut Source) -> String {
        let Self { part, id, .. } = self;
        let name = format!("stored_{}", part.name);
        if let Passing::Number(size) = Passing::of(part.of) {
            return format!("@{name}(row) == {}", part.stored(size, size.max(4) * 8));
        }
        let mut differ = |stored, byte| {
            format!("{} != {}", folded(source, stored, self.folds_stored), folded(source, byte, self.ignores_case))
        };
        let statements = match self.is_packed {
            false => format!(
                "    uint32_t start = @{name}_start(i);
    const uint8_t *stored = @{name}_bytes + start;
    if (@{name}_start(i + 1) - start != size) return false;
    while (size-- != 0) {{
        if ({}) return false;
    }}
    return true;
",
                differ("$READ8(stored[size])", "key[size]")
            ),
            true => format!(
                "    uint32_t at, end;
    @{name}_span(i, &at, &end);
    while (at < end) {{
        size_t left;
        const uint8_t *piece = @{name}_piece(&at, end, &left);
        if (left > size) return false;
        for (size -= left; left != 0; left--, piece++) {{
            if ({}) return false;
        }}
    }}
    return size == 0;
",
                differ("$READ8(*piece)", "*key++")
            ),
        };
        source.code(format!(
            "static bool @{name}_equals(uint32_t i, const uint8_t *key, size_t size) {{\n{statements}}}\n"
        ));
        format!("@{name}_equals({id}, {})", part.bytes())
    }

    fn write_reading(&self, source: &mut Source) -> String {
        let (Self { part, id, .. }, key) = (self, &self.part.name);
        let name = format!("stored_{key}");
        if let Passing::Number(size) = Passing::of(part.of) {
            return part.set_number(size, &format!("@{name}(row)"));
        }
        source.code(COPY_ARRAY);
        if let Passing::Array(size) = Passing::of(part.of) {
            return format!("    @copy_array({key}, @{name}_bytes + @{name}_start({id}), {size});\n");
        }
        let statements = match self.is_packed {
            false => format!(
                "    uint32_t start = @{name}_start(i);
    *size = (size_t)(@{name}_start(i + 1) - start);
    if (*size >= capacity) return false;
    @copy_array(to, @{name}_bytes + start, *size);
"
            ),
            true => format!(
                "    uint32_t at, end;
    if (capacity == 0) return false;
    @{name}_span(i, &at, &end);
    for (*size = 0; at < end;) {{
        size_t piece_size;
        const uint8_t *piece = @{name}_piece(&at, end, &piece_size);
        if (piece_size >= capacity - *size) return false;
        @copy_array(to + *size, piece, piece_size);
        *size += piece_size;
    }}
"
            ),
        };
        source.code(format!(
            "static bool @{name}_copy(uint32_t i, uint8_t *to, size_t capacity, size_t *size) {{\n{statements}    \
             to[*size] = 0;\n    return true;\n}}\n"
        ));
        format!("    if (!@{name}_copy({id}, (uint8_t *){key}, {key}_capacity, {key}_size)) return false;\n")
    }
}

/// The size of the longest string or IP address in any key, if the keys have those.
pub(super) fn longest(table: &RawTable<'_>, of: &KeyType) -> Option<usize> {
    of.0.iter().find(|&&column| Passing::of(column) == Passing::String)?;
    longest_string(&read(table, of)?)
}

fn read(table: &RawTable<'_>, of: &KeyType) -> Option<Vec<Fields>> {
    let mut buffer = Vec::new();
    by_column(&of.0, 0..table.len(), |row, take| of.read(stored_key(table, row, &mut buffer)?, take))
}
