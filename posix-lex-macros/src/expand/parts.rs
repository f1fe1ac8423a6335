//! The parts of an expansion that depend on the rules, and are the same in both dialects.

use posix_lex_core::direct::action::Action;
use proc_macro2::TokenStream;
use quote::quote;
use syn::{Generics, Lifetime};

use super::actions::Actions;
use super::direct::Direct;
use super::numbering::Numbering;
use super::{callback, conditions, local, streams, tables};
use crate::check::Checked;
use crate::parse::Input;

pub struct Parts {
    /// The statics, of which `__POSIX_LEX_SPEC` is one.
    statics: TokenStream,
    /// The items of `impl Direct`.
    direct: TokenStream,
    /// The items of `impl Derived` that make tokens.
    derived: TokenStream,
    /// The body of `fn __text`.
    text: TokenStream,
    /// The arms of the actions that convert fields or change the mode, and have no callback.
    fills: TokenStream,
    /// The arms of the other actions.
    callbacks: TokenStream,
    /// The arms of `fn __sight`.
    pub sights: TokenStream,
    /// The actions of the rules, if it has no mistakes.
    pub numbering: Option<Numbering>,
    rt: TokenStream,
}

impl Parts {
    /// The parts of a lexer, or stubs if it has mistakes. `rt` is the path of the runtime's hidden module.
    pub fn new(input: &Input, checked: Option<&Checked>, rt: &TokenStream) -> Self {
        let Some(checked) = checked else {
            let stub = callback::stub(input, rt);
            return Self {
                statics: tables::stub(rt),
                direct: TokenStream::new(),
                derived: TokenStream::new(),
                text: quote!(::core::unreachable!()),
                fills: TokenStream::new(),
                callbacks: quote!(0 => { #stub }),
                sights: TokenStream::new(),
                numbering: None,
                rt: rt.clone(),
            };
        };
        let owned = Numbering::new(input, checked);
        let numbering = &owned;
        let actions = Actions {
            input,
            checked,
            numbering,
        };
        let mut callbacks = actions.arms(numbering.first_callback, Action(u32::MAX), rt);
        callbacks.extend(actions.at_end(rt));
        let mut parts = Self {
            statics: tables::statics(input, checked, numbering, rt),
            direct: TokenStream::new(),
            derived: actions.units(rt),
            text: actions.texts(rt),
            fills: actions.arms(numbering.first_other, numbering.first_callback, rt),
            callbacks,
            sights: streams::sights(input, numbering, rt),
            numbering: None,
            rt: rt.clone(),
        };
        if input.options.kind.is_some() && streams::callbacks(input).next().is_some() {
            (parts.derived).extend(quote!(
                const __IS_WATCHED: ::core::primitive::bool = true;
            ));
        }
        if let Some(dense) = &checked.dense {
            let direct = Direct::new(&dense.tables(), numbering, rt);
            let is_small = direct.is_small && actions.is_small();
            parts.statics.extend(direct.statics);
            parts.direct = direct.items;
            parts
                .derived
                .extend(quote!(const __IS_SMALL: ::core::primitive::bool = #is_small;));
        }
        parts.direct.extend(conditions::flag(input));
        parts.numbering = Some(owned);
        parts
    }

    /// The statics, and the impls of `Direct` and `Derived` for the type `token`.
    pub fn items(
        &self,
        generics: &Generics,
        token: &TokenStream,
        cause: &TokenStream,
    ) -> TokenStream {
        let Self {
            statics,
            direct,
            derived,
            rt,
            ..
        } = self;
        let (generics, _, where_clause) = generics.split_for_impl();
        quote! {
            #statics

            #[automatically_derived]
            impl #generics #rt::Direct for #token #where_clause {
                #direct
            }

            #[automatically_derived]
            impl #generics #rt::Derived for #token #where_clause {
                type __Cause = #cause;
                const __SPEC: &'static #rt::Spec = &__POSIX_LEX_SPEC;
                const __PATTERNS: fn() -> &'static #rt::Patterns = __POSIX_LEX_PATTERNS;
                #derived
            }
        }
    }

    /// `fn __text` and `fn __act`, for the type `host` that callbacks get and the type `error` of a step.
    pub fn methods(&self, host: &TokenStream, error: &TokenStream) -> TokenStream {
        let Self { fills, rt, .. } = self;
        let (text, act) = (
            self.text(host),
            self.act(host, error, &quote!(#fills _ => #rt::Step::Skip,)),
        );
        quote!(#text #act)
    }

    /// The same, but with `fn __text` and a `fn __fill` that take any host of a `source` that lives for
    /// `lifetime`, so that a stream needs no scanner for them.
    pub fn methods_for_any_host(
        &self,
        scanner_type: &TokenStream,
        error: &TokenStream,
        lifetime: &Lifetime,
        source: &TokenStream,
    ) -> TokenStream {
        let Self { fills, rt, .. } = self;
        let (scanner, action) = (local("scanner"), local("action"));
        let text = self.text(&quote!(impl #rt::Host<#lifetime, Source = #source>));
        let others = quote!(_ => #rt::fill(#scanner, #action),);
        let act = self.act(scanner_type, error, &others);
        quote! {
            #text
            #act

            #[inline(always)]
            fn __fill<__PosixLexHost: #rt::Host<#lifetime, Token = Self, Source = #source>>(
                #scanner: &mut __PosixLexHost,
                #action: #rt::Action,
            ) -> #rt::Step<Self, __PosixLexHost::Error> {
                match #action.0 { #fills _ => #rt::Step::Skip }
            }
        }
    }

    fn text(&self, host: &TokenStream) -> TokenStream {
        let Self { text, rt, .. } = self;
        let (scanner, action) = (local("scanner"), local("action"));
        quote! {
            #[inline(always)]
            fn __text(#scanner: &#host, #action: #rt::Action) -> Self {
                #text
            }
        }
    }

    /// `others` are the arms for the actions that have no callback.
    fn act(&self, host: &TokenStream, error: &TokenStream, others: &TokenStream) -> TokenStream {
        let Self { callbacks, rt, .. } = self;
        let (scanner, action) = (local("scanner"), local("action"));
        quote! {
            #[inline(always)]
            fn __act(#scanner: &mut #host, #action: #rt::Action) -> #rt::Step<Self, #error> {
                match #action.0 { #callbacks #others }
            }
        }
    }
}
