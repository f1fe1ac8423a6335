//! Emits a plan: the one pass that finds the groups of most patterns.

use posix_lex_derivatives::fields::{Arm, Instruction};
use posix_lex_derivatives::tree::ByteSet;
use proc_macro2::TokenStream;
use quote::quote;

use super::slots::Slots;
use crate::expand::direct::bytes::{byte_pattern, vector_test};
use crate::expand::local;

/// The statements that take `steps`.
pub fn search(steps: &[Instruction], slots: &Slots, rt: &TokenStream) -> TokenStream {
    let mut follower = Follower {
        slots,
        rt,
        is_early: true,
        early: None,
    };
    let (steps, fields, first) = (follower.steps(steps), local("fields"), local("first"));
    match follower
        .early
        .and_then(|digits| vector_test(digits.complement(), rt))
    {
        Some(test) => quote!(let #first = #fields.first_stops(#test); #steps),
        None => steps,
    }
}

struct Follower<'a> {
    slots: &'a Slots<'a>,
    rt: &'a TokenStream,
    /// Whether only numbers and short texts have been passed, so that the cursor is likely in the first vector.
    is_early: bool,
    /// The digits of the numbers there, which share one test of it.
    early: Option<ByteSet>,
}

impl Follower<'_> {
    fn steps(&mut self, steps: &[Instruction]) -> TokenStream {
        steps.iter().map(|step| self.step(step)).collect()
    }

    fn step(&mut self, step: &Instruction) -> TokenStream {
        let fields = local("fields");
        if matches!(
            step,
            Instruction::Until(_)
                | Instruction::Last(_)
                | Instruction::BeforeEnd(_)
                | Instruction::While(_)
                | Instruction::Times(..)
                | Instruction::Bytes(8..)
                | Instruction::Chars(8..)
        ) {
            self.is_early = false;
        }
        match step {
            Instruction::Bytes(count) => quote!(#fields.at += #count;),
            Instruction::Chars(count) => quote!(#fields.chars(#count);),
            Instruction::BeforeEnd(count) => quote!(#fields.before_end(#count);),
            Instruction::Until(stops) => self.search(*stops, quote!(until), quote!(until_byte)),
            Instruction::Number(digits) => match vector_test(digits.complement(), self.rt) {
                Some(test) if self.is_early && *self.early.get_or_insert(*digits) == *digits => {
                    let first = local("first");
                    quote!(#fields.until_early(#first, #test);)
                }
                _ => self.search(digits.complement(), quote!(until), quote!(until_byte)),
            },
            Instruction::Last(stops) => self.search(*stops, quote!(last), quote!(last_byte)),
            Instruction::Group(group, steps) => {
                let (steps, from) = (self.steps(steps), local("from"));
                let put = self.slots.put(*group, &quote!(#from..#fields.at));
                quote!({ let #from = #fields.at; #steps #put })
            }
            Instruction::Choose(arms, other) => {
                let arms = arms.iter().filter_map(|arm| self.arm(arm));
                let arms = Vec::from_iter(arms.map(|(next, steps)| quote!(#next => { #steps })));
                let other = self.steps(other);
                quote!(match #fields.peek() { #(#arms)* _ => { #other } })
            }
            Instruction::While(arm) => self
                .arm(arm)
                .map(|(next, steps)| quote!(while let #next = #fields.peek() { #steps }))
                .unwrap_or_default(),
            Instruction::Times(count, steps) => {
                let steps = self.steps(steps);
                quote!(for _ in 0..#count { #steps })
            }
        }
    }

    /// The call of one of two methods that look for `stops`.
    fn search(&self, stops: ByteSet, by_vector: TokenStream, by_byte: TokenStream) -> TokenStream {
        let (fields, byte) = (local("fields"), local("byte"));
        match vector_test(stops, self.rt) {
            Some(test) => quote!(#fields.#by_vector(#test);),
            None => {
                let stops = byte_pattern(stops);
                quote!(#fields.#by_byte(|#byte| ::core::matches!(#byte, #stops));)
            }
        }
    }

    /// The pattern for `peek` and the steps of an arm, unless no byte starts it.
    fn arm(&mut self, arm: &Arm) -> Option<(TokenStream, TokenStream)> {
        let first = Some(byte_pattern(arm.first)).filter(|pattern| !pattern.is_empty())?;
        Some((
            quote!(::core::option::Option::Some(#first)),
            self.steps(&arm.steps),
        ))
    }
}
