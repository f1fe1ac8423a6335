//! Rules that match the empty string and change the mode. They are sound unless, at one place of some input,
//! they can follow each other for ever.
//!
//! Whether a rule wins there with an empty match depends on all the rest of the input, and the inputs on which
//! it does are a regular language. One search through the derivatives of these languages meets every set of such
//! *hops* that are taken at the same place.

use alloc::{collections::VecDeque, sync::Arc, vec, vec::Vec};

use posix_lex_core::automaton::Entry;
use posix_lex_core::limits::WORK_BUDGET;
use posix_lex_core::scan::Effect;
use posix_lex_core::support::id::{ModeId, RuleId, StateId};
use posix_lex_core::symbol::{Kind, Symbol};

use crate::automaton::{Derivatives, Explorer, Matches, Program, Search};
use crate::rules::{Pattern, Rule, Rules};
use crate::tree::{Node, NodeId, Set, Tree};

/// Empty matches that lead back to where they began.
#[derive(Debug)]
pub struct Cycle {
    /// Their rules, in the order in which they match.
    pub rules: Vec<RuleId>,
    /// The mode in which the first one does.
    pub mode: ModeId,
    /// A rest of the input in front of which they do. There is none if the budget ran out before one was found
    /// or ruled out.
    pub example: Option<Vec<Symbol>>,
}

/// An empty match of a rule in one of its modes.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Hop {
    rule: RuleId,
    mode: ModeId,
    effect: Effect,
}

/// The cycles of `rules`, such that none is left if the first rule of each takes a character. A rule that
/// `may_be_off` is not relied on to win.
pub fn empty_cycles(rules: &Rules, may_be_off: &dyn Fn(RuleId) -> bool) -> Vec<Cycle> {
    let mut hops = Vec::new();
    for rule in rules.ids().filter(|&rule| can_be_empty(rules, rule)) {
        let Rule { modes, effect, .. } = rules.get(rule);
        for (&mode, effect) in modes.iter().zip(effect.iter().copied().cycle()) {
            hops.push(Hop { rule, mode, effect });
        }
    }
    if cycle(&hops).is_none() {
        return Vec::new();
    }
    let program = Arc::new(Program::new(winning_rests(rules, &hops, may_be_off)));
    let end = program.alphabet.classifier().end();
    let mut explorer = Explorer::new(program);
    let entry = Entry::Mode(ModeId::START);
    let starts = Kind::ALL.map(|before| explorer.derivatives.start(entry, before));
    let mut cycles: Vec<Cycle> = Vec::new();
    loop {
        let is_left = |hop: &Hop| cycles.iter().all(|cycle| cycle.rules[0] != hop.rule);
        let cycle_among = |indices: &mut dyn Iterator<Item = usize>| {
            cycle(&Vec::from_iter(indices.map(|it| hops[it]).filter(is_left)))
        };
        let may_cycle = |derivatives: &Derivatives, state: StateId| {
            let lives = derivatives.lives(state).iter();
            cycle_among(&mut lives.map(|live| live.rule.index())).is_some()
        };
        let search = explorer.search(
            &starts,
            WORK_BUDGET,
            may_cycle,
            |derivatives, state, step| {
                let lives = (step.class == end).then(|| derivatives.lives(state).to_vec())?;
                let taken = lives
                    .into_iter()
                    .filter(|&live| derivatives.matches(state, live, end) == Matches::Yes);
                cycle_among(&mut taken.map(|live| live.rule.index()))
            },
        );
        let (found, example) = match search {
            Search::Found(text, found) => (Some(found), Some(text)),
            Search::Abandoned => (cycle_among(&mut (0..hops.len())), None),
            Search::Exhausted => (None, None),
        };
        let Some(found) = found else {
            return cycles;
        };
        cycles.push(Cycle {
            rules: found.iter().map(|hop| hop.rule).collect(),
            mode: found[0].mode,
            example,
        });
    }
}

/// Whether the start mode has an empty match, and no longer one that could begin with a byte order mark. The mark
/// must then be skipped first, or that match would be taken in front of it.
pub fn is_bom_only_met_empty(program: &Arc<Program>) -> bool {
    let rules = &program.rules;
    let mut first = rules
        .ids()
        .filter(|&rule| rules.get(rule).modes.contains(&ModeId::START));
    first.any(|rule| can_be_empty(rules, rule)) && {
        let mark = program.alphabet.classifier().at("\u{FEFF}".as_bytes(), 0);
        let mut derivatives = Derivatives::new(program.clone());
        let start = derivatives.start(Entry::Mode(ModeId::START), Kind::Edge);
        derivatives.edge(start, mark.class).next == StateId::DEAD
    }
}

fn can_be_empty(rules: &Rules, rule: RuleId) -> bool {
    let language = rules.get(rule).pattern.language;
    rules.tree.facts(language).nullable.any()
}

/// A rule for each of `hops`, which matches the rests of the input in front of which that hop is taken.
fn winning_rests(rules: &Rules, hops: &[Hop], may_be_off: &dyn Fn(RuleId) -> bool) -> Rules {
    let mut tree = rules.tree.clone();
    let (any, anything) = (
        tree.symbol(Set::range(0, tree.unit.last())),
        tree.anything(),
    );
    let something = tree.sequence(&[any, anything]);
    let followed = |tree: &mut Tree, rule: RuleId, token: NodeId| {
        tree.sequence(&[token, rules.get(rule).pattern.follow.unwrap_or(anything)])
    };
    let empty = |tree: &mut Tree, rule: RuleId| {
        let nullable = tree.facts(rules.get(rule).pattern.language).nullable;
        let token = tree.add(Node::Assert(nullable));
        followed(tree, rule, token)
    };
    let mut list = Vec::new();
    for hop in hops {
        let (mut better, mut is_above) = (Vec::new(), true);
        for rival in rules.ranked(hop.mode) {
            is_above &= rival != hop.rule;
            let pattern = rules.get(rival).pattern;
            let is_nullable = can_be_empty(rules, rival);
            if may_be_off(rival) && rival != hop.rule {
                continue;
            }
            if is_above && is_nullable {
                better.push(empty(&mut tree, rival));
            }
            // One that stops at its first match may have stopped at the empty one.
            if !(pattern.shortest && is_nullable) {
                let token = tree.add(Node::And(pattern.language, something));
                better.push(followed(&mut tree, rival, token));
            }
        }
        // Nothing is matched at the end of the input.
        let own = empty(&mut tree, hop.rule);
        let mut rests = tree.add(Node::And(own, something));
        if !better.is_empty() {
            let lost = tree.add(Node::Alt(better.into()));
            rests = tree.difference(rests, lost);
        }
        let pattern = Pattern {
            body: rests,
            language: rests,
            follow: None,
            groups: 0,
            shortest: false,
        };
        list.push(Rule::new(pattern, ""));
    }
    Rules::without_modes(tree, list)
}

/// Some of `hops` that can follow each other for ever. Pops alone cannot, since the stack runs out; one after a
/// push returns to the mode of that push.
fn cycle(hops: &[Hop]) -> Option<Vec<Hop>> {
    hops.iter().find_map(|&first| {
        let is_push = matches!(first.effect, Effect::Push(_));
        let is_switch = |hop: Hop| matches!(hop.effect, Effect::Switch(_));
        let returns = |hop: Hop| is_push && hop.effect == Effect::Pop;
        let closes = |hop: Hop| target(hop) == Some(first.mode);
        path(hops, first, |_| true, closes).or_else(|| path(hops, first, is_switch, returns))
    })
}

fn target(hop: Hop) -> Option<ModeId> {
    match hop.effect {
        Effect::Push(mode) | Effect::Switch(mode) => Some(mode),
        Effect::Pop => None,
    }
}

/// The fewest hops that begin with `first`, go on with those that `pass`, and end with a `goal`.
fn path(
    hops: &[Hop],
    first: Hop,
    pass: impl Fn(Hop) -> bool,
    goal: impl Fn(Hop) -> bool,
) -> Option<Vec<Hop>> {
    let (mut queue, mut seen) = (VecDeque::from([vec![first]]), Vec::new());
    while let Some(path) = queue.pop_front() {
        let last = path[path.len() - 1];
        if goal(last) {
            return Some(path);
        }
        let next =
            target(last).filter(|mode| (path.len() == 1 || pass(last)) && !seen.contains(mode));
        if let Some(mode) = next {
            seen.push(mode);
            let leaving = hops.iter().filter(|hop| hop.mode == mode);
            queue.extend(leaving.map(|&hop| [&path[..], &[hop]].concat()));
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use alloc::string::String;

    use super::*;
    use crate::runner::Runner;
    use crate::syntax::Parser;
    use posix_lex_core::scan::{Memo, ModeStack, Scan};
    use posix_lex_core::symbol::Unit;

    /// Whether empty matches go on and on in front of `input`, if they begin in `mode`.
    fn loops(engine: &Runner, mode: ModeId, input: &str) -> bool {
        let mut modes = ModeStack::default();
        modes.apply(Effect::Switch(mode), 0..0);
        (0..10).all(|_| {
            let (memo, machine) = (&mut Memo::default(), &mut *engine.automaton());
            let found = Scan::new(input.as_bytes(), memo).longest(machine, modes.current(), 0);
            let rule = found.filter(|found| found.end == 0).map(|found| found.rule);
            let effect = rule.and_then(|rule| engine.program.rules.get(rule).effect);
            effect.is_some_and(|effect| modes.apply(effect, 0..0))
        })
    }

    #[test]
    fn a_cycle_is_found_exactly_if_some_input_makes_the_lexer_stand_still() {
        let patterns = ["", "a*", "(?=a)", "(?!a)", "(?=ab)", "(?m)^"];
        let [first, second] = [0, 1].map(ModeId::new);
        let effects = [
            [Effect::Switch(second), Effect::Switch(first)],
            [Effect::Push(second), Effect::Pop],
            [Effect::Switch(second), Effect::Pop],
            [Effect::Pop, Effect::Push(second)],
        ];
        let rests = ["a", "b", "ab", "aa", "abb"];
        let mut counts = [0; 2];
        for (pair, effects) in (0..36).flat_map(|pair| effects.map(|effects| (pair, effects))) {
            for rival in ["ab", "a", "(?s).", "a(?=bb)"] {
                let mut parser = Parser::new(Unit::Char);
                let mut rule = |text, mode, effect| Rule {
                    modes: vec![mode],
                    effect,
                    ..Rule::new(parser.plain(text).unwrap(), "")
                };
                let list = vec![
                    rule(patterns[pair / 6], first, Some(effects[0])),
                    rule(patterns[pair % 6], second, Some(effects[1])),
                    rule(rival, second, None),
                ];
                let engine = Runner::new(Rules {
                    tree: parser.tree,
                    list,
                    modes: vec!["A".into(), "B".into()],
                });
                let cycles = empty_cycles(&engine.program.rules, &|_| false);
                let stalls = |rest: &&str| {
                    [first, second]
                        .iter()
                        .any(|&mode| loops(&engine, mode, rest))
                };
                assert_eq!(
                    !cycles.is_empty(),
                    rests.iter().any(stalls),
                    "{pair} {effects:?} {rival}"
                );
                for Cycle { mode, example, .. } in &cycles {
                    let symbols = example.iter().flatten().copied();
                    let rest: String = symbols.filter_map(char::from_u32).collect();
                    assert!(!rest.is_empty() && loops(&engine, *mode, &rest));
                }
                counts[usize::from(cycles.is_empty())] += 1;
            }
        }
        assert!(counts[0] > 100 && counts[1] > 100, "{counts:?}");
    }
}
