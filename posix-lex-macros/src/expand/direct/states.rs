//! Emits states as code, in one function that calls no other state, so the stack stays constant.
//!
//! Rust has no `goto`. A forward edge is a `break` out of a labelled block, behind which the target's
//! code begins. A cycle is a `loop`, with a `match` at its head only if it is entered at several nodes.
//! A node's edges to itself are one vector search. Variables start with `__` for the reason that
//! [`crate::expand::local`] gives.

use posix_lex_core::direct::action::Action;
use posix_lex_derivatives::tree::ByteSet;
use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::Lifetime;

use super::bytes::{byte_pattern, byte_table, vector_test};
use super::graph::{Graph, Node, Target};
use crate::expand::number;

/// A node whose arms, but for the widest, have up to so many ranges compares the byte. Others look it up.
const COMPARED_RANGES: usize = 3;

/// The code that takes a token of `graph` from `__start`. It returns a piece, goes on with the loop `'token`
/// after a skip, or breaks out of `'walk` with a state or out of `'stuck` with nothing.
pub fn code(graph: &Graph, rt: &TokenStream) -> TokenStream {
    Emitter::new(graph, rt).code()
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
        let closer = node.closer.map(|[first, second]| {
            let rt = self.rt;
            quote!(__at = #rt::pass_unpaired(__input, __at, #first, #second);)
        });
        let wide_run = node.wide_run.map(|set| {
            let set = set.name();
            quote!(if __at < __input.len() && __input[__at] >= 128 { __at = #set.pass_all(__input, __at); })
        });
        let goes_on = |(target, _): (&Target, _)| {
            !matches!(*target, Target::Last(_) | Target::End(Action(1..)))
        };
        let matched = node.matched.filter(|_| node.arms.iter().any(goes_on));
        let matched = matched.map(|action| {
            let (rt, action) = (self.rt, number(action.0));
            quote!(__matched = #rt::piece(#action, __start, __at);)
        });
        quote! {
            #closer
            #run
            #wide_run
            if __at >= __input.len() { #at_end }
            #matched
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
                if __single != 0 { return #rt::piece(__single as ::core::primitive::u32, __start, __at + 1); }
            }
        });
        let text = arms.iter().position(|(target, bytes)| {
            is_text(target) && bytes.count() == 1 && self.graph.masks.is_none()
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
            Target::GoIn(set, to) => {
                let (set, jump, walk) = (
                    set.name(),
                    self.jump(from, to),
                    self.target(from, Target::Walk),
                );
                quote!(let __next = #set.pass_one(__input, __at); if __next == __at { #walk } __at = __next; #jump)
            }
            Target::GoBehindWord(to) => {
                let (jump, walk) = (self.jump(from, to), self.target(from, Target::Walk));
                let differs = self
                    .graph
                    .masks
                    .as_ref()
                    .filter(|masks| masks.differs_when_wide);
                let is_wide = differs.map(|_| quote!(|| __input[__seen] >= 128));
                let masks = super::masks::name(self.graph.mode);
                quote!(if !#masks.is_name(__input, __start, __seen) #is_wide { #walk } __at = __seen; #jump)
            }
            Target::Last(Action::SKIP) if self.graph.masks.is_none() => {
                let at_end = self.found(Action::SKIP);
                quote!(__at += 1; if !__PASSES || __at >= __input.len() { #at_end } __start = __at; continue 'token;)
            }
            Target::Last(action) => {
                let found = self.found(action);
                quote!(__at += 1; #found)
            }
            Target::End(Action::SKIP) if self.graph.masks.is_none() => {
                let found = self.found(Action::SKIP);
                quote!(if !__PASSES { #found } __start = __at; continue 'token;)
            }
            Target::End(Action::NONE) => quote!(break 'stuck;),
            Target::End(action) => self.found(action),
            Target::Walk => {
                let state = number(self.graph.nodes[from].state.0);
                quote!(break 'walk #state;)
            }
        }
    }

    fn found(&self, action: Action) -> TokenStream {
        let (rt, action) = (self.rt, number(action.0));
        quote!(return #rt::piece(#action, __start, __at);)
    }
}
