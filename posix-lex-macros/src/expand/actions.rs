//! Emits the code that makes each token.

use posix_lex_core::direct::action::Action;
use posix_lex_core::scan::Effect;
use posix_lex_core::support::id::{ModeId, RuleId};
use proc_macro2::TokenStream;
use quote::quote;

use super::numbering::Numbering;
use super::variant::{construct, emit};
use super::{callback, fields, local, number};
use crate::check::Checked;
use crate::parse::{Eof, Input};

/// Up to so many actions that do more than name a variant may be copied into each caller.
const INLINED_ACTIONS: usize = 4;

/// The actions of a lexer.
pub struct Actions<'a> {
    pub input: &'a Input<'a>,
    pub checked: &'a Checked<'a>,
    pub numbering: &'a Numbering,
}

impl Actions<'_> {
    /// Whether `fn __act` is small enough to be inlined wherever a token is asked for.
    pub fn is_small(&self) -> bool {
        let others = self.numbering.others();
        others
            .filter(|&(_, rule)| self.numbering.of(rule) != Action::SKIP)
            .count()
            <= INLINED_ACTIONS
    }

    /// The arms for the actions from `first` up to `end`.
    pub fn arms(&self, first: Action, end: Action, rt: &TokenStream) -> TokenStream {
        // The arm of a callback that only skips is never taken, but has its types checked.
        let actions = self.numbering.between(first, end);
        (actions.map(|(action, rule)| arm(action, &self.step(rule, rt), rt))).collect()
    }

    /// The arm for the end of the input, if there is one.
    pub fn at_end(&self, rt: &TokenStream) -> Option<TokenStream> {
        let Eof { variant, callback } = self.input.eof.as_ref()?;
        let step = match callback {
            Some(callback) => callback::step(callback, Some(variant), &self.input.options, rt),
            None => emit(variant, rt),
        };
        Some(arm(Action::EOF, &step, rt))
    }

    /// The items of `impl Derived` for the actions that need no scanner.
    pub fn units(&self, rt: &TokenStream) -> TokenStream {
        let Numbering {
            first_text,
            first_other,
            ..
        } = *self.numbering;
        let (action, units) = (local("action"), self.lookup(Action::FIRST, first_text));
        let [first_text, first_other] = [first_text.0, first_other.0].map(number);
        quote! {
            const __FIRST_TEXT: #rt::Action = #rt::Action(#first_text);
            const __FIRST_OTHER: #rt::Action = #rt::Action(#first_other);

            #[inline(always)]
            fn __unit(#action: #rt::Action) -> Self {
                #units
            }
        }
    }

    /// The body of `fn __text`.
    pub fn texts(&self, rt: &TokenStream) -> TokenStream {
        let (scanner, text) = (local("scanner"), local("text"));
        let texts = self.lookup(self.numbering.first_text, self.numbering.first_other);
        quote!(let #text = #rt::borrowed(#scanner); #texts)
    }

    /// The variant for an action from `first` up to `end`, by a `match` so simple that it becomes a table.
    fn lookup(&self, first: Action, end: Action) -> TokenStream {
        let (action, text) = (local("action"), local("text"));
        let rules = self.numbering.between(first, end);
        let variants = rules.filter_map(|(_, rule)| self.input.rules[rule.index()].variant);
        let mut tokens: Vec<TokenStream> = variants
            .map(|variant| construct(variant, variant.fields.iter().map(|_| quote!(#text))))
            .collect();
        let last = tokens
            .pop()
            .unwrap_or_else(|| quote!(::core::unreachable!()));
        let numbers = (first.0..).map(number);
        quote!(match #action.0 { #(#numbers => #tokens,)* _ => #last })
    }

    fn step(&self, rule: RuleId, rt: &TokenStream) -> TokenStream {
        let (owned, rules, scanner) = (
            &self.input.rules[rule.index()],
            &self.checked.program.rules,
            local("scanner"),
        );
        let step = match (&owned.rule.callback, owned.variant) {
            (Some(callback), variant) => callback::step(callback, variant, &self.input.options, rt),
            (None, Some(variant)) => fields::step(variant, self.checked, rule, rt),
            (None, None) => quote!(#rt::Step::Skip),
        };
        let Some(effect) = rules.get(rule).effect.map(|own| effect(own, rt)) else {
            return step;
        };
        quote!(#rt::with_effect(#scanner, #effect, |#scanner| #step))
    }
}

/// `effect` as an expression.
pub fn effect(effect: Effect, rt: &TokenStream) -> TokenStream {
    let entering = |how, mode: ModeId| {
        let mode = number(mode.0);
        quote!(#rt::Effect::#how(#rt::ModeId(#mode)))
    };
    match effect {
        Effect::Push(mode) => entering(quote!(Push), mode),
        Effect::Switch(mode) => entering(quote!(Switch), mode),
        Effect::Pop => quote!(#rt::Effect::Pop),
    }
}

/// Each arm is a closure, so that an unoptimised frame holds the variables of one action, however many there are.
fn arm(action: Action, step: &TokenStream, rt: &TokenStream) -> TokenStream {
    let (scanner, action) = (local("scanner"), number(action.0));
    quote!(#action => #rt::call(#scanner, #[inline(always)] |#scanner| #step),)
}
