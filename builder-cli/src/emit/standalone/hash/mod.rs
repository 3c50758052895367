//! The signature of a key in C, as docs/format.md defines it.

mod marvin;
mod parts;
mod sampled;
mod signature;
mod wide;

use morphishash::raw::{EveryLayout, Hash, RawTable};

pub(super) use self::signature::MIX;
use self::signature::SIGNATURE;
use super::key::Key;
use super::source::Source;

/// What `@hash` takes.
#[derive(Clone, Copy)]
pub(super) enum Form<'a> {
    /// A `uint32_t` or a `uint64_t`.
    Integer { bits: usize },
    /// `const uint8_t *key, size_t size`. Callers never pass a size below `shortest`.
    String { shortest: usize },
    /// The parameters of a key.
    Parts(&'a Key),
}

/// Adds `struct @signature`, and `@hash`, which returns one.
pub(super) fn write(source: &mut Source, table: &RawTable<'_>, form: Form<'_>) {
    let ignore_case = table.key_format().ignores_case();
    source.code(SIGNATURE);
    match (table.index().hash::<EveryLayout>(), form) {
        (Hash::Wide(seed), Form::Integer { bits }) => wide::write_for_integer(source, seed, bits),
        (Hash::Wide(seed), Form::String { .. }) => wide::write_for_string(source, seed, ignore_case),
        (Hash::Wide(seed), Form::Parts(key)) => wide::write_for_parts(source, seed, key, ignore_case),
        (Hash::Sampled(seed, _), Form::Integer { bits }) => sampled::write_for_integer(source, seed, bits),
        (Hash::Sampled(seed, positions), Form::String { shortest }) => {
            sampled::write_for_string(source, seed, positions, shortest, ignore_case);
        }
        (hash, Form::Integer { bits }) => marvin::write_for_integer(source, hash.seed(), bits),
        (hash, Form::String { .. }) => marvin::write_for_string(source, hash.seed(), ignore_case),
        (hash, Form::Parts(key)) => marvin::write_for_parts(source, hash.seed(), key, ignore_case),
    }
}
