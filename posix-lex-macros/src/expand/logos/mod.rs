//! The derive in the dialect of logos. Its tables, states and actions are those of our own dialect: they
//! call into `posix-lex-logos`, whose hidden module has the same names as that of `posix-lex`.

pub(super) mod callback;
mod export;

use posix_lex_core::syntax::Dialect;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{DeriveInput, Type};

use super::instance::Instance;
use super::{Parts, Signature, conditions, has_deprecated, local};
use crate::check::{Checked, check};
use crate::errors::Errors;
use crate::expand::kind::Kinds;
use crate::parse::Input;

/// The whole derive. Unless it `exports`, the option `export_dir` does nothing.
pub fn derive(mut item: DeriveInput, exports: bool) -> TokenStream {
    let mut errors = Errors::default();
    // The options decide the types of the fields, which the checks look at.
    let options = Input::in_dialect(&item, Dialect::Logos, &mut Errors::default()).options;
    let instance = Instance::new(&item.generics, &options, &mut errors);
    let token = instance.apply(&mut item);
    let input = Input::in_dialect(&item, Dialect::Logos, &mut errors);
    let checked = check(&input, &mut errors);
    if let (true, Some(place), Some(checked)) = (exports, &options.logos.export_dir, &checked) {
        errors.keep(export::write(place, &item.ident, &checked.program));
    }
    let mut output: TokenStream = errors.into_iter().map(reworded).collect();
    output.extend(expand(&input, checked.as_ref(), &instance, &token));
    output
}

/// The advice in a message that both dialects share, for this one.
fn reworded(error: syn::Error) -> TokenStream {
    let message = error
        .to_string()
        .replace("`#[lexer(", "`#[logos(")
        .replace("; for a token at the end of the input, use `#[eof]`", "");
    // These tokens begin and end where the mistake does.
    let place = error.into_compile_error();
    syn::Error::new_spanned(place, message).into_compile_error()
}

fn expand(
    input: &Input,
    checked: Option<&Checked>,
    instance: &Instance,
    token: &TokenStream,
) -> TokenStream {
    let options = &input.options;
    let krate = options
        .krate
        .as_ref()
        .map_or_else(|| quote!(::logos), ToTokens::to_token_stream);
    let rt = quote!(#krate::__private);
    let parts = Parts::new(input, checked, &rt);

    let text = if options.utf8 == Some(false) {
        quote!([::core::primitive::u8])
    } else {
        quote!(::core::primitive::str)
    };
    let filled = |ty: &Option<Type>| ty.as_ref().map(|ty| instance.fill(ty.to_token_stream()));
    let source = filled(&options.logos.source).unwrap_or_else(|| text.clone());
    let [extras, error] =
        [&options.extras, &options.error].map(|ty| filled(ty).unwrap_or_else(|| quote!(())));
    let signature = Signature::new(input, checked, token, &rt);
    let lifetime = &signature.source;
    let (impl_generics, _, where_clause) = signature.generics.split_for_impl();

    let (lexer, given) = (local("scanner"), local("source"));
    let lexer_type = quote!(#krate::Lexer<#lifetime, Self>);
    let items = parts.items(&signature.generics, token, &quote!(()));
    let methods = parts.methods(&lexer_type, &quote!(#rt::Failure<#error>));
    let make_error = options.error_callback.as_ref().map(|callback| {
        let made = callback::error(callback, &rt);
        quote! {
            #[inline]
            fn __error(#lexer: &mut #lexer_type) -> #error {
                #made
            }
        }
    });
    let failed = conditions::method(input, &extras, &rt);
    let allow = has_deprecated(input.item).then(|| quote!(#[allow(deprecated)]));
    let kinds = Kinds::new(input, token).map(|kinds| kinds.declaration());
    quote! {
        #kinds
        #allow
        const _: () = {
            // The bodies of callbacks may call `lexer` without importing the trait.
            use #krate::Logos as __PosixLexLogos;

            #items

            #[automatically_derived]
            impl #impl_generics __PosixLexLogos<#lifetime> for #token #where_clause {
                type Extras = #extras;
                type Source = #source;
                type Error = #error;

                #[inline(always)]
                fn lex(#lexer: &mut #lexer_type) -> ::core::option::Option<::core::result::Result<Self, #error>> {
                    #rt::lex(#lexer)
                }
            }

            #[automatically_derived]
            impl #impl_generics #rt::Acts<#lifetime> for #token #where_clause {
                type __Text = #text;

                #[inline(always)]
                fn __input(#given: &#lifetime #source) -> &#lifetime #text {
                    #given
                }

                #make_error
                #failed
                #methods
            }
        };
    }
}
