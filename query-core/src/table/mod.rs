//! Functions, sets and maps. Each is a thin typed wrapper around a [`RawTable`](raw::RawTable).

/// The methods and traits that every typed table has.
///
/// The closure is for `Debug`. It prints the entries, or gives `None` if the table cannot list them, and then only the
/// length is printed.
macro_rules! table_basics {
    ($name:ident<$($parameter:ident),*>) => {
        table_basics!($name<$($parameter),*>, |_raw, _f| None);
    };
    ($name:ident<$($parameter:ident),*>, |$raw:ident, $f:ident| $entries:expr) => {
        table_basics!($name<$($parameter),*> without Debug);

        impl<$($parameter),*> core::fmt::Debug for $name<'_, $($parameter),*> {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                let ($raw, $f) = (&self.raw, &mut *f);
                let printed: Option<core::fmt::Result> = $entries;
                match printed {
                    Some(result) => result,
                    None => f.debug_struct(stringify!($name)).field("len", &self.len()).finish_non_exhaustive(),
                }
            }
        }
    };
    ($name:ident<$($parameter:ident),*> without Debug) => {
        impl<'a, $($parameter),*> $name<'a, $($parameter),*> {
            /// The number of keys.
            #[inline]
            pub const fn len(&self) -> usize {
                self.raw.len() as usize
            }

            /// Whether there are no keys.
            #[inline]
            pub const fn is_empty(&self) -> bool {
                self.raw.is_empty()
            }

            /// The blob, without any padding that followed it.
            #[inline]
            pub const fn as_bytes(&self) -> &'a [u8] {
                self.raw.blob()
            }

            /// Checks every byte of the blob against its checksum, as [`verify`](crate::verify) does.
            ///
            /// # Errors
            ///
            /// [`Error::Checksum`] if a byte has changed.
            #[inline]
            pub const fn verify(&self) -> Result<(), Error> {
                crate::verify(self.raw.blob())
            }
        }

        impl<$($parameter),*> Clone for $name<'_, $($parameter),*> {
            fn clone(&self) -> Self {
                *self
            }
        }

        impl<$($parameter),*> Copy for $name<'_, $($parameter),*> {}
    };
}
pub(crate) use table_basics;

mod const_map;
mod const_set;
pub(crate) mod finder;
mod function;
pub(crate) mod include;
mod iter;
#[cfg(feature = "defmt")]
mod logging;
mod map;
pub(crate) mod raw;
#[cfg(feature = "serde")]
mod serialize;
mod set;

pub use const_map::{ConstEntries, ConstMap};
pub use const_set::{ConstKeys, ConstSet};
pub use function::Function;
pub(crate) use iter::row_iterator;
pub use iter::{Entries, Keys, Values};
pub use map::Map;
pub use set::Set;

/// Names a table's types without owning values of them, so that it is `Send` and `Sync` whatever they are.
pub(crate) type Types<T> = core::marker::PhantomData<fn() -> T>;

/// What `map[key]` does with a missing key.
#[cold]
#[inline]
#[track_caller]
#[expect(clippy::panic, reason = "`Index` cannot report an error, and only a program that indexes links this")]
pub(crate) fn no_such_key() -> ! {
    panic!("the table has no such key")
}
