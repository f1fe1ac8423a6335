//! A naive lexer: at each position it tries every rule, and remembers nothing.

use std::fmt::{self, Display, Formatter};
use std::ops::Range;

use posix_lex_patterns::{Error, ErrorKind, Lexeme};

use crate::expr::{Expr, Pattern};
use crate::language::{Positions, Text};

/// What a rule does to the modes.
#[derive(Clone, Copy, Debug)]
pub enum Effect {
    Push(usize),
    Switch(usize),
    Pop,
}

/// A rule, with all the arguments that the derive takes.
#[derive(Clone, Debug)]
pub struct Rule {
    pub pattern: Pattern,
    pub and: Option<Expr>,
    pub except: Option<Expr>,
    pub shortest: bool,
    pub priority: i32,
    pub skip: bool,
    pub modes: Vec<usize>,
    pub effect: Option<Effect>,
    /// The bytes by which its callback bumps.
    pub bump: usize,
}

impl Rule {
    /// A rule of the first mode with no arguments.
    pub fn new(pattern: impl Into<Pattern>) -> Self {
        Self {
            pattern: pattern.into(),
            and: None,
            except: None,
            shortest: false,
            priority: 0,
            skip: false,
            modes: vec![0],
            effect: None,
            bump: 0,
        }
    }

    /// Where its matches from `start` end.
    pub fn ends(&self, text: Text<'_>, start: usize) -> Positions {
        let mut ends = text.pattern_ends(&self.pattern, start);
        if let Some(and) = self.and.as_ref().filter(|_| !ends.is_empty()) {
            ends = &ends & &text.ends(and, start);
        }
        if let Some(except) = self.except.as_ref().filter(|_| !ends.is_empty()) {
            ends = &ends - &text.ends(except, start);
        }
        if self.shortest {
            ends = ends.pop_first().into_iter().collect();
        }
        ends
    }
}

/// Writes the arguments of the rule's attribute. Mode `n` is called `Mn`.
impl Display for Rule {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}", self.pattern.to_string())?;
        if self.bump > 0 {
            write!(f, ", |s| s.bump({})", self.bump)?;
        }
        for (name, filter) in [("and", &self.and), ("except", &self.except)] {
            if let Some(filter) = filter {
                write!(f, ", {name} = {:?}", filter.to_string())?;
            }
        }
        if self.shortest {
            write!(f, ", shortest")?;
        }
        if self.priority != 0 {
            write!(f, ", priority = {}", self.priority)?;
        }
        if self.modes != [0] {
            let modes: Vec<String> = self.modes.iter().map(|mode| format!("M{mode}")).collect();
            write!(f, ", mode({})", modes.join(", "))?;
        }
        match self.effect {
            Some(Effect::Push(mode)) => write!(f, ", push = M{mode}"),
            Some(Effect::Switch(mode)) => write!(f, ", switch = M{mode}"),
            Some(Effect::Pop) => write!(f, ", pop"),
            None => Ok(()),
        }
    }
}

/// A grammar. Its skips come last, as the derive orders them.
#[derive(Clone, Debug)]
pub struct Spec {
    pub rules: Vec<Rule>,
    pub modes: usize,
    pub utf8: bool,
}

impl Display for Spec {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "utf8 = {}, {} modes", self.utf8, self.modes)?;
        self.rules.iter().enumerate().try_for_each(|(index, rule)| {
            let kind = if rule.skip { "skip" } else { "regex" };
            writeln!(f, "  {index}: {kind}({rule})")
        })
    }
}

/// What a lexer yields.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Item {
    Token {
        rule: usize,
        span: Range<usize>,
    },
    /// A run at which no token starts.
    Gap(Range<usize>),
    UnmatchedPop(Range<usize>),
    UnclosedMode(Range<usize>),
}

impl From<Error> for Item {
    fn from(error: Error) -> Self {
        match error.kind() {
            ErrorKind::Unexpected | ErrorKind::Unfinished => Self::Gap(error.span()),
            ErrorKind::UnmatchedPop => Self::UnmatchedPop(error.span()),
            ErrorKind::UnclosedMode => Self::UnclosedMode(error.span()),
            _ => panic!("no generated grammar gives this error: {error}"),
        }
    }
}

impl From<Result<Lexeme, Error>> for Item {
    fn from(item: Result<Lexeme, Error>) -> Self {
        item.map_or_else(Self::from, |Lexeme { rule, span, .. }| Self::Token {
            rule,
            span,
        })
    }
}

#[derive(Clone, Debug)]
struct Frame {
    outer: usize,
    pushed_at: Range<usize>,
}

/// The lexer of a [`Spec`].
#[derive(Clone, Debug)]
pub struct Naive<'a> {
    pub spec: &'a Spec,
    text: Text<'a>,
    /// Where the current token lies.
    pub span: Range<usize>,
    pub mode: usize,
    frames: Vec<Frame>,
    /// During `relex`: a mode, and the one whose rules stand in for it.
    detour: Option<[usize; 2]>,
}

impl<'a> Naive<'a> {
    pub fn new(spec: &'a Spec, input: &'a [u8]) -> Self {
        Self {
            spec,
            text: Text::new(input, spec.utf8),
            span: 0..0,
            mode: 0,
            frames: Vec::new(),
            detour: None,
        }
    }

    /// The best rule and its end, among the matches from `start` whose end passes `allowed`.
    fn longest(&self, start: usize, allowed: impl Fn(usize) -> bool) -> Option<(usize, usize)> {
        let mode = match self.detour {
            Some([from, to]) if from == self.mode => to,
            _ => self.mode,
        };
        let rules = self.spec.rules.iter().enumerate().rev();
        let matches = rules
            .filter(|(_, rule)| rule.modes.contains(&mode))
            .filter_map(|(index, rule)| {
                let mut ends = rule.ends(self.text, start).into_iter();
                Some((index, ends.rfind(|&end| allowed(end))?))
            });
        matches.max_by_key(|&(index, end)| (end, self.spec.rules[index].priority))
    }

    pub fn bump(&mut self, len: usize) {
        let end = self.text.positions(self.span.end + len).next();
        self.span.end = end.unwrap_or(self.text.bytes.len());
    }

    /// Returns whether the token has become shorter.
    pub fn shorten(&mut self, len: usize) -> bool {
        let kept = self.text.positions(self.span.start + len.max(1)).next();
        let kept = kept.filter(|&kept| kept < self.span.end);
        kept.map(|kept| self.span.end = kept).is_some()
    }

    pub fn relex(&mut self, mode: usize) -> Option<Item> {
        (self.span.end, self.detour) = (self.span.start, Some([self.mode, mode]));
        let item = self.next();
        self.detour = None;
        item
    }

    /// Returns false for a pop with nothing to return to.
    pub fn apply(&mut self, effect: Effect) -> bool {
        let (outer, pushed_at) = (self.mode, self.span.clone());
        self.mode = match effect {
            Effect::Push(mode) => {
                self.frames.push(Frame { outer, pushed_at });
                mode
            }
            Effect::Switch(mode) => mode,
            Effect::Pop if self.frames.is_empty() => return false,
            Effect::Pop => self.frames.pop().unwrap().outer,
        };
        true
    }

    /// The tokens of `tokenize`, or else the first error of the lexer. No rule may bump.
    pub fn tokenize(mut self) -> Result<Vec<Item>, Item> {
        let is_token = |item: &Item| matches!(item, Item::Token { .. });
        let len = self.text.bytes.len();
        let mut lexes = vec![false; len + 1];
        lexes[len] = true;
        for start in (0..len).rev().filter(|&at| self.text.is_boundary(at)) {
            lexes[start] = self.spec.modes == 1 && self.longest(start, |end| lexes[end]).is_some();
        }
        if !lexes[0] {
            let checked = |item| if is_token(&item) { Ok(item) } else { Err(item) };
            return self.map(checked).collect();
        }
        let mut tokens = Vec::new();
        while let Some((rule, end)) = self.longest(self.span.end, |end| lexes[end]) {
            self.span = self.span.end..end;
            if !self.spec.rules[rule].skip {
                let span = self.span.clone();
                tokens.push(Item::Token { rule, span });
            }
        }
        Ok(tokens)
    }
}

impl Iterator for Naive<'_> {
    type Item = Item;

    fn next(&mut self) -> Option<Item> {
        let len = self.text.bytes.len();
        while self.span.end < len {
            let start = self.span.end;
            let Some((index, end)) = self.longest(start, |_| true) else {
                let mut later = self.text.positions(start + 1);
                let end = later.find(|&at| self.longest(at, |_| true).is_some());
                self.span = start..end.unwrap_or(len);
                return Some(Item::Gap(self.span.clone()));
            };
            self.span = start..end;
            let rule = &self.spec.rules[index];
            if rule.effect.is_some_and(|effect| !self.apply(effect)) {
                return Some(Item::UnmatchedPop(start..end));
            }
            self.bump(rule.bump);
            if !rule.skip {
                let span = self.span.clone();
                return Some(Item::Token { rule: index, span });
            }
        }
        self.span = len..len;
        let innermost = self.frames.last()?.pushed_at.clone();
        while self.apply(Effect::Pop) {}
        Some(Item::UnclosedMode(innermost))
    }
}
