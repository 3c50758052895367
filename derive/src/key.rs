//! `#[derive(Key)]`.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Data, DeriveInput, Error, Fields, GenericParam, Result, TypeParam, parse_quote};

use crate::syntax::{Bodies, has_repr, mentions, struct_tag};
use crate::variants;

/// Words in a field's type that keep the key from being read back out of a blob, each with its remedy.
const UNFIT: [(&str, &str); 4] = [
    ("String", "a key borrows its strings from the blob: make this a `&'a str`"),
    ("Vec", "a key borrows its strings from the blob: make this a `&'a [u8]`"),
    ("static", "a key borrows its strings from the blob: give the struct a lifetime parameter in place of `'static`"),
    ("IgnoreCase", "put `IgnoreCase` around the whole key, in the table's type"),
];

pub(crate) fn expand(input: &DeriveInput) -> Result<TokenStream> {
    let Bodies { tag, size, write, read } = match &input.data {
        Data::Struct(data) => of_struct(input, &data.fields)?,
        Data::Enum(data) => variants::bodies(input, data, "key", "use a struct, or implement `Key` by hand")?,
        Data::Union(data) => return Err(Error::new(data.union_token.span, "a union cannot be a key: use a struct")),
    };

    let (mut parts_generics, mut key_generics) = (input.generics.clone(), input.generics.clone());
    let mut borrowed = Vec::new();
    for parameter in &input.generics.params {
        borrowed.push(match parameter {
            GenericParam::Lifetime(_) => quote!('__k),
            GenericParam::Const(constant) => constant.ident.to_token_stream(),
            GenericParam::Type(TypeParam { ident, bounds, .. }) => {
                parts_generics.make_where_clause().predicates.push(parse_quote!(#ident: ::morphishash::KeyParts));
                let key_bounds = &mut key_generics.make_where_clause().predicates;
                if bounds.is_empty() && !mentions(&input.generics.where_clause, &ident.to_string()) {
                    key_bounds.push(parse_quote!(#ident: ::morphishash::Key));
                    quote!(<#ident as ::morphishash::Key>::Ref<'__k>)
                } else {
                    // The borrowed form of the parameter might not meet its bounds, so it must be the same type.
                    key_bounds.push(parse_quote!(#ident: for<'__r> ::morphishash::Key<Ref<'__r> = #ident>));
                    quote!(#ident)
                }
            }
        });
    }

    let (name, (parameters, arguments, _)) = (&input.ident, input.generics.split_for_impl());
    let (parts_bounds, key_bounds) = (parts_generics.where_clause, key_generics.where_clause);
    Ok(quote! {
        #[automatically_derived]
        impl #parameters ::morphishash::KeyParts for #name #arguments #parts_bounds {
            #[inline(always)]
            fn write(&self, __out: &mut impl ::morphishash::KeyWriter) {
                #write
            }
        }

        #[automatically_derived]
        impl #parameters ::morphishash::Key for #name #arguments #key_bounds {
            type Ref<'__k> = #name<#(#borrowed),*>;
            const TYPE: ::morphishash::TypeTag = #tag;
            const SIZE: ::morphishash::KeySize = #size;

            #[inline]
            fn read<'__k>(__input: &mut ::morphishash::KeyReader<'__k>) -> ::core::option::Option<Self::Ref<'__k>> {
                ::core::option::Option::Some(#read)
            }
        }

        #[automatically_derived]
        impl #parameters ::morphishash::ConstKey for #name #arguments #key_bounds {
            type Borrowed<'__k> = <Self as ::morphishash::Key>::Ref<'__k>;
        }
    })
}

fn of_struct(input: &DeriveInput, fields: &Fields) -> Result<Bodies> {
    let (mut size, mut write, mut read) = (quote!(::morphishash::KeySize::Fixed(0)), quote!(), quote!());
    for (field, member) in fields.iter().zip(fields.members()) {
        let (part, span) = (&field.ty, field.ty.span());
        if let Some((_, remedy)) = UNFIT.iter().find(|(word, _)| mentions(part, word)) {
            return Err(Error::new_spanned(part, remedy));
        }
        // A field of a packed struct cannot be borrowed, so it is copied.
        let value = if has_repr(input, "packed") { quote!({ self.#member }) } else { quote!(self.#member) };
        size.extend(quote_spanned!(span=> .then(<#part as ::morphishash::Key>::SIZE)));
        let (out, source) = (quote!(__out), quote!(__input));
        write.extend(quote_spanned!(span=> <#part as ::morphishash::KeyParts>::write(&#value, #out);));
        read.extend(quote_spanned!(span=> #member: <#part as ::morphishash::Key>::read(#source)?,));
    }
    let tag = struct_tag(fields, |field| {
        let part = &field.ty;
        quote_spanned!(part.span()=> <#part as ::morphishash::Key>::TYPE)
    });
    let name = &input.ident;
    Ok(Bodies { tag, size, write, read: quote!(#name { #read }) })
}
