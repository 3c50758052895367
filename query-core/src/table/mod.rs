//! Functions, sets and maps: thin typed faces of one [`RawTable`](raw::RawTable).

/// The methods and traits that every typed table has.
macro_rules! table_basics {
    ($name:ident<$($parameter:ident),*>) => {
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

        impl<$($parameter),*> core::fmt::Debug for $name<'_, $($parameter),*> {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                f.debug_struct(stringify!($name)).field("len", &self.len()).finish_non_exhaustive()
            }
        }
    };
}
pub(crate) use table_basics;

mod function;
mod iter;
mod map;
pub(crate) mod raw;
mod set;

pub use function::Function;
pub use iter::{Entries, Keys, Values};
pub use map::Map;
pub use set::Set;

/// Names a table's types without owning one, so that it is `Send` and `Sync` whatever they are.
pub(crate) type Types<T> = core::marker::PhantomData<fn() -> T>;
