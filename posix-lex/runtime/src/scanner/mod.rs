//! The iterator over the tokens of a source in memory.

mod next;
mod peek;
mod steer;
mod stream;

use alloc::boxed::Box;
use core::fmt;

use posix_lex_core::scan::{Effect, ModeStack};
use posix_lex_core::source::sealed::Sealed;
use posix_lex_core::support::id::{ModeId, RuleId};
use posix_lex_derivatives::bitcoded::Matched;

pub(crate) use self::steer::Detour;
use self::steer::Relexing;
pub(crate) use self::stream::Loan;
use crate::act::{Host, Queue};
use crate::split::{Cursor, Glimpse, Look};
use crate::{AnyLexer, Captures, Lexer, Location, Skip, Span, Spanned, Triples, Value};

type Item<'s, T> = Result<T, <T as Lexer<'s, <T as AnyLexer<'s>>::__LexerCause>>::Error>;

/// An iterator over the tokens of a source, which is also what callbacks get.
///
/// Tokens, skips and errors tile the input. The methods describe the *current* token: the one that was
/// yielded last, or the one whose callback is running.
///
/// ```
/// use posix_lex::{Lexer, Scanner};
///
/// #[derive(Lexer, Debug, PartialEq)]
/// #[lexer(skip " ")]
/// enum Token {
///     #[regex("[a-z]+")]
///     Word,
/// }
///
/// let mut scanner = Token::lexer("one two !");
/// assert_eq!(scanner.nth(1), Some(Ok(Token::Word)));
/// assert_eq!((scanner.span(), scanner.slice()), (4..7, "two"));
/// assert_eq!((scanner.source(), scanner.remainder()), ("one two !", " !"));
/// assert_eq!(scanner.next().unwrap().unwrap_err().span(), 8..9);
///
/// // The same as `Token::lexer` and `Token::lexer_with_extras`.
/// assert!(Scanner::<Token>::new("one").eq(Scanner::<Token>::with_extras("two", ())));
/// ```
pub struct Scanner<'s, T: AnyLexer<'s>> {
    /// State for callbacks to keep, of the type given by `#[lexer(extras = T)]`.
    pub extras: T::Extras,
    /// What is lexed: `whole`, but for a byte order mark that was skipped.
    source: &'s T::Source,
    whole: &'s T::Source,
    pub(crate) cursor: Cursor,
    /// The offset of `source` in its stream.
    pub(crate) offset: usize,
    pub(crate) modes: ModeStack,
    /// Made when it is first needed.
    queue: Option<Box<Queue<Item<'s, T>>>>,
    /// How many peeks and calls of `relex` are under way.
    peek_depth: u16,
    relexing: Relexing,
    /// Whether the `#[eof]` token has been made.
    pub(crate) is_finished: bool,
    /// Whether `source` ends at bytes of a stream that are not UTF-8, which is not the end of the input.
    is_interrupted: bool,
    /// Whether to note what is looked at.
    pub(crate) is_watched: bool,
}

impl<'s, T: AnyLexer<'s>> Scanner<'s, T> {
    /// The same as [`Lexer::lexer`].
    #[inline]
    pub fn new(source: &'s T::Source) -> Self
    where
        T::Extras: Default,
    {
        Self::with_extras(source, Default::default())
    }

    /// The same as [`Lexer::lexer_with_extras`].
    #[inline]
    pub fn with_extras(source: &'s T::Source, extras: T::Extras) -> Self {
        let mut scanner = Self::resume(source, extras, Cursor::new(0));
        if T::__SPEC.skips_bom {
            scanner.pass_bom();
        }
        scanner
    }

    #[inline]
    fn resume(source: &'s T::Source, extras: T::Extras, cursor: Cursor) -> Self {
        Self {
            extras,
            source,
            whole: source,
            cursor,
            offset: 0,
            modes: ModeStack::default(),
            queue: None,
            peek_depth: 0,
            relexing: Relexing::No,
            is_finished: false,
            is_interrupted: false,
            is_watched: false,
        }
    }

    #[inline(always)]
    pub(crate) fn input(&self) -> &'s [u8] {
        self.source.as_ref()
    }

    /// Notes `glimpse`, if this is a callback of [`Tokens`](crate::Tokens).
    #[inline(always)]
    fn watch(&self, glimpse: Glimpse) {
        if T::__IS_WATCHED && self.is_watched {
            self.cursor.glimpse(glimpse);
        }
    }

    /// Where the current token lies.
    #[inline]
    pub fn span(&self) -> Span {
        self.place()
    }

    /// The text of the current token.
    #[inline]
    pub fn slice(&self) -> &'s T::Source {
        &self.source[self.cursor.piece.span()]
    }

    /// All the input. For a stream, this is only the part that is buffered.
    #[inline]
    pub fn source(&self) -> &'s T::Source {
        self.cursor.note(Look::Source);
        self.watch(Glimpse::Everything);
        self.whole
    }

    /// The input after the current token. For a stream, this is only the part that is buffered.
    #[inline]
    pub fn remainder(&self) -> &'s T::Source {
        self.cursor.note(Look::Remainder);
        self.watch(Glimpse::After);
        &self.source[self.cursor.piece.end..self.input().len()]
    }

    /// Makes the current token `len` bytes longer. It stops at the end of the input, and takes all of a
    /// character that it would split. A token that was [peeked](Self::peek) at is lexed again, and the
    /// modes go back to what they were before the peek.
    ///
    /// ```
    /// # use posix_lex::Lexer;
    /// #[derive(Lexer, Debug, PartialEq)]
    /// enum Token<'s> {
    ///     #[regex("[0-9]:", |s| {
    ///         s.bump(s.slice()[..1].parse().ok()?);
    ///         Some(&s.slice()[2..])
    ///     })]
    ///     Counted(&'s str),
    /// }
    ///
    /// assert!(Token::lexer("2:ab1:é9:c").flatten().eq(["ab", "é", "c"].map(Token::Counted)));
    /// ```
    #[inline]
    pub fn bump(&mut self, len: usize) {
        let wanted = self.cursor.piece.end.saturating_add(len);
        self.cursor.note(Look::Reach(wanted));
        let mut end = wanted.min(self.input().len());
        while !self.source.is_boundary(end) {
            end += 1;
        }
        if len > 0 {
            self.cursor.extend(end);
            self.unpeek();
        }
    }

    /// Goes on after the current token with the rules of another lexer, in its start mode. Tokens that
    /// were [emitted](Self::emit) or peeked at but not yielded are dropped.
    ///
    /// ```
    /// # use posix_lex::Lexer;
    /// #[derive(Lexer)]
    /// enum Outer {
    ///     #[token("0x")]
    ///     Prefix,
    /// }
    ///
    /// #[derive(Lexer, Debug, PartialEq)]
    /// enum Inner {
    ///     #[regex("[0-9a-f]")]
    ///     Digit(char),
    /// }
    ///
    /// let mut outer = Outer::lexer("0xf");
    /// outer.next();
    /// assert!(outer.morph::<Inner>().eq([Ok(Inner::Digit('f'))]));
    /// ```
    #[inline]
    pub fn morph<U: AnyLexer<'s, Source = T::Source>>(self) -> Scanner<'s, U>
    where
        T::Extras: Into<U::Extras>,
    {
        self.morph_map_extras(Into::into)
    }

    /// Like [`Self::morph`], with a function that makes the other lexer's extras.
    ///
    /// ```
    /// # use posix_lex::Lexer;
    /// #[derive(Lexer)]
    /// #[lexer(extras = String)]
    /// enum Outer {
    ///     #[token("<")]
    ///     Open,
    /// }
    ///
    /// #[derive(Lexer)]
    /// #[lexer(extras = usize)]
    /// enum Inner {
    ///     #[token(">")]
    ///     Close,
    /// }
    ///
    /// let outer = Outer::lexer_with_extras("<>", "name".into());
    /// assert_eq!(outer.morph_map_extras::<Inner>(|name| name.len()).extras, 4);
    /// ```
    #[inline]
    pub fn morph_map_extras<U: AnyLexer<'s, Source = T::Source>>(
        self,
        map: impl FnOnce(T::Extras) -> U::Extras,
    ) -> Scanner<'s, U> {
        Scanner {
            whole: self.whole,
            offset: self.offset,
            is_interrupted: self.is_interrupted,
            peek_depth: self.peek_depth,
            relexing: self.relexing,
            ..Scanner::resume(self.source, map(self.extras), self.cursor.for_other_rules())
        }
    }

    /// Pairs each item with its span. See [`Spanned`].
    #[inline]
    pub fn spanned(self) -> Spanned<'s, T> {
        Spanned(self)
    }

    /// Yields each token between its start and its end, as LALRPOP wants it. See [`Triples`].
    #[inline]
    pub fn triples(self) -> Triples<'s, T> {
        Triples(self)
    }

    /// The line and column at which the current token starts. Nothing is counted until this is called,
    /// and asking at every token takes linear time. See [`Location`].
    #[inline]
    pub fn location(&self) -> Location {
        self.watch(Glimpse::Before);
        self.cursor.locate(self.source, self.cursor.piece.start)
    }

    /// The line and column just after the current token.
    ///
    /// ```
    /// # use posix_lex::Lexer;
    /// #[derive(Lexer)]
    /// enum Token {
    ///     #[regex("'[^']*'")]
    ///     Quoted,
    /// }
    ///
    /// let mut scanner = Token::lexer("'a\nb'");
    /// scanner.next();
    /// assert_eq!(format!("{}-{}", scanner.location(), scanner.end_location()), "1:1-2:3");
    /// ```
    #[inline]
    pub fn end_location(&self) -> Location {
        if self.input().last() == Some(&b'\r') && self.cursor.piece.end == self.input().len() {
            // An LF may follow.
            self.cursor.note(Look::Reach(self.input().len() + 1));
        }
        self.watch(Glimpse::Before);
        self.cursor.locate(self.source, self.cursor.piece.end)
    }

    /// The mode in which the next token is lexed.
    ///
    /// ```
    /// # use posix_lex::Lexer;
    /// #[derive(Lexer, Debug, PartialEq)]
    /// #[lexer(modes(Code, Text))]
    /// enum Token {
    ///     #[token("x")]
    ///     Name,
    ///     #[token("x", mode = Text)]
    ///     Letter,
    /// }
    ///
    /// let mut scanner = Token::lexer("xx");
    /// scanner.push_mode(TokenMode::Text);
    /// assert_eq!((scanner.next(), scanner.mode()), (Some(Ok(Token::Letter)), TokenMode::Text));
    /// assert_eq!(scanner.pop_mode(), Some(TokenMode::Text));
    /// assert_eq!((scanner.next(), scanner.pop_mode()), (Some(Ok(Token::Name)), None));
    /// scanner.switch_mode(TokenMode::Text);
    /// assert_eq!((scanner.mode(), scanner.next()), (TokenMode::Text, None));
    /// ```
    #[inline]
    pub fn mode(&self) -> T::Mode {
        T::__MODES[self.modes.current().index()]
    }

    /// Enters `mode`, to return from it with [`Self::pop_mode`] or a rule's `pop`.
    #[inline]
    pub fn push_mode(&mut self, mode: T::Mode) {
        self.change_mode(Effect::Push(Self::mode_id(mode)));
    }

    /// Replaces the current mode.
    #[inline]
    pub fn switch_mode(&mut self, mode: T::Mode) {
        self.change_mode(Effect::Switch(Self::mode_id(mode)));
    }

    /// Returns to the mode that was current before the last push, and gives the one that was left. It is
    /// `None`, and nothing changes, if no mode was pushed.
    #[inline]
    pub fn pop_mode(&mut self) -> Option<T::Mode> {
        let left = self.mode();
        self.change_mode(Effect::Pop).then_some(left)
    }

    #[inline]
    pub(crate) fn mode_id(mode: T::Mode) -> ModeId {
        ModeId::new(
            T::__MODES
                .iter()
                .take_while(|&&other| other != mode)
                .count(),
        )
    }

    /// The POSIX value of the current token under its rule. There is none for an error, for `#[eof]` or
    /// an emitted token, or if [`Self::bump`] or [`Self::shorten`] has made the text one that the rule's
    /// pattern does not match. The rule's filters and lookahead are not checked again.
    ///
    /// ```
    /// # use posix_lex::Lexer;
    /// #[derive(Lexer)]
    /// enum Token {
    ///     #[regex("-?[0-9]+")]
    ///     Number,
    /// }
    ///
    /// let mut scanner = Token::lexer("7");
    /// scanner.next();
    /// assert_eq!(scanner.value().unwrap().to_string(), "Seq(Right(Empty), Stars[Char '7'])");
    /// ```
    pub fn value(&self) -> Option<Value> {
        T::__PATTERNS().runner().value(&Matched {
            rule: self.rule()?,
            input: self.input(),
            span: self.cursor.piece.span(),
        })
    }

    /// The groups of the current token, named or not. There are some exactly when there is a
    /// [value](Self::value).
    ///
    /// ```
    /// # use posix_lex::Lexer;
    /// #[derive(Lexer, Debug, PartialEq)]
    /// enum Token {
    ///     #[regex("(?<base>[0-9]+)#(?<digits>[0-9a-z]+)", |s| {
    ///         let groups = s.captures()?;
    ///         let base = groups.name("base")?.parse().ok().filter(|base| (2..=36).contains(base))?;
    ///         u32::from_str_radix(groups.name("digits")?, base).ok()
    ///     })]
    ///     Number(u32),
    /// }
    ///
    /// assert_eq!(Token::lexer("16#ff").next(), Some(Ok(Token::Number(255))));
    /// ```
    pub fn captures(&self) -> Option<Captures<'s, T::Source>> {
        T::__PATTERNS().runner().captures(
            self.rule()?,
            self.source,
            self.cursor.piece.span(),
            self.offset(),
        )
    }

    fn rule(&self) -> Option<RuleId> {
        T::__SPEC.rule(self.cursor.piece.action)
    }
}

impl<'s, T: AnyLexer<'s, Extras: Clone, Error: Clone> + Clone> Clone for Scanner<'s, T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn clone(&self) -> Self {
        self.cursor.note(Look::Copy);
        self.watch(Glimpse::Everything);
        Self {
            extras: self.extras.clone(),
            queue: self.has_queued().then(|| self.queue.clone()).flatten(),
            cursor: self.cursor.fork(self.input().len()),
            modes: self.modes.clone(),
            ..*self
        }
    }
}

impl<'s, T: AnyLexer<'s, Extras: fmt::Debug>> fmt::Debug for Scanner<'s, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Scanner")
            .field("span", &self.span())
            .field("slice", &self.slice())
            .field("extras", &self.extras)
            .finish_non_exhaustive()
    }
}

/// The callback that drops every token.
///
/// ```
/// # use posix_lex::Lexer;
/// #[derive(Lexer)]
/// enum Token {
///     #[regex(" +", posix_lex::skip)]
///     Space,
/// }
///
/// assert_eq!(Token::lexer("  ").count(), 0);
/// ```
#[inline]
pub fn skip<'s, T: AnyLexer<'s>>(_: &mut Scanner<'s, T>) -> Skip {
    Skip
}
