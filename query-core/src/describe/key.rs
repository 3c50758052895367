//! Prints any key for a message, as the user wrote it. A key does not have to implement `Debug`, but its parts do.

use core::fmt::{self, Debug, Formatter};

use super::entries::{Printer, print_bytes};
use crate::sealed::Sealed;
use crate::{KeyParts, KeyWriter};

/// Displays a key: its only part, or its parts in parentheses.
#[derive(Debug)]
pub struct ShownKey<K>(pub K);

impl<K: KeyParts> fmt::Display for ShownKey<K> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut parts = 0_usize;
        self.0.write(&mut EachPart(|_: &dyn Debug| parts = parts.saturating_add(1)));
        if parts == 1 {
            let mut result = Ok(());
            self.0.write(&mut EachPart(|only: &dyn Debug| result = only.fmt(f)));
            return result;
        }
        let mut tuple = f.debug_tuple("");
        self.0.write(&mut EachPart(|part: &dyn Debug| _ = tuple.field(part)));
        tuple.finish()
    }
}

/// Passes each part of a key to a closure.
struct EachPart<F>(F);

impl<F> Sealed for EachPart<F> {}

impl<F: FnMut(&dyn Debug)> KeyWriter for EachPart<F> {
    fn integer(&mut self, value: u64, _: usize) {
        self.0(&value);
    }

    fn string(&mut self, bytes: &[u8]) {
        self.0(&Printer::new(|f| print_bytes(bytes, f)));
    }

    fn array(&mut self, bytes: &[u8]) {
        self.0(&bytes);
    }

    fn show_part(&mut self, part: &(impl Debug + ?Sized)) -> bool {
        self.0(&part);
        true
    }

    fn show_variant(&mut self, name: impl FnOnce() -> &'static str) -> bool {
        self.show_part(&format_args!("{}", name()))
    }
}
