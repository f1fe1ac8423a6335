//! A place in the input, which either path moves on.

use alloc::{boxed::Box, sync::Arc};
use core::sync::atomic::Ordering::Relaxed;

use posix_lex_core::scan::{Effect, ModeStack};
use posix_lex_core::support::id::ModeId;

use super::ahead::Ahead;
use super::location::Counted;
use super::shared::Shared;
use super::{Action, Location, Piece, Window};
use crate::Source;

/// That of `std` cannot be made full without an atomic operation, which every clone would pay for. A thread waits
/// here for one allocation at most, and yields meanwhile if it can.
#[cfg(feature = "std")]
pub(super) type Once<T> = spin::once::Once<T, spin::relax::Yield>;
#[cfg(not(feature = "std"))]
pub(super) type Once<T> = spin::Once<T>;

/// The direct path of a lexer.
pub trait Direct {
    /// Whether the lexer has tables. If not, it has no direct path either.
    const __HAS_TABLES: bool = false;

    /// Whether any mode has masks.
    const __HAS_MASKS: bool = false;

    /// A bit for each of the first modes that has.
    const __MASKED_MODES: u64 = 0;

    /// Whether the blanks that masks pass in front of an ASCII byte are always one match.
    const __BLANKS_ARE_WHOLE: bool = false;

    /// Whether any rule has a `when`. The direct path takes every rule to be on.
    const __HAS_CONDITIONS: bool = false;

    /// Whether finding a token can take derivatives. A branch on a constant keeps that code out of other programs.
    const __TAKES_DERIVATIVES: bool = !Self::__HAS_TABLES || Self::__HAS_CONDITIONS;

    /// The action of most words, if there is one.
    const __NAME: Action = Action::NONE;

    /// As [`Masks::token`](super::Masks::token) if the mode has masks, and else an empty piece at `at`.
    #[inline]
    fn __glance(_input: &[u8], at: usize, _: ModeId, _: &mut Window) -> Piece {
        Piece::empty(at)
    }

    /// Runs the states from `start`, where a glance has seen a word up to `seen`. With `PASSES`, a mode without
    /// masks passes plain skips, but for one that reaches the end of `input`, since in a stream that may go on.
    #[inline]
    fn __scan<const PASSES: bool>(_input: &[u8], start: usize, _seen: usize, _: ModeId) -> Piece {
        Piece::empty(start)
    }
}

/// Reading so short an input again costs less than sharing what is known of it.
const SHORT_INPUT: usize = 128;

/// The current piece, and what is known of the input around it.
pub struct Cursor {
    /// The current piece. The next one starts at its end.
    pub piece: Piece,
    /// Must be cleared when the rules or the input change.
    pub window: Window,
    /// Made when it is first needed, which a clone must be able to do for its original. The clone of a
    /// short input starts with `None`.
    pub(super) shared: Once<Option<Arc<Shared>>>,
    /// Only a lexer with no tables has any.
    pub(super) ahead: Option<Box<Ahead>>,
}

impl Cursor {
    /// A cursor in front of the piece that starts at `at`.
    #[inline]
    pub fn new(at: usize) -> Self {
        Self {
            piece: Piece::empty(at),
            window: Window::default(),
            shared: Once::new(),
            ahead: None,
        }
    }

    /// Says whether more input may follow. A piece that depends on it is then not taken.
    #[inline]
    pub fn set_partial(&mut self, is_partial: bool) {
        self.window.set_partial(is_partial);
    }

    /// A copy, for an input of `len` bytes. It shares what is known of the input, and if that is not short,
    /// all that either will learn.
    #[inline(always)]
    pub fn fork(&self, len: usize) -> Self {
        let mut shared = self.known();
        if shared.is_none() && len > SHORT_INPUT {
            shared = self.share();
        }
        let mut fork = Self {
            shared: Once::initialized(shared.cloned()),
            ..Self::new(0)
        };
        fork.piece.set(self.piece);
        fork.window.set(&self.window);
        fork
    }

    /// Whether a scan has failed far from where it began.
    #[inline]
    pub fn has_failed_far(&self) -> bool {
        self.known()
            .is_some_and(|shared| shared.careful_until.load(Relaxed) > 0)
    }

    /// The same place, for another lexer.
    #[inline(always)]
    pub fn for_other_rules(mut self) -> Self {
        self.piece.action = Action::NONE;
        self.window.clear();
        self.ahead = None;
        self
    }

    #[inline(always)]
    pub(super) fn known(&self) -> Option<&Arc<Shared>> {
        self.shared.get()?.as_ref()
    }

    #[cold]
    pub(super) fn share(&self) -> Option<&Arc<Shared>> {
        self.shared.call_once(|| Some(Arc::default())).as_ref()
    }

    /// What is shared, which is made if need be.
    pub(super) fn shared(&mut self) -> &Shared {
        if !self.shared.is_completed() {
            self.shared = Once::initialized(None);
        }
        let shared = self.shared.get_mut().expect("it has just been initialised");
        shared.get_or_insert_default()
    }

    /// Moves to the next piece if the masks can take it, and returns its action. If that is
    /// [`Action::NONE`], [`Self::scan`] must follow.
    #[inline(always)]
    pub fn glance<D: Direct>(&mut self, input: &[u8], mode: ModeId) -> Action {
        let piece = D::__glance(input, self.piece.end, mode, &mut self.window);
        self.piece.set(piece)
    }

    /// Runs the states on the piece that a glance has left to them, and returns its action. If that is no
    /// match, the piece is only what was read in vain, and [`Self::split_again`] must follow.
    #[inline(always)]
    pub fn scan<D: Direct>(&mut self, input: &[u8], mode: ModeId) -> Action {
        self.run_states::<D, true>(input, mode)
    }

    /// The same, but a skip is a piece like any other.
    #[inline(always)]
    pub(crate) fn scan_each<D: Direct>(&mut self, input: &[u8], mode: ModeId) -> Action {
        self.run_states::<D, false>(input, mode)
    }

    #[inline(always)]
    fn run_states<D: Direct, const PASSES: bool>(&mut self, input: &[u8], mode: ModeId) -> Action {
        let Piece { start, end, .. } = self.piece;
        let piece = match self.shared.get_mut() {
            Some(Some(shared)) if start < shared.careful_until.load(Relaxed) => Piece::empty(start),
            _ => D::__scan::<PASSES>(input, start, end, mode),
        };
        if D::__HAS_MASKS {
            self.window.pass(piece.end);
        }
        self.piece.set(piece);
        if piece.end == input.len() {
            return self.at_the_end();
        }
        piece.action
    }

    /// The action of a piece that reaches the end of the input.
    #[cold]
    #[inline]
    fn at_the_end(&mut self) -> Action {
        if self.window.is_partial() {
            self.window.must_go_on = self.piece.action == Action::NONE;
            self.piece.action = Action::NONE;
        }
        self.piece.action
    }

    /// Moves the end of the current piece on to `end`.
    #[inline(always)]
    pub fn extend(&mut self, end: usize) {
        self.piece.end = end;
        self.window.pass(end);
    }

    /// Applies `effect` to `modes` at the current piece, in a source at `offset` in its stream. Returns false
    /// for a pop with nothing to return to.
    #[inline]
    pub fn change_mode(&mut self, modes: &mut ModeStack, effect: Effect, offset: usize) -> bool {
        let left = modes.current();
        let is_done = modes.apply(effect, offset + self.piece.start..offset + self.piece.end);
        // After an empty piece the masks must give the same start again.
        if modes.current() != left || self.piece.start == self.piece.end {
            self.window.clear();
        }
        is_done
    }

    /// The line and column of `at`, which is at most the length of `source`.
    #[inline]
    pub fn locate<S: Source + ?Sized>(&self, source: &S, at: usize) -> Location {
        match self.known().and_then(|shared| shared.lines.known(at)) {
            Some(location) => location,
            None => self.count(source.as_ref(), at, S::IS_TEXT),
        }
    }

    #[inline(never)]
    fn count(&self, input: &[u8], at: usize, is_text: bool) -> Location {
        let shared = self
            .known()
            .or_else(|| (input.len() > SHORT_INPUT).then(|| self.share())?);
        match shared {
            Some(shared) => shared.lines.count(input, at, is_text),
            None => Counted::START.advanced(input, at, is_text).location,
        }
    }

    /// The bytes that this cursor and its copies have passed over on the simple path, in vain, or to count
    /// lines.
    pub fn steps(&self) -> usize {
        let shared = self.known();
        shared.map_or(0, |shared| {
            shared.steps.load(Relaxed) + shared.lines.steps()
        })
    }
}
