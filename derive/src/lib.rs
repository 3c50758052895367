//! The derive macros of `morphishash`. Turn on that crate's `derive` feature and import them from there.
//!
//! | derive | makes a type usable as |
//! |---|---|
//! | [`Key`] | a key |
//! | [`Value`] | a value, if it is an enum without fields |
//! | [`Shape`] | the contents of a `Record` or a `Postcard` value |
//!
//! ```
//! use morphishash::{Key, Map, Value};
//! use morphishash_builder::Builder;
//!
//! #[derive(Key)]
//! struct Pin {
//!     port: char,
//!     number: u8,
//! }
//!
//! #[derive(Debug, PartialEq, Value)]
//! enum Role {
//!     Button,
//!     Led,
//! }
//!
//! // On the host, usually in a build script:
//! let rows = [(Pin { port: 'A', number: 5 }, Role::Led), (Pin { port: 'C', number: 13 }, Role::Button)];
//! let blob = Builder::new().map(rows)?;
//!
//! // In the firmware:
//! let roles = Map::<Pin, Role>::open(blob.as_bytes())?;
//! assert_eq!(roles.get(Pin { port: 'A', number: 5 }), Some(Role::Led));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod key;
mod serde_attributes;
mod shape;
mod syntax;
mod value;
mod variants;

use proc_macro::TokenStream;
use syn::{DeriveInput, Error, parse_macro_input};

/// Derives `Shape`, so that a struct or an enum can be a `Record` or a `Postcard` value.
///
/// The blob records a hash of the names, order and types of the fields and variants, called the type's *tag*, and opens
/// only with a type that has the same tag. The type's own name and its lifetimes do not count, so the host and the
/// firmware may each have their own definition.
///
/// ```
/// use morphishash::{Map, Postcard, Shape};
/// use serde::{Deserialize, Serialize};
///
/// #[derive(Serialize, Shape)]
/// struct OnHost {
///     name: String,
///     port: u16,
/// }
///
/// #[derive(Debug, Deserialize, PartialEq, Shape)]
/// struct InFirmware<'a> {
///     name: &'a str,
///     port: u16,
/// }
///
/// let blob = morphishash_builder::Builder::new().map([(1_u8, Postcard(OnHost { name: "ssh".into(), port: 22 }))])?;
/// let services = Map::<u8, Postcard<InFirmware>>::open(blob.as_bytes())?;
/// assert_eq!(services.get(1), Some(Ok(InFirmware { name: "ssh", port: 22 })));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # serde's attributes
///
/// | attribute | effect |
/// |---|---|
/// | `rename`, `default`, `borrow` and others that do not change postcard's bytes | none |
/// | `skip` on a named field | the field is left out of the tag |
/// | `with`, `flatten`, `untagged`, `skip_serializing_if` and all others | a compile error |
///
/// Implement `Shape` by hand for a type that needs one of the refused attributes, that contains itself, or whose
/// `Serialize` is not derived.
#[proc_macro_derive(Shape)]
pub fn derive_shape(input: TokenStream) -> TokenStream {
    shape::expand(&parse_macro_input!(input as DeriveInput)).unwrap_or_else(Error::into_compile_error).into()
}

/// Derives `Key` and `KeyParts` for a struct whose fields are keys, or for an enum whose variants have no fields.
///
/// The blob records the names, order and types of the fields, or the names and order of the variants. A variant is stored
/// as its position, whatever its discriminant.
///
/// ```
/// use morphishash::{Key, Map};
///
/// #[derive(Key)]
/// enum Method {
///     Get,
///     Put,
/// }
///
/// #[derive(Key)]
/// struct Route<'a> {
///     method: Method,
///     path: &'a str,
/// }
///
/// let blob = morphishash_builder::Builder::new().map([(Route { method: Method::Get, path: "/status" }, 200_u16)])?;
/// let routes = Map::<Route, u16>::open(blob.as_bytes())?;
/// assert_eq!(routes.get(Route { method: Method::Get, path: "/status" }), Some(200));
/// assert_eq!(routes.get(Route { method: Method::Put, path: "/status" }), None);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// Iteration returns keys that borrow from the blob, so a string field must be a `&'a str` or a `&'a [u8]` on the host
/// too. To ignore letter case, declare the table with `IgnoreCase<Route>`.
#[proc_macro_derive(Key)]
pub fn derive_key(input: TokenStream) -> TokenStream {
    key::expand(&parse_macro_input!(input as DeriveInput)).unwrap_or_else(Error::into_compile_error).into()
}

/// Derives `Value` for an enum whose variants have no fields, so that it can be a table's value or a field of one.
///
/// A variant is stored as its position, in as few bits as the table needs. The blob records the names and the order of the
/// variants, so the build script and the firmware may each have their own definition.
///
/// ```
/// use morphishash::{Map, Value};
///
/// #[derive(Debug, PartialEq, Value)]
/// enum Access {
///     Read,
///     Write,
/// }
///
/// let blob = morphishash_builder::Builder::new().map([("cat", Access::Read), ("rm", Access::Write)])?;
/// assert_eq!(Map::<&str, Access>::open(blob.as_bytes())?.get("rm"), Some(Access::Write));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[proc_macro_derive(Value)]
pub fn derive_value(input: TokenStream) -> TokenStream {
    value::expand(&parse_macro_input!(input as DeriveInput)).unwrap_or_else(Error::into_compile_error).into()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_refused(expand: fn(&DeriveInput) -> syn::Result<proc_macro2::TokenStream>, cases: &[(&str, &str)]) {
        for (source, expected) in cases {
            let message = expand(&syn::parse_str(source).unwrap()).expect_err(source).to_string();
            assert!(message.contains(expected), "{source}: {message}");
        }
    }

    #[test]
    fn shape_refuses_what_a_tag_cannot_describe() {
        let cases = [
            ("union U { a: u8 }", "union"),
            ("struct List { next: Option<Box<List>> }", "contains itself"),
            ("enum Tree { Leaf, Fork(Vec<Self>) }", "contains itself"),
            ("#[serde(untagged)] enum E { A(u8) }", "`untagged`"),
            ("#[serde(rename = \"x\", into = \"u8\")] struct S(u16);", "`into`"),
            ("enum E { #[serde(skip)] A, B }", "`skip`"),
            ("enum E { A { #[serde(with = \"hex\")] a: u8 } }", "`with`"),
            ("struct S { #[serde(default, skip_serializing_if = \"f\")] a: u8 }", "`skip_serializing_if`"),
            ("struct S { #[serde(bound(serialize = \"\"), flatten)] a: T }", "`flatten`"),
            ("struct S { #[serde(not_invented_yet)] a: u8 }", "`not_invented_yet`"),
            ("struct S(#[serde(skip)] u8);", "`skip`"),
            ("#[repr(C)] struct S { #[serde(skip)] a: u8 }", "`Record`"),
        ];
        assert_refused(shape::expand, &cases);
    }

    #[test]
    fn key_refuses_what_cannot_be_read_back() {
        let cases = [
            ("union U { a: u8 }", "union"),
            ("enum E {}", "no variants"),
            ("enum E { A, B(u8) }", "cannot have fields"),
            ("struct S { name: String }", "`&'a str`"),
            ("struct S(u8, (u8, Vec<u8>));", "`&'a [u8]`"),
            ("struct S { name: &'static str }", "lifetime parameter"),
            ("struct S<'a> { name: IgnoreCase<&'a str> }", "around the whole key"),
        ];
        assert_refused(key::expand, &cases);
    }

    #[test]
    fn value_takes_only_enums_without_fields() {
        let cases =
            [("struct S(u8);", "`Record`"), ("enum E {}", "no variants"), ("enum E { A, B(u8) }", "`Postcard`")];
        assert_refused(value::expand, &cases);
    }
}
