//! Which of several lookaheads can hold together. The automaton leaves that to a second scan, so it
//! takes a search of its own: through the derivatives of all of them at once.

use alloc::{collections::VecDeque, rc::Rc, vec, vec::Vec};

use hashbrown::{HashMap, HashSet};
use posix_lex_core::limits::WORK_BUDGET;
use posix_lex_core::symbol::{Kind, Symbol};

use super::Explorer;
use crate::terms::{Letter, TermId};
use crate::tree::Context;

/// The steps that one search may take, so that it leaves some for the others.
const SHARE: u64 = WORK_BUDGET / 8;

/// One way in which the lookaheads can turn out.
pub(super) struct Outcome {
    /// For each lookahead, whether it holds.
    pub holds: Vec<bool>,
    /// A shortest rest of the input that makes it so.
    pub text: Vec<Symbol>,
}

/// The ways in which some lookaheads can turn out.
pub(super) struct Possible {
    pub list: Vec<Outcome>,
    /// False if the budget ran out, so that there may be others.
    pub is_complete: bool,
}

/// What the rest of the input must match for each lookahead to hold, and the symbol in front of it.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Place {
    terms: Vec<TermId>,
    before: Kind,
}

/// The searches made so far.
#[derive(Default)]
pub(super) struct Outcomes(HashMap<Place, Rc<Possible>>);

impl Outcomes {
    /// How the lookaheads `terms` can turn out after a symbol of kind `before`, as far as that is found
    /// before the work done passes `limit`.
    pub fn of(
        &mut self,
        explorer: &mut Explorer,
        terms: Vec<TermId>,
        before: Kind,
        limit: u64,
    ) -> Rc<Possible> {
        let limit = limit.min(explorer.work() + SHARE);
        let entry = self.0.entry(Place { terms, before });
        Rc::clone(entry.or_insert_with_key(|start| Rc::new(search(explorer, start, limit))))
    }
}

fn search(explorer: &mut Explorer, start: &Place, limit: u64) -> Possible {
    let program = explorer.derivatives.program.clone();
    let (tree, alphabet) = (&program.rules.tree, &program.alphabet);
    let classes = explorer.classes().to_vec();
    let most = 1_usize.checked_shl(start.terms.len() as u32);
    let (mut seen, mut found) = (HashSet::new(), HashSet::new());
    let mut list = Vec::new();
    // For each place in the order reached, the index of the place before it and the symbol between.
    let mut trail: Vec<Option<(usize, Symbol)>> = vec![None];
    let mut queue = VecDeque::from([(0, start.clone())]);
    let mut is_complete = true;
    while let Some((index, Place { terms, before })) = queue.pop_front() {
        let end = Context {
            before,
            after: Kind::Edge,
        };
        let arena = &explorer.derivatives.terms;
        let holds_at_end = |&term: &TermId| arena.summary(term).nullable.contains(end);
        let holds: Vec<bool> = terms.iter().map(holds_at_end).collect();
        if found.insert(holds.clone()) {
            let path = core::iter::successors(trail[index], |&(from, _)| trail[from]);
            let mut text: Vec<Symbol> = path.map(|(_, symbol)| symbol).collect();
            text.reverse();
            list.push(Outcome { holds, text });
        }
        if Some(list.len()) == most {
            is_complete = true;
            break;
        }
        for &class in &classes {
            let Some(&symbol) = alphabet.examples.get(class.index()) else {
                continue;
            };
            if explorer.work() > limit {
                is_complete = false;
                break;
            }
            let after = alphabet.classifier().kind(class);
            let step = Letter {
                symbol,
                context: Context { before, after },
            };
            let derive = |&term: &TermId| explorer.derivatives.terms.derive(tree, term, step);
            let next = Place {
                terms: terms.iter().map(derive).collect(),
                before: after,
            };
            if !seen.contains(&next) {
                seen.insert(next.clone());
                queue.push_back((trail.len(), next));
                trail.push(Some((index, symbol)));
            }
        }
    }
    Possible { list, is_complete }
}
