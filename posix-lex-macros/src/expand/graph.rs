//! Chooses the states that become code, and orders them so that most edges are forward jumps.
//!
//! Any other state is left to the table walk, which finishes the token. That bounds the size of the
//! code, and so the time that rustc takes, whatever the grammar.

use posix_lex_core::action::Action;
use posix_lex_core::automaton::{ByteEdge, Tables};
use posix_lex_core::id::{ClassId, ModeId, StateId};
use posix_lex_core::sorted::SortedMap;
use posix_lex_core::tree::{ByteSet, Kind, Unit};

use super::Actions;
use super::words::Words;

/// The most states of one mode that become code. [`Graph::components`] keeps a set of them in a `u64`.
const MAX_NODES: usize = 64;

/// The most states of all modes that do, though every mode gets its start.
const MAX_TOTAL_NODES: usize = 192;

/// An edge on so many bytes or more is taken for "the rest of an identifier".
const WORD_BYTES: u32 = 26;

/// What the code does with a byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Target {
    /// Takes the byte, and goes to a node.
    Go(usize),
    /// Takes the character outside ASCII that the byte starts, and goes to a node.
    GoWide(usize),
    /// Takes the byte, which is the token's last.
    Last(Action),
    /// Ends the token, or gives up on it, in front of the byte.
    End(Action),
    /// Leaves the byte and the rest of the token to the table walk.
    Walk,
}

/// A state that becomes code.
pub struct Node {
    pub state: StateId,
    /// The bytes on which it stays as it is.
    pub run: ByteSet,
    /// What it does with the others.
    pub arms: SortedMap<Target, ByteSet>,
    /// What it does at the end of the input.
    pub at_end: Action,
}

impl Node {
    pub fn successors(&self) -> impl Iterator<Item = usize> {
        self.arms.iter().filter_map(|(target, _)| match *target {
            Target::Go(node) | Target::GoWide(node) => Some(node),
            _ => None,
        })
    }
}

/// The nodes of one mode. The first is the start, which has no incoming edge.
pub struct Graph {
    pub nodes: Vec<Node>,
    /// The loop over words, if the start enters it past the keywords.
    pub words: Option<Words>,
    /// Whether a node loops over letters but not over spaces, as the names of a programming language do.
    pub has_words: bool,
}

/// The edges of a state, by the bytes that take them. `None` stands for an edge that needs decoding.
type Row = SortedMap<Option<ByteEdge>, ByteSet>;

/// Builds the graphs of a lexer's modes.
pub struct Builder<'a> {
    tables: &'a Tables<'a>,
    actions: &'a Actions<'a>,
    /// The bytes of each class that has any.
    bytes: SortedMap<ClassId, ByteSet>,
    wide: Vec<ClassId>,
}

impl<'a> Builder<'a> {
    pub fn new(tables: &'a Tables<'a>, actions: &'a Actions<'a>) -> Self {
        let mut bytes = SortedMap::<ClassId, ByteSet>::default();
        for (byte, &class) in (0..=u8::MAX).zip(tables.classifier.low) {
            bytes.entry(ClassId(class)).insert(byte);
        }
        Self {
            tables,
            actions,
            bytes,
            wide: tables.classifier.wide_classes(),
        }
    }

    pub fn graph(&self, mode: ModeId) -> Graph {
        let room = (MAX_TOTAL_NODES / self.tables.modes).min(MAX_NODES);
        let mut states = vec![self.tables.start_of(mode, Kind::Other)];
        let words = self.words(mode).filter(|_| room > 1);
        let word = words.as_ref().map(|words| words.state);
        states.extend(word);
        let mut nodes = Vec::new();
        while let Some(&state) = states.get(nodes.len()) {
            let is_start = nodes.is_empty();
            let row = if is_start {
                self.first_row(mode, words.as_ref())
            } else {
                self.row_of(state)
            };
            let mut node = Node {
                state,
                run: ByteSet::default(),
                arms: SortedMap::default(),
                at_end: Action::STUCK,
            };
            if !is_start {
                node.at_end =
                    self.action(self.tables.byte_edge(state, self.tables.classifier.end()));
            }
            for (&edge, &bytes) in row.iter() {
                let mut add = |target, bytes: ByteSet| {
                    if bytes != ByteSet::default() {
                        let known = node.arms.entry(target);
                        *known = known.or(bytes);
                    }
                };
                match edge {
                    None => add(Target::Walk, bytes),
                    Some(ByteEdge::Go(next)) if next == state && !is_start => node.run = bytes,
                    Some(ByteEdge::Go(next)) => {
                        let wide = if self.wide.is_empty() {
                            ByteSet::default()
                        } else {
                            bytes.and(ByteSet::HIGH)
                        };
                        let target = self.target(next, &mut states, room, word);
                        add(target, bytes.and(wide.complement()));
                        add(
                            if let Target::Go(node) = target {
                                Target::GoWide(node)
                            } else {
                                Target::Walk
                            },
                            wide,
                        );
                    }
                    Some(end) => add(Target::End(self.action(end)), bytes),
                }
            }
            nodes.push(node);
        }
        let has_words = nodes
            .iter()
            .any(|node| node.run.count() >= WORD_BYTES && !node.run.contains(b' '));
        Graph {
            nodes,
            words,
            has_words,
        }
    }

    /// How a byte that leads to `next` is handled. This may add `next` to `states`, the nodes' states.
    /// The keywords that lead into the loop `word` are left to the table walk.
    fn target(
        &self,
        next: StateId,
        states: &mut Vec<StateId>,
        room: usize,
        word: Option<StateId>,
    ) -> Target {
        if let Some(known) = states[1..].iter().position(|&state| state == next) {
            return Target::Go(known + 1);
        }
        let row = self.row_of(next);
        let at_end = self.tables.byte_edge(next, self.tables.classifier.end());
        if at_end != ByteEdge::Stuck && row.iter().all(|(&edge, _)| edge == Some(at_end)) {
            Target::Last(self.action(at_end))
        } else if states.len() >= room || (word.is_some() && self.word_after(next, &row) == word) {
            Target::Walk
        } else {
            states.push(next);
            Target::Go(states.len() - 1)
        }
    }

    /// The loop over words that most letters lead into from `state`, if that looks like a part of a
    /// keyword. As code, each such state would be one more branch to mispredict.
    fn word_after(&self, state: StateId, row: &Row) -> Option<StateId> {
        let loops = |state, row: &Row| row.get(&Some(ByteEdge::Go(state))).is_some();
        let is_letters = |bytes: &ByteSet| bytes.count() >= WORD_BYTES && !bytes.contains(b' ');
        let mut edges = row
            .iter()
            .filter(|(_, bytes)| is_letters(bytes) && !loops(state, row));
        edges.find_map(|(edge, _)| match *edge {
            Some(ByteEdge::Go(word)) if loops(word, &self.row_of(word)) => Some(word),
            _ => None,
        })
    }

    /// The loop over words that most first bytes of keywords lead towards.
    fn words(&self, mode: ModeId) -> Option<Words> {
        let mut votes = SortedMap::<StateId, u32>::default();
        for (&edge, bytes) in self.first_row(mode, None).iter() {
            if let Some(ByteEdge::Go(next)) = edge
                && let Some(word) = self.word_after(next, &self.row_of(next))
            {
                *votes.entry(word) += bytes.count();
            }
        }
        let (&word, _) = votes.iter().max_by_key(|&(_, votes)| votes)?;
        let run = *self.row_of(word).get(&Some(ByteEdge::Go(word)))?;
        Some(Words::new(self.tables, mode, word, run)).filter(|words| words.starts.count() > 0)
    }

    fn action(&self, edge: ByteEdge) -> Action {
        match edge {
            ByteEdge::Accept(rule) => self.actions.of(rule),
            ByteEdge::Go(_) | ByteEdge::Stuck => Action::STUCK,
        }
    }

    fn row_of(&self, state: StateId) -> Row {
        self.row(|class| Some(self.tables.byte_edge(state, class)))
    }

    fn first_row(&self, mode: ModeId, words: Option<&Words>) -> Row {
        let row = self.row(|class| self.tables.first_edge(mode, class));
        let Some(words) = words else { return row };
        let mut bypassed = Row::default();
        *bypassed.entry(Some(ByteEdge::Go(words.state))) = words.starts;
        for (&edge, bytes) in row.iter() {
            let others = bytes.and(words.starts.complement());
            if others.count() > 0 {
                let known = bypassed.entry(edge);
                *known = known.or(others);
            }
        }
        bypassed
    }

    /// `edge` gives `None` where the edge depends on what came before the token, which only the simple
    /// path looks at.
    fn row(&self, edge: impl Fn(ClassId) -> Option<ByteEdge>) -> Row {
        let mut row = Row::default();
        let mut add = |edge, bytes| {
            let known = row.entry(edge);
            *known = known.or(bytes);
        };
        for (&class, &bytes) in self.bytes.iter() {
            add(edge(class).or(Some(ByteEdge::Stuck)), bytes);
        }
        if self.tables.classifier.unit == Unit::Char {
            let edges: Option<Vec<ByteEdge>> = self.wide.iter().map(|&class| edge(class)).collect();
            add(
                edges.map_or(Some(ByteEdge::Stuck), |edges| {
                    edges
                        .iter()
                        .all(|&edge| edge == edges[0])
                        .then_some(edges[0])
                }),
                ByteSet::HIGH,
            );
        }
        row
    }
}

impl Graph {
    /// The strongly connected components, each before all that it leads to.
    pub fn components(&self) -> Vec<Vec<usize>> {
        let indices = 0..self.nodes.len();
        let mut reach: Vec<u64> = indices
            .clone()
            .map(|index| {
                self.nodes[index]
                    .successors()
                    .fold(1 << index, |set, next| set | 1 << next)
            })
            .collect();
        for via in indices.clone() {
            let beyond = reach[via];
            reach
                .iter_mut()
                .filter(|set| **set >> via & 1 != 0)
                .for_each(|set| *set |= beyond);
        }
        // Two nodes reach the same set exactly if they are in one component, and an edge out of a
        // component leads to a smaller set.
        let mut components = SortedMap::<(u32, u64), Vec<usize>>::default();
        for index in indices {
            components
                .entry((reach[index].count_zeros(), reach[index]))
                .push(index);
        }
        components.iter().map(|(_, nodes)| nodes.clone()).collect()
    }
}
