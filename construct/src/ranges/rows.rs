//! The input of a range table.

use morphishash::{RangeKey, TypeTag};

use super::span::Span;
use crate::values::Values;

/// Ranges and their values. The type of the keys may be known only at run time.
#[derive(Clone, Copy)]
pub struct Rows<'a> {
    /// The [`RangeKey::TYPE`] of the keys.
    pub key_type: TypeTag,
    /// The [`RangeKey::FORM`] of the keys.
    pub form: u8,
    /// The ranges, in any order.
    pub spans: &'a [Span],
    /// A value for each range, or `None` for a set.
    pub values: Option<&'a Values>,
    /// The payload of the schema section, which is left out if it is empty.
    pub schema: &'a [u8],
    /// Formats a range for an error message.
    pub describe: &'a dyn Fn(Span) -> String,
}

impl<'a> Rows<'a> {
    /// Ranges whose keys are of a Rust type.
    pub fn of<K: RangeKey>(spans: &'a [Span], values: Option<&'a Values>) -> Self {
        let describe = &|Span { first, last }| match (K::from_point(first), K::from_point(last)) {
            (Some(first), Some(last)) => format!("{first:?}..={last:?}"),
            _ => format!("{:#x}..={:#x}", first.number(), last.number()),
        };
        Self { key_type: K::TYPE, form: K::FORM, spans, values, schema: &[], describe }
    }

    /// Whether two rows have the same value.
    #[inline]
    pub(super) fn agree(&self, a: usize, b: usize) -> bool {
        self.values.is_none_or(|values| values.agree(a, b))
    }
}
