//! Lookup tables written inline, in the syntax of phf's macros. They are built while the program compiles, and take no RAM.
//!
//! Depend on both this crate and `morphishash`, which has the tables' types.
//!
//! ```
//! use morphishash::ConstMap;
//!
//! #[derive(Debug, PartialEq)]
//! enum Keyword {
//!     Loop,
//!     Fn,
//! }
//!
//! static KEYWORDS: ConstMap<&str, Keyword> = morphishash_macros::map! {
//!     "loop" => Keyword::Loop,
//!     "fn" | "def" => Keyword::Fn,
//! };
//!
//! assert_eq!(KEYWORDS.get("def"), Some(&Keyword::Fn));
//! ```

mod conditions;
mod expand;
mod key_type;
mod literal;
mod syntax;

use proc_macro::TokenStream;
use syntax::Kind;

/// Makes a `morphishash::ConstMap` from entries of the form `key => value`. A value is any constant expression.
///
/// | keys | declared type |
/// |---|---|
/// | `"text"`, `stringify!(name)`, `concat!("a", "b")` | `&str` |
/// | `b"bytes"` | `&[u8]` |
/// | `*b"bytes"`, `[1, 2, 3]` | `[u8; N]` |
/// | `'c'`, `true`, `b'c'` | `char`, `bool`, `u8` |
/// | `404_u16`, `-1_i64` | the type in the suffix, which at least one key must have |
/// | `("GET", 1_u8)` | a tuple of 2 to 8 of these |
///
/// `a | b => value` gives several keys the same value, and `#[cfg(...)]` before an entry makes it conditional. A key that
/// occurs twice is a compile error. Two attributes may come before the entries:
///
/// | attribute | effect |
/// |---|---|
/// | `#![ignore_case]` | Lookups ignore ASCII letter case. Declare the keys as `IgnoreCase<&str>`. |
/// | `#![keep_order]` | Indices and iteration follow the order of the source. |
///
/// ```
/// use morphishash::{ConstMap, IgnoreCase};
///
/// static PORTS: ConstMap<IgnoreCase<&str>, u16> = morphishash_macros::map! {
///     #![ignore_case]
///     #![keep_order]
///     "SSH" => 22,
///     #[cfg(target_os = "none")]
///     "TFTP" => 69,
///     "HTTPS" => 443,
/// };
///
/// assert_eq!(PORTS.get_entry("ssh"), Some(("SSH", &22)));
/// assert!(PORTS.keys().eq(["SSH", "HTTPS"]));
/// ```
///
/// phf's keys `UniCase::ascii("a")`, `Ascii::new("a")` and `UncasedStr::new("a")` have the effect of `#![ignore_case]`.
///
/// The expansion refers to `morphishash`, and also to `morphishash_macros` if an entry has a `cfg`. If you call this
/// from a macro that you export, bring both into scope there with `use`, so that its callers need not depend on them.
#[proc_macro]
pub fn map(input: TokenStream) -> TokenStream {
    finish(expand::table(Kind::Map, input.into()))
}

/// Makes a `morphishash::ConstSet` from keys. It takes the same keys and attributes as [`map!`].
///
/// ```
/// static VOWELS: morphishash::ConstSet<char> = morphishash_macros::set! { 'a', 'e', 'i', 'o', 'u' };
///
/// assert!(VOWELS.contains(&'e'));
/// ```
#[proc_macro]
pub fn set(input: TokenStream) -> TokenStream {
    finish(expand::table(Kind::Set, input.into()))
}

/// The second step of a table that has conditional entries.
#[doc(hidden)]
#[proc_macro_derive(__Conditions)]
pub fn conditions(input: TokenStream) -> TokenStream {
    conditions::report(&syn::parse_macro_input!(input)).into()
}

/// Several errors are several statements, so they need a block around them where an expression is expected.
fn finish(expansion: syn::Result<proc_macro2::TokenStream>) -> TokenStream {
    let in_block = |errors| quote::quote!({ #errors });
    expansion.unwrap_or_else(|error| in_block(error.into_compile_error())).into()
}
