//! Lexers whose rules are known only at run time.

use alloc::{format, string::String, sync::Arc, vec::Vec};
use core::{fmt, iter::FusedIterator};

use posix_lex_core::automaton::Machine;
use posix_lex_core::direct::action::Action;
use posix_lex_core::error::{Error, ErrorKind, Span};
use posix_lex_core::scan::{Batch, Found, Gap, Match, Memo, ModeStack, Scan, Splitter};
use posix_lex_core::support::id::RuleId;
use posix_lex_core::support::pool::Lease;
use posix_lex_core::symbol::Unit;
use posix_lex_derivatives::automaton::{Lazy, Program};
use posix_lex_derivatives::bitcoded::Matched;
use posix_lex_derivatives::results::value::Value;
use posix_lex_derivatives::rules::{Rule, Rules};
use posix_lex_derivatives::runner::Runner;
use posix_lex_derivatives::syntax::{self, Parser, PatternError};

/// A lexer built at run time. The longest match wins, then the rule that comes first.
///
/// It takes derivatives as the input needs them, in a bounded cache. Clones share that cache, and
/// it can be used from many threads.
///
/// ```
/// # use posix_lex_patterns as posix_lex;
/// let grammar = posix_lex::Grammar::new(["if", "[a-z]+", " "])?;
/// let rules: Vec<usize> = grammar.lexer("if iffy").flatten().map(|lexeme| lexeme.rule).collect();
/// assert_eq!(rules, [0, 2, 1]);
/// # Ok::<(), posix_lex::PatternError>(())
/// ```
#[derive(Clone)]
pub struct Grammar(Arc<Runner>);

/// A token of a [`Grammar`].
///
/// ```
/// # use posix_lex_patterns as posix_lex;
/// let lexemes = posix_lex::Grammar::new(["a", "b+"])?.tokenize("abb")?;
/// assert_eq!((lexemes[1].rule, lexemes[1].span.clone()), (1, 1..3));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Lexeme {
    /// The index of the rule that matched.
    pub rule: usize,
    /// Where it matched.
    pub span: Span,
}

impl Grammar {
    /// A lexer with one rule for each pattern.
    ///
    /// # Errors
    ///
    /// For the first pattern that has a mistake or matches the empty string.
    ///
    /// ```
    /// # use posix_lex_patterns as posix_lex;
    /// assert_eq!(posix_lex::Grammar::new(["a+", "b*"]).unwrap_err().pattern(), "b*");
    /// ```
    pub fn new(patterns: impl IntoIterator<Item = impl AsRef<str>>) -> Result<Self, PatternError> {
        let mut parser = Parser::new(Unit::Char);
        let mut list = Vec::new();
        for text in patterns {
            let pattern = parser.plain(text.as_ref())?;
            syntax::check_not_empty(&parser.tree, &pattern, text.as_ref())?;
            list.push(Rule::new(pattern, &format!("rule {}", list.len())));
        }
        Ok(from_runner(Arc::new(Runner::new(Rules::without_modes(
            parser.tree,
            list,
        )))))
    }

    /// The same grammar with caches of `bytes` each, in place of [`CACHE_BUDGET`](posix_lex_core::limits::CACHE_BUDGET).
    /// The tokens do not depend on it.
    ///
    /// ```
    /// # use posix_lex_patterns as posix_lex;
    /// let grammar = posix_lex::Grammar::new(["[ab]*a[ab]{3}"])?.with_cache_budget(1000);
    /// assert_eq!(grammar.lexer("bbabab").flatten().count(), 1);
    /// # Ok::<(), posix_lex::PatternError>(())
    /// ```
    #[must_use]
    pub fn with_cache_budget(&self, bytes: usize) -> Self {
        Self(Arc::new(Runner::with_budget(self.0.program.clone(), bytes)))
    }

    /// The name of each rule: for a derived lexer its variant, or `skip`.
    ///
    /// ```
    /// # use posix_lex_patterns as posix_lex;
    /// assert!(posix_lex::Grammar::new(["a", "b"])?.rule_names().eq(["rule 0", "rule 1"]));
    /// # Ok::<(), posix_lex::PatternError>(())
    /// ```
    pub fn rule_names(&self) -> impl ExactSizeIterator<Item = &str> {
        self.0.program.rules.list.iter().map(|rule| &*rule.name)
    }

    /// Lexes `source`, committing to each longest match. The grammar of a derived lexer drops its
    /// skips and follows its modes, but runs no callback.
    ///
    /// ```
    /// # use posix_lex_patterns as posix_lex;
    /// let grammar = posix_lex::Grammar::new(["ab", "a", "bc"])?;
    /// assert!(grammar.lexer("abc").map(|item| item.is_ok()).eq([true, false]));
    /// # Ok::<(), posix_lex::PatternError>(())
    /// ```
    pub fn lexer<'s>(&self, source: &'s str) -> Lexemes<'_, 's> {
        self.byte_lexer(source.as_bytes())
    }

    /// Like [`Self::lexer`], for the grammar of a lexer with `utf8 = false`. To a grammar of text, each
    /// byte that starts no character is U+FFFD.
    ///
    /// ```
    /// # use posix_lex_patterns as posix_lex;
    /// let grammar = posix_lex::Grammar::new(["a"])?;
    /// assert!(grammar.byte_lexer(b"a\xFFa").map(|item| item.is_ok()).eq([true, false, true]));
    /// # Ok::<(), posix_lex::PatternError>(())
    /// ```
    pub fn byte_lexer<'s>(&self, input: &'s [u8]) -> Lexemes<'_, 's> {
        let (rules, automaton) = (&self.0.program.rules, self.0.automaton());
        Lexemes {
            rules,
            actions: &self.0.actions,
            batch: Batch::default(),
            automaton,
            input,
            at: 0,
            memo: Memo::default(),
            modes: ModeStack::default(),
            splitter: None,
            steps: 0,
        }
    }

    /// Splits all of `source` as the POSIX value of `(r1|…|rn)*` does: each token is the longest after
    /// which the rest still lexes. With modes this is plain longest match.
    ///
    /// # Errors
    ///
    /// If there is no such split, the first error of [`Self::lexer`].
    ///
    /// ```
    /// # use posix_lex_patterns as posix_lex;
    /// let lexemes = posix_lex::Grammar::new(["ab", "a", "bc"])?.tokenize("abc")?;
    /// assert!(lexemes.iter().map(|lexeme| lexeme.rule).eq([1, 2]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn tokenize(&self, source: &str) -> Result<Vec<Lexeme>, Error> {
        self.lexer(source)
            .collect::<Result<_, _>>()
            .or_else(|error| {
                if self.0.program.rules.modes.len() > 1 {
                    Err(error)
                } else {
                    splitting(self, source).collect()
                }
            })
    }

    /// The POSIX value of `lexeme`, a token of `source`, under its rule. It is `None` if the rule does
    /// not match there.
    ///
    /// ```
    /// # use posix_lex_patterns as posix_lex;
    /// let grammar = posix_lex::Grammar::new(["a|b"])?;
    /// let lexemes = grammar.tokenize("ab")?;
    /// assert_eq!(grammar.value("ab", &lexemes[1]).unwrap().to_string(), "Right(Char 'b')");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn value(&self, source: &str, lexeme: &Lexeme) -> Option<Value> {
        source
            .get(lexeme.span.clone())
            .filter(|_| lexeme.rule < self.rule_names().len())?;
        self.0.value(&Matched {
            rule: RuleId::new(lexeme.rule),
            input: source.as_bytes(),
            span: lexeme.span.clone(),
        })
    }

    /// The automaton in Graphviz's DOT language, each state labelled with its derivatives.
    ///
    /// ```
    /// # use posix_lex_patterns as posix_lex;
    /// assert!(posix_lex::Grammar::new(["ab+"])?.to_dot().contains("rule 0 ✓: b*"));
    /// # Ok::<(), posix_lex::PatternError>(())
    /// ```
    pub fn to_dot(&self) -> String {
        crate::dot::to_dot(&self.0.program)
    }
}

impl fmt::Debug for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Grammar")?;
        f.debug_list().entries(self.rule_names()).finish()
    }
}

/// The grammar that runs on `engine`.
pub fn from_runner(runner: Arc<Runner>) -> Grammar {
    Grammar(runner)
}

/// The rules behind `grammar`.
pub fn program(grammar: &Grammar) -> &Arc<Program> {
    &grammar.0.program
}

/// A lexer that chooses its tokens as [`Grammar::tokenize`] does.
pub fn splitting<'g, 's>(grammar: &'g Grammar, source: &'s str) -> Lexemes<'g, 's> {
    Lexemes {
        splitter: Some(Splitter::new(source.as_bytes())),
        ..grammar.lexer(source)
    }
}

/// The steps that `lexemes` has taken, for tests of linear time.
pub fn steps(lexemes: &Lexemes<'_, '_>) -> usize {
    lexemes.steps
        + lexemes
            .splitter
            .as_ref()
            .map_or(0, |splitter| splitter.steps)
}

/// The iterator of [`Grammar::lexer`]. Its tokens and errors tile the input.
///
/// ```
/// # use posix_lex_patterns as posix_lex;
/// let grammar = posix_lex::Grammar::new(["a"])?;
/// let mut lexemes: posix_lex::Lexemes = grammar.lexer("a!");
/// assert_eq!(lexemes.nth(1).unwrap().unwrap_err().span(), 1..2);
/// # Ok::<(), posix_lex::PatternError>(())
/// ```
pub struct Lexemes<'g, 's> {
    rules: &'g Rules,
    actions: &'g [u32],
    batch: Batch,
    automaton: Lease<'g, Lazy>,
    input: &'s [u8],
    at: usize,
    memo: Memo,
    modes: ModeStack,
    splitter: Option<Splitter<'s>>,
    steps: usize,
}

impl Lexemes<'_, '_> {
    /// The next token of the batch, after its skips.
    #[inline(always)]
    fn take(&mut self) -> Option<(RuleId, Span)> {
        let Found { start, action, end } = self.batch.take(self.modes.current(), self.at)?;
        self.at = end;
        Some((RuleId(action.0.checked_sub(Action::FIRST.0)?), start..end))
    }

    /// The same from a new batch.
    fn sweep(&mut self) -> Option<(RuleId, Span)> {
        while self.splitter.is_none() {
            let (mut scan, at) = (Scan::new(self.input, &mut self.memo), self.at);
            scan.sweep(
                &mut *self.automaton,
                self.modes.current(),
                at,
                self.actions,
                &mut self.batch,
            );
            self.steps += scan.steps;
            let taken = self.take();
            if taken.is_some() || self.at == at {
                return taken;
            }
        }
        None
    }

    fn scan(&mut self) -> Result<Match, Gap> {
        if let Some(chosen) = self
            .splitter
            .as_mut()
            .and_then(|splitter| splitter.choose(&mut *self.automaton, self.at))
        {
            return Ok(chosen);
        }
        let mut scan = Scan::new(self.input, &mut self.memo);
        let found = scan.token(&mut *self.automaton, self.modes.current(), self.at);
        self.steps += scan.steps;
        found
    }

    /// The next item, in any case.
    fn finish(&mut self) -> Option<Result<Lexeme, Error>> {
        while self.at < self.input.len() {
            let (id, span) = match self.take().or_else(|| self.sweep()) {
                Some(token) => token,
                None => {
                    let found = self.scan();
                    let span = self.at..found.map_or_else(|gap| gap.end, |found| found.end);
                    self.at = span.end;
                    match found {
                        Ok(found) => (found.rule, span),
                        Err(gap) => {
                            let name = |rule| String::from(&*self.rules.get(rule).name).into();
                            return Some(Err(gap.error(span, name)));
                        }
                    }
                }
            };
            let rule = self.rules.get(id);
            if rule
                .effect
                .is_some_and(|effect| !self.modes.apply(effect, span.clone()))
            {
                if span.is_empty() {
                    // Or else the same error would come for ever.
                    self.at += self.automaton.classify(self.input, self.at).len;
                }
                return Some(Err(Error::new(
                    ErrorKind::UnmatchedPop,
                    span.start..self.at,
                )));
            }
            if !rule.skip {
                return Some(Ok(Lexeme {
                    rule: id.index(),
                    span,
                }));
            }
        }
        self.modes
            .close(|mode| String::from(&*self.rules.modes[mode.index()]).into())
            .map(Err)
    }
}

impl Iterator for Lexemes<'_, '_> {
    type Item = Result<Lexeme, Error>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        if let Some(Found { start, action, end }) = self.batch.take_inner() {
            self.at = end;
            let (rule, span) = ((action.0 - Action::FIRST.0) as usize, start..end);
            return Some(Ok(Lexeme { rule, span }));
        }
        // Taken apart, so that the common case above stays in registers.
        match self.finish()? {
            Ok(Lexeme { rule, span }) => Some(Ok(Lexeme { rule, span })),
            Err(error) => Some(Err(error)),
        }
    }
}

impl FusedIterator for Lexemes<'_, '_> {}

impl fmt::Debug for Lexemes<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lexemes")
            .field("at", &self.at)
            .finish_non_exhaustive()
    }
}
