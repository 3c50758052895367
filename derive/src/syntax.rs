//! What the derives read from a type's definition, and how they write its tag.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::{DeriveInput, Field};

/// The code that stores a type as the parts of a key. `write` has `self` and `__out` in scope, and `read` has `__input`.
pub(crate) struct Bodies {
    pub(crate) tag: TokenStream,
    pub(crate) size: TokenStream,
    pub(crate) write: TokenStream,
    pub(crate) read: TokenStream,
}

/// The tag of a struct of these fields; `tag_of` gives each field's own.
pub(crate) fn struct_tag<'f>(
    fields: impl IntoIterator<Item = &'f Field>,
    tag_of: impl Fn(&Field) -> TokenStream,
) -> TokenStream {
    let fields = fields.into_iter().enumerate().map(|(position, field)| {
        let name = field.ident.as_ref().map_or_else(|| position.to_string(), |name| name.unraw().to_string());
        let tag = tag_of(field);
        quote!(.field(#name, #tag))
    });
    quote!(::morphishash::TypeTag::named("struct") #(#fields)*)
}

/// The tag of an enum, from each variant's name and tag.
pub(crate) fn enum_tag<'v>(variants: impl IntoIterator<Item = (&'v Ident, TokenStream)>) -> TokenStream {
    let (names, tags): (Vec<_>, Vec<_>) =
        variants.into_iter().map(|(name, tag)| (name.unraw().to_string(), tag)).unzip();
    // One statement each, as a chain of thousands of calls would overflow the compiler's stack.
    quote!({
        let mut __tag = ::morphishash::TypeTag::named("enum");
        #(__tag = __tag.field(#names, #tags);)*
        __tag
    })
}

/// Whether `name` occurs in `syntax`. After `::` it does not count, because it belongs to another module or type.
pub(crate) fn mentions(syntax: &impl ToTokens, name: &str) -> bool {
    let mut in_path = false;
    syntax.to_token_stream().into_iter().any(|token| {
        let found = match &token {
            TokenTree::Ident(ident) => !in_path && ident == name,
            TokenTree::Group(group) => mentions(&group.stream(), name),
            _ => false,
        };
        in_path = matches!(token, TokenTree::Punct(punct) if punct.as_char() == ':');
        found
    })
}

/// Whether the type has `#[repr(hint)]`.
pub(crate) fn has_repr(input: &DeriveInput, hint: &str) -> bool {
    input.attrs.iter().any(|attribute| attribute.path().is_ident("repr") && mentions(attribute, hint))
}
