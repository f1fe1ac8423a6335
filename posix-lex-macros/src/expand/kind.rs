//! Emits the enum of `kind = Kind`, and what ties it to `Tokens`.

use posix_lex_core::direct::action::Action;
use posix_lex_core::direct::label::Label;
use posix_lex_core::support::sorted::SortedMap;
use proc_macro2::{Literal, TokenStream};
use quote::quote;
use syn::{Data, Ident, Lit, Variant};

use super::numbering::Numbering;
use super::{actions, blaming, has_deprecated, local, number};
use crate::check::Checked;
use crate::parse::{Input, Owned, borrowing_for, name_of};

pub struct Kinds<'a> {
    input: &'a Input<'a>,
    /// The type that gets the impls.
    token: &'a TokenStream,
    name: Ident,
    variants: Vec<&'a Variant>,
}

impl<'a> Kinds<'a> {
    pub fn new(input: &'a Input<'a>, token: &'a TokenStream) -> Option<Self> {
        let Data::Enum(data) = &input.item.data else {
            return None;
        };
        Some(Self {
            input,
            token,
            name: ours(input.options.kind.as_ref()?),
            variants: data.variants.iter().collect(),
        })
    }

    /// The enum, its `Display`, and the method `kind` of the token type.
    pub fn declaration(&self) -> TokenStream {
        let Self {
            input,
            token,
            name,
            variants,
        } = self;
        let (vis, count) = (&input.item.vis, number(variants.len()));
        let (generics, _, where_clause) = input.item.generics.split_for_impl();
        let names: Vec<Ident> = variants
            .iter()
            .map(|variant| ours(&variant.ident))
            .collect();
        let doc = format!(
            "The kinds of `{}`: its variants without their fields.",
            name_of(&input.item.ident)
        );
        let docs = names
            .iter()
            .map(|name| format!("The kind of `{}`.", name_of(name)));
        let (shown, [formatter, given]) = (self.shown(), ["formatter", "token"].map(local));
        // A variant of that name would hide it. The constant after it, like `From` below, keeps it from being dead code.
        let all = names.iter().all(|name| name != "ALL").then(|| {
            quote! {
                #[automatically_derived]
                impl #name {
                    /// Every kind, in the order written.
                    #vis const ALL: [Self; #count] = [#(Self::#names),*];
                }

                const _: () = { let _ = #name::ALL; };
            }
        });
        let allow = has_deprecated(input.item).then(|| quote!(#[allow(deprecated)]));
        quote! {
            #[doc = #doc]
            #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug, ::core::cmp::PartialEq, ::core::cmp::Eq, ::core::cmp::PartialOrd, ::core::cmp::Ord, ::core::hash::Hash)]
            #vis enum #name {
                #(#[doc = #docs] #names,)*
            }

            #all

            #[automatically_derived]
            impl ::core::fmt::Display for #name {
                fn fmt(&self, #formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    #formatter.pad([#(#shown,)* ""][*self as ::core::primitive::usize])
                }
            }

            #allow
            #[automatically_derived]
            impl #generics #token #where_clause {
                /// The variant without its fields.
                #[inline]
                #[must_use]
                #vis const fn kind(&self) -> #name {
                    match *self { #(Self::#names { .. } => #name::#names,)* }
                }
            }

            #allow
            #[automatically_derived]
            impl #generics ::core::convert::From<&#token> for #name #where_clause {
                #[inline]
                fn from(#given: &#token) -> Self {
                    <#token>::kind(#given)
                }
            }
        }
    }

    /// Each variant as a message names it: by its first literal, if it has nothing but literals.
    fn shown(&self) -> Vec<String> {
        let (mut shown, mut rules) = (Vec::new(), self.input.rules.as_slice());
        for &variant in &self.variants {
            let is_own =
                |owned: &&Owned| owned.variant.is_some_and(|own| std::ptr::eq(own, variant));
            let own;
            (own, rules) = rules.split_at(rules.iter().take_while(is_own).count());
            let first = own
                .first()
                .filter(|_| own.iter().all(|owned| owned.rule.pattern.is_literal));
            shown.push(match first.map(|owned| &owned.rule.pattern.lit) {
                Some(Lit::Str(text)) => quoted(text.value().as_bytes()),
                Some(Lit::ByteStr(bytes)) => quoted(&bytes.value()),
                _ => name_of(&variant.ident),
            });
        }
        shown
    }

    /// `impl TokenKind`, for a lexer that is `Streamable`, unless it has a parameter that the kind cannot name.
    pub fn tie(
        &self,
        checked: Option<(&Checked, &Numbering)>,
        krate: &TokenStream,
        extras: &TokenStream,
    ) -> Option<TokenStream> {
        let Self {
            input,
            token,
            name,
            variants,
        } = self;
        let (rt, generics) = (quote!(#krate::__private), &input.item.generics);
        let source = generics.lifetimes().next().map(|param| &param.lifetime);
        (generics.params.len() == source.iter().count()).then_some(())?;
        let [lexer, borrowing] = ["'static", "'_"].map(|lifetime| match source {
            Some(source) => borrowing_for((*token).clone(), source, lifetime),
            None => (*token).clone(),
        });
        let labels = checked
            .iter()
            .flat_map(|(_, numbering)| self.labels(numbering));
        let labels: Vec<u8> = labels.flat_map(|label| label.0.to_le_bytes()).collect();
        let labels = Literal::byte_string(&labels);
        let effects = checked.iter().flat_map(|(checked, numbering)| {
            let fills = numbering.between(numbering.first_other, numbering.first_callback);
            fills.filter_map(|(action, rule)| {
                let effect = actions::effect(checked.program.rules.get(rule).effect?, &rt);
                let action = number(action.0);
                Some(quote!(#action => ::core::option::Option::Some(#effect),))
            })
        });
        let names = variants.iter().map(|variant| ours(&variant.ident));
        let makes_errors = input.options.error_callback.is_some();
        let [given, one, other] = ["given", "one", "other"].map(local);
        Some(quote! {
            #[automatically_derived]
            impl #krate::TokenKind for #name {
                type Lexer = #lexer;

                const __ALL: &'static [Self] = &[#(Self::#names),*];
                const __LABELS: #rt::Packed<'static> = #rt::Packed::new(#labels);
                const __MAKES_ERRORS: ::core::primitive::bool = #makes_errors;

                fn __store() -> &'static #rt::Store {
                    static __POSIX_LEX_STORE: #rt::Store = #rt::Store::new();
                    &__POSIX_LEX_STORE
                }

                #[inline]
                fn __number(#given: &#borrowing) -> ::core::primitive::u16 {
                    <#borrowing>::kind(#given) as ::core::primitive::u16
                }

                #[inline]
                fn __effect(#given: #rt::Action) -> ::core::option::Option<#rt::Effect> {
                    match #given.0 { #(#effects)* _ => ::core::option::Option::None }
                }

                fn __are_same(#one: &#extras, #other: &#extras) -> ::core::primitive::bool {
                    #rt::saved(#one).__posix_lex_equals(#other)
                }
            }
        })
    }

    /// The label of each action.
    fn labels(&self, numbering: &Numbering) -> Vec<Label> {
        let mut numbers = SortedMap::<*const Variant, u16>::default();
        for (number, &variant) in (0..=u16::MAX).zip(&self.variants) {
            *numbers.entry(variant) = number;
        }
        let busy = |label: Label| Label(label.0 | Label::BUSY);
        let mut labels = vec![busy(Label::ERROR); Action::FIRST.0 as usize];
        labels[Action::SKIP.0 as usize] = Label::SKIP;
        for rule in &numbering.rules {
            let Owned { rule, variant } = &self.input.rules[rule.index()];
            let number = variant.and_then(|variant| numbers.get(&std::ptr::from_ref(variant)));
            let label = number.map_or(Label::SKIP, |&number| Label(number));
            let is_busy = rule.callback.is_some() || rule.effect.is_some() || rule.when.is_some();
            labels.push(if is_busy { busy(label) } else { label });
        }
        labels
    }
}

/// The user's name with a span of ours, so that lints judge it once, where it was written.
fn ours(name: &Ident) -> Ident {
    let mut ours = name.clone();
    ours.set_span(blaming(name.span()));
    ours
}

/// `literal` between backticks, with escapes for what cannot be seen.
fn quoted(literal: &[u8]) -> String {
    let mut text = String::from("`");
    for chunk in literal.utf8_chunks() {
        for c in chunk.valid().chars() {
            match c {
                '\\' | '\'' | '"' => text.push(c),
                _ => text.extend(c.escape_debug()),
            }
        }
        text.extend(chunk.invalid().iter().map(|byte| format!("\\x{byte:02X}")));
    }
    text + "`"
}
