//! Emits what a lexer with `when` has besides. For any other, all of it is empty.

use posix_lex_core::support::id::RuleId;
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;

use super::callback::moved;
use super::numbering::Numbering;
use super::{blaming, local, number};
use crate::parse::Input;

/// `fn __failed`, for extras of the type `extras`.
pub fn method(input: &Input, extras: &TokenStream, rt: &TokenStream) -> Option<TokenStream> {
    let (value, asked) = (local("extras"), local("asked"));
    let tests = input.conditions.iter().enumerate().map(|(index, test)| {
        let (index, place) = (number(index), blaming(test.span()));
        let rt = moved(rt, place);
        quote_spanned!(place=> .with(#rt::failing(#asked, #index, #value, #test)))
    });
    // Without the type of the extras, each condition would be one more mistake.
    (!input.conditions.is_empty() && !input.options.is_incomplete).then(|| {
        quote! {
            #[inline]
            fn __failed(#value: &#extras, #asked: #rt::Conditions) -> #rt::Conditions {
                #rt::Conditions::NONE #(#tests)*
            }
        }
    })
}

/// The item of `impl Direct`.
pub fn flag(input: &Input) -> Option<TokenStream> {
    let flag = quote!(
        const __HAS_CONDITIONS: ::core::primitive::bool = true;
    );
    (!input.conditions.is_empty()).then_some(flag)
}

/// The call that adds the conditions to an `Automaton`.
pub fn tables(
    input: &Input,
    numbering: &Numbering,
    attempts: bool,
    rt: &TokenStream,
) -> Option<TokenStream> {
    let of_rule = (input.rules.iter()).map(|owned| number(owned.rule.condition().0));
    let skips = (numbering.conditional_skips.iter()).map(|rule: &RuleId| number(rule.0));
    (!input.conditions.is_empty()).then(
        || quote!(.with_conditions::<#attempts>(&[#(#rt::Conditions(#of_rule)),*], &[#(#skips),*], __POSIX_LEX_PATTERNS)),
    )
}
