//! Chooses the states that become code, and orders them so that most edges are forward jumps.
//!
//! Any other state is left to the table walk, which finishes the token. That bounds the size of the
//! code, and so the time that rustc takes, whatever the grammar.

use posix_lex_core::automaton::ByteEdge;
use posix_lex_core::direct::action::Action;
use posix_lex_core::support::id::{ClassId, ModeId, StateId};
use posix_lex_core::support::sorted::SortedMap;
use posix_lex_core::symbol::Kind;
use posix_lex_derivatives::tree::ByteSet;

use super::bytes::{members, set_of};
use super::chars::{CharSetId, CharSets};
use super::edges::{Edges, Row};
use super::masks::Masks;

/// The most states of one mode that become code. [`Graph::components`] keeps a set of them in a `u64`.
const MAX_NODES: usize = 64;

/// The most states of all modes that do, though every mode gets its start.
const MAX_TOTAL_NODES: usize = 192;

/// A state that matches nothing and goes on with so few letters, and nothing else, spells out a literal.
const SPELLING_BYTES: u32 = 8;

/// What the code does with a byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Target {
    /// Takes the byte, and goes to a node.
    Go(usize),
    /// Takes the character outside ASCII that the byte starts, and goes to a node.
    GoWide(usize),
    /// The same if the character is in a set. Any other is left to the table walk.
    GoIn(CharSetId, usize),
    /// Goes to a node from the end of the word that the masks have passed. If they have not, the token is
    /// left to the table walk.
    GoBehindWord(usize),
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
    /// The same for characters, if those outside ASCII take several edges.
    pub wide_run: Option<CharSetId>,
    /// The two bytes that end its run, if nothing else leads it further than one step away and back.
    pub closer: Option<[u8; 2]>,
    /// What it does with the others.
    pub arms: SortedMap<Target, ByteSet>,
    /// What it does at the end of the input.
    pub at_end: Action,
    /// As [`Edges::matched`].
    pub matched: Option<Action>,
}

impl Node {
    pub fn successors(&self) -> impl Iterator<Item = usize> {
        self.arms.iter().filter_map(|(target, _)| match *target {
            Target::Go(node)
            | Target::GoWide(node)
            | Target::GoIn(_, node)
            | Target::GoBehindWord(node) => Some(node),
            Target::Last(_) | Target::End(_) | Target::Walk => None,
        })
    }

    pub fn uses(&self, set: CharSetId) -> bool {
        let tests =
            |(target, _): (&Target, _)| matches!(*target, Target::GoIn(own, _) if own == set);
        self.wide_run == Some(set) || self.arms.iter().any(tests)
    }

    fn add(&mut self, target: Target, bytes: ByteSet) {
        if bytes != ByteSet::default() {
            let known = self.arms.entry(target);
            *known = known.or(bytes);
        }
    }
}

/// The nodes of one mode. The first is the start, which has no incoming edge.
pub struct Graph {
    pub mode: ModeId,
    pub nodes: Vec<Node>,
    pub masks: Option<Masks>,
}

/// How a node is entered.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Entry {
    Start,
    /// Behind a word, where a search for more of its letters would be in vain.
    BehindWord(StateId),
    State(StateId),
}

struct Builder<'a, 'b> {
    edges: &'a Edges<'a>,
    chars: &'b mut CharSets<'a>,
    mode: ModeId,
    masks: Option<&'b Masks>,
    entries: Vec<Entry>,
    room: usize,
    /// Whether the states of literals may become code.
    spells: bool,
}

impl Graph {
    pub fn new<'a>(edges: &'a Edges<'a>, chars: &mut CharSets<'a>, mode: ModeId) -> Self {
        let masks = Masks::new(edges, mode);
        let room = (MAX_TOTAL_NODES / edges.tables.modes).min(MAX_NODES);
        let mut builder = Builder {
            edges,
            chars,
            mode,
            masks: masks.as_ref(),
            entries: Vec::new(),
            room,
            spells: true,
        };
        let mut nodes = builder.nodes();
        if nodes.len() >= room {
            // The room is better spent on strings and comments, where a search passes many bytes at once.
            builder.spells = false;
            nodes = builder.nodes();
        }
        Self { mode, nodes, masks }
    }

    fn has(&self, test: impl Fn(Target) -> bool) -> bool {
        let mut arms = self.nodes.iter().flat_map(|node| node.arms.iter());
        arms.any(|(&target, _)| test(target))
    }

    /// Whether any token is left to the table walk.
    pub fn walks(&self) -> bool {
        self.has(|target| {
            matches!(
                target,
                Target::Walk | Target::GoIn(..) | Target::GoBehindWord(_)
            )
        })
    }

    /// Whether any scan stops where nothing matches.
    pub fn sticks(&self) -> bool {
        self.has(|target| target == Target::End(Action::NONE))
    }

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

impl Builder<'_, '_> {
    fn nodes(&mut self) -> Vec<Node> {
        self.entries = vec![Entry::Start];
        let mut nodes = Vec::new();
        while let Some(&entry) = self.entries.get(nodes.len()) {
            nodes.push(self.node(entry));
        }
        nodes
    }

    fn node(&mut self, entry: Entry) -> Node {
        let (edges, mode) = (self.edges, self.mode);
        let mut node = Node {
            state: edges.tables.start_of(mode, Kind::Other),
            run: ByteSet::default(),
            wide_run: None,
            closer: None,
            arms: SortedMap::default(),
            at_end: Action::END,
            matched: None,
        };
        let mut open = ByteSet::ALL;
        match entry {
            Entry::Start => open = self.add_masked(&mut node).complement(),
            Entry::BehindWord(state) | Entry::State(state) => {
                (node.state, node.matched) = (state, edges.matched(state));
                node.at_end = edges.action(edges.at_end(state));
                node.closer = edges.closer(state);
            }
        }
        let edge = |class| match entry {
            // Only the simple path looks at what came before a token.
            Entry::Start => edges
                .tables
                .first_edge(mode, class)
                .unwrap_or(ByteEdge::Stuck),
            Entry::BehindWord(state) | Entry::State(state) => edges.tables.byte_edge(state, class),
        };
        for (&taken, bytes) in edges.row(edge).iter() {
            match (taken, bytes.and(open)) {
                (_, bytes) if bytes == ByteSet::default() => {}
                (None, bytes) => match self.decoding(edge) {
                    Some(Target::GoIn(set, next)) if self.entries[next] == entry => {
                        node.wide_run = Some(set);
                        node.add(Target::Walk, bytes);
                    }
                    target => node.add(target.unwrap_or(Target::Walk), bytes),
                },
                (Some(ByteEdge::Go(next)), bytes) if entry == Entry::State(next) => {
                    node.run = bytes
                }
                (Some(ByteEdge::Go(next)), bytes) => self.add_step(&mut node, next, bytes),
                (Some(end), bytes) => node.add(Target::End(edges.action(end)), bytes),
            }
        }
        node
    }

    /// Adds the first bytes of what the masks take, and returns them.
    fn add_masked(&mut self, start: &mut Node) -> ByteSet {
        let mut added = ByteSet::default();
        for byte in members(ByteSet::ALL) {
            let target = match self.masks {
                // Such a token never comes here.
                Some(masks) if masks.takes_all(byte) => Some(Target::Walk),
                masks => masks.and_then(|masks| masks.word(byte)).map(|word| {
                    self.index(Entry::BehindWord(word))
                        .map_or(Target::Walk, Target::GoBehindWord)
                }),
            };
            if let Some(target) = target {
                start.arms.entry(target).insert(byte);
                added.insert(byte);
            }
        }
        added
    }

    fn add_step(&mut self, node: &mut Node, next: StateId, bytes: ByteSet) {
        let wide = if self.edges.wide.is_empty() {
            ByteSet::default()
        } else {
            bytes.and(ByteSet::HIGH)
        };
        let target = self.target(next);
        node.add(target, bytes.and(wide.complement()));
        match target {
            Target::Go(next) => node.add(Target::GoWide(next), wide),
            _ => node.add(Target::Walk, wide),
        }
    }

    /// How the characters outside ASCII are handled if they take several edges: a table finds those of the
    /// edge that most of them take.
    fn decoding(&mut self, edge: impl Fn(ClassId) -> ByteEdge) -> Option<Target> {
        let mut sizes = SortedMap::<StateId, usize>::default();
        for &class in &self.edges.wide {
            if let ByteEdge::Go(next) = edge(class) {
                *sizes.entry(next) += self.chars.size(class);
            }
        }
        let (&next, _) = sizes.iter().max_by_key(|&(_, size)| size)?;
        let classes = self
            .edges
            .classes()
            .map(|class| edge(class) == ByteEdge::Go(next));
        let set = self.chars.add(classes.collect())?;
        Some(Target::GoIn(set, self.index(Entry::State(next))?))
    }

    /// How a byte that leads to `next` is handled.
    fn target(&mut self, next: StateId) -> Target {
        let (row, at_end) = (self.edges.row_of(next), self.edges.at_end(next));
        if at_end != ByteEdge::Stuck && row.iter().all(|(&edge, _)| edge == Some(at_end)) {
            Target::Last(self.edges.action(at_end))
        } else if !self.spells && is_spelling(&row) {
            Target::Walk
        } else {
            self.index(Entry::State(next))
                .map_or(Target::Walk, Target::Go)
        }
    }

    /// The node for `entry`, which is added if there is room.
    fn index(&mut self, entry: Entry) -> Option<usize> {
        let known = self.entries.iter().position(|&other| other == entry);
        if known.is_none() && self.entries.len() < self.room {
            self.entries.push(entry);
            return Some(self.entries.len() - 1);
        }
        known
    }
}

fn is_spelling(row: &Row) -> bool {
    let taken = row
        .get(&Some(ByteEdge::Stuck))
        .map_or(ByteSet::ALL, |stuck| stuck.complement());
    taken.count() <= SPELLING_BYTES && !taken.meets(set_of(|byte| !byte.is_ascii_alphabetic()))
}
