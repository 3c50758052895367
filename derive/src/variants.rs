//! Stores a field-less enum as the position of its variant, for both keys and values.

use proc_macro2::Literal;
use quote::quote;
use syn::ext::IdentExt;
use syn::{DataEnum, DeriveInput, Error, Result};

use crate::syntax::{Bodies, enum_tag, struct_tag};

/// `role` is "key" or "value", and `remedy` says what to do about a variant that has fields.
pub(crate) fn bodies(input: &DeriveInput, data: &DataEnum, role: &str, remedy: &str) -> Result<Bodies> {
    if let Some(variant) = data.variants.iter().find(|variant| !variant.fields.is_empty()) {
        let message = format!("the variants of a derived {role} cannot have fields: {remedy}");
        return Err(Error::new_spanned(&variant.fields, message));
    }
    let integer = match data.variants.len() {
        0 => return Err(Error::new_spanned(&input.ident, format!("an enum with no variants cannot be a {role}"))),
        1..=0x100 => quote!(::core::primitive::u8),
        0x101..=0x1_0000 => quote!(::core::primitive::u16),
        _ => quote!(::core::primitive::u32),
    };
    let variants: Vec<_> = data.variants.iter().map(|variant| &variant.ident).collect();
    let names = variants.iter().map(|variant| variant.unraw().to_string());
    let positions: Vec<_> = (0..variants.len()).map(Literal::usize_unsuffixed).collect();
    Ok(Bodies {
        tag: enum_tag(variants.iter().map(|&name| (name, struct_tag([], |_| quote!())))),
        size: quote!(<#integer as ::morphishash::Key>::SIZE),
        write: quote! {
            if !::morphishash::KeyWriter::show_variant(__out, || match self { #(Self::#variants {} => #names,)* }) {
                let __position = match self { #(Self::#variants {} => #positions,)* };
                <#integer as ::morphishash::KeyParts>::write(&__position, __out);
            }
        },
        read: quote! {
            match <#integer as ::morphishash::Key>::read(__input) {
                #(::core::option::Option::Some(#positions) => Self::#variants {},)*
                _ => return ::core::option::Option::None,
            }
        },
    })
}
