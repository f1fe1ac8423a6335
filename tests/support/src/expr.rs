//! The oracle's own syntax tree, and how it is written as a pattern.

use std::fmt::{self, Display, Formatter};

/// A set of single symbols, with its spelling.
#[derive(Clone, Copy, Debug)]
pub enum Class {
    /// One character, in UTF-8.
    Literal(char),
    /// A character that passes the test, in UTF-8.
    Chars(&'static str, fn(char) -> bool),
    /// A byte that passes the test.
    Bytes(&'static str, fn(u8) -> bool),
}

/// A test of the two sides of a position.
#[derive(Clone, Copy, Debug)]
pub enum Anchor {
    TextStart,
    TextEnd,
    /// `^` without `(?m)`.
    Caret,
    /// `$` without `(?m)`.
    Dollar,
    LineStart {
        crlf: bool,
    },
    LineEnd {
        crlf: bool,
    },
    Boundary {
        ascii: bool,
    },
    NotBoundary {
        ascii: bool,
    },
}

/// A regular expression.
#[derive(Clone, Debug)]
pub enum Expr {
    Empty,
    Class(Class),
    Anchor(Anchor),
    Seq(Box<Expr>, Box<Expr>),
    Alt(Box<Expr>, Box<Expr>),
    Optional(Box<Expr>),
    Repeat(Box<Expr>, Count),
    /// A capturing group, which may have a name.
    Group(Box<Expr>, Option<&'static str>),
    /// `(?~p)`.
    Absent(Box<Expr>),
    // No pattern spells these three. The methods of `Regex` build them.
    And(Box<Expr>, Box<Expr>),
    Not(Box<Expr>),
    /// The image under [`projection`].
    Project(Box<Expr>),
}

/// The bounds of a repetition.
#[derive(Clone, Copy, Debug)]
pub struct Count {
    pub min: usize,
    pub max: Option<usize>,
}

impl Count {
    pub const STAR: Self = Self { min: 0, max: None };
    pub const PLUS: Self = Self { min: 1, max: None };

    /// What is left after one iteration, if one is allowed.
    pub fn next(self) -> Option<Self> {
        (self.max != Some(0)).then(|| Self {
            min: self.min.saturating_sub(1),
            max: self.max.map(|max| max - 1),
        })
    }
}

/// The map of [`Expr::Project`]. It merges two characters, and changes the length of another.
pub fn projection(c: char) -> char {
    match c {
        'b' => 'a',
        'é' => 'b',
        other => other,
    }
}

impl Expr {
    /// The characters of `text`, which is not empty.
    pub fn literal(text: &str) -> Self {
        Self::sequence(text.chars().map(|c| Self::Class(Class::Literal(c))))
    }

    /// One or more items in a row.
    pub fn sequence(items: impl IntoIterator<Item = Self, IntoIter: DoubleEndedIterator>) -> Self {
        let backwards = items.into_iter().rev();
        backwards.reduce(|tail, head| head.then(tail)).unwrap()
    }

    pub fn then(self, tail: Self) -> Self {
        Self::Seq(self.into(), tail.into())
    }

    pub fn or(self, other: Self) -> Self {
        Self::Alt(self.into(), other.into())
    }

    pub fn repeat(self, count: Count) -> Self {
        Self::Repeat(self.into(), count)
    }

    pub fn named(self, name: &'static str) -> Self {
        Self::Group(self.into(), Some(name))
    }

    /// How many group numbers it takes up.
    pub fn groups(&self) -> usize {
        match self {
            Self::Empty | Self::Class(_) | Self::Anchor(_) => 0,
            Self::Seq(left, right) | Self::Alt(left, right) | Self::And(left, right) => {
                left.groups() + right.groups()
            }
            Self::Group(body, _) => 1 + body.groups(),
            Self::Optional(body)
            | Self::Repeat(body, _)
            | Self::Absent(body)
            | Self::Not(body)
            | Self::Project(body) => body.groups(),
        }
    }

    fn binding(&self) -> Binding {
        match self {
            Self::Alt(..) | Self::Empty => Binding::Alt,
            Self::Seq(..) => Binding::Seq,
            Self::Optional(_) | Self::Repeat(..) => Binding::Repeat,
            _ => Binding::Atom,
        }
    }
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Alt,
    Seq,
    Repeat,
    Atom,
}

/// An expression in a place where it must bind at least so tightly.
struct Operand<'a>(&'a Expr, Binding);

impl Display for Operand<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if self.0.binding() < self.1 {
            write!(f, "(?:{})", self.0)
        } else {
            self.0.fmt(f)
        }
    }
}

impl Display for Expr {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        use Binding::{Atom, Repeat, Seq};
        match self {
            Self::Empty => Ok(()),
            Self::Class(Class::Literal(c)) if r"\.+*?()|[]{}^$".contains(*c) => write!(f, r"\{c}"),
            Self::Class(Class::Literal(c)) => write!(f, "{c}"),
            Self::Class(Class::Chars(text, _) | Class::Bytes(text, _)) => f.write_str(text),
            Self::Anchor(anchor) => anchor.fmt(f),
            Self::Seq(head, tail) => write!(f, "{}{}", Operand(head, Repeat), Operand(tail, Seq)),
            Self::Alt(left, right) => write!(f, "{}|{right}", Operand(left, Seq)),
            Self::Optional(body) => write!(f, "{}?", Operand(body, Atom)),
            Self::Repeat(body, count) => write!(f, "{}{count}", Operand(body, Atom)),
            Self::Group(body, None) => write!(f, "({body})"),
            Self::Group(body, Some(name)) => write!(f, "(?<{name}>{body})"),
            Self::Absent(body) => write!(f, "(?~{body})"),
            Self::And(left, right) => write!(f, "and({left}, {right})"),
            Self::Not(body) => write!(f, "not({body})"),
            Self::Project(body) => write!(f, "project({body})"),
        }
    }
}

impl Display for Count {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match (self.min, self.max) {
            (0, None) => f.write_str("*"),
            (1, None) => f.write_str("+"),
            (min, None) => write!(f, "{{{min},}}"),
            (min, Some(max)) if min == max => write!(f, "{{{min}}}"),
            (min, Some(max)) => write!(f, "{{{min},{max}}}"),
        }
    }
}

impl Display for Anchor {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::TextStart => r"\A",
            Self::TextEnd => r"\z",
            Self::Caret => "^",
            Self::Dollar => "$",
            Self::LineStart { crlf: false } => "(?m:^)",
            Self::LineStart { crlf: true } => "(?mR:^)",
            Self::LineEnd { crlf: false } => "(?m:$)",
            Self::LineEnd { crlf: true } => "(?mR:$)",
            Self::Boundary { ascii: false } => r"\b",
            Self::Boundary { ascii: true } => r"(?-u:\b)",
            Self::NotBoundary { ascii: false } => r"\B",
            Self::NotBoundary { ascii: true } => r"(?-u:\B)",
        })
    }
}

/// A trailing `(?=q)` or `(?!q)`.
#[derive(Clone, Debug)]
pub struct Lookahead {
    pub body: Expr,
    pub negated: bool,
}

/// An expression, and what must follow it.
#[derive(Clone, Debug)]
pub struct Pattern {
    pub body: Expr,
    pub lookaheads: Vec<Lookahead>,
}

impl From<Expr> for Pattern {
    fn from(body: Expr) -> Self {
        let lookaheads = Vec::new();
        Self { body, lookaheads }
    }
}

impl Display for Pattern {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if self.lookaheads.is_empty() {
            return self.body.fmt(f);
        }
        Operand(&self.body, Binding::Seq).fmt(f)?;
        self.lookaheads.iter().try_for_each(|lookahead| {
            let sign = if lookahead.negated { '!' } else { '=' };
            write!(f, "(?{sign}{})", lookahead.body)
        })
    }
}
