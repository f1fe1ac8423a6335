//! The cached derivatives as one flat table, for loops that take one load a byte.
//!
//! Where a token ends for certain, its cell leads on into the next token. So a [`sweep`](super::sweep) finds
//! many tokens in one loop, and a [`sprint`](super::sprint) finds one that may need backing up.

use alloc::{boxed::Box, vec::Vec};

use hashbrown::HashMap;
use posix_lex_core::automaton::{Classifier, Entry, Machine, Verdict};
use posix_lex_core::conditions::Conditions;
use posix_lex_core::direct::action::Action;
use posix_lex_core::support::id::{ClassId, ModeId, RuleId, StateId};
use posix_lex_core::symbol::Kind;

use super::Lazy;
use super::hop::Hops;

/// A transition.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Cell {
    /// Where the next row starts, or one of the constants.
    pub next: u32,
    pub mark: Mark,
}

impl Cell {
    /// The `next` where nothing goes on. This and all above it are no rows.
    pub const DEAD: u32 = u32::MAX - 1;
    /// The `next` of a cell that is not filled in, and of a byte that starts a longer symbol.
    pub const UNKNOWN: u32 = u32::MAX;
}

/// What matches in front of a symbol. The lowest bit says that this is the token, and the cell belongs to the next.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Mark(u32);

impl Mark {
    pub const NONE: Self = Self(0);
    /// It depends on a lookahead.
    pub const DOUBT: Self = Self(u32::MAX - 1);

    pub fn new(rule: RuleId, ends_token: bool) -> Self {
        Self((rule.0 + 1) << 1 | u32::from(ends_token))
    }

    #[inline(always)]
    pub fn ends_token(self) -> bool {
        self.0 & 1 != 0
    }

    /// The rule of a mark that is neither constant.
    #[inline(always)]
    pub fn rule(self) -> RuleId {
        RuleId((self.0 >> 1) - 1)
    }
}

/// What a row stands for: a state, and all that decides how the next token starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Place {
    /// `None` in front of the first symbol.
    state: Option<StateId>,
    mode: ModeId,
    failed: Conditions,
    before: Kind,
    /// Tokens like those of `))` take two rows in turn, so that only a run leads back to its own row.
    is_twin: bool,
}

/// The bytes at which a run in one row can end.
#[derive(Clone, Copy, Debug)]
enum Exits {
    Few([u8; 3]),
    Many,
}

/// To find the exits of a row takes a derivative for each class, so there must be no more than this.
const CLASSES_FOR_EXITS: usize = 256;

/// The rows that have been reached.
#[derive(Debug)]
pub(super) struct Flat {
    pub cells: Vec<Cell>,
    /// Empty until the first sweep, which a `Regex` never makes.
    pub hops: Hops,
    keeps_hops: bool,
    /// The column of each byte. Those that start longer symbols share one that is never filled in.
    pub columns: Box<[u32; 256]>,
    width: usize,
    rows: Vec<(Place, Option<Exits>)>,
    index: HashMap<Place, u32>,
    /// The first row of each slot under the conditions of the moment, or [`Cell::UNKNOWN`].
    pub starts: Vec<u32>,
    /// [`Lazy::has_names`] for each mode that it has been asked of.
    has_names: Vec<Option<bool>>,
}

impl Flat {
    pub fn new(classifier: Classifier<'_>) -> Self {
        let mut columns = Box::new([classifier.columns() as u32; 256]);
        columns[..classifier.low.len()].copy_from_slice(classifier.low);
        Self {
            cells: Vec::new(),
            hops: Hops::new(classifier),
            keeps_hops: false,
            columns,
            width: classifier.columns() + 1,
            rows: Vec::new(),
            index: HashMap::new(),
            starts: Vec::new(),
            has_names: Vec::new(),
        }
    }

    /// The memory that [`Self::clear`] would free.
    pub fn bytes(&self) -> usize {
        size_of_val(&*self.cells) + self.hops.bytes() + 3 * size_of_val(&*self.rows)
    }

    pub fn clear(&mut self) {
        // Kept, its room would come on top of what the derivatives fill next.
        (self.cells, self.rows, self.index) = Default::default();
        self.hops.table = Vec::new();
        self.starts.clear();
    }

    /// Gives all rows hops from here on. Any that have none are dropped.
    #[inline]
    pub fn keep_hops(&mut self) {
        if !core::mem::replace(&mut self.keeps_hops, true) {
            self.clear();
        }
    }

    /// The cell of `row` for the byte at `at`, if it leads back to `row` inside a token.
    #[inline(always)]
    pub fn staying(&self, row: u32, input: &[u8], at: usize) -> Option<Cell> {
        let cell = self.cells[row as usize + self.columns[usize::from(*input.get(at)?)] as usize];
        (cell.next == row).then_some(cell)
    }

    fn row(&mut self, place: Place) -> u32 {
        *self.index.entry(place).or_insert_with(|| {
            let (row, unknown) = (
                self.cells.len(),
                Cell {
                    next: Cell::UNKNOWN,
                    mark: Mark::NONE,
                },
            );
            self.cells.resize(row + self.width, unknown);
            if self.keeps_hops {
                self.hops.add_row(row as u32, self.width);
            }
            self.rows.push((place, None));
            row as u32
        })
    }
}

impl Lazy {
    /// The row in which a token of `mode` starts at `at`.
    #[inline(always)]
    pub(super) fn first_row(&mut self, input: &[u8], mode: ModeId, at: usize) -> u32 {
        let before = if self.derivatives.has_assertions {
            self.classifier().kind_before(input, at)
        } else {
            Kind::Other
        };
        let slot = Entry::Mode(mode).slot(0, before);
        match self.flat.starts.get(slot) {
            Some(&row) if row != Cell::UNKNOWN => row,
            _ => self.learn_first_row(slot, mode, before),
        }
    }

    #[cold]
    fn learn_first_row(&mut self, slot: usize, mode: ModeId, before: Kind) -> u32 {
        let (flat, failed) = (&mut self.flat, self.off.failed);
        flat.starts
            .resize(flat.starts.len().max(slot + 1), Cell::UNKNOWN);
        flat.starts[slot] = flat.row(Place {
            state: None,
            mode,
            failed,
            before,
            is_twin: false,
        });
        flat.starts[slot]
    }

    /// Whether most letters can start a token of `mode`, as in source code and unlike in a data format.
    pub(super) fn has_names(&mut self, mode: ModeId) -> bool {
        if let Some(&Some(known)) = self.flat.has_names.get(mode.index()) {
            return known;
        }
        let (start, mut letters) = (self.start(Entry::Mode(mode), Kind::Other), 0);
        for letter in b'a'..=b'z' {
            // The question is asked again once the cache has been cleared.
            if self.is_full() {
                return false;
            }
            let class = self.classify(&[letter], 0).class;
            letters += usize::from(self.goes_on(start, class));
        }
        let known = &mut self.flat.has_names;
        known.resize(known.len().max(mode.index() + 1), None);
        *known[mode.index()].insert(letters > 13)
    }

    /// The cell of `row` for the symbol at `at`, and its length. `None` if the cache was full, and all rows are gone.
    #[inline(never)]
    pub(super) fn cell_at(&mut self, row: u32, input: &[u8], at: usize) -> Option<(Cell, usize)> {
        let symbol = self.classify(input, at);
        let index = row as usize + symbol.class.index();
        if self.flat.cells[index].next == Cell::UNKNOWN {
            if self.is_full() {
                self.make_room(StateId::DEAD);
                return None;
            }
            self.flat.cells[index] = self.work_out(row, symbol.class);
        }
        Some((self.flat.cells[index], symbol.len))
    }

    /// Spares later sweeps the halt at `byte`, which has led to `cell` of `row`. `ended` is the action of the token
    /// that the cell ends.
    #[inline(always)]
    pub(super) fn learn_hop(&mut self, row: u32, byte: u8, cell: Cell, ended: Option<Action>) {
        if usize::from(byte) < self.classifier().low.len() {
            self.flat.hops.set(row, byte, cell.next, ended);
        } else if cell.next == row {
            self.exits(row);
        }
    }

    #[cold]
    fn work_out(&mut self, row: u32, class: ClassId) -> Cell {
        let (place, _) = self.flat.rows[row as usize / self.flat.width];
        let start = self.start(Entry::Mode(place.mode), place.before);
        let edge = self.edge_in_place(place.state.unwrap_or(start), class);
        let (mark, next) = match edge.verdict {
            Verdict::None => (Mark::NONE, edge.next),
            Verdict::Check(_) => (Mark::DOUBT, edge.next),
            Verdict::Rule(rule) if edge.next != StateId::DEAD || place.state.is_none() => {
                (Mark::new(rule, false), edge.next)
            }
            // The next token is one of another mode.
            Verdict::Rule(rule) if self.derivatives.program.rules.get(rule).effect.is_some() => {
                (Mark::new(rule, true), StateId::DEAD)
            }
            Verdict::Rule(rule) => (Mark::new(rule, true), self.edge_in_place(start, class).next),
        };
        let next = match next {
            StateId::DEAD => Cell::DEAD,
            state => {
                let (state, before) = (Some(state), self.classifier().kind(class));
                let mut next = Place {
                    state,
                    before,
                    is_twin: false,
                    ..place
                };
                next.is_twin = mark.ends_token() && next == place;
                self.flat.row(next)
            }
        };
        Cell { next, mark }
    }

    /// Passes bytes from `at` on whose cell in `row` is `cell`, which leads back to it inside a token. Only at the
    /// end of `input` can it stop inside a symbol.
    #[inline(never)]
    pub(super) fn pass_run(&mut self, row: u32, cell: Cell, input: &[u8], at: usize) -> usize {
        let (exits, rest, flat) = (self.exits(row), &input[at..], &self.flat);
        let len = match exits {
            Exits::Few([a, b, c]) => memchr::memchr3(a, b, c, rest),
            Exits::Many => {
                let cells = &flat.cells[row as usize..];
                rest.iter()
                    .position(|&byte| cells[flat.columns[usize::from(byte)] as usize] != cell)
            }
        };
        at + len.unwrap_or(rest.len())
    }

    /// The exits of `row`. To learn them also shows sweeps whether all longer symbols stay in it.
    #[inline]
    fn exits(&mut self, row: u32) -> Exits {
        let number = row as usize / self.flat.width;
        let known = self.flat.rows[number].1;
        let exits = known.unwrap_or_else(|| self.learn_exits(row));
        *self.flat.rows[number].1.insert(exits)
    }

    #[cold]
    fn learn_exits(&mut self, row: u32) -> Exits {
        let classes = self.classifier().end().index();
        if classes > CLASSES_FOR_EXITS {
            return Exits::Many;
        }
        // The mark of the cells that lead back to the row, which must be one.
        let (mut stays, mut mark) = ([false; CLASSES_FOR_EXITS], None);
        for (class, stays) in stays[..classes].iter_mut().enumerate() {
            if self.is_full() {
                return Exits::Many;
            }
            let cell = self.work_out(row, ClassId::new(class));
            *stays = cell.next == row;
            if *stays && *mark.get_or_insert(cell.mark) != cell.mark {
                return Exits::Many;
            }
        }
        let wide = self.classifier().wide_classes();
        if wide.iter().any(|class| !stays[class.index()]) {
            return Exits::Many;
        }
        if self.flat.keeps_hops && !wide.is_empty() {
            // A sweep passes such symbols byte by byte. A sprint may not, since it notes a match in front of each.
            self.flat.hops.set(row, u8::MAX, row, None);
        }
        let mut exits = Vec::new();
        for (byte, &class) in self.classifier().low.iter().enumerate() {
            if !stays[class as usize] {
                exits.push(byte as u8);
            }
        }
        match *exits {
            [a] => Exits::Few([a; 3]),
            [a, b] => Exits::Few([a, b, b]),
            [a, b, c] => Exits::Few([a, b, c]),
            _ => Exits::Many,
        }
    }
}
