//! Emits the expressions that make a variant.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Fields, Variant};

/// The `Step` that yields `variant`, which has no fields.
pub fn emit(variant: &Variant, rt: &TokenStream) -> TokenStream {
    let token = construct(variant, []);
    quote!(#rt::Step::Emit(#token))
}

/// The expression that makes `variant` from the values of its fields.
pub fn construct(variant: &Variant, values: impl IntoIterator<Item = TokenStream>) -> TokenStream {
    let (name, values) = (&variant.ident, values.into_iter());
    match &variant.fields {
        Fields::Unit => quote!(Self::#name),
        Fields::Unnamed(_) => quote!(Self::#name(#(#values),*)),
        Fields::Named(fields) => {
            let names = fields.named.iter().map(|field| &field.ident);
            quote!(Self::#name { #(#names: #values),* })
        }
    }
}
