//! `#[derive(Value)]`.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Data, DeriveInput, Error, Result, parse_quote};

use crate::syntax::Bodies;
use crate::variants;

pub(crate) fn expand(input: &DeriveInput) -> Result<TokenStream> {
    let Data::Enum(data) = &input.data else {
        let message =
            "only an enum can derive `Value`: use a tuple, or derive `Shape` and wrap this in `Record` or `Postcard`";
        return Err(Error::new_spanned(&input.ident, message));
    };
    let Bodies { tag, size, write, read } =
        variants::bodies(input, data, "value", "derive `Shape`, and wrap the enum in `Postcard`")?;
    let (name, (parameters, arguments, bounds)) = (&input.ident, input.generics.split_for_impl());
    let mut with_blob = input.generics.clone();
    with_blob.params.insert(0, parse_quote!('__a));
    let (with_blob, ..) = with_blob.split_for_impl();
    let plain = quote!(<Self as ::morphishash::PlainValue>);
    Ok(quote! {
        #[automatically_derived]
        impl #parameters ::morphishash::PlainValue for #name #arguments #bounds {
            type Field<'__a> = Self;
            const FIELD_TYPE: ::morphishash::TypeTag = #tag;
            const FIELD_SIZE: ::morphishash::KeySize = #size;

            #[inline]
            fn write_field(&self, __out: &mut impl ::morphishash::KeyWriter) {
                #write
            }

            #[inline]
            fn read_field(__input: &mut ::morphishash::KeyReader<'_>) -> ::core::option::Option<Self> {
                ::core::option::Option::Some(#read)
            }
        }

        #[automatically_derived]
        impl #parameters ::morphishash::raw::text::PackedField for #name #arguments #bounds {
            type Unpacked<'__a> = Self;

            #[inline]
            fn unpack(__rest: &mut ::morphishash::Text<'_, [::core::primitive::u8]>) -> ::core::option::Option<Self> {
                ::morphishash::raw::text::unpack_fixed::<Self, 4>(__rest)
            }
        }

        #[automatically_derived]
        impl #parameters ::morphishash::raw::ValueSeal for #name #arguments #bounds {}

        #[automatically_derived]
        impl #with_blob ::morphishash::Value<'__a> for #name #arguments #bounds {
            type Output = Self;
            const TYPE: ::morphishash::TypeTag = #plain::FIELD_TYPE;
            const STORAGE: ::morphishash::raw::Storage = ::morphishash::raw::Storage::Integers;

            #[inline(always)]
            fn decode(__stored: ::morphishash::raw::Stored<'__a>) -> ::core::option::Option<Self> {
                #plain::read_field(&mut ::morphishash::raw::fields_of(__stored, #plain::FIELD_SIZE)?)
            }
        }

        #[automatically_derived]
        impl #parameters ::morphishash::raw::ToValue for #name #arguments #bounds {
            const STORED_TYPE: ::morphishash::TypeTag = #plain::FIELD_TYPE;
            const STORED_AS: ::morphishash::raw::Storage = ::morphishash::raw::Storage::Integers;

            #[inline]
            fn stored_integer(&self) -> ::core::primitive::u64 {
                ::morphishash::raw::integer_of(&::morphishash::raw::AsParts(self))
            }
        }
    })
}
