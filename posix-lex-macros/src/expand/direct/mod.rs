//! Emits the direct path. [`edges`] reads the automaton, [`words`] and [`masks`] find what can be taken with
//! no branch, and [`graph`] and [`states`] make code of the rest.

mod blanks;
pub mod bytes;
mod chars;
mod edges;
mod graph;
mod masks;
mod states;
mod words;

use posix_lex_core::automaton::Tables;
use posix_lex_core::support::id::ModeId;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use self::chars::CharSets;
use self::edges::Edges;
use self::graph::Graph;
use super::number;
use super::numbering::Numbering;

/// Up to so many nodes are inlined wherever a token is asked for.
const INLINED_NODES: usize = 32;

/// The direct path of a lexer.
pub struct Direct {
    /// The tables that only it needs.
    pub statics: TokenStream,
    /// The items of `impl Direct`.
    pub items: TokenStream,
    /// Whether it has so few states that they may be copied into each caller.
    pub is_small: bool,
}

impl Direct {
    pub fn new(tables: &Tables, actions: &Numbering, rt: &TokenStream) -> Self {
        let (edges, mut chars) = (
            Edges::new(tables, actions),
            CharSets::new(tables.classifier),
        );
        let graphs: Vec<Graph> = (0..tables.modes)
            .map(|mode| Graph::new(&edges, &mut chars, ModeId::new(mode)))
            .collect();
        let nodes = || graphs.iter().flat_map(|graph| &graph.nodes);
        let mut statics = chars.statics(|set| nodes().any(|node| node.uses(set)), rt);
        let mut glances = Vec::new();
        for Graph { mode, masks, .. } in &graphs {
            if let Some(masks) = masks {
                let (name, tests) = (masks::name(*mode), masks.tests(rt));
                statics.extend(masks.constant(&name, rt));
                let mode = number(mode.0);
                glances.push(quote!(#mode => #name.token(__input, __at, __window, #tests),));
            }
        }
        let (scan, has_masks) = (scan(&graphs, rt), !glances.is_empty());
        let mode = if graphs.len() == 1 {
            quote!(0)
        } else {
            quote!(__mode.0)
        };
        let name = graphs.iter().find_map(|graph| graph.masks.as_ref()?.name());
        let name = number(name.map_or(0, |name| name.action.0));
        let masked = graphs
            .iter()
            .filter_map(|graph| Some((graph.mode, graph.masks.as_ref()?)));
        let modes = (masked.clone()).fold(0, |modes, (mode, _)| modes | 1u64.unbounded_shl(mode.0));
        let are_whole = masked.clone().all(|(_, masks)| masks.blanks.are_whole);
        let glance = has_masks.then(|| quote! {
            const __HAS_MASKS: ::core::primitive::bool = true;
            const __MASKED_MODES: ::core::primitive::u64 = #modes;
            const __BLANKS_ARE_WHOLE: ::core::primitive::bool = #are_whole;
            const __NAME: #rt::Action = #rt::Action(#name);

            #[inline(always)]
            fn __glance(__input: &[::core::primitive::u8], __at: ::core::primitive::usize, __mode: #rt::ModeId, __window: &mut #rt::Window) -> #rt::Piece {
                match #mode { #(#glances)* _ => #rt::Piece::empty(__at) }
            }
        });
        Self {
            statics,
            items: quote!(const __HAS_TABLES: ::core::primitive::bool = true; #glance #scan),
            is_small: !has_masks && nodes().count() <= INLINED_NODES,
        }
    }
}

fn scan(graphs: &[Graph], rt: &TokenStream) -> TokenStream {
    let modes = graphs.iter().enumerate().map(|(mode, graph)| {
        let code = states::code(graph, rt);
        let mode = if mode + 1 == graphs.len() {
            quote!(_)
        } else {
            number(mode).into_token_stream()
        };
        quote!(#mode => { #code })
    });
    let mut token = quote!(match __mode.0 { #(#modes)* });
    // What no edge leads to is left out, so that the compiler has no dead code to warn of.
    let stuck = quote!(#rt::back_up(__input, __matched, __at));
    // Numbers travel in registers. A whole piece would go through memory, on every path that joins this one.
    let walk = quote!({
        let (__action, __end) = __walk(__input, __matched.action.0, __matched.end, __at, __state);
        #rt::piece(__action, __start, __end)
    });
    let (walks, sticks) = (
        graphs.iter().any(Graph::walks),
        graphs.iter().any(Graph::sticks),
    );
    token = match (walks, sticks) {
        (true, true) => {
            quote!('done: { 'stuck: { let __state = 'walk: { #token }; break 'done #walk; } #stuck })
        }
        (true, false) => quote!({ let __state = 'walk: { #token }; #walk }),
        (false, true) => quote!({ 'stuck: { #token } #stuck }),
        (false, false) => token,
    };
    if walks || sticks {
        token = quote!(return #token;);
    }
    let (bytes, position) = (
        quote!(&[::core::primitive::u8]),
        quote!(::core::primitive::usize),
    );
    let index = quote!(::core::primitive::u32);
    let walker = walks.then(|| quote! {
        #[inline(never)]
        fn __walk(__input: #bytes, __action: #index, __end: #position, __at: #position, __state: #index) -> (#index, #position) {
            let __matched = #rt::piece(__action, 0, __end);
            let __piece = #rt::walk(&__POSIX_LEX_TABLES, __POSIX_LEX_SPEC.action_of, __input, __matched, __at, #rt::StateId(__state));
            (__piece.action.0, __piece.end)
        }
    });
    quote! {
        #[inline(always)]
        fn __scan<const __PASSES: ::core::primitive::bool>(__input: #bytes, mut __start: #position, __seen: #position, __mode: #rt::ModeId) -> #rt::Piece {
            #walker
            'token: loop {
                let mut __at = __start;
                let mut __matched = #rt::Piece::empty(__start);
                let mut __resume = 0;
                #token
            }
        }
    }
}
