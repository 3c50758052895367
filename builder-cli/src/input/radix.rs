//! Notices values that `--radix 16` reads as hexadecimal although their whole column looks decimal.
//!
//! The flag is often meant for the keys alone, and `480` would then become 1152 with no error.

use crate::message::Message;
use crate::schema::quoted;

/// What a column of integers has shown so far.
#[derive(Clone, Debug, Default)]
enum Column {
    /// Nothing that the radix changes.
    #[default]
    Either,
    /// Decimal digits alone, first on this line.
    Decimal(u64, String),
    /// A digit that only hexadecimal has.
    Hexadecimal,
}

/// The evidence from each column of a value.
#[derive(Debug, Default)]
pub(super) struct RadixWatch(Vec<Column>);

impl RadixWatch {
    /// Takes a field that was read as a hexadecimal integer.
    pub(super) fn see(&mut self, column: usize, line: u64, field: &[u8]) {
        self.0.resize(self.0.len().max(column + 1), Column::Either);
        let digits = field.trim_ascii();
        let digits = digits.strip_prefix(b"-").unwrap_or(digits);
        if digits.iter().all(u8::is_ascii_digit) {
            if digits.len() > 1 && matches!(self.0[column], Column::Either) {
                self.0[column] = Column::Decimal(line, quoted(field));
            }
        } else if digits.iter().all(u8::is_ascii_hexdigit) {
            self.0[column] = Column::Hexadecimal;
        }
    }

    /// A warning, with its line, for each column that looked decimal to its end.
    pub(super) fn warnings(self) -> impl Iterator<Item = (u64, Message)> {
        self.0.into_iter().filter_map(|column| {
            let Column::Decimal(line, field) = column else { return None };
            let remedy = "use `--value-radix 10` if it is decimal, or `--value-radix 16` if it is not";
            let cause = format!("the value {field} is read as hexadecimal, but its column has no letters");
            Some((line, Message::with_remedy(cause, remedy)))
        })
    }
}
