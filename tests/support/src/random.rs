//! Seeded patterns, grammars and inputs over a few characters, so that matches are many and ambiguous.

use fastrand::Rng;

use crate::compile;
use crate::expr::{Anchor, Class, Count, Expr, Lookahead, Pattern, projection};
use crate::language::{Text, is_word};
use crate::lexer::{Effect, Rule, Spec};

/// Characters of every length and of every kind that an anchor tells apart, the commonest first.
pub const CHARS: [char; 11] = ['a', 'b', 'é', '\n', ' ', '€', '\r', '🦀', 'A', '0', 'ß'];

/// The names of groups.
pub const NAMES: [&str; 3] = ["x", "y", "z"];

const CLASSES: [Class; 12] = [
    Class::Chars("[ab]", |c| matches!(c, 'a' | 'b')),
    Class::Chars("[aé🦀]", |c| matches!(c, 'a' | 'é' | '🦀')),
    Class::Chars("[^a]", |c| c != 'a'),
    Class::Chars("[^bé]", |c| !matches!(c, 'b' | 'é')),
    Class::Chars(".", |c| c != '\n'),
    Class::Chars("(?s:.)", |_| true),
    Class::Chars("(?R:.)", |c| !matches!(c, '\n' | '\r')),
    Class::Chars("(?i:a)", |c| matches!(c, 'a' | 'A')),
    Class::Chars(r"\s", char::is_whitespace),
    Class::Chars("[é-€]", |c| ('é'..='€').contains(&c)),
    Class::Chars("[a&&b]", |_| false),
    Class::Chars("[[:word:]]", |c| c.is_ascii() && is_word(c)),
];

/// A class of hundreds of ranges. It is slow to compile, so it is rare.
const WORD: Class = Class::Chars(r"\w", is_word);

const BYTE_CLASSES: [Class; 4] = [
    Class::Bytes(r"(?-u:\xFF)", |byte| byte == 0xFF),
    Class::Bytes(r"(?-u:\xC3)", |byte| byte == 0xC3),
    Class::Bytes(r"(?-u:[\x80-\xFF])", |byte| byte >= 0x80),
    Class::Bytes("(?-u:[^a])", |byte| byte != b'a'),
];

/// Makes patterns and inputs for text or for bytes.
pub struct Random<'a> {
    pub rng: &'a mut Rng,
    pub utf8: bool,
    /// The characters of samples and noise, if they are not to be [`CHARS`].
    pub chars: Vec<char>,
    /// Whether a group here can fill a field, and so may have a name.
    can_name: bool,
}

impl<'a> Random<'a> {
    pub fn new(rng: &'a mut Rng, utf8: bool) -> Self {
        Self {
            rng,
            utf8,
            chars: Vec::new(),
            can_name: true,
        }
    }

    pub fn one_in(&mut self, times: usize) -> bool {
        self.rng.usize(..times) == 0
    }

    pub fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.rng.usize(..items.len())]
    }

    fn char(&mut self) -> char {
        if !self.chars.is_empty() {
            return self.chars[self.rng.usize(..self.chars.len())];
        }
        let common = self.pick(&[2, 2, 4, CHARS.len()]);
        self.pick(&CHARS[..common])
    }

    fn anchor(&mut self) -> Anchor {
        let (crlf, ascii) = (self.rng.bool(), !self.utf8 || !self.one_in(4));
        match self.rng.u8(..12) {
            0 => Anchor::TextStart,
            1 => Anchor::TextEnd,
            2 => Anchor::Caret,
            3 => Anchor::Dollar,
            4 | 5 => Anchor::LineStart { crlf },
            6 | 7 => Anchor::LineEnd { crlf },
            8 | 9 => Anchor::Boundary { ascii },
            _ => Anchor::NotBoundary { ascii },
        }
    }

    fn leaf(&mut self) -> Expr {
        match self.rng.u8(..20) {
            0 => Expr::Empty,
            1..=2 => Expr::Anchor(self.anchor()),
            3 if self.utf8 && self.one_in(10) => Expr::Class(WORD),
            3..=4 if !self.utf8 => Expr::Class(self.pick(&BYTE_CLASSES)),
            3..=8 => Expr::Class(self.pick(&CLASSES)),
            _ => Expr::Class(Class::Literal(self.char())),
        }
    }

    fn count(&mut self) -> Count {
        let min = self.rng.usize(..=3);
        match self.rng.u8(..8) {
            0..=1 => Count::STAR,
            2..=3 => Count::PLUS,
            4 => Count { min, max: None },
            _ => Count {
                min,
                max: Some(min + self.rng.usize(..=2)),
            },
        }
    }

    /// An expression of `size` nodes that a pattern can spell.
    pub fn expr(&mut self, size: usize) -> Expr {
        if size <= 1 {
            return self.leaf();
        }
        if size == 2 || self.one_in(3) {
            if self.one_in(16) {
                return Expr::Absent(self.opaque(size - 1).into());
            }
            let body = self.expr(size - 1).into();
            return match self.rng.u8(1..16) {
                1..=2 => Expr::Optional(body),
                3..=4 => Expr::Group(body, None),
                5..=8 => Expr::Group(body, self.can_name.then(|| self.pick(&NAMES))),
                _ => Expr::Repeat(body, self.count()),
            };
        }
        let first = self.rng.usize(1..size - 1);
        let (left, right) = (self.expr(first), self.expr(size - 1 - first));
        if self.rng.u8(..5) < 2 {
            left.or(right)
        } else {
            left.then(right)
        }
    }

    /// An expression of up to `size` nodes.
    pub fn up_to(&mut self, size: usize) -> Expr {
        let size = self.rng.usize(1..=size);
        self.expr(size)
    }

    /// An expression of up to `size` nodes with no named group.
    fn opaque(&mut self, size: usize) -> Expr {
        let outer = std::mem::replace(&mut self.can_name, false);
        let expr = self.up_to(size);
        self.can_name = outer;
        expr
    }

    /// Up to `depth` levels of the operators of `Regex`, over small expressions.
    pub fn combination(&mut self, depth: usize) -> Expr {
        if depth == 0 {
            return self.up_to(6);
        }
        let first = self.combination(depth - 1);
        match self.rng.u8(..12) {
            0 => Expr::Project(first.into()),
            1..=4 => Expr::Not(first.into()),
            5..=7 => Expr::And(first.into(), self.combination(depth - 1).into()),
            8..=9 => first.or(self.combination(depth - 1)),
            _ => first,
        }
    }

    /// An expression of up to `size` nodes, at times with lookaheads.
    pub fn pattern(&mut self, size: usize) -> Pattern {
        let mut pattern = Pattern::from(self.up_to(size));
        while self.one_in(5) {
            let (body, negated) = (self.opaque(5), self.rng.bool());
            pattern.lookaheads.push(Lookahead { body, negated });
        }
        pattern
    }

    /// A rule that a lexer with so many `modes` may have.
    pub fn rule(&mut self, modes: usize) -> Rule {
        loop {
            let mut rule = Rule {
                and: self.one_in(12).then(|| self.opaque(4).repeat(Count::PLUS)),
                except: self.one_in(8).then(|| self.opaque(4)),
                shortest: self.one_in(8),
                priority: self.pick(&[0, 0, 0, 1, 2]),
                skip: self.one_in(6),
                ..Rule::new(self.pattern(9))
            };
            if modes > 1 {
                let [own, other] = [(); 2].map(|()| self.rng.usize(..modes));
                rule.modes = (0..modes)
                    .filter(|&mode| mode == own || self.rng.bool())
                    .collect();
                let effects = [Effect::Push(other), Effect::Switch(other), Effect::Pop];
                rule.effect = self.one_in(3).then(|| self.pick(&effects));
            }
            if compile::is_allowed(&rule, self.utf8) {
                return rule;
            }
        }
    }

    /// A grammar of a few rules with no callbacks.
    pub fn spec(&mut self) -> Spec {
        let modes = self.pick(&[1, 1, 1, 2, 3]);
        let count = self.rng.usize(modes..=modes + 4);
        let mut rules: Vec<Rule> = (0..count).map(|_| self.rule(modes)).collect();
        rules.sort_by_key(|rule| rule.skip);
        Spec {
            rules,
            modes,
            utf8: self.utf8,
        }
    }

    /// Appends up to `most` symbols of any kind.
    pub fn noise(&mut self, most: usize, out: &mut Vec<u8>) {
        for _ in 0..self.rng.usize(..=most) {
            if !self.utf8 && self.one_in(8) {
                out.push(self.pick(&[0xFF, 0xC3, 0xA9]));
            } else {
                push_char(self.char(), out);
            }
        }
    }

    /// Appends a text that `expr` is likely to match, with up to `spare` iterations more than needed.
    pub fn sample(&mut self, expr: &Expr, spare: usize, out: &mut Vec<u8>) {
        match expr {
            Expr::Empty | Expr::Anchor(_) => {}
            Expr::Class(Class::Literal(c)) => push_char(*c, out),
            Expr::Class(Class::Chars(_, has)) => {
                let found = (0..40).map(|_| self.char()).find(|&c| has(c));
                found.into_iter().for_each(|c| push_char(c, out));
            }
            Expr::Class(Class::Bytes(_, has)) => {
                out.extend(
                    (0..20)
                        .map(|_| self.pick(b"b\n\0\xFF\xC3\xA9"))
                        .find(|&byte| has(byte)),
                );
            }
            Expr::Seq(head, tail) => {
                self.sample(head, spare, out);
                self.sample(tail, spare, out);
            }
            Expr::Alt(_, right) if self.rng.bool() => self.sample(right, spare, out),
            Expr::Optional(_) if self.rng.bool() => {}
            Expr::Alt(body, _)
            | Expr::Optional(body)
            | Expr::Group(body, _)
            | Expr::And(body, _) => {
                self.sample(body, spare, out);
            }
            Expr::Repeat(body, count) => {
                for _ in 0..self
                    .rng
                    .usize(count.min..=count.max.unwrap_or(count.min + spare))
                {
                    self.sample(body, spare.min(2), out);
                }
            }
            Expr::Absent(_) | Expr::Not(_) => self.noise(spare, out),
            Expr::Project(body) => {
                let mut source = Vec::new();
                self.sample(body, spare, &mut source);
                let source = String::from_utf8(source).unwrap();
                source.chars().for_each(|c| push_char(projection(c), out));
            }
        }
    }

    /// Appends a sample of `pattern` and of what it wants to see next.
    pub fn sample_pattern(&mut self, pattern: &Pattern, spare: usize, out: &mut Vec<u8>) {
        self.sample(&pattern.body, spare, out);
        for lookahead in &pattern.lookaheads {
            if self.one_in(4) == lookahead.negated {
                self.sample(&lookahead.body, spare, out);
            }
        }
    }

    /// A text of up to `most` characters in which `pattern` is likely to be found.
    pub fn haystack(&mut self, pattern: &Pattern, most: usize) -> String {
        let mut out = Vec::new();
        let margin = self.pick(&[0, 0, 2]);
        self.noise(margin, &mut out);
        self.sample_pattern(pattern, most / 4, &mut out);
        self.noise(margin, &mut out);
        String::from_utf8(out).unwrap().chars().take(most).collect()
    }

    /// An input of about `len` bytes for `spec`. Stretches of it repeat, so that scans run far.
    pub fn input(&mut self, spec: &Spec, len: usize) -> Vec<u8> {
        let mut out = Vec::new();
        while out.len() < len {
            let start = out.len();
            if self.one_in(5) {
                self.noise(2, &mut out);
            } else {
                let rule = &spec.rules[self.rng.usize(..spec.rules.len())];
                let spare = self.pick(&[1, 2, 2, len / 2]);
                self.sample_pattern(&rule.pattern, spare, &mut out);
            }
            if self.one_in(6) {
                let times = self.rng.usize(..=len / 2 / (out.len() - start + 1));
                out.extend(out[start..].repeat(times));
            }
        }
        self.cut(out, len)
    }

    /// The first `len` bytes of `input`, and the rest of a character that they would split.
    pub fn cut(&self, mut input: Vec<u8>, len: usize) -> Vec<u8> {
        let end = Text::new(&input, self.utf8).positions(len).next();
        input.truncate(end.unwrap_or(len));
        input
    }
}

fn push_char(c: char, out: &mut Vec<u8>) {
    out.extend(c.encode_utf8(&mut [0; 4]).bytes());
}
