//! Emits the impls for a checked lexer, or stubs for one with mistakes so that its users still compile.

mod actions;
mod callback;
mod conditions;
mod direct;
mod fields;
mod generics;
mod kind;
mod logos;
mod numbering;
mod parts;
mod streams;
mod tables;
mod variant;

use proc_macro2::{Literal, Span, TokenStream};
use quote::{format_ident, quote};
use syn::{Data, DeriveInput, Type};

use self::generics::Signature;
use self::kind::Kinds;
pub use self::logos::logos;
use self::parts::Parts;
use crate::check::Checked;
use crate::parse::{Input, name_of};

/// The impls for our own dialect. `token` is the type that gets them.
pub fn lexer(input: &Input, checked: Option<&Checked>, token: &TokenStream) -> TokenStream {
    let options = &input.options;
    let krate = options
        .krate
        .as_ref()
        .map_or_else(|| quote!(::posix_lex), |path| quote!(#path));
    let rt = quote!(#krate::__private);
    let parts = Parts::new(input, checked, &rt);

    let source = if options.utf8 == Some(false) {
        quote!([::core::primitive::u8])
    } else {
        quote!(::core::primitive::str)
    };
    let extras = options
        .extras
        .as_ref()
        .map_or_else(|| quote!(()), |extras| quote!(#extras));
    let error = options
        .error
        .as_ref()
        .map_or_else(|| quote!(#krate::Error), |error| quote!(#error));
    let Modes {
        declaration,
        mode,
        values,
    } = Modes::new(input);
    let signature = Signature::new(input, checked, token, &rt);
    let lifetime = &signature.source;
    let (impl_generics, _, where_clause) = signature.generics.split_for_impl();
    let (own_generics, ..) = input.item.generics.split_for_impl();
    let (scanner, given) = (local("scanner"), local("error"));
    let (cause, convert) = match &options.error_callback {
        Some(callback) => (error.clone(), callback::error(callback, &rt)),
        // With `From<Error> for ()`, other crates could no longer infer the error of a `?` that ends in `()`.
        None if options.error.as_ref().is_some_and(is_unit) => (error.clone(), quote!()),
        None => (quote!(#krate::Error), quote!(#given)),
    };
    let streamable = signature.streamed.as_ref().map(|streamed| {
        let methods = streams::methods(
            input,
            &parts.sights,
            &extras,
            &quote!(#krate::Streamable<#cause>),
            &rt,
        );
        quote! {
            #[automatically_derived]
            impl #own_generics #krate::Streamable<#cause> for #token #where_clause {
                type StreamSource = #source;
                type StreamExtras = #extras;
                type StreamError = #error;
                type Token<'__buffer> = #streamed;

                #methods
            }
        }
    });
    let scanner_type = quote!(#krate::Scanner<#lifetime, Self>);
    let allow = has_deprecated(input.item).then(|| quote!(#[allow(deprecated)]));
    let items = parts.items(&input.item.generics, token, &cause);
    let methods = parts.methods_for_any_host(&scanner_type, &error, lifetime, &source);
    let failed = conditions::method(input, &extras, &rt);
    let kinds = Kinds::new(input, token);
    let tie = (kinds.as_ref().filter(|_| streamable.is_some()))
        .and_then(|kinds| kinds.tie(checked.zip(parts.numbering.as_ref()), &krate, &extras));
    let kinds = kinds.map(|kinds| kinds.declaration());
    quote! {
        #declaration
        #kinds
        #allow
        const _: () = {
            #items

            #[automatically_derived]
            impl #impl_generics #krate::Lexer<#lifetime, #cause> for #token #where_clause {
                type Source = #source;
                type Extras = #extras;
                type Error = #error;
                type Mode = #mode;

                const __MODES: &'static [#mode] = &[#values];

                #[inline]
                fn __cause(#given: #krate::Error, #scanner: &mut #scanner_type) -> #cause {
                    #convert
                }

                #failed
                #methods
            }

            #streamable
            #tie
        };
    }
}

fn is_unit(ty: &Type) -> bool {
    match ty {
        Type::Group(group) => is_unit(&group.elem),
        Type::Paren(paren) => is_unit(&paren.elem),
        _ => matches!(ty, Type::Tuple(tuple) if tuple.elems.is_empty()),
    }
}

/// Whether the enum or a part of it is deprecated. Other lexers get no `allow`, which a `forbid` refuses.
fn has_deprecated(item: &DeriveInput) -> bool {
    let mut attributes: Vec<_> = item.attrs.iter().collect();
    if let Data::Enum(data) = &item.data {
        for variant in &data.variants {
            attributes.extend(&variant.attrs);
            attributes.extend(variant.fields.iter().flat_map(|field| &field.attrs));
        }
    }
    attributes
        .iter()
        .any(|attribute| attribute.path().is_ident("deprecated"))
}

/// The enum of a lexer's modes.
struct Modes {
    declaration: Option<TokenStream>,
    mode: TokenStream,
    values: TokenStream,
}

impl Modes {
    fn new(input: &Input) -> Self {
        let Some(modes) = &input.options.modes else {
            return Self {
                declaration: None,
                mode: quote!(()),
                values: quote!(()),
            };
        };
        let (vis, token) = (&input.item.vis, name_of(&input.item.ident));
        let name = format_ident!("{token}Mode", span = Span::call_site());
        let doc = format!("The modes of the lexer for `{token}`.");
        let declaration = quote! {
            #[doc = #doc]
            #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug, ::core::cmp::PartialEq, ::core::cmp::Eq, ::core::hash::Hash)]
            #vis enum #name {
                #(#[doc = "One of the modes."] #modes,)*
            }
        };
        Self {
            declaration: Some(declaration),
            values: quote!(#(#name::#modes),*),
            mode: quote!(#name),
        }
    }
}

/// A variable that the user's callbacks cannot see. Hygiene does not keep a constant or unit struct of
/// the same name from turning its `let` into a pattern, hence the prefix.
fn local(name: &str) -> syn::Ident {
    format_ident!("__{name}", span = Span::mixed_site())
}

/// A span for code of ours whose type errors belong at `user`. Lints still see that it is ours.
fn blaming(user: Span) -> Span {
    Span::call_site().located_at(user)
}

/// An integer literal that takes its type from its use.
fn number(value: impl TryInto<u64>) -> Literal {
    Literal::u64_unsuffixed(value.try_into().unwrap_or(u64::MAX))
}
