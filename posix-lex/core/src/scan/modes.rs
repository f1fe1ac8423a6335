//! The stack of modes, with the span of the token that pushed each.

use alloc::{borrow::Cow, vec::Vec};

use crate::error::{Error, ErrorKind, Span};
use crate::id::ModeId;
use crate::rules::Effect;

#[derive(Clone, Debug)]
struct Frame {
    outer: ModeId,
    pushed_at: Span,
}

/// The current mode and those to return to.
#[derive(Clone, Debug, Default)]
pub struct ModeStack {
    current: ModeId,
    frames: Vec<Frame>,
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
                self.frames.push(Frame {
                    outer: self.current,
                    pushed_at: span,
                });
                mode
            }
            Effect::Switch(mode) => mode,
            Effect::Pop => match self.frames.pop() {
                Some(frame) => frame.outer,
                None => return false,
            },
        };
        true
    }

    /// Whether there is a mode to return to.
    #[inline(always)]
    pub fn is_pushed(&self) -> bool {
        !self.frames.is_empty()
    }

    /// Leaves every pushed mode at the end of the input, and returns the error for the innermost.
    pub fn close(&mut self, name: impl FnOnce(ModeId) -> Cow<'static, str>) -> Option<Error> {
        let error = Error::new(
            ErrorKind::UnclosedMode,
            self.frames.last()?.pushed_at.clone(),
        )
        .with_detail(name(self.current));
        self.current = self.frames[0].outer;
        self.frames.clear();
        Some(error)
    }
}
