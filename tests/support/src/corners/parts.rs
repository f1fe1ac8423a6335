//! The groups of rules from which the corners are put together.

use crate::expr::{Class, Count, Expr, Lookahead, Pattern};
use crate::lexer::Rule;
use crate::programs::{DIGIT, LETTER, QUOTED, word};
use crate::random::Random;

pub const NAME: Class = Class::Chars("[a-zA-Z0-9_]", |c| c.is_ascii_alphanumeric() || c == '_');
pub const SIGNED_NAME: Class = Class::Chars("[a-zA-Z$'-]", |c| {
    c.is_ascii_alphabetic() || "$'-".contains(c)
});
const LOWER: Class = Class::Chars("[a-z]", |c| c.is_ascii_lowercase());
const UPPER: Class = Class::Chars("[A-Z]", |c| c.is_ascii_uppercase());
const BLANK: Class = Class::Chars(r"[ \t\r\n]", |c| " \t\r\n".contains(c));

pub fn text(text: &str) -> Expr {
    Expr::literal(text)
}

fn any_of(chars: &str) -> Expr {
    let each = chars.chars().map(|c| Expr::Class(Class::Literal(c)));
    each.reduce(Expr::or).unwrap()
}

fn star(class: Class) -> Expr {
    Expr::Class(class).repeat(Count::STAR)
}

fn plus(class: Class) -> Expr {
    Expr::Class(class).repeat(Count::PLUS)
}

fn exactly(count: usize, body: Expr) -> Expr {
    body.repeat(Count {
        min: count,
        max: Some(count),
    })
}

fn optional(body: Expr) -> Expr {
    Expr::Optional(body.into())
}

fn rules(bodies: impl IntoIterator<Item = Expr>) -> Vec<Rule> {
    bodies.into_iter().map(Rule::new).collect()
}

fn skips(bodies: impl IntoIterator<Item = Expr>) -> Vec<Rule> {
    let skip = |rule| Rule { skip: true, ..rule };
    rules(bodies).into_iter().map(skip).collect()
}

fn looking(body: Expr, ahead: Expr, negated: bool) -> Rule {
    let lookaheads = vec![Lookahead {
        body: ahead,
        negated,
    }];
    Rule::new(Pattern { body, lookaheads })
}

pub fn names(first: Class, later: Class) -> Vec<Rule> {
    rules([Expr::Class(first).then(star(later))])
}

pub fn unicode_names() -> Vec<Rule> {
    names(
        Class::Chars(r"\p{Alphabetic}", char::is_alphabetic),
        Class::Chars(r"[\p{Alphabetic}0-9_]", |c| {
            c.is_alphabetic() || c.is_ascii_digit() || c == '_'
        }),
    )
}

pub fn several_loops() -> Vec<Rule> {
    let name = |first| Expr::then(first, star(NAME));
    rules([
        name(Expr::Class(LOWER)),
        name(Expr::Class(LOWER)).then(text("!")),
        name(Expr::Class(UPPER)),
        name(text("_")),
        name(text("'")),
    ])
}

pub fn odd_bytes() -> Vec<Rule> {
    let later = Class::Bytes(r"(?-u:[a-zA-Z\x00\x80-\xFF])", |byte| {
        byte.is_ascii_alphabetic() || byte == 0 || byte >= 0x80
    });
    let last = || Expr::Class(Class::Bytes(r"(?-u:\xFF)", |byte| byte == 0xFF));
    rules([
        Expr::Class(LETTER).then(star(later)),
        text("\0"),
        text("=\0"),
        text("==\0"),
        plus(DIGIT).then(text("\0")),
        last(),
        text(":").then(last()),
    ])
}

pub fn keywords() -> Vec<Rule> {
    let string = star(QUOTED).then(text("\""));
    let mut bodies = vec![
        Expr::sequence(["dD", "oO"].map(any_of)),
        text("r\"").then(string),
        text("v").then(optional(text("ar"))),
    ];
    bodies.extend(["x", "café", "éa", "g🦀", "h€h"].map(text));
    bodies.extend(["continue", "continue_a", "continue_b", "continued"].map(text));
    let long = [("i", 7), ("i", 8), ("i", 9), ("j", 16), ("l", 62)];
    let longest = [("m", 63), ("p", 64), ("w", 70)];
    let all = long.into_iter().chain(longest);
    bodies.extend(all.map(|(first, len)| text(&format!("{first:q<len$}"))));
    let mut rules = rules(bodies);
    rules.extend([
        looking(text("fn"), text("("), false),
        looking(text("try"), text(":"), true),
    ]);
    rules
}

/// Keywords that make a space matter after every word.
pub fn phrases() -> Vec<Rule> {
    let assigned = text(" ").repeat(Count::STAR).then(text("="));
    vec![
        Rule::new(text("not in")),
        looking(text("use"), assigned, false),
    ]
}

pub fn one_case() -> Vec<Rule> {
    rules(["if", "If", "Sky", "u8", "a_b", "interfaceS"].map(text))
}

pub fn signed_keywords() -> Vec<Rule> {
    rules(["let", "let-in", "a'", "b$", "call-with-values", "-", "->"].map(text))
}

pub fn any_case(random: &mut Random<'_>) -> Vec<Rule> {
    // Unicode folds the long s and the Kelvin sign into ASCII letters.
    let cases = |c: char| match c {
        's' => any_of("sSſ"),
        'k' => any_of("kK\u{212A}"),
        _ => any_of(&String::from_iter([c, c.to_ascii_uppercase()])),
    };
    let mut words = Vec::from(
        [
            "select",
            "sky",
            "as",
            "int8",
            "interfaces",
            "interfaced",
            "to_do",
        ]
        .map(String::from),
    );
    words.extend((0..5).map(|_| word(random, "absk", 1..11).to_string()));
    let in_any_case = |word: &String| Expr::sequence(word.chars().map(cases));
    rules(words.iter().map(in_any_case))
}

pub fn random_keywords(random: &mut Random<'_>, count: usize) -> Vec<Rule> {
    let keyword = |_| word(random, "abcAB", 1..3).then(word(random, "abzZ_0", 1..9));
    rules((0..count).map(keyword))
}

pub fn too_many_keywords() -> Vec<Rule> {
    rules([text("k").then(exactly(3, Expr::Class(LOWER))), text("if")])
}

pub fn numbers() -> Vec<Rule> {
    rules([
        text("7").then(exactly(3, Expr::Class(DIGIT))),
        plus(DIGIT),
        Expr::sequence([plus(DIGIT), text("."), plus(DIGIT)]),
        text("0x").then(plus(NAME)),
    ])
}

pub fn signs() -> Vec<Rule> {
    rules(["(", ":", "::", "=", "==", "."].map(text))
}

/// Each pair that starts with one of four signs has followers of its own.
pub fn operators(random: &mut Random<'_>) -> Vec<Rule> {
    const SIGNS: &str = "!#%&*+-/?@^~";
    let mut bodies = Vec::from(["+", "<", "<>", "<<", "<<=", "..."].map(text));
    for first in "!%&*".chars() {
        let pair = |second| text(&String::from_iter([first, second]));
        let triple =
            |second| pair(second).then(any_of(&word(random, "!#%&-/@~=", 3..4).to_string()));
        bodies.extend(SIGNS.chars().map(triple).reduce(Expr::or));
        bodies.extend(SIGNS.chars().map(pair).reduce(Expr::or));
    }
    rules(bodies)
}

pub fn overshoots() -> Vec<Rule> {
    let mut rules = rules([
        text("<"),
        Expr::sequence([text("<"), star(LETTER), text(">")]),
        Expr::sequence([plus(DIGIT), text("e"), optional(text("+")), plus(DIGIT)]),
        text("@"),
        Expr::sequence([text("@"), text("aé").repeat(Count::PLUS), text("@")]),
    ]);
    let call = Expr::sequence([text(" ("), star(LETTER), text(")")]);
    rules.extend([
        looking(text("a"), call, false),
        // Its loop passes matches, and may end in none.
        looking(
            text("@").then(text("é").repeat(Count::PLUS)),
            text(":"),
            true,
        ),
        looking(text("#"), star(LETTER).then(text("#")), true),
    ]);
    // They win their ties with names.
    let first = |rule| Rule {
        priority: 1,
        ..rule
    };
    rules.into_iter().map(first).collect()
}

pub fn blanks() -> Vec<Rule> {
    skips([plus(BLANK)])
}

pub fn blank_tokens() -> Vec<Rule> {
    rules([any_of(" \t\r").repeat(Count::PLUS), text("\n")])
}

pub fn longer_skips() -> Vec<Rule> {
    let in_line = star(Class::Chars(".", |c| c != '\n'));
    skips([
        text(" ").or(text("\\\n")).repeat(Count::PLUS),
        text("\t").repeat(Count::PLUS),
        text("\r").then(optional(text("\n"))),
        text("\n").then(optional(text("#").then(in_line))),
        text("rem"),
    ])
}

/// Short tokens whose automaton must remember their last `bits` characters, so has `2^bits` states.
/// A second rule takes what the first does not, so that a wrong state shows as a wrong token.
pub fn many_states(bits: usize) -> Vec<Rule> {
    let any = || text("%").then(any_of("ab").repeat(Count::STAR));
    let rest = exactly(bits - 1, any_of("ab"));
    rules([Expr::sequence([any(), text("a"), rest]), any()])
}
