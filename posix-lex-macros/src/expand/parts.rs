//! The parts of an expansion that depend on the rules, and are the same in both dialects.

use proc_macro2::TokenStream;
use quote::quote;
use syn::Generics;

use super::actions::Actions;
use super::direct::Direct;
use super::numbering::Numbering;
use super::{callback, local, tables};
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
    /// The body of `fn __act`.
    act: TokenStream,
    rt: TokenStream,
}

impl Parts {
    /// The parts of a lexer, or stubs if it has mistakes. `rt` is the path of the runtime's hidden module.
    pub fn new(input: &Input, checked: Option<&Checked>, rt: &TokenStream) -> Self {
        let Some(checked) = checked else {
            return Self {
                statics: tables::stub(rt),
                direct: TokenStream::new(),
                derived: TokenStream::new(),
                text: quote!(::core::unreachable!()),
                act: callback::stub(input, rt),
                rt: rt.clone(),
            };
        };
        let numbering = &Numbering::new(input, checked);
        let actions = Actions {
            input,
            checked,
            numbering,
        };
        let mut parts = Self {
            statics: tables::statics(input, checked, numbering, rt),
            direct: TokenStream::new(),
            derived: actions.units(rt),
            text: actions.texts(rt),
            act: actions.body(rt),
            rt: rt.clone(),
        };
        if let Some(dense) = &checked.dense {
            let direct = Direct::new(&dense.tables(), numbering, rt);
            let is_small = direct.is_small && actions.is_small();
            parts.statics.extend(direct.statics);
            parts.direct = direct.items;
            parts
                .derived
                .extend(quote!(const __IS_SMALL: ::core::primitive::bool = #is_small;));
        }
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
                #derived
            }
        }
    }

    /// `fn __text` and `fn __act`, for the type `host` that callbacks get and the type `error` of a step.
    pub fn methods(&self, host: &TokenStream, error: &TokenStream) -> TokenStream {
        let Self { text, act, rt, .. } = self;
        let (scanner, action) = (local("scanner"), local("action"));
        quote! {
            #[inline(always)]
            fn __text(#scanner: &#host, #action: #rt::Action) -> Self {
                #text
            }

            #[inline(always)]
            fn __act(#scanner: &mut #host, #action: #rt::Action) -> #rt::Step<Self, #error> {
                #act
            }
        }
    }
}
