//! The stack of modes, with the span of the token that pushed each.
//!
//! Copies share all frames but the top one, so cloning a scanner takes constant time at any depth, and
//! a push from the outermost mode allocates nothing.

use alloc::{borrow::Cow, sync::Arc};
use core::fmt;

use crate::error::{Error, ErrorKind, Span};
use crate::support::id::ModeId;

/// What a rule does to the stack of modes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    /// Enters a mode, to return from it later.
    Push(ModeId),
    /// Replaces the current mode.
    Switch(ModeId),
    /// Returns to the mode that was current before the last push.
    Pop,
}

#[derive(Clone)]
struct Frame {
    outer: ModeId,
    pushed_at: Span,
    below: Option<Arc<Covered>>,
}

/// A frame under another. It has a type of its own so that only deep stacks pay for the `Drop`.
struct Covered(Frame);

impl Drop for Covered {
    fn drop(&mut self) {
        // A loop, since the input decides how deep the stack is.
        while let Some(mut next) = self.0.below.take().and_then(Arc::into_inner) {
            self.0.below = next.0.below.take();
        }
    }
}

/// The current mode and those to return to.
#[derive(Clone, Default)]
pub struct ModeStack {
    current: ModeId,
    top: Option<Frame>,
}

impl ModeStack {
    /// The mode in which the next token is lexed.
    #[inline(always)]
    pub fn current(&self) -> ModeId {
        self.current
    }

    /// Applies the effect of the token at `span`. Returns false for a pop with nothing to return to.
    pub fn apply(&mut self, effect: Effect, span: Span) -> bool {
        self.current = match effect {
            Effect::Push(mode) => {
                self.top = Some(Frame {
                    outer: self.current,
                    pushed_at: span,
                    below: self.top.take().map(|top| Arc::new(Covered(top))),
                });
                mode
            }
            Effect::Switch(mode) => mode,
            Effect::Pop => {
                let Some(top) = self.top.take() else {
                    return false;
                };
                self.top = top.below.map(|below| below.0.clone());
                top.outer
            }
        };
        true
    }

    /// Whether there is a mode to return to.
    #[inline(always)]
    pub fn is_pushed(&self) -> bool {
        self.top.is_some()
    }

    /// Whether both have the same modes, wherever they were pushed. Very deep stacks are taken to differ, so that
    /// this takes constant time.
    pub fn is_like(&self, other: &Self) -> bool {
        const DEEPEST: usize = 1000;
        fn below(frame: &Frame) -> Option<&Frame> {
            Some(&frame.below.as_ref()?.0)
        }
        let mut frames = [self, other].map(|stack| stack.top.as_ref());
        for _ in 0..DEEPEST {
            frames = match frames {
                [None, None] => return self.current == other.current,
                [Some(one), Some(two)] if one.outer == two.outer => [one, two].map(below),
                _ => break,
            };
        }
        false
    }

    /// Leaves every pushed mode at the end of the input, and returns the error for the innermost.
    pub fn close(&mut self, name: impl FnOnce(ModeId) -> Cow<'static, str>) -> Option<Error> {
        let error = Error::new(
            ErrorKind::UnclosedMode,
            self.top.as_ref()?.pushed_at.clone(),
        )
        .with_detail(name(self.current));
        while self.apply(Effect::Pop, 0..0) {}
        Some(error)
    }
}

impl fmt::Debug for ModeStack {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ModeStack")
            .field("current", &self.current)
            .finish_non_exhaustive()
    }
}
