//! Emits the code that fills a variant's fields from its pattern.
//!
//! The groups are found by a plan if there is one, else by staged derivatives if they fit their budget, and else
//! by derivatives at run time. A sieve may take short tokens off the last two. All hand each occurrence to the same
//! slots, in the order in which they end.

mod plan;
mod sieve;
mod slots;
mod staged;

use posix_lex_core::support::id::RuleId;
use posix_lex_derivatives::bitcoded::Stager;
use posix_lex_derivatives::fields::{Plan, Sieve};
use proc_macro2::TokenStream;
use quote::quote;
use syn::Variant;

use self::slots::Slots;
use super::variant::{construct, emit};
use super::{local, number};
use crate::check::{Checked, Filling, Outline};

/// The `Step` that makes `variant` for a token of `rule`.
pub fn step(variant: &Variant, checked: &Checked, rule: RuleId, rt: &TokenStream) -> TokenStream {
    let (filling, rules) = (&checked.fillings[rule.index()], &checked.program.rules);
    if matches!(filling, Filling::Nothing) {
        return emit(variant, rt);
    }
    let (tree, body) = (&rules.tree, rules.get(rule).pattern.body);
    let (scanner, fields) = (local("scanner"), local("fields"));
    let outline = &Outline::new(tree, body);
    let slots = &Slots::new(filling, tree, body, outline, rt);
    let derivatives = || {
        // Staged derivatives share the alphabet of the automaton's tables.
        let staging = checked.dense.as_ref().and_then(|_| {
            let mut stager = checked.stager.borrow_mut();
            let stager = stager.get_or_insert_with(|| Stager::new(checked.program.clone()));
            stager.stage(rule)
        });
        match staging {
            Some(staging) => staged::search(&staging, &checked.program, outline, slots, rt),
            None => search(rule, outline, slots),
        }
    };
    let search = if matches!(filling, Filling::Whole(_)) {
        slots.put_whole(&quote!(#fields.whole()))
    } else if let Some(Plan { steps, ascii_only }) = Plan::new(tree, body) {
        let planned = plan::search(&steps, slots, rt);
        match ascii_only.then(derivatives) {
            Some(derived) => quote!(if #fields.is_ascii() { #planned } else { #derived }),
            None => planned,
        }
    } else if let Some(sieve) = Sieve::new(tree, body) {
        sieve::search(&sieve, &derivatives(), slots, rt)
    } else {
        derivatives()
    };
    let (declarations, token) = (slots.declarations(), construct(variant, slots.values()));
    quote!({
        let mut #fields = #rt::Fields::new(#scanner);
        #declarations
        #search
        'fields: { #rt::Step::Emit(#token) }
    })
}

/// Finds the groups by derivatives at run time.
fn search(rule: RuleId, outline: &Outline, slots: &Slots) -> TokenStream {
    let (fields, found, rule) = (local("fields"), local("found"), number(rule.0));
    let arms = outline.groups.iter().filter_map(|group| {
        let put = slots.put(group.id, &quote!(#found.span.start..#found.span.end))?;
        let group = number(group.id.0);
        Some(quote!(#group => { #put }))
    });
    quote!(#fields.search(__POSIX_LEX_PATTERNS(), #rule, &mut |#found| match #found.group.0 { #(#arms)* _ => {} });)
}
