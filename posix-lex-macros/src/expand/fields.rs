//! Emits the code that fills a variant's fields from its pattern.

use posix_lex_core::fields::{Arm, Plan, Step};
use posix_lex_core::id::{GroupId, RuleId};
use posix_lex_core::rules::Rules;
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Ident, Variant};

use super::direct::bytes::{byte_pattern, vector_test};
use super::variant::{construct, emit};
use super::{blaming, local, number};
use crate::check::{Binding, Filling, Wrapper};

/// The `Step` that makes `variant` for a token of `rule`.
pub fn step(
    variant: &Variant,
    filling: &Filling,
    rules: &Rules,
    rule: RuleId,
    rt: &TokenStream,
) -> TokenStream {
    let emitter = Emitter {
        bindings: filling.bindings(),
        fields: local("fields"),
        rt,
    };
    let (scanner, fields) = (local("scanner"), &emitter.fields);
    let search = match filling {
        Filling::Nothing => return emit(variant, rt),
        Filling::Whole(_) => emitter.put(0, &quote!(#fields.whole())),
        Filling::Groups(_) => match Plan::new(&rules.tree, rules.get(rule).pattern.body) {
            None => emitter.search(rule),
            Some(Plan {
                steps,
                ascii_only: false,
            }) => emitter.steps(&steps),
            Some(Plan {
                steps,
                ascii_only: true,
            }) => {
                let (planned, searched) = (emitter.steps(&steps), emitter.search(rule));
                quote!(if #fields.is_ascii() { #planned } else { #searched })
            }
        },
    };
    let indices = 0..emitter.bindings.len();
    let declarations = indices.clone().map(|index| emitter.declare(index));
    let token = construct(variant, indices.map(|index| emitter.take(index)));
    quote!({
        let mut #fields = #rt::Fields::new(#scanner);
        #(#declarations)*
        #search
        'fields: { #rt::Step::Emit(#token) }
    })
}

struct Emitter<'a> {
    bindings: &'a [Binding<'a>],
    /// The variable that holds the cursor.
    fields: Ident,
    rt: &'a TokenStream,
}

/// The variable that gathers the occurrences of field `index`.
fn slot(index: usize) -> Ident {
    local(&format!("slot{index}"))
}

impl Emitter<'_> {
    fn declare(&self, index: usize) -> TokenStream {
        let (slot, rt, Binding { item, wrapper, .. }) =
            (slot(index), self.rt, &self.bindings[index]);
        match wrapper {
            Wrapper::Bare => quote!(let mut #slot = 0..0;),
            Wrapper::Option => quote!(let mut #slot = ::core::option::Option::None;),
            Wrapper::Vec => {
                quote!(let mut #slot = <#rt::Many<#item> as ::core::default::Default>::default();)
            }
        }
    }

    fn convert(&self, index: usize, span: &TokenStream) -> TokenStream {
        let (fields, Binding { item, name, .. }) = (&self.fields, &self.bindings[index]);
        quote_spanned!(blaming(item.span())=> #fields.convert::<#item, _>(#span, #name))
    }

    fn put(&self, index: usize, span: &TokenStream) -> TokenStream {
        let slot = slot(index);
        match self.bindings[index].wrapper {
            Wrapper::Bare => quote!(#slot = #span;),
            Wrapper::Option => quote!(#slot = ::core::option::Option::Some(#span);),
            Wrapper::Vec => {
                let converted = self.convert(index, span);
                quote!(#slot.push(#converted);)
            }
        }
    }

    /// The value of field `index`. A closure and `?` would be shorter, but are not always inlined.
    fn take(&self, index: usize) -> TokenStream {
        let (slot, span, value, rt) = (slot(index), local("span"), local("value"), self.rt);
        let scanner = local("scanner");
        let unwrapped = |result: TokenStream| {
            quote!(match #result {
                ::core::result::Result::Ok(#value) => #value,
                ::core::result::Result::Err(#value) => break 'fields #rt::failed(#scanner, #value),
            })
        };
        match self.bindings[index].wrapper {
            Wrapper::Bare => unwrapped(self.convert(index, &quote!(#slot))),
            Wrapper::Option => {
                let present = unwrapped(self.convert(index, &quote!(#span)));
                quote!(match #slot {
                    ::core::option::Option::Some(#span) => ::core::option::Option::Some(#present),
                    ::core::option::Option::None => ::core::option::Option::None,
                })
            }
            Wrapper::Vec => unwrapped(quote!(#slot.finish())),
        }
    }

    fn field_of(&self, group: GroupId) -> Option<usize> {
        self.bindings
            .iter()
            .position(|binding| binding.groups.contains(&group))
    }

    /// Finds the groups with the bitcoded engine.
    fn search(&self, rule: RuleId) -> TokenStream {
        let (fields, found, rule) = (&self.fields, local("found"), number(rule.0));
        let arms = self
            .bindings
            .iter()
            .enumerate()
            .filter(|(_, binding)| !binding.groups.is_empty())
            .map(|(index, binding)| {
                let (groups, put) = (
                    binding.groups.iter().map(|group| number(group.0)),
                    self.put(index, &quote!(#found.span)),
                );
                quote!(#(#groups)|* => { #put })
            });
        quote!(#fields.search(&__POSIX_LEX_SPEC, #rule, &mut |#found| match #found.group.0 { #(#arms)* _ => {} });)
    }

    fn steps(&self, steps: &[Step]) -> TokenStream {
        steps.iter().map(|step| self.step(step)).collect()
    }

    fn step(&self, step: &Step) -> TokenStream {
        let (fields, byte) = (&self.fields, local("byte"));
        match step {
            Step::Bytes(count) => quote!(#fields.at += #count;),
            Step::Chars(count) => quote!(#fields.chars(#count);),
            Step::BeforeEnd(count) => quote!(#fields.before_end(#count);),
            Step::Until(stops) => match vector_test(*stops, self.rt) {
                Some(test) => quote!(#fields.until(#test);),
                None => {
                    let stops = byte_pattern(*stops);
                    quote!(#fields.until_byte(|#byte| ::core::matches!(#byte, #stops));)
                }
            },
            Step::Group(group, steps) => {
                let (steps, from) = (self.steps(steps), local("from"));
                let put = self
                    .field_of(*group)
                    .map(|index| self.put(index, &quote!(#from..#fields.at)));
                quote!({ let #from = #fields.at; #steps #put })
            }
            Step::Choose(arms, other) => {
                let (arms, other) = (
                    arms.iter()
                        .filter_map(|arm| self.arm(arm))
                        .map(|(next, steps)| quote!(#next => { #steps })),
                    self.steps(other),
                );
                quote!(match #fields.peek() { #(#arms)* _ => { #other } })
            }
            Step::While(arm) => self
                .arm(arm)
                .map(|(next, steps)| quote!(while let #next = #fields.peek() { #steps }))
                .unwrap_or_default(),
            Step::Times(count, steps) => {
                let steps = self.steps(steps);
                quote!(for _ in 0..#count { #steps })
            }
        }
    }

    /// The pattern for `peek` and the steps of an arm, unless no byte starts it.
    fn arm(&self, arm: &Arm) -> Option<(TokenStream, TokenStream)> {
        let first = Some(byte_pattern(arm.first)).filter(|pattern| !pattern.is_empty())?;
        Some((
            quote!(::core::option::Option::Some(#first)),
            self.steps(&arm.steps),
        ))
    }
}
