//! Grammars that are made to reach the corners of the direct path, which random rules do not find.

mod input;
mod parts;

pub use self::input::input;
use self::parts::*;
use crate::lexer::{Effect, Rule, Spec};
use crate::programs::{DIGIT, LETTER};
use crate::random::Random;

/// A part of the direct path.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Corner {
    /// Keywords of every length, some with lookahead, and some that share their first 8 bytes.
    Keywords,
    /// Keywords in any case, beside names of Unicode letters.
    AnyCase,
    /// Some keywords in any case, and some in one.
    MixedCase,
    /// So many keywords that their table has buckets.
    ManyKeywords,
    /// NUL and bytes above 127, in names and in operators.
    Bytes,
    /// More keywords than a table holds.
    TooManyKeywords,
    UnicodeNames,
    /// A loop of its own for each kind of first letter.
    SeveralLoops,
    /// Names with `-`, `$` and `'`.
    SignsInNames,
    BlankTokens,
    /// Skips that go on past their blanks, written with the callback `posix_lex::skip`.
    LongerSkips,
    /// Operators of up to three signs, with more sets of followers than the masks tell apart.
    Operators,
    /// Scans that pass their match, by little and by much.
    Overshoots,
    /// Modes that differ in their letters and blanks, and one with no masks.
    Modes,
    /// No loop over words, and too many states to inline.
    NoWords,
    /// Too many states for code.
    ManyStates,
}

/// The first part of a lexer that can take a token.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Path {
    Masks,
    States,
    Simple,
}

/// A text whose first token must take some path.
#[derive(Clone, Copy, Debug)]
pub struct Probe {
    pub mode: usize,
    pub text: &'static str,
    pub path: Path,
}

impl Corner {
    /// Every fifth reads bytes.
    pub const ALL: [Self; 16] = [
        Self::Keywords,
        Self::AnyCase,
        Self::MixedCase,
        Self::ManyKeywords,
        Self::Bytes,
        Self::TooManyKeywords,
        Self::UnicodeNames,
        Self::SeveralLoops,
        Self::SignsInNames,
        Self::BlankTokens,
        Self::LongerSkips,
        Self::Operators,
        Self::Overshoots,
        Self::Modes,
        Self::NoWords,
        Self::ManyStates,
    ];

    pub fn spec(self, random: &mut Random<'_>) -> Spec {
        let name = || names(LETTER, NAME);
        let parts = match self {
            Self::Keywords => vec![keywords(), name()],
            Self::AnyCase => vec![any_case(random), unicode_names()],
            Self::MixedCase => vec![one_case(), any_case(random), name()],
            Self::ManyKeywords => vec![random_keywords(random, 90), name()],
            Self::Bytes => vec![one_case(), odd_bytes()],
            Self::TooManyKeywords => vec![too_many_keywords(), name()],
            Self::UnicodeNames => vec![keywords(), phrases(), unicode_names()],
            Self::SeveralLoops => vec![one_case(), several_loops()],
            Self::SignsInNames => vec![signed_keywords(), names(LETTER, SIGNED_NAME)],
            Self::BlankTokens => vec![any_case(random), name(), blank_tokens()],
            Self::LongerSkips => vec![name(), longer_skips()],
            Self::Operators => vec![name(), operators(random)],
            Self::Overshoots => vec![name(), overshoots()],
            Self::Modes => return modes(random),
            Self::NoWords => vec![many_states(6), names(DIGIT, DIGIT)],
            Self::ManyStates => vec![many_states(9), name()],
        };
        let has_blanks = matches!(self, Self::BlankTokens | Self::LongerSkips);
        let blanks = (!has_blanks).then(blanks);
        let rules = parts.into_iter().chain([numbers(), signs()]).chain(blanks);
        Spec {
            rules: rules.flatten().collect(),
            modes: 1,
            utf8: random.utf8,
        }
    }

    /// What shows that the grammar reaches its corner.
    pub fn probes(self) -> Vec<Probe> {
        let in_mode = |mode, path, texts: &[&'static str]| {
            Vec::from_iter(texts.iter().map(|&text| Probe { mode, text, path }))
        };
        let masks = |texts| in_mode(0, Path::Masks, texts);
        let states = |texts| in_mode(0, Path::States, texts);
        match self {
            Self::Keywords => [
                masks(&["  x ", "var", "iqqqqqqq ", "name9 ", "12 ", "=="]),
                states(&["continue_a ", "r\"a\" ", "1234567890 "]),
            ],
            Self::AnyCase => [masks(&["SeLeCt ", "sky"]), states(&["ſKy ", "aé "])],
            Self::MixedCase => [masks(&["SeLeCt "]), states(&["Sky ", "ſky "])],
            Self::ManyKeywords => [masks(&["ab ", "zebra"]), vec![]],
            Self::Bytes => [masks(&["if ", "ab "]), states(&["a\0b ", "aé "])],
            Self::TooManyKeywords => [masks(&["name "]), states(&["kabc "])],
            Self::UnicodeNames => [masks(&["name\n"]), states(&["a中é ", "𐐀a ", "Жa "])],
            Self::SeveralLoops => [masks(&["ab ", "Ab ", "_b "]), states(&["ab! "])],
            Self::SignsInNames => [masks(&["a-b$c' ", "let-in "]), vec![]],
            Self::BlankTokens => [masks(&["  a", "\n", "SKY "]), vec![]],
            Self::LongerSkips => [masks(&["\t\ta "]), states(&[" \\\n a "])],
            Self::Operators => [masks(&["<> ", "+ "]), states(&["<<= "])],
            Self::Overshoots => [
                states(&["<ab ", "1e+ "]),
                in_mode(0, Path::Simple, &["<abababababababababababab ", "a (b"]),
            ],
            Self::Modes => [
                [masks(&[" a_b "]), in_mode(1, Path::Masks, &["a-b ", "  a"])].concat(),
                in_mode(2, Path::States, &["12 "]),
            ],
            Self::NoWords => [states(&["12 ", "%ab "]), vec![]],
            Self::ManyStates => [masks(&["ab "]), states(&["%abbabaabbbabaab "])],
        }
        .concat()
    }
}

fn modes(random: &mut Random<'_>) -> Spec {
    let each = [
        vec![one_case(), names(LETTER, NAME), signs(), blanks()],
        vec![
            signed_keywords(),
            names(LETTER, SIGNED_NAME),
            blank_tokens(),
        ],
        vec![numbers(), signs(), blanks()],
    ];
    let mut rules = Vec::new();
    for (mode, parts) in each.into_iter().enumerate() {
        rules.extend(parts.into_iter().flatten().map(|rule| Rule {
            modes: vec![mode],
            ..rule
        }));
    }
    let effects = [
        ("{", Effect::Push(1)),
        ("[", Effect::Push(2)),
        ("|", Effect::Switch(0)),
        ("}", Effect::Pop),
    ];
    rules.extend(effects.map(|(sign, effect)| Rule {
        modes: vec![0, 1, 2],
        effect: Some(effect),
        ..Rule::new(text(sign))
    }));
    Spec {
        rules,
        modes: 3,
        utf8: random.utf8,
    }
}

/// A grammar that has the rules of several corners at once.
pub fn medley(random: &mut Random<'_>) -> Spec {
    let optional = [
        keywords(),
        phrases(),
        one_case(),
        any_case(random),
        signed_keywords(),
        random_keywords(random, 20),
        operators(random),
        overshoots(),
    ];
    let mut rules = Vec::from_iter(optional.into_iter().filter(|_| random.one_in(3)).flatten());
    rules.extend(match random.rng.u8(..4) {
        _ if !random.utf8 && random.rng.bool() => odd_bytes(),
        0 if random.utf8 => unicode_names(),
        1 => several_loops(),
        2 => names(LETTER, SIGNED_NAME),
        _ => names(LETTER, NAME),
    });
    rules.extend([numbers(), signs()].into_iter().flatten());
    rules.extend(match random.rng.u8(..4) {
        0 => blank_tokens(),
        1 => longer_skips(),
        2 => [blank_tokens(), longer_skips(), blanks()].concat(),
        _ => blanks(),
    });
    rules.retain(|_| !random.one_in(12));
    Spec {
        rules,
        modes: 1,
        utf8: random.utf8,
    }
}
