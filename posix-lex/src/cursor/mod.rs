//! The position of a scanner and all that moves it, apart from the token type, so that it is compiled
//! once.
//!
//! There are three paths to the next token:
//!
//! 1. the [`lanes`] have lexed it already;
//! 2. the *direct* path runs the states that the derive emitted as code;
//! 3. the *simple* path runs the core's scan.
//!
//! The first two handle only a token that ends exactly where the automaton stops. Whatever needs
//! backtracking, lookahead or an error goes to the third, which alone has to keep the time linear.

mod ahead;
mod hosted;
mod lanes;
mod simple;

use alloc::sync::Arc;

use posix_lex_core::automaton::Lazy;
use posix_lex_core::id::ModeId;
use posix_lex_core::pool::Lease;
use posix_lex_core::rules::Effect;
use posix_lex_core::scan::{Memo, ModeStack};
use spin::mutex::SpinMutex;

use self::ahead::{Ahead, Path, WARM_UP};
pub use self::hosted::Host;
pub use self::lanes::Lanes;
use self::lanes::MIN_BLOCK;
use crate::emitted::{Action, Found, Paths, Spec};
use crate::location::Counted;
use crate::{Error, Span};

/// The direct path of a lexer.
pub(crate) type Direct = fn(&[u8], usize, ModeId) -> Found;

/// What comes next, where the fast paths cannot say.
pub enum Next {
    /// The current piece is a token.
    Act(Action),
    /// The current piece is an error.
    Fail(Error),
    /// A fast path is open again.
    Retry,
    /// Nothing is left.
    End,
}

/// Where a lexer is in its source.
pub struct Cursor {
    /// The current token, in the source.
    pub(crate) token: Found,
    /// The offset of the source in its stream.
    pub(crate) offset: usize,
    /// The direct path takes every token that starts before this position.
    direct_until: usize,
    ahead: Ahead,
    /// The direct path failed after reading up to here. It would only read that text again.
    careful_until: usize,
    /// Shared with clones, to whom the same failures apply.
    memo: Option<Arc<SpinMutex<Memo>>>,
    lazy: Option<Lease<'static, Lazy>>,
    pub(crate) modes: ModeStack,
    pub(crate) counted: SpinMutex<Counted>,
    pub(crate) is_finished: bool,
    /// The bytes passed over on the simple path or in vain, for tests of linear time.
    pub steps: usize,
}

impl Clone for Cursor {
    fn clone(&self) -> Self {
        Self {
            modes: self.modes.clone(),
            is_finished: self.is_finished,
            ..self.for_other_rules()
        }
    }
}

impl Cursor {
    /// A cursor at the start of a source of `len` bytes.
    #[inline]
    pub fn new(len: usize) -> Self {
        Self {
            token: Found {
                action: Action::NONE,
                start: 0,
                end: 0,
            },
            offset: 0,
            direct_until: if len < MIN_BLOCK { len } else { WARM_UP },
            ahead: Ahead::new(0),
            careful_until: 0,
            memo: None,
            lazy: None,
            modes: ModeStack::default(),
            counted: const { SpinMutex::new(Counted::START) },
            is_finished: false,
            steps: 0,
        }
    }

    /// A cursor at the same token, with nothing that belongs to one grammar.
    pub fn for_other_rules(&self) -> Self {
        Self {
            token: self.token,
            offset: self.offset,
            ahead: Ahead::new(self.token.end),
            careful_until: self.careful_until,
            memo: self.memo.clone(),
            counted: SpinMutex::new(*self.counted.lock()),
            steps: self.steps,
            ..Self::new(0)
        }
    }

    /// Where the current token lies in the source.
    #[inline(always)]
    pub fn local_span(&self) -> Span {
        self.token.start..self.token.end
    }

    #[inline(always)]
    pub(crate) fn span(&self) -> Span {
        self.offset + self.token.start..self.offset + self.token.end
    }

    #[inline(always)]
    pub(crate) fn mode(&self) -> ModeId {
        self.modes.current()
    }

    /// Moves to the next piece if the lanes have it at hand.
    #[inline(always)]
    pub(crate) fn follow_lanes(&mut self) -> Option<Action> {
        self.token = self.ahead.pop()?;
        Some(self.token.action)
    }

    /// Moves to the next piece if the lanes have it further on, or else returns [`Action::NONE`].
    #[inline(never)]
    pub(crate) fn follow_lanes_further(&mut self) -> Action {
        if self.ahead.next_word() {
            self.follow_lanes().unwrap_or(Action::NONE)
        } else {
            Action::NONE
        }
    }

    /// Whether the direct path takes the next piece.
    #[inline(always)]
    pub(crate) fn is_direct(&self) -> bool {
        self.token.end < self.direct_until
    }

    /// Closes the fast paths, because the next token may not be the one they would give.
    #[inline]
    pub(crate) fn interrupt(&mut self) {
        self.ahead.park();
        self.direct_until = 0;
    }

    /// Moves the end of the current token on to `end`.
    #[inline]
    pub(crate) fn extend(&mut self, end: usize) {
        self.token.end = end;
        self.ahead.park();
    }

    /// Applies a change of mode at the current token. Returns false for a pop with nothing to return to.
    #[inline]
    pub fn change_mode(&mut self, effect: Effect) -> bool {
        self.interrupt();
        self.modes.apply(effect, self.span())
    }

    /// Moves to the end, if the input has ended and there is nothing to say about that.
    #[inline(always)]
    pub(crate) fn ends_plainly(&mut self, spec: &Spec, len: usize) -> bool {
        let ends = self.token.end == len && !spec.has_eof && !self.modes.is_pushed();
        if ends {
            self.token = Found {
                action: Action::NONE,
                start: len,
                end: len,
            };
        }
        ends
    }

    /// Finds what comes next, after a fast path returned `last`.
    pub(crate) fn resolve(
        &mut self,
        spec: &'static Spec,
        paths: Paths,
        input: &[u8],
        last: Action,
    ) -> Next {
        match last {
            Action::STUCK => self.back_off(),
            Action::TRAP => {
                self.token.end = self.token.start;
                self.ahead.park();
                self.direct_until = self.token.end + 1;
                return Next::Retry;
            }
            _ if self.token.end < input.len()
                && self.token.end >= self.careful_until
                && spec.tables().is_some() =>
            {
                let path = match paths {
                    Paths::Lanes => self.ahead.choose(spec, input, self.token.end, self.mode()),
                    Paths::Direct | Paths::InlinedDirect => Path::Direct(input.len()),
                };
                self.direct_until = match path {
                    Path::Lanes => 0,
                    Path::Direct(until) => until.min(input.len()),
                };
                return Next::Retry;
            }
            _ => {}
        }
        self.simple(spec, input, false).unwrap_or(Next::End)
    }
}
