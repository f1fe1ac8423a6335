//! Terms as short text, for the labels of graphs. `&` is intersection, `~` complement, `π`
//! projection, and `⊢` an assertion that has no short name.

use alloc::{format, string::String, vec::Vec};

use posix_lex_core::support::sync::Once;
use posix_lex_core::symbol::{Symbol, Unit};

use super::{Term, Terms};
use crate::syntax::Parser;
use crate::terms::TermId;
use crate::tree::{Contexts, Count, Interval, Node, Set, Tree};

/// A label is cut after this many bytes.
const LABEL_LENGTH: usize = 120;

/// A set is cut after this many intervals.
const SET_LENGTH: usize = 8;

/// Classes and assertions that read better by name.
const NAMES: [&str; 22] = [
    ".",
    r"\d",
    r"\D",
    r"\s",
    r"\S",
    r"\w",
    r"\W",
    r"\p{L}",
    r"\p{XID_Start}",
    r"\p{XID_Continue}",
    r"\A",
    r"\z",
    "(?m:^)",
    "(?m:$)",
    "(?mR:^)",
    "(?mR:$)",
    r"\b",
    r"\B",
    r"\<",
    r"\>",
    r"(?-u:\b)",
    r"(?-u:\B)",
];

/// What one of the [`NAMES`] stands for.
#[derive(PartialEq)]
enum Meaning {
    Set(Set),
    Assert(Contexts),
}

fn name_of(meaning: &Meaning) -> Option<&'static str> {
    static MEANINGS: Once<[Option<Meaning>; NAMES.len()]> = Once::new();
    let parse = |name| {
        let mut parser = Parser::new(Unit::Char);
        let root = parser.plain(name).ok()?.body;
        match *parser.tree.node(root) {
            Node::Set(set) => Some(Meaning::Set(parser.tree.set(set).clone())),
            Node::Assert(contexts) => Some(Meaning::Assert(contexts)),
            _ => None,
        }
    };
    let mut meanings = MEANINGS.call_once(|| NAMES.map(parse)).iter();
    Some(NAMES[meanings.position(|known| known.as_ref() == Some(meaning))?])
}

/// How tightly a term binds.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Alt,
    And,
    Seq,
    Atom,
}

enum Piece {
    Term(TermId, Binding),
    Text(String),
}

impl Terms {
    /// `term` in the syntax of patterns, cut short if it is long.
    pub fn show(&self, tree: &Tree, term: TermId) -> String {
        let mut shown = String::new();
        let mut todo = alloc::vec![Piece::Term(term, Binding::Alt)];
        while let Some(piece) = todo.pop() {
            match piece {
                _ if shown.len() > LABEL_LENGTH => return shown + "…",
                Piece::Text(text) => shown.push_str(&text),
                Piece::Term(term, needed) => {
                    let (binding, pieces) = self.pieces(tree, term);
                    if binding < needed {
                        shown.push('(');
                        todo.push(Piece::Text(")".into()));
                    }
                    todo.extend(pieces.into_iter().rev());
                }
            }
        }
        shown
    }

    fn pieces(&self, tree: &Tree, term: TermId) -> (Binding, Vec<Piece>) {
        let text = |text: &str| Piece::Text(text.into());
        let joined = |list: &[TermId], separator, binding| {
            list.iter()
                .take(LABEL_LENGTH)
                .flat_map(|&item| [text(separator), Piece::Term(item, binding)])
                .skip(1)
                .collect()
        };
        let atom = |term| Piece::Term(term, Binding::Atom);
        match self.entries[term.index()].term {
            _ if term == TermId::ALL => (Binding::Seq, [text("[^]*")].into()),
            Term::Zero => (Binding::Atom, [text("∅")].into()),
            Term::One => (Binding::Atom, [text("ε")].into()),
            Term::Set(set) => (
                Binding::Atom,
                [Piece::Text(show_set(tree.set(set), tree.unit))].into(),
            ),
            Term::Assert(contexts) => (
                Binding::Atom,
                [text(name_of(&Meaning::Assert(contexts)).unwrap_or("⊢"))].into(),
            ),
            Term::Seq(head, tail) => (
                Binding::Seq,
                [head, tail]
                    .map(|item| Piece::Term(item, Binding::Seq))
                    .into(),
            ),
            Term::Alt(ref pair) if matches!(**pair, [TermId::ONE, _]) => {
                (Binding::Seq, [atom(pair[1]), text("?")].into())
            }
            Term::Alt(ref branches) => (Binding::Alt, joined(branches, "|", Binding::And)),
            Term::And(ref parts) => (Binding::And, joined(parts, " & ", Binding::Seq)),
            Term::Rep(body, count) => (
                Binding::Seq,
                [atom(body), Piece::Text(show_count(count))].into(),
            ),
            Term::Not(body) => (Binding::Seq, [text("~"), atom(body)].into()),
            Term::Project(body, _) => (Binding::Seq, [text("π"), atom(body)].into()),
        }
    }
}

fn show_count(Count { min, max }: Count) -> String {
    match (min, max) {
        (0, None) => "*".into(),
        (1, None) => "+".into(),
        (0, Some(1)) => "?".into(),
        (_, None) => format!("{{{min},}}"),
        (_, Some(max)) if max == min => format!("{{{min}}}"),
        (_, Some(max)) => format!("{{{min},{max}}}"),
    }
}

/// `set` as a literal, a name or a class, cut short if it is long. `[^]` is any symbol.
pub fn show_set(set: &Set, unit: Unit) -> String {
    let symbol = |symbol: Symbol| match char::from_u32(symbol) {
        Some(' ') => "␣".into(),
        Some(c) if r"\.+*?()|[]{}^$&~-".contains(c) => format!("\\{c}"),
        Some(c) if c.is_ascii_graphic() => c.into(),
        // These have a meaning of their own in a label.
        Some(c) if "␣∅επ⊢…⟨⟩".contains(c) => format!("{}", c.escape_unicode()),
        Some(c) if c.is_ascii() || unit == Unit::Char => format!("{}", c.escape_debug()),
        _ => format!("\\x{symbol:02X}"),
    };
    if set.intervals().len() > 1
        && let Some(name) = name_of(&Meaning::Set(set.clone()))
    {
        return name.into();
    }
    let gaps: Vec<Interval>;
    let (negation, intervals) = match set.intervals() {
        [only] if only.first == only.last => return symbol(only.first),
        [] => return "∅".into(),
        all @ [first, ..] if first.first == 0 && set.contains(unit.last()) => {
            gaps = all
                .windows(2)
                .map(|pair| Interval::new(pair[0].after(), pair[1].first - 1))
                .collect();
            ("^", &gaps[..])
        }
        all => ("", all),
    };
    let shown = intervals
        .iter()
        .take(SET_LENGTH)
        .map(|&Interval { first, last }| match last - first {
            0 => symbol(first),
            1 => symbol(first) + &symbol(last),
            _ => format!("{}-{}", symbol(first), symbol(last)),
        });
    format!(
        "[{negation}{}{}]",
        shown.collect::<String>(),
        if intervals.len() > SET_LENGTH {
            "…"
        } else {
            ""
        }
    )
}
