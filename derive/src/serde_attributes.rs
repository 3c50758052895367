//! Refuses the attributes of serde that would change a value's bytes without changing its tag.
//!
//! The lists name what is harmless, so an attribute that a later serde adds is refused.

use syn::punctuated::Punctuated;
use syn::{Attribute, Error, Field, Meta, Result, Token};

const HARMLESS_ANYWHERE: &[&str] = &["alias", "borrow", "bound", "default", "rename", "rename_all"];
const HARMLESS_ON_A_TYPE: &[&str] = &["crate", "deny_unknown_fields", "expecting", "rename_all_fields", "transparent"];

pub(crate) fn check_type(attributes: &[Attribute]) -> Result<()> {
    check(attributes, HARMLESS_ON_A_TYPE).map(drop)
}

/// `skip` is not allowed here: serde counts a skipped variant when it writes, but not when it reads.
pub(crate) fn check_variant(attributes: &[Attribute]) -> Result<()> {
    check(attributes, &["other"]).map(drop)
}

/// Whether serde leaves the field out. An unnamed field may not be skipped, as serde ignores that in a newtype.
pub(crate) fn is_skipped(field: &Field) -> Result<bool> {
    check(&field.attrs, if field.ident.is_some() { &["skip"] } else { &[] })
}

/// Refuses all but the harmless and the `allowed` attributes, and returns whether there is an `allowed` one.
fn check(attributes: &[Attribute], allowed: &[&str]) -> Result<bool> {
    let mut found = false;
    for attribute in attributes.iter().filter(|attribute| attribute.path().is_ident("serde")) {
        for meta in attribute.parse_args_with(Punctuated::<Meta, Token![,]>::parse_terminated)? {
            let name = meta.path().get_ident().map(ToString::to_string).unwrap_or_default();
            if allowed.contains(&name.as_str()) {
                found = true;
            } else if !HARMLESS_ANYWHERE.contains(&name.as_str()) {
                let message = format!(
                    "serde's `{name}` may change the stored bytes in a way that `derive(Shape)` cannot see: \
                     remove it, or implement `Shape` by hand"
                );
                return Err(Error::new_spanned(meta, message));
            }
        }
    }
    Ok(found)
}
