//! The automaton over bytes that the lanes run, before it is laid out in memory.
//!
//! Where a token ends, the edge leads to a *marked* copy of the next token's first row, and the token's
//! action is that of the row before. Any edge that the lanes cannot take leads to the *unknown* row, whose
//! action is a trap and which starts a token at the next byte.
//!
//! If all characters with one first byte take the same edge, that byte takes it and the others stay where
//! they are. If not, as in a Unicode identifier, the character is spelled out in *partial* rows.

use alloc::{vec, vec::Vec};
use core::ops::Range;

use posix_lex_core::automaton::{ByteEdge, Classifier, Tables};
use posix_lex_core::id::{ClassId, ModeId, StateId};
use posix_lex_core::sorted::SortedMap;
use posix_lex_core::tree::{Symbol, Unit};

use crate::emitted::Action;

/// The bytes that continue a character.
const CONTINUATION: Range<usize> = 0x80..0xC0;

/// No more characters are spelled out once there are so many partial rows. It is enough for the first and
/// the later characters of an identifier.
const MAX_PARTIAL_ROWS: usize = 400;

/// The index of a row. The first rows are the automaton's states.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct RowId(pub u32);

impl RowId {
    /// The dead state's.
    pub const UNKNOWN: Self = Self(StateId::DEAD.0);
}

/// A row that is no state of the automaton.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Extra {
    Marked(RowId),
    /// Its target for each byte that continues a character.
    Partial(Vec<RowId>),
}

/// Bytes that every state treats alike.
struct Column {
    /// The classes of the symbols that they can start. There are none if they continue a character.
    classes: Vec<ClassId>,
    /// The characters that they start, if those take two or three bytes.
    chars: Option<Range<Symbol>>,
}

/// What is known of a row apart from its edges.
#[derive(Clone, Copy)]
pub(super) struct Flags {
    pub action: Action,
    pub is_marked: bool,
}

pub(super) struct Plan {
    column_of: [usize; 256],
    columns: usize,
    /// For each state, its target in each column.
    targets: Vec<RowId>,
    actions: Vec<Action>,
    extras: Vec<Extra>,
    pub marked_unknown: RowId,
}

impl Plan {
    pub fn new(tables: &Tables<'_>, action_of: &[u32], mode: ModeId) -> Self {
        let (columns, column_of) = columns(&tables.classifier);
        let mut builder = Builder {
            tables,
            extras: Vec::new(),
            ids: SortedMap::default(),
            spelled: SortedMap::default(),
        };
        let restart = |(index, column)| {
            let first = builder.target(index, column, |class| tables.first_edge(mode, class));
            builder.add(Extra::Marked(first.unwrap_or(RowId::UNKNOWN)))
        };
        let restarts: Vec<RowId> = columns.iter().enumerate().map(restart).collect();
        let (mut targets, mut actions) = (
            Vec::with_capacity(tables.states() * columns.len()),
            Vec::new(),
        );
        for state in (0..tables.states()).map(StateId::new) {
            let mut winner = None;
            for (index, column) in columns.iter().enumerate() {
                let edge = |class| Some(tables.byte_edge(state, class));
                targets.push(match builder.target(index, column, edge) {
                    _ if column.classes.is_empty() => RowId(state.0),
                    _ if state == StateId::DEAD => restarts[index],
                    Ok(next) => next,
                    // A row has one action, but a lookahead can let the next byte choose among several.
                    Err(ByteEdge::Accept(rule)) if *winner.get_or_insert(rule) == rule => {
                        restarts[index]
                    }
                    Err(_) => RowId::UNKNOWN,
                });
            }
            actions.push(winner.map_or(Action::TRAP, |rule| Action(action_of[rule.index()])));
        }
        let marked_unknown = builder.add(Extra::Marked(RowId::UNKNOWN));
        Self {
            column_of,
            columns: columns.len(),
            targets,
            actions,
            extras: builder.extras,
            marked_unknown,
        }
    }

    pub fn rows(&self) -> usize {
        self.actions.len() + self.extras.len()
    }

    fn extra(&self, row: RowId) -> Option<&Extra> {
        self.extras
            .get((row.0 as usize).checked_sub(self.actions.len())?)
    }

    pub fn flags(&self, row: RowId) -> Flags {
        match self.extra(row) {
            None => Flags {
                action: self.actions[row.0 as usize],
                is_marked: false,
            },
            Some(Extra::Marked(original)) => Flags {
                is_marked: true,
                ..self.flags(*original)
            },
            Some(Extra::Partial(_)) => Flags {
                action: Action::TRAP,
                is_marked: false,
            },
        }
    }

    /// Where each byte leads from `row`.
    pub fn edges(&self, row: RowId) -> [RowId; 256] {
        match self.extra(row) {
            None => {
                let targets = &self.targets[row.0 as usize * self.columns..];
                self.column_of.map(|column| targets[column])
            }
            Some(Extra::Marked(original)) => self.edges(*original),
            Some(Extra::Partial(targets)) => {
                let mut edges = [RowId::UNKNOWN; 256];
                edges[CONTINUATION].copy_from_slice(targets);
                edges
            }
        }
    }
}

/// The columns, and the column of each byte.
fn columns(classifier: &Classifier<'_>) -> (Vec<Column>, [usize; 256]) {
    let mut columns = Vec::new();
    let mut add = |classes, chars| {
        columns.push(Column { classes, chars });
        columns.len() - 1
    };
    let mut column_of = [0; 256];
    let mut of_class = vec![None; classifier.columns()];
    for (column, &class) in column_of.iter_mut().zip(classifier.low) {
        *column = *of_class[class as usize].get_or_insert_with(|| add(vec![ClassId(class)], None));
    }
    if classifier.unit == Unit::Char {
        column_of[CONTINUATION].fill(add(Vec::new(), None));
        let wide = classifier.wide_classes();
        let is_uniform = wide.len() == 1;
        column_of[CONTINUATION.end..].fill(add(wide, None));
        for lead in (0xC2..0xF0).filter(|_| !is_uniform) {
            let (first, count) = if lead < 0xE0 {
                ((lead & 0x1F) << 6, 1 << 6)
            } else {
                ((lead & 0xF) << 12, 1 << 12)
            };
            let mut classes = Vec::new();
            for (_, class) in classifier.runs(first..first + count) {
                if !classes.contains(&class) {
                    classes.push(class);
                }
            }
            column_of[lead as usize] = add(classes, Some(first..first + count));
        }
    }
    (columns, column_of)
}

struct Builder<'a> {
    tables: &'a Tables<'a>,
    extras: Vec<Extra>,
    ids: SortedMap<Extra, Option<RowId>>,
    /// The partial row for a column, by the target of each of its classes.
    spelled: SortedMap<(usize, Vec<RowId>), Option<RowId>>,
}

impl Builder<'_> {
    fn add(&mut self, extra: Extra) -> RowId {
        *self.ids.entry(extra.clone()).get_or_insert_with(|| {
            self.extras.push(extra);
            RowId((self.tables.states() + self.extras.len() - 1) as u32)
        })
    }

    /// The row in which the token goes on after a byte of `column`, which has `index`; or else how it ends.
    /// `edge` gives `None` for an edge that depends on what came before the token.
    fn target(
        &mut self,
        index: usize,
        column: &Column,
        edge: impl Fn(ClassId) -> Option<ByteEdge>,
    ) -> Result<RowId, ByteEdge> {
        let edge = |&class: &ClassId| edge(class).unwrap_or(ByteEdge::Stuck);
        let next = |edge| {
            if let ByteEdge::Go(next) = edge {
                Ok(RowId(next.0))
            } else {
                Err(edge)
            }
        };
        let mut edges = column.classes.iter().map(edge);
        let first = edges.next().unwrap_or(ByteEdge::Stuck);
        if edges.all(|other| other == first) {
            return next(first);
        }
        let chars = column.chars.clone().ok_or(ByteEdge::Stuck)?;
        let key = (
            index,
            column
                .classes
                .iter()
                .map(|class| next(edge(class)).unwrap_or(RowId::UNKNOWN))
                .collect::<Vec<RowId>>(),
        );
        if let Some(&Some(known)) = self.spelled.get(&key) {
            return Ok(known);
        }
        if self.extras.len() >= MAX_PARTIAL_ROWS {
            return Err(ByteEdge::Stuck);
        }
        let mut level = Vec::new();
        for (len, class) in self.tables.classifier.runs(chars) {
            level.resize(
                level.len() + len,
                next(edge(&class)).unwrap_or(RowId::UNKNOWN),
            );
        }
        while level.len() > 1 {
            level = level
                .chunks(CONTINUATION.len())
                .map(|targets| self.add(Extra::Partial(targets.to_vec())))
                .collect();
        }
        Ok(*self.spelled.entry(key).insert(level[0]))
    }
}
