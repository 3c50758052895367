//! Tags that tie a blob to the types it was built with.

use core::net::{IpAddr, Ipv4Addr, Ipv6Addr};

use zerocopy::byteorder::{self, BigEndian, LittleEndian};

/// A 32-bit hash of a type's structure, made at compile time. A blob opens only with the tags that it was built with.
///
/// A struct's tag is `named("struct")` with a [`field`](Self::field) for each field in order. An enum's is
/// `named("enum")` with a `field` for each variant, whose tag is that of a struct of the variant's fields. Unnamed fields
/// are named `0`, `1` and so on. The name of the type itself does not count.
///
/// ```
/// use morphishash::{Shape, TypeTag};
///
/// struct Port {
///     number: u16,
///     secure: bool,
/// }
///
/// impl Shape for Port {
///     const TAG: TypeTag = TypeTag::named("struct").field("number", u16::TAG).field("secure", bool::TAG);
/// }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TypeTag(u32, ByteOrder);

/// Whether a type's bytes in memory are the same on every target. It follows from the tag's parts and is not stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum ByteOrder {
    Portable,
    /// It has a number in the target's own byte order.
    Native,
    /// The tag is `le` or `be`, whose next part is in that order.
    Stated,
}

impl TypeTag {
    /// The offset basis and the prime of the 32-bit FNV-1a hash.
    const FNV: (u32, u32) = (0x811c_9dc5, 0x0100_0193);

    /// The tag of a type with no parts, or the start of one with parts.
    pub const fn named(name: &str) -> Self {
        let order = match name.as_bytes() {
            b"le" | b"be" => ByteOrder::Stated,
            b"u16" | b"u32" | b"u64" | b"u128" | b"i16" | b"i32" | b"i64" | b"i128" | b"f32" | b"f64" => {
                ByteOrder::Native
            }
            _ => ByteOrder::Portable,
        };
        Self(Self::FNV.0, order).name(name)
    }

    /// This tag with one more unnamed part.
    #[must_use]
    pub const fn then(self, part: Self) -> Self {
        let order = match (self.1, part.1) {
            (ByteOrder::Native, _) | (ByteOrder::Portable, ByteOrder::Native) => ByteOrder::Native,
            _ => ByteOrder::Portable,
        };
        Self(self.0, order).bytes(&part.0.to_le_bytes())
    }

    /// This tag with one more named part.
    #[must_use]
    pub const fn field(self, name: &str, part: Self) -> Self {
        self.name(name).then(part)
    }

    /// The tag of an array of `length` elements of this type.
    #[must_use]
    pub const fn array(self, length: usize) -> Self {
        Self::named("array").then(self).bytes(&(length as u32).to_le_bytes())
    }

    /// The tag as a blob stores it.
    pub const fn to_bits(self) -> u32 {
        self.0
    }

    /// The tag of this type's bytes as they lie in this target's memory.
    pub(crate) const fn in_memory(self) -> Self {
        if cfg!(target_endian = "big") && matches!(self.1, ByteOrder::Native) {
            Self::named("be").then(self)
        } else {
            self
        }
    }

    const fn name(self, name: &str) -> Self {
        self.bytes(name.as_bytes()).bytes(&[0])
    }

    const fn bytes(mut self, mut bytes: &[u8]) -> Self {
        while let [byte, rest @ ..] = bytes {
            self.0 = (self.0 ^ *byte as u32).wrapping_mul(Self::FNV.1);
            bytes = rest;
        }
        self
    }
}

/// A type whose structure a blob can record, so that firmware whose struct has drifted from the blob's is refused.
///
/// Derive it, with the `derive` feature. Types that are stored alike have the same tag: a `String` on the host matches
/// a `&str` or a `heapless::String` in firmware. `usize` has none, as its width depends on the target.
pub trait Shape {
    /// The tag of the structure.
    const TAG: TypeTag;
}

macro_rules! shapes {
    ($([$($generics:tt)*] $type:ty => $tag:expr;)*) => {$(
        impl<$($generics)*> Shape for $type {
            const TAG: TypeTag = $tag;
        }
    )*};
}

macro_rules! primitives {
    ($($type:ident)*) => {
        shapes! { $([] $type => TypeTag::named(stringify!($type));)* }
    };
}

macro_rules! byte_orders {
    ($($type:ident $primitive:ident)*) => {
        shapes! {$(
            [] byteorder::$type<LittleEndian> => TypeTag::named("le").then($primitive::TAG);
            [] byteorder::$type<BigEndian> => TypeTag::named("be").then($primitive::TAG);
        )*}
    };
}

macro_rules! tuple_shape {
    ($($part:ident $place:tt)*) => {
        shapes! { [$($part: Shape),*] ($($part,)*) => TypeTag::named("tuple")$(.then($part::TAG))*; }
    };
}

primitives!(bool char str u8 u16 u32 u64 u128 i8 i16 i32 i64 i128 f32 f64);
byte_orders!(U16 u16 U32 u32 U64 u64 U128 u128 I16 i16 I32 i32 I64 i64 I128 i128 F32 f32 F64 f64);
tuple_shape!(A 0);
for_each_tuple!(tuple_shape);

shapes! {
    [] () => TypeTag::named("unit");
    [] Ipv4Addr => TypeTag::named("ipv4");
    [] Ipv6Addr => TypeTag::named("ipv6");
    [] IpAddr => TypeTag::named("ip");
    [] core::time::Duration => TypeTag::named("duration");
    [T: Shape + ?Sized] &T => T::TAG;
    [T: Shape] [T] => TypeTag::named("sequence").then(T::TAG);
    [T: Shape, const N: usize] [T; N] => T::TAG.array(N);
    [T: Shape] Option<T> => TypeTag::named("option").then(T::TAG);
    [T: Shape, E: Shape] Result<T, E> => TypeTag::named("result").then(T::TAG).then(E::TAG);
}

#[cfg(feature = "alloc")]
shapes! {
    [] alloc::string::String => str::TAG;
    [T: Shape] alloc::vec::Vec<T> => <[T]>::TAG;
    [T: Shape + ?Sized] alloc::boxed::Box<T> => T::TAG;
    [T: Shape + alloc::borrow::ToOwned + ?Sized] alloc::borrow::Cow<'_, T> => T::TAG;
    [K: Shape, V: Shape] alloc::collections::BTreeMap<K, V> => <[(K, V)]>::TAG;
}

#[cfg(feature = "heapless")]
shapes! {
    [const N: usize, L: heapless::LenType] heapless::String<N, L> => str::TAG;
    [T: Shape, const N: usize, L: heapless::LenType] heapless::Vec<T, N, L> => <[T]>::TAG;
    [K: Shape, V: Shape, const N: usize] heapless::LinearMap<K, V, N> => <[(K, V)]>::TAG;
}
