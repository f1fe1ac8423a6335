//! Seeded patterns, each with a way to make texts that it is likely to match.

use std::fmt;

use fastrand::Rng;

/// Few enough for rules to overlap. Some have a first byte in common, and some fold to ASCII letters.
pub const CHARACTERS: [char; 18] = [
    'a', 'b', 'k', 's', 'A', '0', '_', '-', ' ', '\n', 'é', 'è', 'ſ', '\u{212A}', '€', '\u{FEFF}',
    '🦀', '😀',
];

/// Each class, with some of its members.
const CLASSES: [(&str, &str); 12] = [
    ("[ab]", "ab"),
    ("[a-z]", "abks"),
    ("[0-9_]", "0_"),
    ("[a]", "a"),
    ("[^a]", "b0 \né€🦀"),
    ("[^ -~]", "\néſ€😀"),
    ("[é-ü]", "éü"),
    ("[b€🦀]", "b€🦀"),
    (".", "ab é😀"),
    ("(?s:.)", "a\nè"),
    (r"\s", " \n"),
    (r"(?-u:\w)", "aA0_"),
];

/// Patterns that only a lexer of bytes can have, each with a text that it matches.
const BYTES: [(&str, &[u8]); 4] = [
    (r"(?-u:\xFF)", b"\xFF"),
    (r"(?-u:\xC3)", b"\xC3"),
    (r"(?-u:[\x80-\xBF])", b"\xA9"),
    (r"(?-u:[^a])", b"\xF0"),
];

const ASSERTIONS: [&str; 5] = ["$", "(?m:$)", "(?m:^)", r"(?-u:\b)", r"(?-u:\B)"];

/// Each quantifier, with the least and a greatest number of iterations to sample.
const QUANTIFIERS: [(&str, usize, usize); 10] = [
    ("*", 0, 4),
    ("+", 1, 4),
    ("+", 1, 40),
    ("?", 0, 1),
    ("*?", 0, 3),
    ("+?", 1, 3),
    ("??", 0, 1),
    ("{2}", 2, 2),
    ("{1,3}", 1, 3),
    ("{2,}", 2, 4),
];

#[derive(Clone)]
pub enum Pattern {
    /// Its spelling, and the texts to sample from.
    Leaf(String, Vec<Vec<u8>>),
    Sequence(Vec<Pattern>),
    Either(Box<[Pattern; 2]>),
    /// The index of its quantifier.
    Repeated(Box<Pattern>, usize),
    /// What follows the opening parenthesis.
    Group(&'static str, Box<Pattern>),
    /// A use of the subpattern `part`.
    Part(Box<Pattern>),
}

/// Makes patterns.
pub struct Maker<'a> {
    pub rng: &'a mut Rng,
    pub utf8: bool,
    pub has_assertions: bool,
    pub part: Option<Pattern>,
}

impl Maker<'_> {
    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.rng.usize(..items.len())]
    }

    /// A pattern that starts with a symbol, as logos wants of a rule.
    pub fn rule(&mut self) -> Pattern {
        let first = match self.symbol() {
            first if self.rng.u8(..4) == 0 => Pattern::Repeated(first.into(), 1),
            first => first,
        };
        let mut items = vec![first];
        items.extend((0..self.rng.usize(..4)).map(|_| self.pattern(2)));
        Pattern::Sequence(items)
    }

    pub fn pattern(&mut self, depth: usize) -> Pattern {
        match self.rng.u8(if depth == 0 { 0..4 } else { 0..12 }) {
            0 if self.has_assertions => Pattern::Leaf(self.pick(&ASSERTIONS).into(), vec![vec![]]),
            4 | 5 => Pattern::Sequence(vec![self.pattern(depth - 1), self.pattern(depth - 1)]),
            6 => Pattern::Either([self.pattern(depth - 1), self.pattern(depth - 1)].into()),
            7..=9 => {
                let quantifier = self.rng.usize(..QUANTIFIERS.len());
                Pattern::Repeated(self.pattern(depth - 1).into(), quantifier)
            }
            10 => Pattern::Group(
                self.pick(&["", "?i:", "?s:", "?U:"]),
                self.pattern(depth - 1).into(),
            ),
            1 | 11 if self.part.is_some() => Pattern::Part(self.part.clone().unwrap().into()),
            _ => self.symbol(),
        }
    }

    fn symbol(&mut self) -> Pattern {
        match self.rng.u8(..8) {
            0 if !self.utf8 => {
                let (spelling, text) = self.pick(&BYTES);
                Pattern::Leaf(spelling.into(), vec![text.into()])
            }
            1..=3 => {
                let (spelling, members) = self.pick(&CLASSES);
                let texts = members
                    .chars()
                    .map(|member| member.to_string().into_bytes());
                Pattern::Leaf(spelling.into(), texts.collect())
            }
            _ => self.literal(1),
        }
    }

    /// Fixed text, which is its own spelling.
    pub fn literal(&mut self, len: usize) -> Pattern {
        let text: String = (0..len).map(|_| self.pick(&CHARACTERS)).collect();
        Pattern::Leaf(text.clone(), vec![text.into_bytes()])
    }
}

impl Pattern {
    /// Appends a text that matches, unless an assertion is in the way.
    pub fn sample(&self, rng: &mut Rng, out: &mut Vec<u8>) {
        match self {
            Self::Leaf(_, texts) => out.extend(&texts[rng.usize(..texts.len())]),
            Self::Sequence(items) => items.iter().for_each(|item| item.sample(rng, out)),
            Self::Either(branches) => branches[rng.usize(..2)].sample(rng, out),
            Self::Repeated(body, quantifier) => {
                let (_, least, most) = QUANTIFIERS[*quantifier];
                (0..rng.usize(least..=most)).for_each(|_| body.sample(rng, out));
            }
            Self::Group(_, body) | Self::Part(body) => body.sample(rng, out),
        }
    }
}

impl fmt::Display for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Leaf(spelling, _) => f.write_str(spelling),
            Self::Sequence(items) => items.iter().try_for_each(|item| item.fmt(f)),
            Self::Either(branches) => write!(f, "(?:{}|{})", branches[0], branches[1]),
            Self::Repeated(body, quantifier) => {
                write!(f, "(?:{body}){}", QUANTIFIERS[*quantifier].0)
            }
            Self::Group(opening, body) => write!(f, "({opening}{body})"),
            Self::Part(_) => f.write_str("(?&part)"),
        }
    }
}
