//! Emits a rule's staged derivatives, and the code that turns their marks into occurrences.

use posix_lex_core::staged::Staged;
use posix_lex_derivatives::automaton::Program;
use posix_lex_derivatives::bitcoded::{Inert, Mark, Staging};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::slots::Slots;
use crate::check::Outline;
use crate::expand::direct::bytes::vector_test;
use crate::expand::{local, number};

/// The block that finds the groups of the token.
pub fn search(
    staging: &Staging,
    program: &Program,
    outline: &Outline,
    slots: &Slots,
    rt: &TokenStream,
) -> TokenStream {
    let classifier = program.alphabet.classifier();
    let Staged {
        bytes,
        classes,
        has_assertions,
        starts,
        edges,
        origins,
        ..
    } = staging.staged(&classifier);
    let [bytes, classes] = [bytes, classes].map(Literal::byte_string);
    let [starts, edges, origins] =
        [starts.0, edges.0, origins].map(|pairs| Literal::byte_string(pairs.as_flattened()));
    let reading = if outline.groups.iter().any(|group| group.repeats) {
        in_turn(&staging.lists, outline, slots)
    } else {
        at_once(&staging.lists, outline, slots)
    };
    let (passing, test) = (local("passing"), passing(&staging.inert, rt));
    quote!({
        const __POSIX_LEX_STAGED: &#rt::Staged<'static> = &#rt::Staged {
            classifier: &__POSIX_LEX_TABLES.classifier,
            bytes: #bytes,
            classes: #classes,
            has_assertions: #has_assertions,
            starts: #rt::Packed::new(#starts),
            edges: #rt::Packed::new(#edges),
            origins: #rt::Packed::new(#origins).0,
        };
        let #passing = #test;
        #reading
    })
}

/// The closure that finds the bytes of a block that the scan may pass over.
fn passing(sets: &[Inert], rt: &TokenStream) -> TokenStream {
    let [block, found] = ["block", "found"].map(local);
    let passed = sets.iter().filter_map(|inert| {
        let (test, distances) = (vector_test(inert.bytes, rt)?, 1..=inert.settled);
        let last = inert.needs_last.then(|| quote!(& (#found >> 1)));
        Some(quote!({
            let #found = #rt::sift(#block, #test);
            #found #(& (#found << #distances))* #last
        }))
    });
    quote!(|#block: &[::core::primitive::u8; 64]| 0_u64 #(| #passed)*)
}

/// Where no group repeats, a match has at most one of the lists that hold a mark, so nothing branches on them.
fn at_once(lists: &[Vec<Mark>], outline: &Outline, slots: &Slots) -> TokenStream {
    let [fields, passing, places, from, to] =
        ["fields", "passing", "places", "from", "to"].map(local);
    let place = |mark: Mark| {
        let holding = (0..lists.len()).filter(|&list| lists[list].contains(&mark));
        let holding = holding.map(number);
        quote!(0_usize #(| #places[#holding])*)
    };
    let puts = outline.closing.iter().filter_map(|&group| {
        let put = slots.put(group, &quote!(#from - 1..#to - 1))?;
        let [open, close] = [Mark::Open(group), Mark::Close(group)].map(place);
        Some(quote!(if let (#from @ 1.., #to @ 1..) = (#open, #close) { #put }))
    });
    let count = lists.len();
    quote! {
        let #places = #fields.places::<#count>(__POSIX_LEX_STAGED, #passing);
        #(#puts)*
    }
}

/// Goes through the marks from left to right. The group at index `i` opens with `2 * i`, and closes with one more.
fn in_turn(lists: &[Vec<Mark>], outline: &Outline, slots: &Slots) -> TokenStream {
    let [fields, passing, marked, mark, starts] =
        ["fields", "passing", "marked", "mark", "starts"].map(local);
    let index = |id| outline.groups.partition_point(|group| group.id < id);
    let code = |mark: &Mark| match *mark {
        Mark::Open(group) => Some(number(2 * index(group))),
        Mark::Close(group) => Some(number(2 * index(group) + 1)),
        _ => None,
    };
    let lists = lists.iter().map(|list| {
        let codes = list.iter().filter_map(code);
        quote!(&[#(#codes),*])
    });
    let arms = outline.groups.iter().enumerate().filter_map(|(at, group)| {
        let put = slots.put(group.id, &quote!(#starts[#at]..#marked.at))?;
        let [open, close] = [2 * at, 2 * at + 1].map(number);
        Some(quote!(#open => #starts[#at] = #marked.at, #close => { #put }))
    });
    let count = outline.groups.len();
    quote! {
        const __POSIX_LEX_LISTS: &[&[::core::primitive::u32]] = &[#(#lists),*];
        let mut #starts = [0_usize; #count];
        for #marked in #fields.marks(__POSIX_LEX_STAGED, #passing) {
            for #mark in __POSIX_LEX_LISTS[#marked.list as ::core::primitive::usize] {
                match *#mark { #(#arms)* _ => {} }
            }
        }
    }
}
