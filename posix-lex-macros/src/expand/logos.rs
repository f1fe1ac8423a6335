//! The derive in the dialect of logos. Its tables, states and actions are those of our own dialect: they
//! call into `posix-lex-logos`, whose hidden module has the same names as that of `posix-lex`.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::Type;

use super::generics::Signature;
use super::kind::Kinds;
use super::parts::Parts;
use super::{callback, conditions, has_deprecated, local};
use crate::check::Checked;
use crate::parse::{Input, Instance};

/// The impls for the `instance` of the enum, which is the type `token`.
pub fn logos(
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
        let made = callback::logos::error(callback, &rt);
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
