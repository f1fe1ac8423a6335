//! Emits the impls for a checked lexer, or stubs for one with mistakes so that its users still compile.

mod actions;
mod callback;
mod fields;
mod generics;
mod graph;
pub mod logos;
mod states;
mod tables;
mod words;

use posix_lex_core::automaton::Dense;
use proc_macro2::{Literal, Span, TokenStream};
use quote::{format_ident, quote};
use syn::{Data, DeriveInput};

use self::actions::Actions;
use self::generics::Signature;
use crate::check::{Checked, check};
use crate::errors::Errors;
use crate::parse::{Input, name_of};

/// The whole derive.
pub fn derive(item: &DeriveInput) -> TokenStream {
    let mut errors = Errors::default();
    let input = Input::new(item, &mut errors);
    let checked = check(&input, &mut errors);
    let mut output = errors.into_tokens(&item.attrs);
    output.extend(expand(&input, checked.as_ref()));
    output
}

/// The parts of an expansion that depend on the rules.
struct Parts {
    /// The statics, of which `__POSIX_LEX_SPEC` is one.
    statics: TokenStream,
    /// `fn __scan`, if states are emitted as code.
    scan: Option<TokenStream>,
    /// The body of `fn __act`.
    act: TokenStream,
}

impl Parts {
    fn new(input: &Input, sound: Option<(&Checked, &Actions)>, rt: &TokenStream) -> Self {
        let Some((checked, actions)) = sound else {
            return Self {
                statics: tables::stub(rt),
                scan: None,
                act: callback::stub(input, rt),
            };
        };
        let scan = |dense: &Dense| states::scan(&dense.tables(), actions, rt);
        Self {
            statics: tables::statics(input, checked, actions, rt),
            scan: checked.dense.as_ref().map(scan),
            act: actions.body(rt),
        }
    }
}

fn expand(input: &Input, checked: Option<&Checked>) -> TokenStream {
    let options = &input.options;
    let krate = options
        .krate
        .as_ref()
        .map_or_else(|| quote!(::posix_lex), |path| quote!(#path));
    let rt = quote!(#krate::__private);
    let actions = checked.map(|checked| Actions::new(input, checked));
    let Parts { statics, scan, act } = Parts::new(input, checked.zip(actions.as_ref()), &rt);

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
    let signature = Signature::new(input, checked);
    let (name, lifetime) = (&input.item.ident, &signature.source);
    let (impl_generics, _, where_clause) = signature.generics.split_for_impl();
    let (own_generics, type_generics, _) = input.item.generics.split_for_impl();
    let streamable = signature.streamed.as_ref().map(|streamed| {
        quote! {
            #[automatically_derived]
            impl #own_generics #krate::Streamable for #name #type_generics #where_clause {
                type StreamSource = #source;
                type StreamExtras = #extras;
                type StreamError = #error;
                type Token<'__buffer> = #streamed;
            }
        }
    });
    let scanner_type = quote!(#krate::Scanner<#lifetime, Self>);
    let is_small = actions.as_ref().is_some_and(Actions::is_small);
    let inline = if is_small {
        quote!(#[inline(always)])
    } else {
        quote!(#[inline])
    };
    let plain = actions.map(|actions| actions.plain(&scanner_type, &rt));
    let allow = has_deprecated(input.item).then(|| quote!(#[allow(deprecated)]));
    let (scanner, action) = (local("scanner"), local("action"));
    quote! {
        #declaration
        #allow
        const _: () = {
            #statics

            #[automatically_derived]
            impl #impl_generics #krate::Lexer<#lifetime> for #name #type_generics #where_clause {
                type Source = #source;
                type Extras = #extras;
                type Error = #error;
                type Mode = #mode;

                const __SPEC: &'static #rt::Spec = &__POSIX_LEX_SPEC;
                const __MODES: &'static [#mode] = &[#values];

                #scan
                #plain

                #inline
                fn __act(#scanner: &mut #scanner_type, #action: #rt::Action) -> #rt::Step<Self, #error> {
                    #act
                }
            }

            #streamable
        };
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
