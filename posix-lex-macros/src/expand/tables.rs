//! Emits a lexer's data.

use posix_lex_core::automaton::{Classifier, Packed, Tables};
use posix_lex_core::symbol::Unit;
use posix_lex_derivatives::check::is_bom_only_met_empty;
use posix_lex_derivatives::rules::encoding;
use posix_lex_derivatives::syntax::Dialect;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::number;
use super::numbering::Numbering;
use crate::check::Checked;
use crate::parse::Input;

/// The `Spec`, and the statics that it refers to.
pub fn statics(
    input: &Input,
    checked: &Checked,
    actions: &Numbering,
    rt: &TokenStream,
) -> TokenStream {
    let rules = &checked.program.rules;
    let attempts = input.options.dialect == Dialect::Logos;
    let (tables, automaton) = match &checked.dense {
        Some(dense) => {
            let tables = tables(&dense.tables(), rt);
            let statics = quote!(static __POSIX_LEX_TABLES: #rt::Tables<'static> = #tables;);
            (statics, quote!(tables::<#attempts>(&__POSIX_LEX_TABLES)))
        }
        None => (
            TokenStream::new(),
            quote!(derivatives::<#attempts>(__POSIX_LEX_PATTERNS)),
        ),
    };
    let conditions = super::conditions::tables(input, actions, attempts, rt);
    let (mut names, mut bounds) = (String::new(), vec![0]);
    for rule in &rules.list {
        names.push_str(&rule.name);
        bounds.push(names.len() as u32);
    }
    let bounds = numbers(bounds.into_iter());
    let action_of = numbers(rules.ids().map(|rule| actions.of(rule).0));
    let rule_of = numbers(actions.rules.iter().map(|rule| rule.0));
    let first_callback = number(actions.first_callback.0);
    let modes = rules.modes.iter().map(|mode| &**mode);
    let callbacks = input.rules.iter().map(|owned| &owned.rule.callback);
    let mut callbacks = callbacks.chain(input.eof.iter().map(|eof| &eof.callback));
    let has_callbacks = input.options.error_callback.is_some() || callbacks.any(Option::is_some);
    let has_eof = input.eof.is_some();
    let of_variants = input.rules.iter().filter(|rule| rule.variant.is_some());
    let first_skip = number(of_variants.count());
    let skips_bom = input.options.skip_bom.is_some()
        || (input.options.dialect == Dialect::Own && is_bom_only_met_empty(&checked.program));
    let groups_look_ahead = numbers(super::streams::groups_look_ahead(input, rules).into_iter());
    let (patterns, room) = (patterns(&encoding::encode(rules), rt), room(rt));
    quote! {
        #tables
        #patterns
        static __POSIX_LEX_SPEC: #rt::Spec = #rt::Spec {
            automaton: #rt::Automaton::#automaton #conditions,
            names: #rt::Names { text: #names, bounds: #bounds },
            action_of: #action_of,
            rule_of: #rule_of,
            first_callback: #rt::Action(#first_callback),
            has_callbacks: #has_callbacks,
            modes: &[#(#modes),*],
            has_eof: #has_eof,
            first_skip: #first_skip,
            groups_look_ahead: #groups_look_ahead,
            skips_bom: #skips_bom,
            room: #room,
        };
    }
}

/// A `Spec` for a lexer with mistakes. It only has to get past the type checker.
pub fn stub(rt: &TokenStream) -> TokenStream {
    let (patterns, room) = (patterns(&[], rt), room(rt));
    quote! {
        #patterns
        static __POSIX_LEX_SPEC: #rt::Spec = #rt::Spec::without_rules(__POSIX_LEX_PATTERNS, #room);
    }
}

/// Declares `__POSIX_LEX_PATTERNS`. A static that changes lies inside a function, where no constant can name it.
fn patterns(encoded: &[u8], rt: &TokenStream) -> TokenStream {
    let encoded = Literal::byte_string(encoded);
    quote! {
        const __POSIX_LEX_PATTERNS: fn() -> &'static #rt::Patterns = || {
            static __POSIX_LEX_DECODED: #rt::Patterns = #rt::Patterns::new(#encoded);
            &__POSIX_LEX_DECODED
        };
    }
}

/// The function that gives the other static that changes.
fn room(rt: &TokenStream) -> TokenStream {
    quote!(|| {
        static __POSIX_LEX_ROOM: #rt::Room = #rt::Room::new();
        &__POSIX_LEX_ROOM
    })
}

fn tables(tables: &Tables, rt: &TokenStream) -> TokenStream {
    let Tables {
        classifier:
            Classifier {
                unit,
                low,
                starts: intervals,
                classes,
                pages,
                kinds,
            },
        modes,
        next,
        accept,
        verdicts,
        lists,
        starts,
        pending,
    } = *tables;
    let unit = if unit == Unit::Byte {
        quote!(Byte)
    } else {
        quote!(Char)
    };
    let [low, intervals, classes, pages] =
        [low, intervals, classes, pages].map(|table| numbers(table.iter().copied()));
    let rows = number(next.rows);
    let [states, cells] =
        [next.states.as_flattened(), next.cells.0.as_flattened()].map(Literal::byte_string);
    let kinds = Literal::byte_string(kinds);
    let [accept, verdicts, lists, starts, pending] = [accept, verdicts, lists, starts, pending]
        .map(|Packed(pairs)| {
            let bytes = Literal::byte_string(pairs.as_flattened());
            quote!(#rt::Packed::new(#bytes))
        });
    quote! {
        #rt::Tables {
            classifier: #rt::Classifier { unit: #rt::Unit::#unit, low: #low, starts: #intervals, classes: #classes, pages: #pages, kinds: #kinds },
            modes: #modes,
            next: #rt::Transitions::new(#states, #rows, #cells),
            accept: #accept,
            verdicts: #verdicts,
            lists: #lists,
            starts: #starts,
            pending: #pending,
        }
    }
}

/// A slice of numbers. The compiler's own lexer makes the tokens faster than unoptimised `quote` does.
fn numbers(values: impl Iterator<Item = u32>) -> TokenStream {
    format!("&{:?}", values.collect::<Vec<u32>>())
        .parse()
        .expect("a list of integers is valid Rust")
}
