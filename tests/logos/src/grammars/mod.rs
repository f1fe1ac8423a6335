//! Seeded grammars in the dialect of logos, with no priorities, and good and damaged inputs for them.

mod pattern;

use std::fmt;
use std::ops::Range;

use fastrand::Rng;

use self::pattern::{CHARACTERS, Maker, Pattern};

/// The callbacks that a variant may have. `programs/seeded.rs` defines them.
const CALLBACKS: [&str; 3] = ["logos::skip", "is_even", "take_one_more"];

/// What a call of `next` gave.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// The variant with this index.
    Token(usize),
    Error,
    End,
}

/// An outcome, and the span that the lexer had after it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Item {
    pub outcome: Outcome,
    pub span: Range<usize>,
}

/// Whether more input may follow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    Whole,
    Partial,
}

/// A derived lexer.
pub struct Subject {
    /// The seed of its [`Grammar`].
    pub seed: u64,
    pub lex: fn(&[u8], Extent) -> Vec<Item>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Attribute {
    Token,
    Regex,
    Skip,
}

struct Rule {
    attribute: Attribute,
    pattern: Pattern,
    ignores_case: bool,
    callback: Option<&'static str>,
}

/// A lexer. It displays as an enum, without the `derive`.
pub struct Grammar {
    seed: u64,
    pub utf8: bool,
    pub has_assertions: bool,
    part: Pattern,
    rules: Vec<Rule>,
}

impl Grammar {
    pub fn new(seed: u64) -> Self {
        let rng = &mut Rng::with_seed(seed).fork();
        let (utf8, has_assertions, count) = (rng.u8(..4) > 0, rng.u8(..3) == 0, rng.usize(2..9));
        let mut maker = Maker {
            rng,
            utf8,
            has_assertions,
            part: None,
        };
        let part = maker.pattern(2);
        maker.part = Some(part.clone());
        let rule = |_| {
            let len = maker.rng.usize(1..4);
            let (attribute, pattern) = match maker.rng.u8(..7) {
                0 | 1 => (Attribute::Token, maker.literal(len)),
                2 => (Attribute::Skip, maker.rule()),
                _ => (Attribute::Regex, maker.rule()),
            };
            let callback = CALLBACKS.get(maker.rng.usize(..16)).copied();
            Rule {
                attribute,
                pattern,
                ignores_case: maker.rng.u8(..8) == 0,
                callback: callback.filter(|_| attribute != Attribute::Skip),
            }
        };
        Self {
            seed,
            utf8,
            has_assertions,
            part,
            rules: (0..count).map(rule).collect(),
        }
    }

    /// What logos expands the enum to, if it refuses it.
    pub fn refusal(&self) -> Option<String> {
        let expansion = logos_codegen::generate(self.to_string().parse().unwrap()).to_string();
        expansion.contains("compile_error").then_some(expansion)
    }

    /// About `count` tokens. With `is_damaged`, some are cut short, and stray characters lie between them.
    pub fn input(&self, rng: &mut Rng, count: usize, is_damaged: bool) -> Vec<u8> {
        let mut input = Vec::new();
        for _ in 0..count {
            let start = input.len();
            let rule = &self.rules[rng.usize(..self.rules.len())];
            rule.pattern.sample(rng, &mut input);
            if is_damaged && rng.bool() {
                let len = rng.usize(start..=input.len());
                input.truncate(self.boundary(&input, len));
                let stray = CHARACTERS.get(rng.usize(..CHARACTERS.len() + 4));
                input.extend(stray.map(char::to_string).unwrap_or_default().bytes());
            }
        }
        input
    }

    /// The last place up to `at` where `input` can be cut.
    pub fn boundary(&self, input: &[u8], mut at: usize) -> usize {
        while self.utf8 && input.get(at).is_some_and(|byte| byte & 0xC0 == 0x80) {
            at -= 1;
        }
        at
    }
}

impl fmt::Display for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (utf8, part) = (self.utf8, self.part.to_string());
        writeln!(f, "#[logos(utf8 = {utf8}, subpattern part = {part:?})]")?;
        let mut variants = String::new();
        for (index, rule) in self.rules.iter().enumerate() {
            match rule.attribute {
                Attribute::Skip => writeln!(f, "#[logos(skip({rule}))]")?,
                Attribute::Token => variants += &format!("    #[token({rule})] R{index},\n"),
                Attribute::Regex => variants += &format!("    #[regex({rule})] R{index},\n"),
            }
        }
        writeln!(f, "enum Token{} {{\n{variants}    Unused,\n}}", self.seed)
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}", self.pattern.to_string())?;
        if let Some(callback) = self.callback {
            write!(f, ", {callback}")?;
        }
        if self.attribute != Attribute::Token {
            write!(f, ", allow_greedy = true")?;
        }
        if self.ignores_case {
            write!(f, ", ignore(case)")?;
        }
        Ok(())
    }
}
