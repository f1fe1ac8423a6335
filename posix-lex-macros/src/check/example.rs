//! Example texts for messages.
//!
//! An example for a group is guessed from the shape of the pattern, and shown only if the engine
//! agrees with it.

use std::sync::Arc;

use posix_lex_core::limits::CACHE_BUDGET;
use posix_lex_core::support::id::RuleId;
use posix_lex_core::symbol::{Symbol, Unit};
use posix_lex_derivatives::automaton::Program;
use posix_lex_derivatives::bitcoded::Matched;
use posix_lex_derivatives::fields::Occurrences;
use posix_lex_derivatives::runner::Runner;
use posix_lex_derivatives::tree::{Node, NodeId, Set, Tree};

use super::binding::Binding;

/// How many symbols of an example are shown.
const LENGTH: usize = 60;

/// What a group does that its field cannot hold.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fault {
    Absent,
    Repeated,
}

/// A quoted text on which the group of `binding` in `rule` has `fault`, if a short one is easily found.
pub fn example(
    program: &Arc<Program>,
    rule: RuleId,
    binding: &Binding,
    fault: Fault,
) -> Option<String> {
    let (tree, pattern) = (&program.rules.tree, program.rules.get(rule).pattern);
    if pattern.language != pattern.body || pattern.shortest {
        return None;
    }
    let symbols = Guesser {
        tree,
        binding,
        fault,
    }
    .guess(pattern.body)?;
    let input = encoded(&symbols, tree.unit);
    let matched = Matched {
        rule,
        input: &input,
        span: 0..input.len(),
    };
    let runner = Runner::with_budget(program.clone(), CACHE_BUDGET);
    runner.value(&matched)?;
    let is_fault = |count: usize| match fault {
        Fault::Absent => count == 0,
        Fault::Repeated => count > 1,
    };
    let (mut count, mut shows) = (0, false);
    runner.fields(&matched, &mut |found| {
        count += usize::from(binding.groups.contains(&found.group));
        if binding.parents.contains(&found.group) {
            shows |= is_fault(std::mem::take(&mut count));
        }
    });
    shows |= binding.parents.is_empty() && is_fault(count);
    shows.then(|| quoted(&symbols, tree.unit))
}

/// `symbols` as a Rust literal, cut short if they are many.
pub fn quoted(symbols: &[Symbol], unit: Unit) -> String {
    let bytes = encoded(&symbols[..symbols.len().min(LENGTH)], unit);
    let cut = if symbols.len() > LENGTH { "..." } else { "" };
    match unit {
        Unit::Char => format!("{:?}{cut}", String::from_utf8_lossy(&bytes)),
        Unit::Byte => format!("b\"{}\"{cut}", bytes.escape_ascii()),
    }
}

fn encoded(symbols: &[Symbol], unit: Unit) -> Vec<u8> {
    let symbols = symbols.iter().copied();
    match unit {
        Unit::Char => symbols
            .filter_map(char::from_u32)
            .collect::<String>()
            .into(),
        Unit::Byte => symbols.map(|byte| byte as u8).collect(),
    }
}

struct Guesser<'a> {
    tree: &'a Tree,
    binding: &'a Binding<'a>,
    fault: Fault,
}

impl Guesser<'_> {
    /// A short text that `node` may match, with the group as rare or as frequent as the fault asks.
    fn guess(&self, node: NodeId) -> Option<Vec<Symbol>> {
        let occurrences = |node| Occurrences::of_groups(self.tree, node, &self.binding.groups);
        let has_parent =
            |node| Occurrences::of_groups(self.tree, node, &self.binding.parents).most > 0;
        let mut text = Vec::new();
        match self.tree.node(node) {
            Node::Set(set) => text.push(readable(self.tree.set(*set))?),
            Node::Seq(..) => {
                for item in self.tree.items(node) {
                    text.extend(self.guess(item)?);
                }
            }
            Node::Alt(branches) => {
                let unsuited = |&&branch: &&NodeId| match self.fault {
                    Fault::Absent => u32::from(occurrences(branch).always),
                    Fault::Repeated => 2 - occurrences(branch).most,
                };
                let length = |&branch: &NodeId| self.tree.facts(branch).min_len;
                text = self.guess(*branches.iter().min_by_key(|branch| {
                    (!has_parent(**branch), unsuited(branch), length(branch))
                })?)?;
            }
            Node::Rep(body, count) => {
                let repeats = self.fault == Fault::Repeated && occurrences(*body).most > 0;
                let wanted = if has_parent(*body) {
                    1
                } else {
                    2 * u32::from(repeats)
                };
                let times = count.min.max(wanted).min(count.max.unwrap_or(u32::MAX));
                text = self.guess(*body)?.repeat((times as usize).min(LENGTH + 1));
            }
            Node::Group(body, ..) | Node::And(body, _) | Node::Encoded(body) => {
                text = self.guess(*body)?
            }
            Node::Empty | Node::Assert(_) | Node::Not(_) | Node::Project(..) => {}
        }
        Some(text).filter(|text| text.len() <= LENGTH)
    }
}

/// The member of `set` that looks best in a message.
fn readable(set: &Set) -> Option<Symbol> {
    let liked = ('a'..='z')
        .chain('1'..='9')
        .chain(' '..='~')
        .map(Symbol::from);
    let first = set.intervals().first().map(|interval| interval.first);
    liked.chain(first).find(|&symbol| set.contains(symbol))
}
