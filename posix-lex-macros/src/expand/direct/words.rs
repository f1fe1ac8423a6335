//! Finds the words of a mode, and the keywords among them.
//!
//! The states of keywords lead almost every letter into a *loop* that takes all letters. So a word is taken
//! to end in the loop of its first letter, and the few that do not are listed. A *keyword* here is any word
//! after which the automaton would not act as it does in the loop, such as the `r` that may begin a raw
//! string.

use posix_lex_core::automaton::ByteEdge;
use posix_lex_core::direct::action::Action;
use posix_lex_core::direct::entry::Reading;
use posix_lex_core::direct::keywords::{FOLDED, KEY_BYTES, Key, Keyword, MAX_WORD};
use posix_lex_core::support::id::{ClassId, ModeId, StateId};
use posix_lex_core::support::sorted::SortedMap;
use posix_lex_derivatives::tree::ByteSet;

use super::bytes::{MASK_RANGES, members, ranges_to_test, set_of};
use super::edges::Edges;

/// A loop over so many bytes or more, but not over spaces, is taken for the rest of a name.
const LEAST_LETTERS: u32 = 26;

/// The bytes with which a prefix such as `r` goes on into a literal.
const PREFIXED: &[u8] = b"\"'`#";

/// The most keywords in a table.
const MAX_KEYWORDS: usize = 8192;

/// What letters lead to from a state.
#[derive(Clone)]
pub struct Endings {
    /// The loop.
    pub word: StateId,
    /// The bytes that could make a token of any such word longer.
    pub going_on: ByteSet,
    /// Whether a word that is no keyword differs from the loop on a character of several bytes, as `a` does
    /// beside a keyword `as` that also matches `aſ`.
    pub differs_when_wide: bool,
    /// Whether the word that ends here goes on with a byte that is common after names, as `not` does beside
    /// `not in`. That byte is kept out of `going_on`, and the word is left to the states.
    is_unsettled: bool,
    /// A bit for each number of letters that completes a keyword.
    lengths: u64,
    /// How many keywords those are.
    count: usize,
}

/// The letters of a mode, and what they lead to.
pub struct Words<'a> {
    edges: &'a Edges<'a>,
    pub letters: ByteSet,
    /// The classes that hold a letter, with how many.
    letter_classes: Vec<(ClassId, usize)>,
    /// The classes that hold another single byte, and that of the end of the input.
    other_classes: Vec<ClassId>,
    /// What is known of each state: `Some(None)` if letters lead from it into anything but keywords and one
    /// loop.
    endings: Vec<Option<Option<Endings>>>,
    /// The state after each letter that starts words.
    pub starts: Vec<(u8, StateId)>,
}

/// The letters of the loop that most first letters lead into.
fn letters(edges: &Edges, mode: ModeId) -> Option<ByteSet> {
    let is_name = |run: &ByteSet| run.count() >= LEAST_LETTERS && !run.contains(b' ');
    let widest = |&state: &StateId| {
        let row = edges.row_of(state);
        let onward = row.iter().filter_map(|(edge, bytes)| match *edge {
            Some(ByteEdge::Go(next)) => Some((bytes.and(ByteSet::HIGH.complement()).count(), next)),
            _ => None,
        });
        onward.max().map(|(_, next)| next)
    };
    let mut votes = SortedMap::<ByteSet, u32>::default();
    for letter in (b'a'..=b'z').chain(b'A'..=b'Z') {
        let path = std::iter::successors(edges.first(mode, edges.class(letter)), widest);
        if let Some(run) = path.take(2).map(|state| edges.run(state)).find(is_name) {
            *votes.entry(run) += 1 + u32::from(letter.is_ascii_lowercase());
        }
    }
    let (run, _) = votes.iter().max_by_key(|&(_, votes)| votes)?;
    // A key has room only for ASCII, and its padding is NUL. Any other byte is left to the states.
    let plain = set_of(|byte| byte == b'_' || byte.is_ascii_alphanumeric());
    [set_of(|byte| byte.is_ascii_graphic()), plain]
        .map(|allowed| run.and(allowed))
        .into_iter()
        .find(|&letters| ranges_to_test(letters) <= MASK_RANGES)
}

impl<'a> Words<'a> {
    pub fn new(edges: &'a Edges<'a>, mode: ModeId) -> Option<Self> {
        let letters = letters(edges, mode)?;
        let classes = |of: ByteSet| {
            let counts = edges
                .bytes
                .iter()
                .map(move |(&class, bytes)| (class, bytes.and(of).count() as usize));
            counts.filter(|&(_, count)| count > 0)
        };
        let others = classes(letters.complement()).map(|(class, _)| class);
        let mut words = Self {
            edges,
            letters,
            letter_classes: classes(letters).collect(),
            other_classes: others.chain([edges.tables.classifier.end()]).collect(),
            endings: vec![None; edges.tables.states()],
            starts: Vec::new(),
        };
        for letter in members(letters) {
            if let Some(state) = edges.first(mode, edges.class(letter))
                && words
                    .explore(state, 1)
                    .is_some_and(|endings| endings.lengths.leading_zeros() > 0)
            {
                words.starts.push((letter, state));
            }
        }
        Some(words)
    }

    /// What is known of a state that the letters of a word lead to.
    pub fn endings(&self, state: StateId) -> &Endings {
        let known = self.endings[state.index()]
            .as_ref()
            .and_then(Option::as_ref);
        known.expect("a letter starts words only if all its states are known")
    }

    /// The action of a word that ends in `state`, if the masks can give it.
    pub fn action(&self, state: StateId) -> Action {
        let action = self.edges.action(self.edges.at_end(state));
        let mut known = self.endings[state.index()].iter().flatten();
        if action == Action::SKIP || known.any(|endings| endings.is_unsettled) {
            return Action::NONE;
        }
        action
    }

    /// The endings of `state`, which is `depth` letters into a word.
    fn explore(&mut self, state: StateId, depth: usize) -> Option<Endings> {
        if self.endings[state.index()].is_none() && depth < MAX_WORD {
            // Meeting the state again before this is replaced means that it lies on a cycle.
            self.endings[state.index()] = Some(None);
            self.endings[state.index()] = Some(self.endings_of(state, depth));
        }
        self.endings[state.index()].clone()?
    }

    fn endings_of(&mut self, state: StateId, depth: usize) -> Option<Endings> {
        let tables = self.edges.tables;
        let mut successors = SortedMap::<StateId, usize>::default();
        for &(class, count) in &self.letter_classes {
            *successors.entry(tables.next(state, class)) += count;
        }
        let mut endings = Endings {
            word: state,
            going_on: self.edges.going_on(state).and(self.letters.complement()),
            differs_when_wide: false,
            is_unsettled: false,
            lengths: 0,
            count: 0,
        };
        if successors.iter().all(|(&next, _)| next == state) {
            return Some(endings).filter(|_| self.action(state) != Action::NONE);
        }
        let own = std::mem::take(&mut endings.going_on);
        for (index, (&next, &letters)) in successors.iter().enumerate() {
            let later = self.explore(next, depth + 1)?;
            endings.word = Some(later.word).filter(|&word| index == 0 || word == endings.word)?;
            endings.going_on = endings.going_on.or(later.going_on);
            endings.differs_when_wide |= later.differs_when_wide;
            endings.lengths |= later.lengths.checked_mul(2)?;
            endings.count = endings
                .count
                .saturating_add(later.count.saturating_mul(letters));
        }
        let rare = self
            .endings(endings.word)
            .going_on
            .or(ByteSet::HIGH)
            .or(set_of(|byte| PREFIXED.contains(&byte)));
        endings.is_unsettled = own.meets(rare.complement());
        if !endings.is_unsettled {
            endings.going_on = endings.going_on.or(own);
        }
        let edge = |state, class| (tables.next(state, class), tables.verdict(state, class));
        let differs = |&class: &ClassId| edge(state, class) != edge(endings.word, class);
        if self.other_classes.iter().any(differs) {
            endings.lengths |= 1;
            endings.count = endings.count.saturating_add(1);
        } else {
            endings.differs_when_wide |= self.edges.wide.iter().any(differs);
        }
        Some(endings)
    }

    /// How many keywords there are, if each case counts for one.
    pub fn spellings(&self) -> usize {
        let counts = self
            .starts
            .iter()
            .map(|&(_, state)| self.endings(state).count);
        counts.fold(0, usize::saturating_add)
    }

    /// Gives up the first letters that lead to any keyword.
    pub fn avoid_keywords(&mut self) {
        let mut starts = std::mem::take(&mut self.starts);
        starts.retain(|&(_, state)| self.endings(state).count == 0);
        self.starts = starts;
    }

    /// The keywords, unless there are too many. With `folds`, a key stands for a word in any case.
    pub fn keywords(&self, folds: bool) -> Option<Vec<Keyword>> {
        let mut listing = Listing {
            words: self,
            folds,
            keywords: Vec::new(),
        };
        listing.branch([0; KEY_BYTES], 0, &mut self.starts.iter().copied())?;
        Some(listing.keywords)
    }
}

struct Listing<'a> {
    words: &'a Words<'a>,
    folds: bool,
    keywords: Vec<Keyword>,
}

impl Listing<'_> {
    /// Lists the keywords that go on from the first `len` bytes of `head` by one of `edges`.
    fn branch(
        &mut self,
        mut head: [u8; KEY_BYTES],
        len: usize,
        edges: &mut dyn Iterator<Item = (u8, StateId)>,
    ) -> Option<()> {
        let mut reached = vec![Vec::new(); 0x80];
        for (letter, state) in edges {
            let states =
                &mut reached[usize::from(if self.folds { letter & FOLDED } else { letter })];
            if !states.contains(&state) {
                states.push(state);
            }
        }
        for (letter, states) in (0..).zip(&reached) {
            head[len] = letter;
            self.list(head, len + 1, states)?;
        }
        Some(())
    }

    /// Lists the keywords that start with the first `len` bytes of `head`, whose spellings lead to `states`.
    fn list(&mut self, head: [u8; KEY_BYTES], len: usize, states: &[StateId]) -> Option<()> {
        let (words, folds) = (self.words, self.folds);
        let mut lengths = 0;
        for &state in states {
            lengths |= words.endings(state).lengths;
        }
        let mut add = |len, action| {
            let key = Key::new(head, len, folds);
            let reading = Reading {
                action,
                ..Reading::NONE
            };
            self.keywords.push(Keyword { key, reading });
            (self.keywords.len() <= MAX_KEYWORDS).then_some(())
        };
        if lengths & 1 != 0 {
            let action = words.action(states[0]);
            let agree = states.iter().all(|&state| words.action(state) == action);
            add(len, if agree { action } else { Action::NONE })?;
        }
        if lengths <= 1 {
            Some(())
        } else if len == KEY_BYTES {
            let mut longer = (len + 1..MAX_WORD).filter(|all| lengths >> (all - len) & 1 != 0);
            longer.try_for_each(|len| add(len, Action::NONE))
        } else {
            let edges = words.edges;
            let mut onward = members(words.letters).flat_map(|letter| {
                let next = move |&state| (letter, edges.tables.next(state, edges.class(letter)));
                states.iter().map(next)
            });
            self.branch(head, len, &mut onward)
        }
    }
}
