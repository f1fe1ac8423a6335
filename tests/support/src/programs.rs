//! The grammars that are really derived, and long inputs for them.
//!
//! Some are random. Others are shaped like programming languages, whose tokens mostly end where the
//! automaton stops, so that the fast paths stay in use. The rest aim at one [`Corner`] or several.

use std::ops::Range;

use crate::compile::{is_allowed, remove_useless_rules};
use crate::corners::{self, Corner};
use crate::expr::{Class, Count, Expr};
use crate::lexer::{Effect, Rule, Spec};
use crate::random::Random;

pub(crate) const LETTER: Class = Class::Chars("[a-zA-Z]", |c| c.is_ascii_alphabetic());
const WIDE_LETTER: Class = Class::Chars("[a-zA-Zß-é]", |c| {
    c.is_ascii_alphabetic() || ('ß'..='é').contains(&c)
});
const SCATTERED: Class = Class::Chars("[0abdfhjA_]", |c| "0abdfhjA_".contains(c));
pub(crate) const DIGIT: Class = Class::Chars("[0-9]", |c| c.is_ascii_digit());
const SPACE: Class = Class::Chars(r"[ \r\n]", |c| " \r\n".contains(c));
pub(crate) const QUOTED: Class = Class::Chars(r#"[^"\\]"#, |c| !"\"\\".contains(c));
const IN_LINE: Class = Class::Chars(".", |c| c != '\n');

/// The kinds of grammar repeat after so many.
pub const ROUND: u64 = 42;

/// What a derived grammar is like.
#[derive(Clone, Copy, Debug)]
pub enum Kind {
    Language,
    Wild,
    /// Random rules and a loop over words, which may earn them masks.
    WildWithWords,
    Corner(Corner),
    /// The rules of several corners.
    Medley,
}

/// The kind of derived grammar number `index`.
pub fn kind(index: u64) -> Kind {
    match (index % ROUND) as usize {
        place @ ..20 if place.is_multiple_of(2) => Kind::Language,
        ..20 => Kind::Wild,
        place @ ..36 => Kind::Corner(Corner::ALL[place - 20]),
        36..40 => Kind::Medley,
        _ => Kind::WildWithWords,
    }
}

/// Whether derived grammar number `index` reads text.
pub fn is_utf8(index: u64) -> bool {
    index % ROUND % 5 != 4
}

/// Whether derived grammar number `index` asks for `engine = derivatives`.
pub fn takes_derivatives(index: u64) -> bool {
    matches!(index % ROUND, 4 | 7 | 10 | 13)
}

/// Whether derived grammar number `index` writes its skips as variants with the callback `posix_lex::skip`.
pub fn skips_by_callback(index: u64) -> bool {
    matches!(index % ROUND, 2 | 3 | 30 | 37)
}

/// Derived grammar number `index`.
pub fn spec(index: u64) -> Spec {
    let mut rng = crate::seeded(index);
    let mut random = Random::new(&mut rng, is_utf8(index));
    loop {
        let mut spec = match kind(index) {
            Kind::Language => language(&mut random, index / 2),
            Kind::Wild => wild(&mut random),
            Kind::WildWithWords => with_words(wild(&mut random)),
            Kind::Corner(corner) => corner.spec(&mut random),
            Kind::Medley => corners::medley(&mut random),
        };
        spec.rules.sort_by_key(|rule| rule.skip);
        remove_useless_rules(&mut spec);
        let is_used = |mode| spec.rules.iter().any(|rule| rule.modes.contains(&mode));
        if spec.rules.len() > 2 && (0..spec.modes).all(is_used) {
            return spec;
        }
    }
}

fn wild(random: &mut Random<'_>) -> Spec {
    let mut spec = random.spec();
    spec.rules.extend([(); 3].map(|()| random.rule(spec.modes)));
    if random.one_in(3) {
        spec.rules[0].bump = random.rng.usize(1..4);
    }
    spec
}

fn with_words(mut spec: Spec) -> Spec {
    // No random rule names these first letters, so few can hide the loop.
    let first = Class::Chars("[c-z]", |c| ('c'..='z').contains(&c));
    let word = Expr::Class(first).then(Expr::Class(LETTER).repeat(Count::STAR));
    spec.rules.push(Rule {
        modes: (0..spec.modes).collect(),
        priority: 3,
        ..Rule::new(word)
    });
    spec
}

fn language(random: &mut Random<'_>, variety: u64) -> Spec {
    let text = Expr::literal;
    let many = |class, count| Expr::Class(class).repeat(count);
    let letter = if variety % 3 == 1 {
        WIDE_LETTER
    } else {
        LETTER
    };
    let digits = || many(DIGIT, Count::PLUS);

    let keywords = if variety.is_multiple_of(2) { 50 } else { 3 };
    let mut bodies: Vec<Expr> = (0..keywords).map(|_| word(random, "abA", 2..7)).collect();
    bodies.extend((0..10).map(|_| word(random, "+-=<>:€", 1..3)));
    let escape = text("\\").then(Expr::Class(IN_LINE));
    let content = Expr::Class(QUOTED).or(escape).repeat(Count::STAR);
    let fraction = Expr::Optional(text(".").then(digits().named("y")).into());
    let part = || many(letter, Count::PLUS).named("x");
    bodies.extend([
        many(letter, Count::PLUS),
        digits().named("x").then(fraction),
        Expr::sequence([text("\""), content, text("\"")]),
        Expr::sequence([
            text("@"),
            part(),
            text("@").then(part()).repeat(Count::STAR),
        ]),
        text("$").then(many(SCATTERED, Count::PLUS)),
        text("🦀"),
        text(";"),
    ]);
    let mut rules: Vec<Rule> = bodies.into_iter().map(Rule::new).collect();
    let skips = [
        many(
            SPACE,
            if variety % 4 == 3 {
                Count {
                    min: 1,
                    max: Some(1),
                }
            } else {
                Count::PLUS
            },
        ),
        text("#").then(many(IN_LINE, Count::STAR)).then(text("\n")),
        Expr::sequence([text("/*"), Expr::Absent(text("*/").into()), text("*/")]),
    ];
    rules.extend(skips.map(|body| Rule {
        skip: true,
        ..Rule::new(body)
    }));

    // A sigil keeps the random rules from swallowing the others.
    for sigil in ["%", "&"] {
        let mut rule = random.rule(1);
        rule.pattern.body = text(sigil).then(rule.pattern.body);
        rules.extend(is_allowed(&rule, random.utf8).then_some(rule));
    }
    if variety % 3 == 2 {
        rules.push(Rule {
            bump: 3,
            ..Rule::new(text("!"))
        });
    }
    let modes = if variety % 4 == 1 { 2 } else { 1 };
    if modes == 2 {
        for rule in &mut rules {
            rule.modes = if rule.skip || !random.one_in(4) {
                vec![0, 1]
            } else {
                vec![0]
            };
        }
        rules.extend(
            [("{", Effect::Push(1)), ("}", Effect::Pop)].map(|(brace, effect)| Rule {
                modes: vec![0, 1],
                effect: Some(effect),
                ..Rule::new(text(brace))
            }),
        );
    }
    Spec {
        rules,
        modes,
        utf8: random.utf8,
    }
}

pub(crate) fn word(random: &mut Random<'_>, letters: &str, lengths: Range<usize>) -> Expr {
    let letters: Vec<char> = letters.chars().collect();
    let len = random.rng.usize(lengths);
    Expr::literal(&(0..len).map(|_| random.pick(&letters)).collect::<String>())
}

/// An input of about `len` bytes that is mostly tokens, and may end inside one. Each input has its own
/// rate of the things that make a lexer leave its fast paths.
pub fn input(random: &mut Random<'_>, spec: &Spec, len: usize) -> Vec<u8> {
    let rarity = random.pick(&[4, 50, 1000]);
    let is_tame = |rule: &Rule| rule.bump == 0 && rule.effect.is_none();
    let mut out = Vec::new();
    while out.len() < len {
        // Keywords come first and are many, so the later rules get a second chance.
        let count = spec.rules.len();
        let from = if random.rng.bool() {
            count.saturating_sub(14)
        } else {
            0
        };
        let rule = &spec.rules[random.rng.usize(from..count)];
        if is_tame(rule) || random.one_in(rarity / 4) {
            let spare = match random.rng.u16(..1000) {
                0 => 400,
                1..=60 => 40,
                _ => 4,
            };
            random.sample_pattern(&rule.pattern, spare, &mut out);
        }
        if random.one_in(rarity) {
            random.noise(3, &mut out);
        } else if random.rng.bool() {
            out.push(random.pick(b"   \n"));
        }
    }
    random.cut(out, len)
}
