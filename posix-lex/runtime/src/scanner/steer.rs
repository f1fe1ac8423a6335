//! `shorten` and `relex`, by which a parser or a callback has the current token lexed in another way.

use posix_lex_core::limits::MAX_PEEK_DEPTH;
use posix_lex_core::support::id::ModeId;

use crate::act::{Host, Next, Step};
use crate::split::{Glimpse, Split, Task};
use crate::{AnyLexer, Error, ErrorKind, Scanner};

/// The mode in which one token is lexed again.
#[derive(Clone, Copy)]
pub(crate) struct Detour {
    /// The mode that it stands in for. A skip on the way may leave that, and come back to it.
    pub from: ModeId,
    pub to: ModeId,
}

impl Detour {
    /// The mode for the next piece, where the stack has `current`.
    pub fn mode(self, current: ModeId) -> ModeId {
        if current == self.from {
            self.to
        } else {
            current
        }
    }
}

/// Whether a call of `relex` is under way.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Relexing {
    No,
    Yes,
    /// One inside it has met the limit. So do all others, or two in each callback would take exponential time.
    TooDeep,
}

impl<'s, T: AnyLexer<'s>> Scanner<'s, T> {
    /// Keeps the first `len` bytes of the current token or error; the rest is lexed again. So is a token that
    /// was [peeked](Self::peek) at, as after a [bump](Self::bump).
    ///
    /// It keeps all of a character that it would split, and at least one character, so that lexing always
    /// moves on. If that is the whole token, nothing happens.
    ///
    /// ```
    /// # use posix_lex::Lexer;
    /// #[derive(Lexer, Debug, PartialEq)]
    /// enum Token {
    ///     #[token(">")]
    ///     Greater,
    ///     #[token(">>")]
    ///     Shift,
    /// }
    ///
    /// let mut scanner = Token::lexer(">>");
    /// assert_eq!(scanner.next(), Some(Ok(Token::Shift)));
    /// scanner.shorten(1);
    /// assert_eq!(scanner.span(), 0..1);
    /// assert_eq!((scanner.next(), scanner.span()), (Some(Ok(Token::Greater)), 1..2));
    /// ```
    #[inline]
    pub fn shorten(&mut self, len: usize) {
        self.watch(Glimpse::Until(self.cursor.piece.end));
        if self.cursor.shorten(self.source, len) {
            self.give_back_peeked();
        }
    }

    /// Lexes again from the start of the current token, with the rules of `mode` for this one item, and returns
    /// it. It takes the place of the current token. Skips of `mode` are passed on the way, and at the end of the
    /// input this is as [`Iterator::next`].
    ///
    /// `mode` is not entered: the new token's `push`, `switch` or `pop` applies to the modes as they are. What
    /// was [emitted](Self::emit) but not yielded is dropped, and a [peek](Self::peek) is taken back. What the
    /// old token did to the modes and to `extras` stays.
    ///
    /// Where callbacks lex again more than [`MAX_PEEK_DEPTH`] deep, as one does that meets its own rule, the
    /// item is an error of kind [`ErrorKind::PeekLimit`] for the current token. So is that of every other call,
    /// until the outermost has returned.
    ///
    /// ```
    /// # use posix_lex::Lexer;
    /// #[derive(Lexer, Debug, PartialEq)]
    /// #[lexer(modes(Code, Operand))]
    /// enum Token {
    ///     #[token("/")]
    ///     Slash,
    ///     #[regex("/[^/]+/", mode = Operand)]
    ///     Regex,
    /// }
    ///
    /// let mut scanner = Token::lexer("/a+//");
    /// assert_eq!(scanner.next(), Some(Ok(Token::Slash)));
    /// assert_eq!((scanner.relex(TokenMode::Operand), scanner.slice()), (Some(Ok(Token::Regex)), "/a+/"));
    /// assert_eq!(scanner.next(), Some(Ok(Token::Slash)));
    /// ```
    pub fn relex(&mut self, mode: T::Mode) -> Option<Result<T, T::Error>> {
        // Only the `f` of `error(T, f)` gets deeper, as it makes the error for the limit.
        if usize::from(self.peek_depth) > MAX_PEEK_DEPTH {
            return None;
        }
        let (depth, outer) = (self.peek_depth, self.relexing);
        let item = if usize::from(depth) < MAX_PEEK_DEPTH && outer != Relexing::TooDeep {
            (self.peek_depth, self.relexing) = (depth + 1, Relexing::Yes);
            self.lex_again(Self::mode_id(mode))
        } else {
            (self.peek_depth, self.relexing) = (MAX_PEEK_DEPTH as u16 + 1, Relexing::TooDeep);
            let error = Error::new(ErrorKind::PeekLimit, self.span());
            Some(Err(self.error(error)))
        };
        self.peek_depth = depth;
        if outer == Relexing::No {
            self.relexing = outer;
        }
        item
    }

    fn lex_again(&mut self, mut to: ModeId) -> Option<Result<T, T::Error>> {
        self.watch(Glimpse::Until(self.cursor.piece.end));
        self.cursor.rewind();
        self.give_back_peeked();
        if let Some(queue) = &mut self.queue {
            queue.clear();
        }
        let from = self.modes.current();
        loop {
            let split = self.split_in(Detour { from, to }.mode(self.modes.current()));
            // An empty skip may lead back to `from`, and would then be taken again and again.
            if self.cursor.piece.start == self.cursor.piece.end {
                to = from;
            }
            let step = match self.settle(split) {
                Next::Act(action) => self.perform(action),
                Next::Fail(error) => Step::Fail(error),
                Next::End => return None,
            };
            match step {
                Step::Emit(token) => return Some(Ok(token)),
                Step::Fail(error) => return Some(Err(error)),
                Step::Skip if self.has_queued() => return self.dequeue(),
                Step::Skip => {}
            }
        }
    }

    /// Moves to the next piece of `mode`. The variables of the states are off the stack when a callback runs.
    #[inline(never)]
    fn split_in(&mut self, mode: ModeId) -> Split {
        let task = Task {
            mode,
            ..self.task()
        };
        let split = self.cursor.split::<T>(&task);
        self.cursor.window.clear();
        split
    }

    #[inline]
    fn give_back_peeked(&mut self) {
        if let Some(end) = self.queue.as_mut().and_then(|queue| queue.peeked_end()) {
            self.cursor.give_back(end);
            self.unpeek();
        }
    }
}
