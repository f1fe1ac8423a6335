//! Whether the rest of an input can be split into tokens, for each position, by one pass from its end.
//!
//! The pass knows the set of states from which a token can be finished so that the rest lexes. Those sets are
//! themselves the states of an automaton, which is built on demand and kept from input to input. Once the set
//! is empty nothing in front can lex, and the pass stops.

use alloc::{vec, vec::Vec};

use posix_lex_core::automaton::{Tables, Verdict};
use posix_lex_core::support::id::{ClassId, ModeId, StateId};
use posix_lex_core::support::sorted::SortedMap;
use posix_lex_core::symbol::{Kind, Unit};

/// The most bytes that the sets of one lexer, and their edges, may take.
const BUDGET: usize = 1 << 20;

/// The answers for one input.
pub(crate) struct Rests {
    /// For each position from the last backwards, as far as the pass has come.
    backwards: Vec<bool>,
    len: usize,
    /// If not, lookaheads and assertions about the text before a token were taken to hold.
    pub is_exact: bool,
}

impl Rests {
    /// False only if the input from `at` on cannot be split into tokens.
    #[inline(always)]
    pub fn may_lex(&self, at: usize) -> bool {
        self.backwards.get(self.len - at) == Some(&true)
    }

    /// Whether it can, if that is known.
    pub fn lexes(&self, at: usize) -> Option<bool> {
        Some(self.may_lex(at)).filter(|&may| !may || self.is_exact)
    }
}

/// A state of [`Backwards`]: where its row of edges starts. That is odd if a token can start there.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Row(u32);

impl Row {
    /// Stands for an edge that has not been worked out.
    const UNKNOWN: Self = Self(0);
    /// The empty set.
    const DEAD: Self = Self(2);

    fn lexes(self) -> bool {
        self.0 & 1 != 0
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Set {
    lexes: bool,
    /// A bit for each state.
    bits: Vec<u64>,
}

impl Set {
    fn contains(&self, state: StateId) -> bool {
        self.bits[state.index() / 64] >> (state.0 % 64) & 1 != 0
    }
}

/// The automaton that reads backwards, for one lexer.
#[derive(Debug, Default)]
pub(crate) struct Backwards {
    edges: Vec<Row>,
    /// In the order of their rows.
    sets: Vec<(Row, Set)>,
    rows: SortedMap<Set, Row>,
}

impl Backwards {
    /// The answers for `input`, unless they take more sets than there is room for.
    pub fn rests(&mut self, tables: &Tables<'_>, input: &[u8]) -> Option<Rests> {
        let backwards = self.pass(tables, input);
        if backwards.is_none() {
            *self = Self::default();
        }
        let starts = starts(tables);
        Some(Rests {
            backwards: backwards?,
            len: input.len(),
            is_exact: tables.lists.0.is_empty() && starts.iter().all(|&start| start == starts[0]),
        })
    }

    fn pass(&mut self, tables: &Tables<'_>, input: &[u8]) -> Option<Vec<bool>> {
        let classifier = tables.classifier;
        let mut row = match self.sets.first() {
            Some(&(at_end, _)) => at_end,
            None => self.row(tables, before(tables, None, classifier.end()))?,
        };
        let mut backwards = vec![false; input.len() + 1];
        backwards[0] = true;
        for ((at, &byte), lexes) in input.iter().enumerate().rev().zip(&mut backwards[1..]) {
            let class = match classifier.low.get(usize::from(byte)) {
                Some(&class) => ClassId(class),
                None if classifier.unit == Unit::Char && byte < 0xC0 => continue,
                None => classifier.wide(&input[at..]).class,
            };
            let next = self.edges[row.0 as usize + class.index()];
            row = if next.0 > Row::DEAD.0 {
                next
            } else {
                match self.work_out(tables, row, class)? {
                    Row::DEAD => break,
                    next => next,
                }
            };
            *lexes = row.lexes();
        }
        Some(backwards)
    }

    #[cold]
    fn work_out(&mut self, tables: &Tables<'_>, row: Row, class: ClassId) -> Option<Row> {
        let edge = row.0 as usize + class.index();
        if self.edges[edge] == Row::UNKNOWN {
            let index = self.sets.partition_point(|(other, _)| other.0 < row.0);
            self.edges[edge] =
                self.row(tables, before(tables, Some(&self.sets[index].1), class))?;
        }
        Some(self.edges[edge])
    }

    fn row(&mut self, tables: &Tables<'_>, set: Set) -> Option<Row> {
        if !set.lexes && set.bits.iter().all(|&bits| bits == 0) {
            return Some(Row::DEAD);
        }
        if let Some(&row) = self.rows.get(&set) {
            return Some(row);
        }
        let first = self.edges.len().max(Row::DEAD.0 as usize + 1);
        let start = first.next_multiple_of(2) + usize::from(set.lexes);
        let end = start + tables.classifier.columns();
        if end * size_of::<Row>() + 2 * self.sets.len() * size_of_val(&*set.bits) > BUDGET {
            return None;
        }
        let row = Row(start as u32);
        self.edges.resize(end, Row::UNKNOWN);
        *self.rows.entry(set.clone()) = row;
        self.sets.push((row, set));
        Some(row)
    }
}

fn starts(tables: &Tables<'_>) -> [StateId; Kind::ALL.len()] {
    Kind::ALL.map(|before| tables.start_of(ModeId::START, before))
}

/// The set in front of a symbol of `class`, from the one `after` it. At the end of the input there is none.
fn before(tables: &Tables<'_>, after: Option<&Set>, class: ClassId) -> Set {
    let goes_on = |state| after.is_some_and(|after| after.contains(tables.next(state, class)));
    let lexes = after.is_none() || starts(tables).into_iter().any(goes_on);
    let mut bits = vec![0; tables.states().div_ceil(64)];
    for state in (0..tables.states()).map(StateId::new) {
        if goes_on(state) || lexes && tables.verdict(state, class) != Verdict::None {
            bits[state.index() / 64] |= 1 << (state.0 % 64);
        }
    }
    Set { lexes, bits }
}
