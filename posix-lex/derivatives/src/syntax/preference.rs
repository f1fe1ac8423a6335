//! Decides whether a pattern of ours means what one with lazy quantifiers does to a backtracking engine.
//!
//! Such an engine takes the first way to match, in the order of its preferences. So its derivative is a list of
//! *threads* in that order, cut off behind the first that has matched. Ours takes the longest match of any
//! thread. The search here goes through all pairs of such derivatives, as the comparison of two regexes does.
//! It only ever checks advice, and runs on no input.

use alloc::{collections::VecDeque, vec, vec::Vec};

use hashbrown::{HashMap, HashSet};
use posix_lex_core::support::id::{ClassId, GroupId};
use posix_lex_core::symbol::Kind;

use crate::automaton::Program;
use crate::rules::{Pattern, Rules};
use crate::terms::{Letter, TermId, Terms};
use crate::tree::{Context, Count, Node, NodeId, Tree};

/// The steps spent on one comparison. An error has to be quick, and does without a rewrite if need be.
const BUDGET: usize = 100_000;

/// A part of what a thread has yet to match.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Task {
    Node(NodeId),
    /// What is left of the repetition at a node, which has this body.
    Repeat(NodeId, NodeId, Count),
    /// A part in which there is nothing to prefer and no group.
    Term(TermId),
    Close(GroupId),
}

/// Two threads have the same history if they have opened and closed the same groups at the same places.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct History(usize);

impl History {
    /// Stands for several histories, between which the POSIX order would have to choose.
    const MIXED: Self = Self(usize::MAX);
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Mark {
    Open(GroupId),
    Close(GroupId),
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Thread {
    /// The next task is the last.
    tasks: Vec<Task>,
    history: History,
}

impl Thread {
    /// The same thread, with `tasks` to be done first, in that order.
    fn before(&self, tasks: &[Task]) -> Self {
        let mut thread = self.clone();
        thread.tasks.extend(tasks.iter().rev());
        thread
    }
}

/// The derivatives of the two patterns by one text. Histories are numbered from 0, as they first appear.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Pair {
    before: Kind,
    sides: [Vec<Thread>; 2],
}

/// How a pattern chooses between the ways to match.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Choice {
    First,
    Longest,
}

/// The position in front of a symbol, or of the end of the input.
#[derive(Clone, Copy)]
struct Place {
    context: Context,
    step: Option<Letter>,
}

/// What comes of some threads at a place.
struct Advance {
    /// The history of the match that ends there, if one does.
    matched: Option<History>,
    next: Vec<Thread>,
}

/// Compares patterns of one tree.
pub(super) struct Judge {
    program: Program,
    terms: Terms,
    lazy: Vec<NodeId>,
    fuel: usize,
    /// The histories that have been made at the current place. They are numbered from [`BUDGET`] on.
    marked: HashMap<(History, Mark), History>,
}

impl Judge {
    /// A judge for `tree`, in which the repetitions at `lazy` would rather stop than go on.
    pub fn new(tree: Tree, lazy: Vec<NodeId>) -> Self {
        let program = Program::new(Rules::without_modes(tree, Vec::new()));
        Self {
            terms: program.terms(),
            program,
            lazy,
            fuel: 0,
            marked: HashMap::new(),
        }
    }

    /// Whether the longest match of `offered` is shown to be the first match of `asked`, with the same groups,
    /// wherever it starts in any input.
    pub fn agree(&mut self, asked: Pattern, offered: Pattern) -> bool {
        self.fuel = BUDGET;
        asked.groups == offered.groups && self.search(asked, offered).is_some()
    }

    fn search(&mut self, asked: Pattern, offered: Pattern) -> Option<()> {
        let sides = [asked, offered].map(|pattern| {
            vec![Thread {
                tasks: vec![Task::Node(pattern.body)],
                history: History(0),
            }]
        });
        let has_assertions = self.program.rules.tree.has_assertions();
        let kinds = Kind::ALL.into_iter();
        let kinds = kinds.filter(|&kind| has_assertions || kind == Kind::Other);
        let start = |before| Pair {
            before,
            sides: sides.clone(),
        };
        let mut queue: VecDeque<Pair> = kinds.map(start).collect();
        let mut seen = HashSet::new();
        while let Some(Pair { before, sides }) = queue.pop_front() {
            for class in 0..self.program.alphabet.classifier().columns() {
                let place = self.place(before, ClassId::new(class));
                self.marked.clear();
                let first = self.advance(asked, Choice::First, &sides[0], place)?;
                let longest = self.advance(offered, Choice::Longest, &sides[1], place)?;
                if first.matched != longest.matched {
                    return None;
                }
                let next = Pair::new(place.context.after, [first.next, longest.next]);
                if next.sides.iter().any(|side| !side.is_empty()) && seen.insert(next.clone()) {
                    queue.push_back(next);
                }
            }
        }
        Some(())
    }

    fn place(&self, before: Kind, class: ClassId) -> Place {
        let alphabet = &self.program.alphabet;
        let after = alphabet.classifier().kind(class);
        let context = Context { before, after };
        let symbol = alphabet.examples.get(class.index());
        Place {
            context,
            step: symbol.map(|&symbol| Letter { symbol, context }),
        }
    }

    /// Takes `threads` over `place`, unless that is past the budget or cannot be decided.
    fn advance(
        &mut self,
        pattern: Pattern,
        choice: Choice,
        threads: &[Thread],
        place: Place,
    ) -> Option<Advance> {
        let mut todo: Vec<Thread> = threads.iter().rev().cloned().collect();
        let mut seen = HashMap::new();
        let (mut matched, mut next) = (None, Vec::new());
        while let Some(mut thread) = todo.pop() {
            self.fuel = self.fuel.checked_sub(1 + thread.tasks.len())?;
            if let Some(&known) = seen.get(&thread.tasks) {
                if choice == Choice::First || known == thread.history || known == History::MIXED {
                    continue;
                }
                thread.history = History::MIXED;
            }
            seen.insert(thread.tasks.clone(), thread.history);
            match thread.tasks.pop() {
                None if !self.holds(pattern.follow, place)? => {}
                None => {
                    matched = Some(thread.history);
                    if choice == Choice::First {
                        break;
                    }
                }
                Some(Task::Term(term)) => {
                    let rest = self.derive(term, place);
                    if rest != TermId::ZERO {
                        let left = [Task::Term(rest)];
                        next.push(thread.before(&left[usize::from(rest == TermId::ONE)..]));
                    }
                    if self.terms.summary(term).nullable.contains(place.context) {
                        todo.push(thread);
                    }
                }
                Some(task) => todo.extend(self.ways(task, thread)?.into_iter().rev()),
            }
        }
        if pattern.shortest && matched.is_some() {
            next.clear();
        }
        Some(Advance { matched, next })
    }

    /// The ways in which `thread` can set about `task`, the preferred one first.
    fn ways(&mut self, task: Task, mut thread: Thread) -> Option<Vec<Thread>> {
        let tree = &self.program.rules.tree;
        let (node, mut ways) = match task {
            Task::Term(_) => unreachable!("a term is derived, not taken apart"),
            Task::Close(group) => {
                thread.history = self.mark(thread.history, Mark::Close(group));
                return Some(vec![thread]);
            }
            Task::Repeat(node, body, count) => {
                let again = [Task::Node(body), Task::Repeat(node, body, count.after(1))];
                let again = (count.max != Some(0)).then(|| thread.before(&again));
                let ways = again.into_iter().chain((count.min == 0).then_some(thread));
                (node, ways.collect::<Vec<_>>())
            }
            Task::Node(node) => {
                let only = |tasks: &[Task]| vec![thread.before(tasks)];
                let ways = match *tree.node(node) {
                    Node::Seq(head, tail) => only(&[Task::Node(head), Task::Node(tail)]),
                    Node::Alt(ref branches) => {
                        let branch = |&branch: &NodeId| thread.before(&[Task::Node(branch)]);
                        branches.iter().map(branch).collect()
                    }
                    // Backtracking engines differ on iterations that are empty.
                    Node::Rep(body, _) if tree.facts(body).nullable.any() => return None,
                    Node::Rep(body, count) => only(&[Task::Repeat(node, body, count)]),
                    Node::Group(body, group, _) => {
                        thread.history = self.mark(thread.history, Mark::Open(group));
                        vec![thread.before(&[Task::Node(body), Task::Close(group)])]
                    }
                    _ => only(&[Task::Term(self.terms.of(node))]),
                };
                (node, ways)
            }
        };
        if self.lazy.contains(&node) {
            ways.reverse();
        }
        Some(ways)
    }

    fn mark(&mut self, history: History, mark: Mark) -> History {
        if history == History::MIXED {
            return history;
        }
        let fresh = History(BUDGET + self.marked.len());
        *self.marked.entry((history, mark)).or_insert(fresh)
    }

    fn derive(&mut self, term: TermId, place: Place) -> TermId {
        let tree = &self.program.rules.tree;
        let before = self.terms.work();
        let derive = |step| self.terms.derive(tree, term, step);
        let rest = place.step.map_or(TermId::ZERO, derive);
        self.fuel = self
            .fuel
            .saturating_sub((self.terms.work() - before) as usize);
        rest
    }

    /// Whether the lookahead `follow` holds at `place`, if one symbol decides that.
    fn holds(&mut self, follow: Option<NodeId>, place: Place) -> Option<bool> {
        let follow = follow.map_or(TermId::ALL, |follow| self.terms.of(follow));
        match self.derive(follow, place) {
            _ if place.step.is_none() => {
                Some(self.terms.summary(follow).nullable.contains(place.context))
            }
            TermId::ALL => Some(true),
            TermId::ZERO => Some(false),
            _ => None,
        }
    }
}

impl Pair {
    fn new(before: Kind, mut sides: [Vec<Thread>; 2]) -> Self {
        let mut numbers = HashMap::new();
        for Thread { history, .. } in sides.iter_mut().flatten() {
            if *history != History::MIXED {
                let fresh = History(numbers.len());
                *history = *numbers.entry(*history).or_insert(fresh);
            }
        }
        Self { before, sides }
    }
}
