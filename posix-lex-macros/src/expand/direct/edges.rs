//! The automaton as the direct path sees it: by bytes, and with actions for rules.

use posix_lex_core::automaton::{ByteEdge, Tables, Verdict};
use posix_lex_core::direct::action::Action;
use posix_lex_core::support::id::{ClassId, ModeId, StateId};
use posix_lex_core::support::sorted::SortedMap;
use posix_lex_core::symbol::Unit;
use posix_lex_derivatives::tree::ByteSet;

use super::bytes::{members, set_of};
use crate::expand::numbering::Numbering;

/// The edges of a state, by the bytes that take them. `None` stands for an edge that needs decoding.
pub type Row = SortedMap<Option<ByteEdge>, ByteSet>;

pub struct Edges<'a> {
    pub tables: &'a Tables<'a>,
    pub actions: &'a Numbering,
    /// The bytes of each class that has any.
    pub bytes: SortedMap<ClassId, ByteSet>,
    /// The classes that hold a character of several bytes.
    pub wide: Vec<ClassId>,
}

impl<'a> Edges<'a> {
    pub fn new(tables: &'a Tables<'a>, actions: &'a Numbering) -> Self {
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

    /// The class of `byte`, which is a whole symbol.
    pub fn class(&self, byte: u8) -> ClassId {
        ClassId(self.tables.classifier.low[usize::from(byte)])
    }

    /// Every class, with that of the end of the input.
    pub fn classes(&self) -> impl Iterator<Item = ClassId> + use<> {
        (0..self.tables.classifier.columns()).map(ClassId::new)
    }

    /// The state after a token's first symbol, if there is one and it does not depend on the symbol before.
    pub fn first(&self, mode: ModeId, class: ClassId) -> Option<StateId> {
        match self.tables.first_edge(mode, class)? {
            ByteEdge::Go(next) => Some(next),
            ByteEdge::Accept(_) | ByteEdge::Stuck => None,
        }
    }

    /// The action of a token that ends with `edge`.
    pub fn action(&self, edge: ByteEdge) -> Action {
        match edge {
            ByteEdge::Accept(rule) => self.actions.of(rule),
            ByteEdge::Go(_) | ByteEdge::Stuck => Action::NONE,
        }
    }

    /// The edge of `state` at the end of the input.
    pub fn at_end(&self, state: StateId) -> ByteEdge {
        self.tables.byte_edge(state, self.tables.classifier.end())
    }

    /// The action of what matches in `state` whatever comes next, or [`Action::NONE`] if that depends on what
    /// does. There is none if nothing ever matches there.
    pub fn matched(&self, state: StateId) -> Option<Action> {
        let mut verdicts = self
            .classes()
            .map(|class| self.tables.verdict(state, class));
        let first = verdicts.next()?;
        match verdicts.all(|verdict| verdict == first) {
            true if first == Verdict::None => None,
            true => Some(self.action(self.at_end(state))),
            false => Some(Action::NONE),
        }
    }

    /// The bytes on which `state` stays as it is.
    pub fn run(&self, state: StateId) -> ByteSet {
        self.narrow(|class| self.tables.next(state, class) == state)
    }

    /// The bytes `x` and `y`, if `state` matches nothing until it has read `xy`, and is where it began after any
    /// text that holds no `xy` and does not end in `x`. The inside of `/* … */` is such a state.
    pub fn closer(&self, state: StateId) -> Option<[u8; 2]> {
        let only_exit = |from: StateId, but: ByteSet| {
            let returns = |class| self.tables.next(from, class) == state;
            let exits = self.narrow(|class| !returns(class)).and(but.complement());
            let is_simple = exits.count() == 1
                && self.wide.iter().copied().all(returns)
                && self.matched(from).is_none();
            members(exits).next().filter(|_| is_simple)
        };
        let first = only_exit(state, ByteSet::default())?;
        let between = self.tables.next(state, self.class(first));
        let second = only_exit(between, set_of(|byte| byte == first))?;
        (self.tables.next(between, self.class(first)) == between).then_some([first, second])
    }

    /// The bytes in front of which `state` does not end its token as it does at the end of the input.
    pub fn going_on(&self, state: StateId) -> ByteSet {
        let at_end = self.at_end(state);
        let differs = |class| self.tables.byte_edge(state, class) != at_end;
        if self.wide.iter().copied().any(differs) {
            return self.narrow(differs).or(ByteSet::HIGH);
        }
        self.narrow(differs)
    }

    /// The bytes that are whole symbols, and whose class passes `test`.
    pub fn narrow(&self, test: impl Fn(ClassId) -> bool) -> ByteSet {
        let classes = self.bytes.iter().filter(|&(&class, _)| test(class));
        classes.fold(ByteSet::default(), |all, (_, &bytes)| all.or(bytes))
    }

    pub fn row_of(&self, state: StateId) -> Row {
        self.row(|class| self.tables.byte_edge(state, class))
    }

    pub fn row(&self, edge: impl Fn(ClassId) -> ByteEdge) -> Row {
        let mut row = Row::default();
        let mut add = |edge, bytes| {
            let known = row.entry(edge);
            *known = known.or(bytes);
        };
        for (&class, &bytes) in self.bytes.iter() {
            add(Some(edge(class)), bytes);
        }
        if self.tables.classifier.unit == Unit::Char {
            let mut edges = self.wide.iter().map(|&class| edge(class));
            let first = edges.next();
            add(
                first.filter(|&first| edges.all(|edge| edge == first)),
                ByteSet::HIGH,
            );
        }
        row
    }
}
