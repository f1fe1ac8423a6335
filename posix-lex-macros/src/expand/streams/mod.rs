//! Emits what a stream needs to know of a lexer. None of it asks a bound of the user's types.

mod carry;
mod groups;
mod sight;

use proc_macro2::{TokenStream, TokenTree};
use quote::quote;
use syn::Ident;
use syn::ext::IdentExt;

pub use self::groups::groups_look_ahead;
pub use self::sight::{callbacks, sights};
use super::local;
use crate::parse::Input;

/// The methods of `impl Streamable`, which is `streamable`. `sights` are the arms of `fn __sight`.
pub fn methods(
    input: &Input,
    sights: &TokenStream,
    extras: &TokenStream,
    streamable: &TokenStream,
    rt: &TokenStream,
) -> TokenStream {
    if callbacks(input).next().is_none() {
        return TokenStream::new();
    }
    let (action, value) = (local("action"), local("extras"));
    // Lookup would take a generic type for `Clone` that is so only for some lifetimes, and then fail.
    let generics = &input.item.generics;
    let is_parameter = |name: &Ident| {
        generics
            .type_params()
            .any(|param| param.ident.unraw() == *name)
    };
    let is_generic = generics.type_params().next().is_some() && may_name(extras, &is_parameter);
    let save = (!is_generic).then(|| {
        quote! {
            #[inline]
            fn __save(#value: &#extras) -> ::core::option::Option<#extras> {
                #rt::saved(#value).__posix_lex_save()
            }
        }
    });
    let carry = carry::method(input, streamable, rt);
    quote! {
        #[inline]
        fn __sight(#action: #rt::Action) -> #rt::Sight {
            match #action.0 { #sights _ => #rt::Sight::OWN_TOKEN }
        }

        #save
        #carry
    }
}

/// Whether the type `tokens` may hold a generic parameter that `is_it`: by name, as `Self`, or in a macro.
fn may_name(tokens: &TokenStream, is_it: &impl Fn(&Ident) -> bool) -> bool {
    tokens.clone().into_iter().any(|tree| match tree {
        TokenTree::Ident(name) => name == "Self" || is_it(&name.unraw()),
        TokenTree::Punct(punct) => punct.as_char() == '!',
        TokenTree::Group(group) => may_name(&group.stream(), is_it),
        TokenTree::Literal(_) => false,
    })
}
