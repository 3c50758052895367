//! Finds out which entries `#[cfg]` enables.
//!
//! A procedural macro cannot evaluate a `cfg`, but the compiler removes an enum's disabled variants before a derive sees
//! it. So the table first expands to an enum that has a variant for each conditional entry. The derive defines a macro
//! that calls the table's macro again, with the list of the variants that are left. That takes three steps, however many
//! conditions there are.

use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};
use syn::ItemEnum;

use crate::syntax::{Kind, Table};

/// The expansion that asks the compiler about the conditions of `table`, which was parsed from `input`.
pub(crate) fn ask(kind: Kind, table: &Table, input: TokenStream) -> TokenStream {
    // A table inside a value of another must not shadow the outer one's macro. Its input is always shorter.
    let name = format_ident!("MorphishashConditions{}", input.to_string().len());
    let conditional = table.entries.iter().enumerate().filter(|(_, entry)| !entry.conditions.is_empty());
    let variants = conditional.map(|(position, entry)| {
        let (conditions, variant) = (&entry.conditions, format_ident!("E{position}"));
        quote!(#(#conditions)* #variant)
    });
    let callback = if kind == Kind::Map { quote!(map) } else { quote!(set) };
    quote!({
        #[derive(morphishash_macros::__Conditions)]
        enum #name { #(#variants),* }
        #name!(#callback #input)
    })
}

/// The macro that passes on the positions of the enabled entries.
pub(crate) fn report(enabled: &ItemEnum) -> TokenStream {
    let name = &enabled.ident;
    let positions =
        enabled.variants.iter().filter_map(|variant| variant.ident.to_string().strip_prefix('E')?.parse().ok());
    let positions = positions.map(Literal::usize_unsuffixed);
    quote! {
        macro_rules! #name {
            ($callback:ident $($input:tt)*) => {
                morphishash_macros::$callback!(#![__enabled(#(#positions),*)] $($input)*)
            };
        }
    }
}
