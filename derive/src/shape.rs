//! `#[derive(Shape)]`.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Data, DeriveInput, Error, Fields, Generics, Result, Type, parse_quote};

use crate::serde_attributes;
use crate::syntax::{enum_tag, has_repr, mentions, struct_tag};

pub(crate) fn expand(input: &DeriveInput) -> Result<TokenStream> {
    serde_attributes::check_type(&input.attrs)?;
    let mut generics = input.generics.clone();
    let tag = match &input.data {
        Data::Struct(data) => fields_tag(input, &data.fields, &mut generics)?,
        Data::Enum(data) => {
            let variants = data.variants.iter().map(|variant| {
                serde_attributes::check_variant(&variant.attrs)?;
                Ok((&variant.ident, fields_tag(input, &variant.fields, &mut generics)?))
            });
            enum_tag(variants.collect::<Result<Vec<_>>>()?)
        }
        Data::Union(data) => {
            return Err(Error::new(data.union_token.span, "a union has no single shape: implement `Shape` by hand"));
        }
    };
    let (name, (parameters, arguments, bounds)) = (&input.ident, generics.split_for_impl());
    Ok(quote! {
        #[automatically_derived]
        impl #parameters ::morphishash::Shape for #name #arguments #bounds {
            const TAG: ::morphishash::TypeTag = #tag;
        }
    })
}

/// The tag of the stored fields of a struct or a variant. Adds the bounds that it needs to `generics`.
fn fields_tag(input: &DeriveInput, fields: &Fields, generics: &mut Generics) -> Result<TokenStream> {
    let mut stored = Vec::new();
    for field in fields {
        if serde_attributes::is_skipped(field)? {
            if ["C", "packed", "transparent"].iter().any(|hint| has_repr(input, hint)) {
                let message = "a `Record` would store this field and a `Postcard` would not: \
                               remove `skip` or the `repr`, or implement `Shape` by hand";
                return Err(Error::new_spanned(field, message));
            }
            continue;
        }
        if mentions(&field.ty, "Self") || mentions(&field.ty, &input.ident.to_string()) {
            let message = "a type that contains itself has no finite shape: implement `Shape` by hand";
            return Err(Error::new_spanned(&field.ty, message));
        }
        let mut generic_names = input.generics.type_params().map(|parameter| &parameter.ident);
        if generic_names.any(|name| mentions(&field.ty, &name.to_string())) {
            let referent = without_references(&field.ty);
            generics.make_where_clause().predicates.push(parse_quote!(#referent: ::morphishash::Shape));
        }
        stored.push(field);
    }
    Ok(struct_tag(stored, |field| {
        let part = &field.ty;
        quote_spanned!(part.span()=> <#part as ::morphishash::Shape>::TAG)
    }))
}

/// The compiler cannot choose between two bounds that differ only in a lifetime.
fn without_references(part: &Type) -> &Type {
    match part {
        Type::Reference(reference) => without_references(&reference.elem),
        _ => part,
    }
}
