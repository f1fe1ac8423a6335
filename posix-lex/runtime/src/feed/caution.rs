//! What a feed does about callbacks that look past their token, where more input may follow.
//!
//! A callback cannot be suspended. So either it *waits* until much input is in view, or it is *tried* at once,
//! and undone if it turns out to have needed more. To undo it takes a copy of `extras` from before it ran.

use alloc::vec::Vec;

use posix_lex_core::limits::CLONE_BUDGET;

use super::position::Position;
use super::wait::Need;
use crate::act::Sight;
use crate::split::{Action, Looks, Spec};

/// How much of the remainder a callback gets, unless the user has said.
const DEFAULT_LOOKAHEAD: usize = 1 << 20;

/// How much of it a callback gets at least that runs because another one peeks. If it were all of the
/// lookahead, the one that peeks would now and then run twice although it had waited.
const PEEKED_LOOKAHEAD: usize = 64 << 10;

#[derive(Default)]
pub(super) struct Caution {
    /// What the user has set.
    pub lookahead: Option<usize>,
    /// Whether every callback that may look ahead waits for the lookahead.
    pub waits: bool,
    /// Whether the lookahead is also a limit, as one is that is set on a reader.
    pub is_limit: bool,
    /// For each action, as far as one has run.
    habits: Vec<Habit>,
}

/// What one callback has done so far.
#[derive(Clone, Copy, Default)]
struct Habit {
    clones: usize,
    has_looked: bool,
}

/// What became of a try.
#[derive(Clone, Copy)]
pub(super) struct Try {
    pub looks: Looks,
    pub can_be_undone: bool,
    /// Whether a rule's callback has refused its token.
    pub has_failed: bool,
}

impl Caution {
    fn lookahead(&self) -> usize {
        self.lookahead.unwrap_or(DEFAULT_LOOKAHEAD)
    }

    fn habit(&mut self, action: Action) -> &mut Habit {
        let index = action.0 as usize;
        if self.habits.len() <= index {
            self.habits.resize(index + 1, Habit::default());
        }
        &mut self.habits[index]
    }

    /// The lookahead of the current piece, if some of it is missing and may still arrive.
    #[inline]
    pub fn missing(&self, position: &Position) -> Option<Need> {
        (position.ahead() < self.lookahead() && !position.is_at_its_last()).then(|| Need {
            until: position.span().end.saturating_add(self.lookahead()),
            scan: None,
            is_strict: false,
        })
    }

    /// Whether a callback has bumped past the text that it was given, and gets no second run for that.
    pub fn is_exceeded(&self, looks: &Looks, position: &Position) -> bool {
        let is_past = looks.reach.is_some_and(|end| end > position.view.len());
        self.is_limit && is_past && looks.read_at.is_some() && self.missing(position).is_none()
    }

    pub fn has_looked(&mut self, action: Action) {
        self.habit(action).has_looked = true;
    }

    pub fn is_known_to_look(&mut self, action: Action, sight: Sight) -> bool {
        sight.is_seen_to_look || self.habit(action).has_looked
    }

    /// Whether to clone extras that own memory. They may grow with the input, as a table of names does, and a
    /// clone for every token would then be quadratic.
    pub fn affords_clone(&mut self, action: Action, sight: Sight, position: &Position) -> bool {
        let has_waited = self.waits && self.lookahead() > 0;
        let is_near_the_end = !has_waited && position.ahead() < DEFAULT_LOOKAHEAD;
        if is_near_the_end && self.is_known_to_look(action, sight) {
            return true;
        }
        let clones = &mut self.habit(action).clones;
        *clones = clones.saturating_add(1);
        *clones <= CLONE_BUDGET
    }

    /// What a callback still needs that was tried on the current piece, if its result does not stand.
    pub fn judge(&mut self, tried: Try, spec: &'static Spec, position: &Position) -> Option<Need> {
        let (looks, len) = (tried.looks, position.view.len());
        let need = |end: usize, is_strict| Need {
            until: position.view.start.saturating_add(end),
            scan: None,
            is_strict,
        };
        let Some(read_at) = looks.read_at else {
            return match looks.reach {
                _ if looks.is_starved => Some(Need {
                    scan: looks.open_scan(spec),
                    ..need(len + 1, true)
                }),
                Some(end) if end > len => Some(need(end, true)),
                _ => None,
            };
        };
        if let Some(missing) = self.missing(position) {
            // This lexer is not one for interactive use, so waiting costs it nothing.
            self.waits = true;
            return Some(missing);
        }
        // A callback that has searched the text in vain bumps to its end, or further, or fails.
        if looks.is_starved || looks.reach.is_some_and(|end| end >= len) {
            return Some(need(len + 1, true));
        }
        if position.is_at_its_last() {
            return None;
        }
        let wanted = read_at.saturating_add(self.lookahead().min(PEEKED_LOOKAHEAD));
        if wanted > len {
            Some(need(wanted, false))
        } else if !tried.can_be_undone {
            None
        } else if tried.has_failed && self.lookahead.is_none() {
            Some(need(len.saturating_add(position.held()), false))
        } else {
            (looks.remainder_at == Some(len)).then(|| need(len + 1, false))
        }
    }
}
