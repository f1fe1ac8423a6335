//! Which rules match together: every set of rules that match the same text at the same place, with an
//! example of it.
//!
//! The sets do not depend on how the rules rank. So they say which rules are hidden and which tie, and
//! also what would come of another order or other priorities.

use alloc::{collections::VecDeque, sync::Arc, vec, vec::Vec};

use hashbrown::HashSet;
use posix_lex_core::automaton::Entry;
use posix_lex_core::conditions::Conditions;
use posix_lex_core::limits::WORK_BUDGET;
use posix_lex_core::support::id::{ClassId, ModeId, RuleId, StateId};
use posix_lex_core::symbol::{Kind, Symbol};

use super::explore::Row;
use super::outcomes::Outcomes;
use super::{Explorer, Live, Matches, Move, Program};
use crate::rules::Rules;
use crate::tree::{Contexts, Node};

/// The steps that each node of the patterns adds to the budget, so that a list of keywords is covered
/// however long it is.
const WORK_PER_NODE: u64 = 32;

/// How many states each rule may have visited in the first round. Rounds keep a rule with very many
/// states from using up what the others need.
const FIRST_ALLOWANCE: usize = 256;

/// Two or more rules that match some text which no other rule of their mode does.
#[derive(Debug)]
pub struct Contest {
    /// The rules, the winner first.
    pub rules: Vec<RuleId>,
    state: StateId,
    after: Vec<Symbol>,
}

/// A text, with as much around it as assertions and lookahead need.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Example {
    /// The mode in which it is read.
    pub mode: ModeId,
    /// The symbol in front of it, if it does not start the input.
    pub before: Option<Symbol>,
    /// The text.
    pub text: Vec<Symbol>,
    /// All the rest of the input.
    pub after: Vec<Symbol>,
}

/// How a state was first reached.
#[derive(Clone, Copy, Debug)]
enum Origin {
    Start(ModeId, Option<Symbol>),
    Letter(StateId, Symbol),
}

/// The contests of a grammar.
#[derive(Debug)]
pub struct Contests {
    /// Each set of rules once, roughly in the order of the length of their examples.
    pub list: Vec<Contest>,
    /// For each rule, whether it matches some text that no other rule does.
    pub alone: Vec<bool>,
    /// The rules under way, best first, at each place where the budget ran out. Any contest that the
    /// list lacks is among the rules of one of these.
    pub unexplored: Vec<Vec<RuleId>>,
    /// For each rule, whether it is sure to win a text that lies past such a place.
    pub wins_unexplored: Vec<bool>,
    origins: Vec<Option<Origin>>,
}

impl Contests {
    /// Explores `program`. If its automaton is built, [`Dense::contests`](super::Dense::contests) has the
    /// answer already.
    pub fn new(program: &Arc<Program>) -> Self {
        Self::with_rows(&mut Explorer::new(program.clone()), &[])
    }

    /// The same, where `rows` are the transitions of the first states of `explorer`.
    pub(super) fn with_rows(explorer: &mut Explorer, rows: &[Row]) -> Self {
        let program = explorer.derivatives.program.clone();
        let rules = &program.rules;
        let mut survey = Survey {
            limit: explorer.work() + WORK_BUDGET + WORK_PER_NODE * rules.tree.nodes().len() as u64,
            explorer,
            program: &program,
            rows,
            is_plain: plain_rules(rules),
            queue: VecDeque::new(),
            outcomes: Outcomes::default(),
            known: HashSet::new(),
            known_unexplored: HashSet::new(),
            found: Self {
                list: Vec::new(),
                alone: vec![false; rules.list.len()],
                unexplored: Vec::new(),
                wins_unexplored: vec![false; rules.list.len()],
                origins: Vec::new(),
            },
        };
        survey.start();
        survey.run();
        survey.found
    }

    /// The contests where each rule has the condition in `of_rule`, if any. A rule has its best chance when no
    /// condition holds but its own, so these are the contests under no condition and under each single one.
    pub fn under(&self, of_rule: &[Conditions]) -> Self {
        let (mut list, mut alone, mut known) = (Vec::new(), self.alone.clone(), HashSet::new());
        let own = |rule: &RuleId| of_rule[rule.index()];
        for contest in &self.list {
            let mut choices = vec![Conditions::NONE];
            choices.extend(contest.rules.iter().map(own).filter(|it| !it.is_empty()));
            for holding in choices {
                let mut rules = contest.rules.clone();
                rules.retain(|rule| own(rule).is_within(holding));
                match *rules {
                    [] => {}
                    [only] => alone[only.index()] = true,
                    _ if known.insert(rules.clone()) => list.push(Contest {
                        rules,
                        state: contest.state,
                        after: contest.after.clone(),
                    }),
                    _ => {}
                }
            }
        }
        Self {
            list,
            alone,
            unexplored: self.unexplored.clone(),
            wins_unexplored: self.wins_unexplored.clone(),
            origins: self.origins.clone(),
        }
    }

    /// A text that just the rules of `contest` match.
    pub fn example(&self, contest: &Contest) -> Example {
        let (mut state, mut text) = (contest.state, Vec::new());
        loop {
            match self.origins[state.index()].expect("a contest lies in a state that was reached") {
                Origin::Letter(from, symbol) => {
                    text.push(symbol);
                    state = from;
                }
                Origin::Start(mode, before) => {
                    text.reverse();
                    return Example {
                        mode,
                        before,
                        text,
                        after: contest.after.clone(),
                    };
                }
            }
        }
    }
}

/// For each rule, whether it is sure to match some text from wherever it is under way. Only assertions,
/// lookahead and the Boolean operators can lead to a dead end.
fn plain_rules(rules: &Rules) -> Vec<bool> {
    let mut plain: Vec<bool> = Vec::with_capacity(rules.tree.nodes().len());
    for node in rules.tree.nodes() {
        let known = plain.as_slice();
        plain.push(match node {
            Node::Empty | Node::Set(_) => true,
            Node::Seq(head, tail) => known[head.index()] && known[tail.index()],
            Node::Alt(branches) => branches.iter().all(|branch| known[branch.index()]),
            Node::Rep(body, _) | Node::Group(body, ..) | Node::Encoded(body) => known[body.index()],
            Node::Assert(_) | Node::And(..) | Node::Not(_) | Node::Project(..) => false,
        });
    }
    let patterns = rules.list.iter().map(|rule| rule.pattern);
    patterns
        .map(|pattern| pattern.follow.is_none() && plain[pattern.language.index()])
        .collect()
}

/// A search for contests, breadth first within each round.
struct Survey<'a> {
    explorer: &'a mut Explorer,
    program: &'a Program,
    rows: &'a [Row],
    limit: u64,
    is_plain: Vec<bool>,
    queue: VecDeque<StateId>,
    outcomes: Outcomes,
    known: HashSet<Vec<RuleId>>,
    known_unexplored: HashSet<Vec<RuleId>>,
    found: Contests,
}

impl Survey<'_> {
    fn start(&mut self) {
        let alphabet = &self.program.alphabet;
        let mut places = vec![(Kind::Edge, None)];
        if self.program.rules.tree.has_assertions() {
            for class in self.explorer.classes() {
                let kind = alphabet.classifier().kind(*class);
                if places.iter().all(|&(known, _)| known != kind) {
                    places.push((kind, Some(alphabet.examples[class.index()])));
                }
            }
        }
        for mode in (0..self.program.rules.modes.len()).map(ModeId::new) {
            for &(kind, before) in &places {
                let state = self.explorer.derivatives.start(Entry::Mode(mode), kind);
                self.reach(state, Origin::Start(mode, before));
            }
        }
    }

    fn reach(&mut self, state: StateId, origin: Origin) {
        let origins = &mut self.found.origins;
        if origins.len() <= state.index() {
            origins.resize(self.explorer.derivatives.count(), None);
        }
        let slot = &mut origins.as_mut_slice()[state.index()];
        if slot.is_none() && state != StateId::DEAD {
            *slot = Some(origin);
            self.queue.push_back(state);
        }
    }

    fn run(&mut self) {
        let mut visits = vec![0; self.program.rules.list.len()];
        let visits = visits.as_mut_slice();
        let mut allowance = FIRST_ALLOWANCE;
        while !self.queue.is_empty() {
            let mut put_off = VecDeque::new();
            while let Some(state) = self.queue.pop_front() {
                let lives = self.explorer.derivatives.lives(state);
                if let [Live { rule, .. }] = *lives
                    && (self.is_plain[rule.index()] || self.found.alone[rule.index()])
                {
                    self.found.alone[rule.index()] = true;
                } else if lives.iter().any(|it| visits[it.rule.index()] < allowance) {
                    for live in lives {
                        visits[live.rule.index()] += 1;
                    }
                    self.visit(state);
                } else {
                    put_off.push_back(state);
                }
            }
            (self.queue, allowance) = (put_off, allowance.saturating_mul(2));
        }
    }

    fn visit(&mut self, state: StateId) {
        if let Some(row) = self.rows.get(state.index()) {
            self.take(state, &row.moves);
        } else if self.explorer.work() <= self.limit
            && let Some(row) = self.explorer.row(state, self.limit)
        {
            self.take(state, &row.moves);
        } else {
            self.give_up(state);
        }
    }

    /// Notes the contests that end in `state`, and the states that follow it.
    fn take(&mut self, state: StateId, moves: &[Move]) {
        let derivatives = &self.explorer.derivatives;
        let (mut ending, mut looks_around) = (Vec::new(), false);
        for &live in derivatives.lives(state) {
            let nullable = derivatives.terms.summary(live.term).nullable;
            if nullable.any() {
                let follow = self.program.rules.get(live.rule).pattern.follow;
                looks_around |= nullable != Contexts::ALL || follow.is_some();
                ending.push(live);
            }
        }
        if !looks_around && !ending.is_empty() {
            self.note(ending.iter().map(|live| live.rule).collect(), state, &[]);
        }
        let examples = self.program.alphabet.examples.as_slice();
        for step in moves {
            if looks_around {
                self.take_before(state, &ending, step.class);
            }
            if step.edge.next.0 != StateId::DEAD.0 {
                let origin = Origin::Letter(state, examples[step.class.index()]);
                self.reach(step.edge.next, origin);
            }
        }
    }

    /// Notes the contests among `ending` in front of a symbol of `class`.
    fn take_before(&mut self, state: StateId, ending: &[Live], class: ClassId) {
        let derivatives = &mut self.explorer.derivatives;
        // Each rule that may match, with the index of its lookahead if that is undecided.
        let (mut candidates, mut undecided) = (Vec::new(), Vec::new());
        for &live in ending {
            match derivatives.matches(state, live, class) {
                Matches::No => {}
                Matches::Yes => candidates.push((live.rule, None)),
                Matches::Maybe => {
                    let rest = derivatives.follow_after(state, live.rule, class);
                    let known = undecided.iter().position(|&other| other == rest);
                    candidates.push((live.rule, Some(known.unwrap_or(undecided.len()))));
                    undecided.extend(known.is_none().then_some(rest));
                }
            }
        }
        let alphabet = &self.program.alphabet;
        let next = alphabet.examples.get(class.index()).copied();
        if undecided.is_empty() {
            let rules = candidates.iter().map(|&(rule, _)| rule).collect();
            return self.note(rules, state, next.as_slice());
        }
        let kind = alphabet.classifier().kind(class);
        let possible = self.outcomes.of(self.explorer, undecided, kind, self.limit);
        for outcome in &possible.list {
            let holding = candidates
                .iter()
                .filter(|(_, lookahead)| lookahead.is_none_or(|index| outcome.holds[index]));
            let after = [next.as_slice(), &outcome.text].concat();
            self.note(holding.map(|&(rule, _)| rule).collect(), state, &after);
        }
        if !possible.is_complete {
            self.leave_open(candidates.iter().map(|&(rule, _)| rule).collect());
        }
    }

    fn note(&mut self, rules: Vec<RuleId>, state: StateId, after: &[Symbol]) {
        match *rules {
            [] => {}
            [only] => self.found.alone[only.index()] = true,
            _ if self.known.insert(rules.clone()) => self.found.list.push(Contest {
                rules,
                state,
                after: after.into(),
            }),
            _ => {}
        }
    }

    fn give_up(&mut self, state: StateId) {
        let lives = self.explorer.derivatives.lives(state);
        let best = lives[0].rule.index();
        self.found.wins_unexplored[best] |= self.is_plain[best];
        self.leave_open(lives.iter().map(|live| live.rule).collect());
    }

    fn leave_open(&mut self, rules: Vec<RuleId>) {
        if self.known_unexplored.insert(rules.clone()) {
            self.found.unexplored.push(rules);
        }
    }
}
