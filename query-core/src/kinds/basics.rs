//! What all kinds of table have in common.

/// The methods and traits that every typed table in memory has. Its raw form is the field `raw`, or the one given.
macro_rules! table_basics {
    ($name:ident<$($parameter:ident),*>) => {
        table_basics!($name<$($parameter),*>, raw);
    };
    ($name:ident<$($parameter:ident),*>, $($raw:ident).+) => {
        impl<'a, $($parameter),*> $name<'a, $($parameter),*> {
            /// The number of keys.
            #[inline]
            pub const fn len(&self) -> usize {
                self.$($raw).+.len() as usize
            }

            /// Whether there are no keys.
            #[inline]
            pub const fn is_empty(&self) -> bool {
                self.$($raw).+.is_empty()
            }

            /// The blob, without any padding that followed it.
            #[inline]
            pub const fn as_bytes(&self) -> &'a [u8] {
                self.$($raw).+.blob()
            }

            /// Checks every byte of the blob against its checksum, as [`verify`](crate::verify) does.
            ///
            /// # Errors
            ///
            /// [`Error::Checksum`] if a byte has changed.
            #[inline]
            pub const fn verify(&self) -> Result<(), Error> {
                crate::verify(self.$($raw).+.blob())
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
