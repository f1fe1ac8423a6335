//! Numbers the rules' actions, and emits the code that makes each token.

use posix_lex_core::action::Action;
use posix_lex_core::id::{ModeId, RuleId};
use posix_lex_core::rules::Effect;
use posix_lex_core::sorted::SortedMap;
use posix_lex_core::tree::Unit;
use proc_macro2::TokenStream;
use quote::quote;
use syn::{Data, Fields, Type, Variant};

use super::{callback, fields, local, number};
use crate::check::{Binding, Checked, Filling, Wrapper};
use crate::parse::{Eof, Input};

/// Up to so many actions that are not plain are inlined.
const INLINED_ACTIONS: usize = 4;

/// So few unit variants are no source code, and a jump among them is predicted.
const INLINED_UNITS: usize = 12;

/// The kinds of action, in the order in which they are numbered.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    /// Makes a variant that holds nothing. This kind and the next are *plain*.
    Unit,
    /// Makes a variant that holds just its text.
    Text,
    /// Converts fields or changes the mode.
    Other,
    Callback,
    /// Does nothing at all. These share [`Action::SKIP`].
    Skip,
}

/// The actions of a lexer.
pub struct Actions<'a> {
    input: &'a Input<'a>,
    checked: &'a Checked<'a>,
    /// The rule of each action from [`Action::FIRST`] on.
    pub rules: Vec<RuleId>,
    of_rule: Vec<Action>,
    first_text: Action,
    first_other: Action,
    pub first_callback: Action,
}

impl<'a> Actions<'a> {
    pub fn new(input: &'a Input<'a>, checked: &'a Checked<'a>) -> Self {
        let unit = checked.program.rules.tree.unit;
        let kinds =
            input
                .rules
                .iter()
                .zip(&checked.fillings)
                .map(|(owned, filling)| match filling {
                    _ if owned.rule.callback.is_some() => Kind::Callback,
                    _ if owned.rule.effect.is_some() => Kind::Other,
                    _ if owned.variant.is_none() => Kind::Skip,
                    Filling::Nothing => Kind::Unit,
                    Filling::Whole(binding) if is_slice(binding, unit) => Kind::Text,
                    Filling::Whole(_) | Filling::Groups(_) => Kind::Other,
                });
        let kinds: Vec<Kind> = kinds.collect();
        let mut by_kind = SortedMap::<Kind, Vec<RuleId>>::default();
        for rule in checked
            .program
            .rules
            .ids()
            .filter(|rule| kinds[rule.index()] != Kind::Skip)
        {
            by_kind.entry(kinds[rule.index()]).push(rule);
        }
        let rules = by_kind.flatten();
        let action = |index: usize| Action(Action::FIRST.0 + index as u32);
        let mut of_rule = vec![Action::SKIP; kinds.len()];
        for (index, rule) in rules.iter().enumerate() {
            of_rule[rule.index()] = action(index);
        }
        let first = |kind| action(rules.partition_point(|rule| kinds[rule.index()] < kind));
        Self {
            input,
            checked,
            of_rule,
            first_text: first(Kind::Text),
            first_other: first(Kind::Other),
            first_callback: first(Kind::Callback),
            rules,
        }
    }

    pub fn of(&self, rule: RuleId) -> Action {
        self.of_rule[rule.index()]
    }

    /// Whether `fn __act` is small enough to be inlined wherever a token is asked for.
    pub fn is_small(&self) -> bool {
        self.rules.len() - self.between(Action::FIRST, self.first_other).len() <= INLINED_ACTIONS
    }

    /// The body of `fn __act`.
    pub fn body(&self, rt: &TokenStream) -> TokenStream {
        let action = local("action");
        let others = &self.rules[self.between(Action::FIRST, self.first_other).len()..];
        let arms = others.iter().map(|&rule| {
            let (number, step) = (number(self.of(rule).0), self.step(rule, rt));
            quote!(#number => #step,)
        });
        let eof = number(Action::EOF.0);
        let at_end = self.input.eof.as_ref().map(|Eof { variant, callback }| {
            let step = match callback {
                Some(callback) => callback::step(callback, Some(variant), &self.input.options, rt),
                None => emit(variant, rt),
            };
            quote!(#eof => #step,)
        });
        quote! {
            match #action.0 {
                #(#arms)*
                #at_end
                _ => #rt::Step::Skip,
            }
        }
    }

    /// The rules of the actions from `first` up to `end`.
    fn between(&self, first: Action, end: Action) -> &[RuleId] {
        &self.rules[(first.0 - Action::FIRST.0) as usize..(end.0 - Action::FIRST.0) as usize]
    }

    /// `fn __unit` and `fn __text`, whose `match`es are so simple that they become tables.
    pub fn plain(&self, scanner_type: &TokenStream, rt: &TokenStream) -> TokenStream {
        let (scanner, action, text) = (local("scanner"), local("action"), local("text"));
        let lookup = |first: Action, end| {
            let variants = self
                .between(first, end)
                .iter()
                .filter_map(|rule| self.input.rules[rule.index()].variant);
            let mut tokens: Vec<TokenStream> = variants
                .map(|variant| construct(variant, variant.fields.iter().map(|_| quote!(#text))))
                .collect();
            let (last, numbers) = (tokens.pop()?, (first.0..).map(number));
            Some(quote!(match #action.0 { #(#numbers => #tokens,)* _ => #last }))
        };
        // For a plain enum the units' `match` becomes arithmetic. For one with fields it becomes a table only
        // in a function of its own; inlined, it stays a jump and is mispredicted.
        let has_fields = matches!(&self.input.item.data, Data::Enum(data) if data.variants.iter().any(|variant| !variant.fields.is_empty()));
        let is_large = self.between(Action::FIRST, self.first_text).len() > INLINED_UNITS;
        let inline = if has_fields && is_large {
            quote!(#[inline(never)])
        } else {
            quote!(#[inline])
        };
        let units = lookup(Action::FIRST, self.first_text).map(|units| {
            quote! {
                #inline
                fn __unit(#action: #rt::Action) -> Self {
                    #units
                }
            }
        });
        let texts = lookup(self.first_text, self.first_other).map(|texts| {
            quote! {
                #[inline(always)]
                fn __text(#scanner: &#scanner_type, #action: #rt::Action) -> Self {
                    let #text = #rt::borrowed(#scanner);
                    #texts
                }
            }
        });
        let [first_text, first_other] =
            [self.first_text, self.first_other].map(|action| number(action.0));
        quote! {
            const __FIRST_TEXT: #rt::Action = #rt::Action(#first_text);
            const __FIRST_OTHER: #rt::Action = #rt::Action(#first_other);
            #units
            #texts
        }
    }

    fn step(&self, rule: RuleId, rt: &TokenStream) -> TokenStream {
        let (owned, rules, scanner) = (
            &self.input.rules[rule.index()],
            &self.checked.program.rules,
            local("scanner"),
        );
        let step = match (&owned.rule.callback, owned.variant) {
            (Some(callback), variant) => callback::step(callback, variant, &self.input.options, rt),
            (None, Some(variant)) => fields::step(
                variant,
                &self.checked.fillings[rule.index()],
                rules,
                rule,
                rt,
            ),
            (None, None) => quote!(#rt::Step::Skip),
        };
        let entering = |how, mode: ModeId| {
            let mode = number(mode.0);
            quote!(#how(#rt::ModeId(#mode)))
        };
        let effect = match rules.get(rule).effect {
            None => return step,
            Some(Effect::Push(mode)) => entering(quote!(Push), mode),
            Some(Effect::Switch(mode)) => entering(quote!(Switch), mode),
            Some(Effect::Pop) => quote!(Pop),
        };
        quote!(#rt::with_effect(#scanner, #rt::Effect::#effect, |#scanner| #step))
    }
}

/// Whether the field is a plain reference to the source.
fn is_slice(binding: &Binding, unit: Unit) -> bool {
    let is = |ty: &Type, name| matches!(ty, Type::Path(path) if path.path.is_ident(name));
    match binding.item {
        Type::Reference(reference)
            if binding.wrapper == Wrapper::Bare && reference.mutability.is_none() =>
        {
            match &*reference.elem {
                Type::Slice(slice) => unit == Unit::Byte && is(&slice.elem, "u8"),
                other => unit == Unit::Char && is(other, "str"),
            }
        }
        _ => false,
    }
}

/// The `Step` that yields `variant`, which has no fields.
pub fn emit(variant: &Variant, rt: &TokenStream) -> TokenStream {
    let token = construct(variant, []);
    quote!(#rt::Step::Emit(#token))
}

/// The expression that makes `variant` from the values of its fields.
pub fn construct(variant: &Variant, values: impl IntoIterator<Item = TokenStream>) -> TokenStream {
    let (name, values) = (&variant.ident, values.into_iter());
    match &variant.fields {
        Fields::Unit => quote!(Self::#name),
        Fields::Unnamed(_) => quote!(Self::#name(#(#values),*)),
        Fields::Named(fields) => {
            let names = fields.named.iter().map(|field| &field.ident);
            quote!(Self::#name { #(#names: #values),* })
        }
    }
}
