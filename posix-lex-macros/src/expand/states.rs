//! Emits states as code, in one function that calls no other state, so the stack stays constant.
//!
//! Rust has no `goto`. A forward edge is a `break` out of a labelled block, behind which the target's
//! code begins. A cycle is a `loop`, with a `match` at its head only if it is entered at several nodes.
//! A node's edges to itself are one vector search. Variables start with `__` for the reason that
//! [`super::local`] gives.

use std::ops::RangeInclusive;

use posix_lex_core::action::Action;
use posix_lex_core::automaton::Tables;
use posix_lex_core::id::ModeId;
use posix_lex_core::tree::ByteSet;
use proc_macro2::{Literal, Span, TokenStream};
use quote::quote;
use syn::Lifetime;

use super::graph::{Builder, Graph, Node, Target};
use super::{Actions, number};

/// A set of up to so many ranges is searched for with vectors.
const VECTOR_RANGES: usize = 4;

/// A node whose arms, but for the widest, have up to so many ranges compares the byte. Others look it up.
const COMPARED_RANGES: usize = 3;

/// Up to so many nodes are inlined wherever a token is asked for.
const INLINED_NODES: usize = 32;

/// `fn __scan`.
pub fn scan(tables: &Tables, actions: &Actions, rt: &TokenStream) -> TokenStream {
    let builder = Builder::new(tables, actions);
    let graphs: Vec<Graph> = (0..tables.modes)
        .map(|mode| builder.graph(ModeId::new(mode)))
        .collect();
    let modes = graphs.iter().enumerate().map(|(mode, graph)| {
        let code = Emitter::new(graph, rt).code();
        let mode = if mode + 1 == graphs.len() {
            quote!(_)
        } else {
            quote::ToTokens::into_token_stream(number(mode))
        };
        quote!(#mode => { #code })
    });
    let has_words = graphs.iter().any(|graph| graph.has_words);
    let is_small = graphs.iter().map(|graph| graph.nodes.len()).sum::<usize>() <= INLINED_NODES;
    let paths = match (has_words, is_small) {
        (true, _) => quote!(Lanes),
        (false, true) => quote!(InlinedDirect),
        (false, false) => quote!(Direct),
    };
    let mut token = quote!(match __mode.0 { #(#modes)* });
    let walks = |graph: &Graph| {
        graph.words.is_some()
            || graph
                .nodes
                .iter()
                .any(|node| node.arms.get(&Target::Walk).is_some())
    };
    if graphs.iter().any(walks) {
        token = quote! {
            let __state = 'walk: { #token };
            let __found = #rt::walk(&__POSIX_LEX_TABLES, __POSIX_LEX_SPEC.action_of, __input, __start, __at, #rt::StateId(__state));
            if __found.action != #rt::Action::SKIP || __found.end == __input.len() {
                return __found;
            }
            __start = __found.end;
        };
    }
    quote! {
        const __PATHS: #rt::Paths = #rt::Paths::#paths;

        #[inline(always)]
        fn __scan(__input: &[::core::primitive::u8], mut __start: ::core::primitive::usize, __mode: #rt::ModeId) -> #rt::Found {
            'token: loop {
                let mut __at = __start;
                let mut __resume = 0;
                #token
            }
        }
    }
}

struct Emitter<'a> {
    graph: &'a Graph,
    components: Vec<Vec<usize>>,
    /// The index in `components` of each node.
    component_of: Vec<usize>,
    rt: &'a TokenStream,
}

fn label(kind: &str, index: usize) -> Lifetime {
    Lifetime::new(&format!("'{kind}{index}"), Span::call_site())
}

impl<'a> Emitter<'a> {
    fn new(graph: &'a Graph, rt: &'a TokenStream) -> Self {
        let components = graph.components();
        let mut component_of = vec![0; graph.nodes.len()];
        for (index, component) in components.iter().enumerate() {
            component
                .iter()
                .for_each(|&node| component_of[node] = index);
        }
        Self {
            graph,
            components,
            component_of,
            rt,
        }
    }

    fn code(&self) -> TokenStream {
        (1..self.components.len()).fold(self.component(0), |earlier, index| {
            let (before, code) = (label("before", index), self.component(index));
            quote!(#before: { #earlier } #code)
        })
    }

    fn component(&self, index: usize) -> TokenStream {
        let members = &self.components[index];
        let (head, others) = (self.node(members[0]), &members[1..]);
        if others.is_empty() {
            return head;
        }
        let entries = self
            .entries(index)
            .into_iter()
            .filter(|&node| node != members[0])
            .map(|node| {
                let (before, node) = (label("node", node), number(node));
                quote!(#node => break #before,)
            });
        let first = quote!(match __resume { #(#entries)* _ => {} } #head);
        let body = others.iter().fold(first, |earlier, &node| {
            let (before, code) = (label("node", node), self.node(node));
            quote!(#before: { #earlier } #code)
        });
        let cycle = label("cycle", index);
        quote!(#cycle: loop { #body })
    }

    /// The nodes of a component that are reached through the head of its loop.
    fn entries(&self, component: usize) -> Vec<usize> {
        let is_entry = |&node: &usize| {
            let mut sources = self
                .graph
                .nodes
                .iter()
                .enumerate()
                .filter(|(_, source)| source.successors().any(|next| next == node));
            sources.any(|(source, _)| self.component_of[source] != component || source > node)
        };
        self.components[component]
            .iter()
            .copied()
            .filter(is_entry)
            .collect()
    }

    fn jump(&self, from: usize, to: usize) -> TokenStream {
        let (component, node) = (self.component_of[to], number(to));
        let resume = (self.components[component].len() > 1).then(|| quote!(__resume = #node;));
        if self.component_of[from] != component {
            let before = label("before", component);
            quote!(#resume break #before;)
        } else if to > from {
            let before = label("node", to);
            quote!(break #before;)
        } else {
            let cycle = label("cycle", component);
            quote!(#resume continue #cycle;)
        }
    }

    fn node(&self, index: usize) -> TokenStream {
        let node = &self.graph.nodes[index];
        let (run, at_end) = (self.run(node.run), self.found(node.at_end));
        let dispatch = if index == 0 {
            self.first_dispatch(node)
        } else {
            self.dispatch(index, node.arms.iter().collect())
        };
        let words = self
            .graph
            .words
            .as_ref()
            .filter(|words| index > 0 && words.state == node.state);
        let keywords = words.map(|words| {
            let (rt, start) = (self.rt, number(self.graph.nodes[0].state.0));
            let [first, last] = [words.first, words.last].map(|table| Literal::byte_string(table.map(u32::to_le_bytes).as_flattened()));
            quote!(if #rt::may_be_keyword(__input, __start, __at, #first, #last) { __at = __start; break 'walk #start; })
        });
        quote! {
            #run
            #keywords
            if __at >= __input.len() { #at_end }
            #dispatch
        }
    }

    /// Passes the bytes of `run`.
    fn run(&self, run: ByteSet) -> Option<TokenStream> {
        let rt = self.rt;
        Some(match vector_test(run.complement(), rt) {
            _ if run == ByteSet::default() => return None,
            // Most blanks come alone, and a predicted branch is quicker than a vector's latency.
            Some(test) if run.contains(b' ') && !run.contains(b'a') => {
                let blank = byte_pattern(run);
                quote!(if __at < __input.len() && ::core::matches!(__input[__at], #blank) { __at = #rt::search(__input, __at + 1, #test); })
            }
            Some(test) => quote!(__at = #rt::search(__input, __at, #test);),
            None => {
                let table = byte_table([(1, run)]);
                quote!(__at = #rt::skip_table(__input, __at, #table);)
            }
        })
    }

    /// Dispatches on a token's first byte. Tokens of one byte share a branch, and take their action from a
    /// table; the start of a string or comment gets a branch of its own, which is cheaper than a jump.
    fn first_dispatch(&self, node: &Node) -> TokenStream {
        let single = |target: &Target| match *target {
            Target::Last(action) if action != Action::SKIP => u8::try_from(action.0).ok(),
            _ => None,
        };
        let is_text = |target: &Target| matches!(*target, Target::Go(next) if self.graph.nodes[next].run.contains(b' ') && self.graph.nodes[next].run.contains(b'a'));
        let mut arms: Vec<(&Target, &ByteSet)> = node
            .arms
            .iter()
            .filter(|(target, _)| single(target).is_none())
            .collect();
        let singles = (arms.len() < node.arms.iter().count()).then(|| {
            let (rt, table) = (self.rt, byte_table(node.arms.iter().filter_map(|(target, &bytes)| Some((single(target)?, bytes)))));
            quote! {
                let __single = #table[__input[__at] as ::core::primitive::usize];
                if __single != 0 { return #rt::found(__single as ::core::primitive::u32, __start, __at + 1); }
            }
        });
        let text = arms.iter().position(|(target, bytes)| {
            is_text(target) && bytes.count() == 1 && !self.graph.has_words
        });
        let text = text
            .map(|index| arms.remove(index))
            .map(|(&target, &bytes)| {
                let (bytes, target) = (byte_pattern(bytes), self.target(0, target));
                quote!(if ::core::matches!(__input[__at], #bytes) { #target })
            });
        let others = self.dispatch(0, arms);
        quote!(#singles #text #others)
    }

    fn dispatch(&self, index: usize, mut arms: Vec<(&Target, &ByteSet)>) -> TokenStream {
        let width = |index: &usize| (arms[*index].1.ranges().len(), arms[*index].1.count());
        let Some(widest) = (0..arms.len()).max_by_key(width) else {
            return self.found(self.graph.nodes[index].at_end);
        };
        let (widest, others) = (self.target(index, *arms.remove(widest).0), arms);
        let targets = others
            .iter()
            .map(|(target, _)| self.target(index, **target));
        if others.is_empty() {
            widest
        } else if others
            .iter()
            .map(|(_, bytes)| bytes.ranges().len())
            .sum::<usize>()
            <= COMPARED_RANGES
        {
            let patterns = others.iter().map(|(_, bytes)| byte_pattern(**bytes));
            quote!(match __input[__at] { #(#patterns => { #targets })* _ => { #widest } })
        } else {
            let table = byte_table((1..=u8::MAX).zip(others.iter().map(|(_, bytes)| **bytes)));
            let numbers = (1usize..).map(number);
            quote!(match #table[__input[__at] as ::core::primitive::usize] { #(#numbers => { #targets })* _ => { #widest } })
        }
    }

    fn target(&self, from: usize, target: Target) -> TokenStream {
        let rt = self.rt;
        match target {
            Target::Go(to) => {
                let jump = self.jump(from, to);
                quote!(__at += 1; #jump)
            }
            Target::GoWide(to) => {
                let jump = self.jump(from, to);
                quote!(__at += #rt::width(__input[__at]); #jump)
            }
            Target::Last(Action::SKIP) => {
                let at_end = self.found(Action::SKIP);
                quote!(__at += 1; if __at >= __input.len() { #at_end } __start = __at; continue 'token;)
            }
            Target::Last(action) => {
                let found = self.found(action);
                quote!(__at += 1; #found)
            }
            Target::End(Action::SKIP) => quote!(__start = __at; continue 'token;),
            Target::End(action) => self.found(action),
            Target::Walk => {
                let state = number(self.graph.nodes[from].state.0);
                quote!(break 'walk #state;)
            }
        }
    }

    fn found(&self, action: Action) -> TokenStream {
        let (rt, action) = (self.rt, number(action.0));
        quote!(return #rt::found(#action, __start, __at);)
    }
}

/// A table that gives each set's number for its bytes, and 0 for all others.
fn byte_table(sets: impl IntoIterator<Item = (u8, ByteSet)>) -> Literal {
    let mut table = [0; 256];
    for (number, bytes) in sets {
        for range in bytes.ranges() {
            table[usize::from(*range.start())..=usize::from(*range.end())].fill(number);
        }
    }
    Literal::byte_string(&table)
}

/// The first and last byte of `range`, as literals.
fn ends(range: &RangeInclusive<u8>) -> [Literal; 2] {
    [*range.start(), *range.end()].map(number)
}

/// The pattern that matches `bytes`.
pub fn byte_pattern(bytes: ByteSet) -> TokenStream {
    let ranges = bytes.ranges();
    let ranges = ranges
        .iter()
        .map(ends)
        .map(|[first, last]| quote!(#first..=#last));
    quote!(#(#ranges)|*)
}

/// The closure that finds `bytes` in a vector, if they or all others make few enough ranges.
pub fn vector_test(bytes: ByteSet, rt: &TokenStream) -> Option<TokenStream> {
    let (inside, outside) = (bytes.ranges(), bytes.complement().ranges());
    let (test, ranges) = if inside.len() <= outside.len() {
        (quote!(inside), inside)
    } else {
        (quote!(outside), outside)
    };
    let pairs = ranges
        .iter()
        .map(ends)
        .map(|[first, last]| quote!([#first, #last]));
    (ranges.len() <= VECTOR_RANGES).then(|| quote!(|__chunk| #rt::#test(__chunk, &[#(#pairs),*])))
}
