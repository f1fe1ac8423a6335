//! The two derives from end to end: parse, check, expand.

use std::borrow::Cow;

use posix_lex_derivatives::syntax::Dialect;
use proc_macro2::TokenStream;
use quote::quote;
use syn::DeriveInput;

use crate::check::check;
use crate::errors::Errors;
use crate::expand;
use crate::parse::{Input, Instance};

/// `#[derive(Lexer)]`.
pub fn lexer(item: &DeriveInput) -> TokenStream {
    let mut errors = Errors::default();
    let (instance, mut item) = (Instance::own(item, &mut errors), Cow::Borrowed(item));
    let (name, (_, arguments, _)) = (&item.ident, item.generics.split_for_impl());
    let token = match &instance {
        Some(instance) => instance.apply(item.to_mut()),
        None => quote!(#name #arguments),
    };
    let mut input = Input::new(&item, &mut errors);
    if let Some(instance) = &instance {
        instance.fill_options(&mut input.options);
    }

    let checked = check(&input, &mut errors);

    let mut output = errors.into_tokens(&item.attrs);
    output.extend(expand::lexer(&input, checked.as_ref(), &token));
    output
}

/// `#[derive(Logos)]`.
pub fn logos(mut item: DeriveInput) -> TokenStream {
    let mut errors = Errors::default();
    // The options decide the types of the fields, which the checks look at.
    let options = Input::in_dialect(&item, Dialect::Logos, &mut Errors::default()).options;
    let instance = Instance::new(&item, &options, &mut errors);
    let token = instance.apply(&mut item);
    let input = Input::in_dialect(&item, Dialect::Logos, &mut errors);

    let checked = check(&input, &mut errors);
    #[cfg(feature = "logos-export")]
    if let (Some(place), Some(checked)) = (&options.logos.export_dir, &checked) {
        errors.keep(crate::export::write(place, &item.ident, &checked.program));
    }

    let mut output: TokenStream = errors.into_iter().map(for_logos).collect();
    output.extend(expand::logos(&input, checked.as_ref(), &instance, &token));
    output
}

/// A message that both dialects share, with its advice in that of logos.
fn for_logos(error: syn::Error) -> TokenStream {
    let message = error
        .to_string()
        .replace("`#[lexer(", "`#[logos(")
        .replace("; for a token at the end of the input, use `#[eof]`", "");
    // These tokens begin and end where the mistake does.
    let place = error.into_compile_error();
    syn::Error::new_spanned(place, message).into_compile_error()
}
