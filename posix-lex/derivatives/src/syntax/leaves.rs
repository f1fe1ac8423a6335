//! The meaning of literals, classes and assertions under the flags in force. All Unicode data comes
//! from the translator of regex-syntax.

use alloc::{
    string::{String, ToString},
    vec::Vec,
};

use hashbrown::HashMap;
use posix_lex_core::symbol::{Kind, Symbol, Unit};
use regex_syntax::ast::{self, AssertionKind, Ast};
use regex_syntax::hir::{self, Hir, HirKind};
use regex_syntax::utf8::Utf8Sequences;

use super::classes::Classes;
use super::extensions::Text;
use super::{Case, PatternError, PatternErrorKind};
use crate::tree::{Context, Contexts, Interval, Node, Set, Tree};

/// The flags that change what a leaf means.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Flags {
    pub case: Case,
    pub unicode: bool,
    pub swap_greed: bool,
    multi_line: bool,
    dot_all: bool,
    crlf: bool,
    spaced: bool,
}

impl Flags {
    pub fn new(case: Case, unicode: bool) -> Self {
        Self {
            case,
            unicode,
            swap_greed: false,
            multi_line: false,
            dot_all: false,
            crlf: false,
            spaced: false,
        }
    }

    pub fn apply(&mut self, flags: &ast::Flags) {
        let mut on = true;
        for item in &flags.items {
            match item.kind {
                ast::FlagsItemKind::Negation => on = false,
                ast::FlagsItemKind::Flag(flag) => match flag {
                    ast::Flag::CaseInsensitive => {
                        self.case = if on { Case::Ignore } else { Case::Exact }
                    }
                    ast::Flag::MultiLine => self.multi_line = on,
                    ast::Flag::DotMatchesNewLine => self.dot_all = on,
                    ast::Flag::SwapGreed => self.swap_greed = on,
                    ast::Flag::Unicode => self.unicode = on,
                    ast::Flag::CRLF => self.crlf = on,
                    ast::Flag::IgnoreWhitespace => self.spaced = on,
                },
            }
        }
    }
}

#[derive(Debug, PartialEq, Eq, Hash)]
struct Spelling {
    text: String,
    flags: Flags,
}

/// Translates leaves for one tree, each spelling once.
#[derive(Debug, Default)]
pub(super) struct Leaves {
    known: HashMap<Spelling, Node>,
    /// The long leaves of the current pattern. A subpattern can be inserted a hundred thousand times, and their
    /// text is too long to be looked up each time.
    long: HashMap<Written, Node>,
    classes: Classes,
}

/// A leaf of more bytes than this is long.
const SHORT: usize = 64;

/// A leaf, by where its syntax lies in memory.
#[derive(Debug, PartialEq, Eq, Hash)]
struct Written {
    address: usize,
    flags: Flags,
}

impl Leaves {
    /// Begins a pattern. The syntax of the last one may have been dropped.
    pub fn begin(&mut self) {
        self.long.clear();
        self.classes.ranges = 0;
    }

    /// The node for a literal, a dot or a class.
    pub fn symbol(
        &mut self,
        tree: &mut Tree,
        text: &Text,
        ast: &Ast,
        flags: Flags,
    ) -> Result<Node, PatternError> {
        if ast.span().end.offset - ast.span().start.offset <= SHORT {
            return self.spelt(tree, text, ast, flags);
        }
        let address = core::ptr::from_ref(ast).addr();
        let written = Written { address, flags };
        if let Some(node) = self.long.get(&written) {
            return Ok(node.clone());
        }
        let node = self.spelt(tree, text, ast, flags)?;
        self.long.insert(written, node.clone());
        Ok(node)
    }

    fn spelt(
        &mut self,
        tree: &mut Tree,
        text: &Text,
        ast: &Ast,
        flags: Flags,
    ) -> Result<Node, PatternError> {
        let spelling = Spelling {
            text: text.slice(ast.span()).into(),
            flags,
        };
        if let Some(node) = self.known.get(&spelling) {
            return Ok(node.clone());
        }
        let unit = tree.unit;
        let is_class = matches!(
            ast,
            Ast::ClassBracketed(_) | Ast::ClassUnicode(_) | Ast::ClassPerl(_)
        );
        let mut translate = |fold: bool| {
            if is_class && flags.unicode {
                let set = self.classes.set(text, ast, fold)?;
                return Ok(Symbols {
                    set,
                    unit: Unit::Char,
                });
            }
            let mut builder = hir::translate::TranslatorBuilder::new();
            builder
                .utf8(unit == Unit::Char)
                .unicode(flags.unicode)
                .case_insensitive(fold);
            builder.dot_matches_new_line(flags.dot_all).crlf(flags.crlf);
            let hir = builder
                .build()
                .translate(&text.rewritten, ast)
                .map_err(|error| explain(text, &error))?;
            Ok(Symbols::of(&hir))
        };
        let mut symbols = translate(flags.case == Case::Ignore)?;
        if flags.case == Case::IgnoreAscii {
            symbols.set = fold_ascii(symbols.set, || Ok(translate(true)?.set))?;
        }
        let is_ascii = symbols
            .set
            .intervals()
            .last()
            .is_none_or(|interval| interval.last < 0x80);
        let node = if symbols.unit == unit || is_ascii {
            Node::Set(tree.intern(symbols.set))
        } else {
            encode(tree, &symbols.set)
        };
        self.known.insert(spelling, node.clone());
        Ok(node)
    }
}

pub(super) fn explain(text: &Text, error: &hir::Error) -> PatternError {
    let explained = text.error(
        PatternErrorKind::Syntax,
        error.kind().to_string(),
        error.span(),
    );
    match error.kind() {
        hir::ErrorKind::InvalidUtf8 => {
            explained.help_in_derive("to lex bytes, write `#[lexer(utf8 = false)]`")
        }
        _ => explained,
    }
}

/// A set, and whether it holds characters or bytes.
pub(super) struct Symbols {
    pub set: Set,
    unit: Unit,
}

impl Symbols {
    pub fn of(hir: &Hir) -> Self {
        match hir.kind() {
            HirKind::Literal(hir::Literal(bytes)) => match str::from_utf8(bytes)
                .ok()
                .and_then(|text| text.chars().next())
            {
                Some(c) => Self {
                    set: Set::range(c, c),
                    unit: Unit::Char,
                },
                None => Self {
                    set: Set::range(bytes[0], bytes[0]),
                    unit: Unit::Byte,
                },
            },
            HirKind::Class(hir::Class::Unicode(class)) => {
                let intervals = class
                    .iter()
                    .map(|range| Interval::new(range.start(), range.end()));
                Self {
                    set: Set::new(intervals.collect()),
                    unit: Unit::Char,
                }
            }
            HirKind::Class(hir::Class::Bytes(class)) => {
                let intervals = class
                    .iter()
                    .map(|range| Interval::new(range.start(), range.end()));
                Self {
                    set: Set::new(intervals.collect()),
                    unit: Unit::Byte,
                }
            }
            _ => unreachable!("a literal, dot or class translates to a literal or a class"),
        }
    }
}

/// Makes the two cases of each ASCII letter agree. Where they differ, the class folded by Unicode
/// says whether both are in (`[a]`) or both out (`[^a]`).
fn fold_ascii(
    mut set: Set,
    folded: impl FnOnce() -> Result<Set, PatternError>,
) -> Result<Set, PatternError> {
    let upper = |lower: Symbol| lower - 0x20;
    let letters = Symbol::from('a')..=Symbol::from('z');
    let split: Vec<Symbol> = letters
        .filter(|&lower| set.contains(lower) != set.contains(upper(lower)))
        .collect();
    if split.is_empty() {
        return Ok(set);
    }
    let folded = folded()?;
    for letter in split.into_iter().flat_map(|lower| [lower, upper(lower)]) {
        set = if folded.contains(letter) {
            Set::new([set.intervals(), &[Interval::new(letter, letter)]].concat())
        } else {
            set.without(letter)
        };
    }
    Ok(set)
}

/// The UTF-8 spellings of a set of characters.
fn encode(tree: &mut Tree, set: &Set) -> Node {
    let mut spellings = Vec::new();
    for interval in set.intervals() {
        let [first, last] =
            [interval.first, interval.last].map(|end| char::from_u32(end).unwrap_or(char::MAX));
        for sequence in Utf8Sequences::new(first, last) {
            let bytes: Vec<_> = sequence
                .as_slice()
                .iter()
                .map(|range| tree.symbol(Set::range(range.start, range.end)))
                .collect();
            spellings.push(tree.sequence(&bytes));
        }
    }
    Node::Encoded(match *spellings {
        [only] => only,
        _ => tree.add(Node::Alt(spellings.into())),
    })
}

/// The node for an anchor or a word boundary.
pub(super) fn assertion(
    tree: &mut Tree,
    text: &Text,
    assertion: &ast::Assertion,
    flags: Flags,
) -> Result<Node, PatternError> {
    use AssertionKind::*;
    let is_anchor = matches!(assertion.kind, StartLine | EndLine | StartText | EndText);
    if !is_anchor && flags.unicode && tree.word.is_none() {
        if tree.unit == Unit::Byte {
            let message = "a Unicode word boundary needs text, but this lexer reads bytes";
            let help = alloc::format!(
                "write `(?-u:{})` for the ASCII one",
                text.slice(&assertion.span)
            );
            return Err(text
                .error(PatternErrorKind::Unsupported, message, &assertion.span)
                .help(help));
        }
        let word = regex_syntax::parse(r"\w").expect("the `unicode` feature of regex-syntax is on");
        tree.word = Some(tree.intern(Symbols::of(&word).set));
    }
    let is_word = |kind| kind == Kind::AsciiWord || (flags.unicode && kind == Kind::Word);
    Ok(Node::Assert(Contexts::such_that(
        |Context { before, after }| {
            let ends_line = |kind| kind == Kind::Lf || (flags.crlf && kind == Kind::Cr);
            let inside_crlf = flags.crlf && before == Kind::Cr && after == Kind::Lf;
            let line_edge =
                |side| side == Kind::Edge || (flags.multi_line && ends_line(side) && !inside_crlf);
            match assertion.kind {
                StartText => before == Kind::Edge,
                EndText => after == Kind::Edge,
                StartLine => line_edge(before),
                EndLine => line_edge(after),
                WordBoundary => is_word(before) != is_word(after),
                NotWordBoundary => is_word(before) == is_word(after),
                WordBoundaryStart | WordBoundaryStartAngle => !is_word(before) && is_word(after),
                WordBoundaryEnd | WordBoundaryEndAngle => is_word(before) && !is_word(after),
                WordBoundaryStartHalf => !is_word(before),
                WordBoundaryEndHalf => !is_word(after),
            }
        },
    )))
}
