//! One pattern at run time: matching, searching, groups and values.

mod algebra;
mod buckets;
mod cost;
mod landmark;
mod needles;
mod outline;
mod plain;
mod prefilter;
mod probes;
mod scout;
mod site;
mod stencils;
mod vector;

use alloc::{string::String, sync::Arc, vec};
use core::{fmt, iter::FusedIterator, str::FromStr};

use posix_lex_core::error::Span;
use posix_lex_core::scan::{Memo, Scan};
use posix_lex_core::support::id::{ModeId, RuleId};
use posix_lex_core::support::pool::Lease;
use posix_lex_core::support::sync::Once;
use posix_lex_core::symbol::Unit;
use posix_lex_derivatives::automaton::Lazy;
use posix_lex_derivatives::bitcoded::Matched;
use posix_lex_derivatives::results::captures::Captures;
use posix_lex_derivatives::results::value::Value;
use posix_lex_derivatives::rules::{Pattern, Rule, Rules};
use posix_lex_derivatives::runner::Runner;
use posix_lex_derivatives::syntax::{Parser, PatternError};
use posix_lex_derivatives::tree::Tree;

pub use self::algebra::Comparison;
use self::prefilter::{Prefilter, Search, Searched};

/// A regex is a grammar with this one rule.
const RULE: RuleId = RuleId(0);

/// A pattern with POSIX meaning: the longest match wins, and within it each part, from left to
/// right, is as long as it can be.
///
/// Every search takes time linear in the text. Clones share their caches, and a regex can be used
/// from many threads.
///
/// ```
/// # use posix_lex_patterns as posix_lex;
/// let re = posix_lex::Regex::new("(x|y|xy)*")?;
/// let value = re.value("xy").unwrap();
/// assert_eq!(value.to_string(), "Stars[Right(Right(Seq(Char 'x', Char 'y')))]");
/// assert_eq!(value.code().to_string(), "ZSSS");
/// # Ok::<(), posix_lex::PatternError>(())
/// ```
#[derive(Clone)]
pub struct Regex {
    runner: Arc<Runner>,
    /// Made for the first search.
    search: Arc<Once<Search>>,
    text: Arc<str>,
}

impl Regex {
    /// Parses `pattern`.
    ///
    /// # Errors
    ///
    /// If it has a mistake, or is past one of the [`limits`](posix_lex_core::limits).
    ///
    /// ```
    /// # use posix_lex_patterns::Regex;
    /// assert!(Regex::new("a{2,3}").is_ok() && Regex::new("a{3,2}").is_err());
    /// ```
    pub fn new(pattern: &str) -> Result<Self, PatternError> {
        let mut parser = Parser::new(Unit::Char);
        let parsed = parser.plain(pattern)?;
        Ok(Self::from_parts(parser.tree, parsed, pattern))
    }

    fn from_parts(tree: Tree, pattern: Pattern, text: &str) -> Self {
        let rules = Rules::without_modes(tree, vec![Rule::new(pattern, "")]);
        Self {
            runner: Arc::new(Runner::new(rules)),
            search: Arc::default(),
            text: text.into(),
        }
    }

    /// The same regex with caches of `bytes` each, in place of [`CACHE_BUDGET`](posix_lex_core::limits::CACHE_BUDGET).
    /// No result depends on it.
    ///
    /// ```
    /// # use posix_lex_patterns::Regex;
    /// assert!(Regex::new("[ab]*a[ab]{3}")?.with_cache_budget(1000).matches("bbabab"));
    /// # Ok::<(), posix_lex_derivatives::PatternError>(())
    /// ```
    #[must_use]
    pub fn with_cache_budget(&self, bytes: usize) -> Self {
        Self {
            runner: Arc::new(Runner::with_budget(self.runner.program.clone(), bytes)),
            ..self.clone()
        }
    }

    /// Whether all of `text` matches.
    ///
    /// ```
    /// # use posix_lex_patterns::Regex;
    /// let re = Regex::new("[0-9]+")?;
    /// assert!(re.matches("42") && !re.matches("42!"));
    /// # Ok::<(), posix_lex_derivatives::PatternError>(())
    /// ```
    pub fn matches(&self, text: &str) -> bool {
        let longest = Scan::new(text.as_bytes(), &mut Memo::default()).longest(
            &mut *self.runner.automaton(),
            ModeId::START,
            0,
        );
        longest.is_some_and(|longest| longest.end == text.len())
    }

    /// The POSIX value of `text`, if all of it matches.
    ///
    /// ```
    /// # use posix_lex_patterns::Regex;
    /// assert_eq!(Regex::new("a?")?.value("").unwrap().to_string(), "Right(Empty)");
    /// # Ok::<(), posix_lex_derivatives::PatternError>(())
    /// ```
    pub fn value(&self, text: &str) -> Option<Value> {
        // The walk checks the pattern, but not its lookahead.
        if self.pattern().follow.is_some() && !self.matches(text) {
            return None;
        }
        self.runner.value(&Matched {
            rule: RULE,
            input: text.as_bytes(),
            span: 0..text.len(),
        })
    }

    /// The leftmost match in `text`, and of those the longest.
    ///
    /// ```
    /// # use posix_lex_patterns::Regex;
    /// assert_eq!(Regex::new("a|ab")?.find("xab"), Some(1..3));
    /// # Ok::<(), posix_lex_derivatives::PatternError>(())
    /// ```
    pub fn find(&self, text: &str) -> Option<Span> {
        self.find_iter(text).next()
    }

    /// The matches in `text` that do not overlap, from left to right. An empty match directly after
    /// another match is left out.
    ///
    /// ```
    /// # use posix_lex_patterns::Regex;
    /// assert!(Regex::new("a*")?.find_iter("baab").eq([0..0, 1..3, 4..4]));
    /// # Ok::<(), posix_lex_derivatives::PatternError>(())
    /// ```
    pub fn find_iter<'s>(&self, text: &'s str) -> Matches<'_, 's> {
        let make = || Search::new(self.tree(), self.pattern());
        Matches {
            search: self.search.call_once(make),
            searched: Searched::default(),
            automaton: self.runner.automaton(),
            text,
            memo: Memo::default(),
            from: Some(0),
            last_end: None,
            steps: 0,
        }
    }

    /// The groups of the match that [`Self::find`] gives.
    ///
    /// ```
    /// # use posix_lex_patterns::Regex;
    /// assert_eq!(Regex::new("(a|ab)(bc|c)")?.captures("abc").unwrap().get(1), Some("ab"));
    /// # Ok::<(), posix_lex_derivatives::PatternError>(())
    /// ```
    pub fn captures<'s>(&self, text: &'s str) -> Option<Captures<'s>> {
        self.runner.captures(RULE, text, self.find(text)?, 0)
    }

    /// The automaton in Graphviz's DOT language, each state labelled with its derivative.
    ///
    /// ```
    /// # use posix_lex_patterns::Regex;
    /// assert!(Regex::new("ab+")?.to_dot().contains("label=\"b+"));
    /// # Ok::<(), posix_lex_derivatives::PatternError>(())
    /// ```
    pub fn to_dot(&self) -> String {
        crate::dot::to_dot(&self.runner.program)
    }

    fn pattern(&self) -> Pattern {
        self.runner.program.rules.get(RULE).pattern
    }

    fn tree(&self) -> &Tree {
        &self.runner.program.rules.tree
    }
}

impl FromStr for Regex {
    type Err = PatternError;

    fn from_str(pattern: &str) -> Result<Self, PatternError> {
        Self::new(pattern)
    }
}

/// Writes the pattern. A combination is written as `and(p, q)`, `or(p, q)`, `not(p)` or `project(p)`.
impl fmt::Display for Regex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl fmt::Debug for Regex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Regex").field(&self.text).finish()
    }
}

/// The iterator of [`Regex::find_iter`].
///
/// ```
/// # use posix_lex_patterns as posix_lex;
/// let re = posix_lex::Regex::new("[0-9]+")?;
/// let matches: posix_lex::Matches = re.find_iter("1 22");
/// assert!(matches.eq([0..1, 2..4]));
/// # Ok::<(), posix_lex::PatternError>(())
/// ```
pub struct Matches<'r, 's> {
    automaton: Lease<'r, Lazy>,
    search: &'r Search,
    searched: Searched,
    text: &'s str,
    memo: Memo,
    from: Option<usize>,
    last_end: Option<usize>,
    steps: usize,
}

/// The steps that `matches` has taken, for tests of linear time.
pub fn steps(matches: &Matches<'_, '_>) -> usize {
    matches.steps
}

impl Iterator for Matches<'_, '_> {
    type Item = Span;

    fn next(&mut self) -> Option<Span> {
        let plain = match self.search {
            Search::Plain(plain) => plain,
            Search::Scans(prefilter) => return self.scan(prefilter),
        };
        let cleared = &mut self.searched.progress.cleared;
        let found = plain.find(self.text.as_bytes(), self.from.take()?, cleared)?;
        self.from = Some(found.end);
        Some(found)
    }
}

impl Matches<'_, '_> {
    /// The next match, by a scan from each place that `prefilter` lets through.
    #[inline(never)]
    fn scan(&mut self, prefilter: &Prefilter) -> Option<Span> {
        let input = self.text.as_bytes();
        let (mut scan, automaton) = (Scan::new(input, &mut self.memo), &mut *self.automaton);
        let found = loop {
            let from = self.from.take();
            let Some(start) = from.and_then(|from| prefilter.next(input, from, &mut self.searched))
            else {
                break None;
            };
            let end = scan
                .longest(automaton, ModeId::START, start)
                .map(|found| found.end);
            let passed = end.unwrap_or_else(|| start + prefilter.failing_too(&input[start..]));
            self.from = Some(passed).filter(|&end| end > start).or_else(|| {
                let next = self.text[start..].chars().next();
                next.map(|c| start + c.len_utf8())
            });
            if let Some(end) = end
                && self.last_end.replace(end) != Some(end)
            {
                break Some(start..end);
            }
        };
        self.steps += scan.steps;
        found
    }
}

impl FusedIterator for Matches<'_, '_> {}

impl fmt::Debug for Matches<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Matches")
            .field("from", &self.from)
            .finish_non_exhaustive()
    }
}
