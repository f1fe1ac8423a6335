//! Emits a plan: the one pass that finds the groups of most patterns.

use posix_lex_core::fields::{Arm, Step};
use proc_macro2::TokenStream;
use quote::quote;

use super::slots::Slots;
use crate::expand::direct::bytes::{byte_pattern, vector_test};
use crate::expand::local;

pub struct Follower<'a> {
    pub slots: &'a Slots<'a>,
    pub rt: &'a TokenStream,
}

impl Follower<'_> {
    pub fn steps(&self, steps: &[Step]) -> TokenStream {
        steps.iter().map(|step| self.step(step)).collect()
    }

    fn step(&self, step: &Step) -> TokenStream {
        let (fields, byte) = (local("fields"), local("byte"));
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
            Step::Last(stops) => match vector_test(*stops, self.rt) {
                Some(test) => quote!(#fields.last(#test);),
                None => {
                    let stops = byte_pattern(*stops);
                    quote!(#fields.last_byte(|#byte| ::core::matches!(#byte, #stops));)
                }
            },
            Step::Group(group, steps) => {
                let (steps, from) = (self.steps(steps), local("from"));
                let put = self.slots.put(*group, &quote!(#from..#fields.at));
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
