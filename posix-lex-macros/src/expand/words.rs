//! Lets identifiers pass by the states of the keywords.
//!
//! Those states lead almost every letter into one loop over words. So the direct path enters that loop at
//! once and finds the end of the word by vector. Only if some keyword has the same length and first byte,
//! and some keyword the same length and last byte, is the word read again by the table walk.

use posix_lex_core::automaton::{ByteEdge, Tables};
use posix_lex_core::id::{ClassId, ModeId, StateId};
use posix_lex_core::tree::{ByteSet, Unit};

/// A set of lengths below 32.
type Lengths = u32;

/// The loop over words, and the filter for those words that must be read again.
pub struct Words {
    /// The state that loops.
    pub state: StateId,
    /// The first bytes with which the loop may be entered at once.
    pub starts: ByteSet,
    /// For each byte, the lengths of the keywords that start with it.
    pub first: [Lengths; 256],
    /// For each byte, the lengths of the keywords that end with it.
    pub last: [Lengths; 256],
}

/// A *keyword* here is any word after which the automaton would not act as it does in the loop, such as
/// the `r` that may begin a raw string.
struct Analysis<'a> {
    tables: &'a Tables<'a>,
    word: StateId,
    /// The classes on which the loop stays as it is, and all others.
    letters: Vec<ClassId>,
    others: Vec<ClassId>,
    /// The letters that hold a character of several bytes which the vector search passes.
    passed_wide: Vec<ClassId>,
    /// What is known of each state: `Some(None)` if letters lead from it into anything but keywords
    /// and the loop.
    endings: Vec<Option<Option<Endings>>>,
}

/// What letters lead to from a state.
#[derive(Clone)]
struct Endings {
    /// How many complete a keyword.
    lengths: Lengths,
    /// The letters that do not lead straight into the loop.
    edges: Vec<(ClassId, StateId)>,
}

impl Words {
    /// The filter for the loop `word` of `mode`, which passes the bytes of `run`.
    pub fn new(tables: &Tables, mode: ModeId, word: StateId, run: ByteSet) -> Self {
        let classifier = &tables.classifier;
        let passes_wide = classifier.unit == Unit::Char && run.meets(ByteSet::HIGH);
        let mut is_letter = vec![false; classifier.columns()];
        let wide = classifier.wide_classes();
        let bytes = || {
            (0..=u8::MAX)
                .zip(classifier.low)
                .map(|(byte, &class)| (byte, ClassId(class)))
        };
        bytes().for_each(|(byte, class)| is_letter[class.index()] = run.contains(byte));
        let mut is_other: Vec<bool> = is_letter.iter().map(|is_letter| !is_letter).collect();
        for class in &wide {
            // A class may hold both letters and characters that the vector search stops at.
            is_letter[class.index()] |= passes_wide;
            is_other[class.index()] = !passes_wide;
        }
        let classes = |chosen: Vec<bool>| {
            (0..chosen.len())
                .filter(|&class| chosen[class])
                .map(ClassId::new)
                .collect()
        };
        let mut analysis = Analysis {
            tables,
            word,
            letters: classes(is_letter),
            others: classes(is_other),
            passed_wide: if passes_wide { wide } else { Vec::new() },
            endings: vec![None; tables.states()],
        };

        let mut words = Self {
            state: word,
            starts: ByteSet::default(),
            first: [0; 256],
            last: [0; 256],
        };
        let mut level = Vec::new();
        for (byte, class) in bytes() {
            if let Some(ByteEdge::Go(next)) = tables.first_edge(mode, class)
                && (run.contains(byte) || next == word)
                && let Some(lengths) = analysis.lengths(next, 1).and_then(longer)
            {
                words.starts.insert(byte);
                words.first[usize::from(byte)] = lengths;
                level.push((class, next));
            }
        }
        // `level` holds the edges that are taken by byte number `length` of some word.
        let mut last_of_class = vec![0; classifier.columns()];
        for length in 1..Lengths::BITS {
            let (mut deeper, mut is_expanded) = (Vec::new(), vec![false; tables.states()]);
            for (class, state) in level {
                if let Some(Some(endings)) = &analysis.endings[state.index()] {
                    last_of_class[class.index()] |= (endings.lengths & 1) << length;
                    if !std::mem::replace(&mut is_expanded[state.index()], true) {
                        deeper.extend_from_slice(&endings.edges);
                    }
                }
            }
            level = deeper;
        }
        bytes()
            .for_each(|(byte, class)| words.last[usize::from(byte)] = last_of_class[class.index()]);
        words
    }
}

/// Each of `lengths` with one added, unless one would be too long.
fn longer(lengths: Lengths) -> Option<Lengths> {
    lengths.checked_mul(2)
}

impl Analysis<'_> {
    /// How many more letters complete a keyword from `state`, which is `depth` letters into the word.
    fn lengths(&mut self, state: StateId, depth: u32) -> Option<Lengths> {
        if state == self.word {
            return Some(0);
        }
        if self.endings[state.index()].is_none() && depth < Lengths::BITS {
            // Meeting the state again before this is replaced means that it lies on a cycle.
            self.endings[state.index()] = Some(None);
            self.endings[state.index()] = Some(self.endings_of(state, depth));
        }
        Some(self.endings[state.index()].as_ref()?.as_ref()?.lengths)
    }

    fn endings_of(&mut self, state: StateId, depth: u32) -> Option<Endings> {
        let tables = self.tables;
        let is_keyword = self
            .others
            .iter()
            .any(|&class| tables.byte_edge(state, class) != tables.byte_edge(self.word, class));
        let mut endings = Endings {
            lengths: is_keyword.into(),
            edges: Vec::new(),
        };
        for index in 0..self.letters.len() {
            let class = self.letters[index];
            let next = tables.next(state, class);
            if next.0 == self.word.0 {
                continue;
            }
            // Lengths count bytes, so a keyword may hold only symbols of one byte.
            if next == StateId::DEAD || self.passed_wide.contains(&class) {
                return None;
            }
            endings.lengths |= longer(self.lengths(next, depth + 1)?)?;
            endings.edges.push((class, next));
        }
        Some(endings)
    }
}
