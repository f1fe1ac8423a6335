//! Grammars that are made to reach the corners of the fast paths, which random rules do not find.

use crate::expr::{Class, Count, Expr, Lookahead, Pattern};
use crate::lexer::{Rule, Spec};
use crate::programs::{DIGIT, LETTER, QUOTED, SPACE, WIDE_LETTER};

const ANY_WIDE_LETTER: Class = Class::Chars(r"[a-zA-Z\x{80}-\x{10FFFF}]", |c| {
    c.is_ascii_alphabetic() || !c.is_ascii()
});

/// Each character outside ASCII shares all bytes but its last with one of [`NEIGHBOURS`].
const SPELLED_LETTER: Class = Class::Chars("[a-zA-Zßé€🦀]", |c| {
    c.is_ascii_alphabetic() || "ßé€🦀".contains(c)
});
const NEIGHBOURS: [&str; 7] = ["Þ", "è", "ê", "₫", "₭", "🦁", "→"];

/// A part of the fast paths.
#[derive(Clone, Copy, Debug)]
pub enum Corner {
    /// The filter for keywords, in front of a loop over these letters.
    Keywords(Class),
    /// The rows in which the lanes spell out a character.
    PartialRows,
    /// More of those than the lanes make.
    TooManyPartialRows,
    /// More rows than the small table of the lanes holds.
    LargeTable,
    /// More than the large one holds.
    NoTable,
    /// No loop over words, and too many states to inline.
    NoWords,
}

impl Corner {
    pub const ALL: [Self; 9] = [
        Self::Keywords(LETTER),
        Self::Keywords(WIDE_LETTER),
        Self::Keywords(ANY_WIDE_LETTER),
        Self::PartialRows,
        // The grammar in this place reads bytes.
        Self::Keywords(WIDE_LETTER),
        Self::TooManyPartialRows,
        Self::LargeTable,
        Self::NoTable,
        Self::NoWords,
    ];

    pub fn spec(self, utf8: bool) -> Spec {
        let (mut patterns, word) = match self {
            Self::Keywords(letter) => (keywords(), letter),
            Self::PartialRows => (
                NEIGHBOURS.map(|c| Expr::literal(c).into()).into(),
                SPELLED_LETTER,
            ),
            // Two states share two partial rows, so this asks for 512.
            Self::TooManyPartialRows => (many_states("€", "₭", 9), LETTER),
            Self::LargeTable => (many_states("a", "b", 10), LETTER),
            // With the second rule, the derive would run out of its budget and emit no automaton.
            Self::NoTable => (many_states("a", "b", 13)[..1].into(), LETTER),
            Self::NoWords => (many_states("a", "b", 6), DIGIT),
        };
        patterns.push(Expr::Class(word).repeat(Count::PLUS).into());
        patterns.extend(["(", ":", "="].map(|sign| Expr::literal(sign).into()));
        let mut rules: Vec<Rule> = patterns.into_iter().map(Rule::new).collect();
        rules.push(Rule {
            skip: true,
            ..Rule::new(Expr::Class(SPACE).repeat(Count::PLUS))
        });
        Spec {
            rules,
            modes: 1,
            utf8,
        }
    }
}

/// Each has a first letter to itself, since the filter is given up, or is passed, by first letter.
fn keywords() -> Vec<Pattern> {
    let text = Expr::literal;
    let any_of = |chars: &str| {
        let each = chars.chars().map(|c| Expr::Class(Class::Literal(c)));
        each.reduce(Expr::or).unwrap()
    };
    let string = Expr::Class(QUOTED).repeat(Count::STAR).then(text("\""));
    let mut bodies = vec![
        Expr::sequence(["dD", "oO"].map(any_of)),
        // Unicode folds the long s and the Kelvin sign into ASCII letters.
        Expr::sequence(["sSſ", "kK\u{212A}", "yY"].map(any_of)),
        text("r\"").then(string),
        text("v").then(Expr::Optional(text("ar").into())),
    ];
    bodies.extend(["x", "café", "éa", "g🦀", "h€h", "not in"].map(text));
    let long = [("i", 30), ("j", 31), ("l", 32), ("m", 33), ("p", 40)];
    bodies.extend(long.map(|(first, len)| text(&format!("{first:q<len$}"))));
    let blanks = text(" ").repeat(Count::STAR);
    let lookaheads = [
        ("fn", text("("), false),
        ("try", text(":"), true),
        ("use", blanks.then(text("=")), false),
    ];
    let looking = lookaheads.map(|(word, body, negated)| Pattern {
        body: text(word),
        lookaheads: vec![Lookahead { body, negated }],
    });
    bodies
        .into_iter()
        .map(Pattern::from)
        .chain(looking)
        .collect()
}

/// Short tokens whose automaton must remember their last `bits` characters, so has `2^bits` states.
/// A second rule takes what the first does not, so that a wrong state shows as a wrong token.
fn many_states(one: &str, other: &str, bits: usize) -> Vec<Pattern> {
    let text = Expr::literal;
    let either = |count| text(one).or(text(other)).repeat(count);
    let rest = Count {
        min: bits - 1,
        max: Some(bits - 1),
    };
    let any = || text("%").then(either(Count::STAR));
    vec![
        Expr::sequence([any(), text(one), either(rest)]).into(),
        any().into(),
    ]
}
