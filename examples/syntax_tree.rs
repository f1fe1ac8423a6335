//! Builds a lossless syntax tree of JSON with rowan, and prints the text back from it. Blanks and mistakes are in
//! the tree too. Its outline goes to standard error.
//!
//! ```text
//! cargo run --example syntax_tree [FILE]
//! ```

#[allow(dead_code, reason = "this example keeps the line ends that it reads")]
mod common;
#[allow(dead_code, reason = "as above")]
#[path = "common/document.rs"]
mod document;
#[path = "languages/json.rs"]
mod json;

use std::io::{self, Write};
use std::process::ExitCode;

use common::input::read_as_saved;
use document::Document;
use json::Kind;
use posix_lex::{Piece, Tokens};
use rowan::{GreenNodeBuilder, SyntaxKind, SyntaxNode, WalkEvent};

/// rowan drops a tree by recursion, so brackets deeper than this open no node.
const MAX_DEPTH: usize = 200;

/// The nodes that the outline shows.
const OUTLINED: usize = 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Syntax {
    Document,
    Object,
    Array,
    Leaf(Piece<Kind>),
}

/// Those that are no token, which rowan numbers after the kinds.
const OTHERS: [Syntax; 5] = [
    Syntax::Document,
    Syntax::Object,
    Syntax::Array,
    Syntax::Leaf(Piece::Skip),
    Syntax::Leaf(Piece::Error),
];

impl From<Syntax> for SyntaxKind {
    fn from(syntax: Syntax) -> Self {
        Self(match syntax {
            Syntax::Leaf(Piece::Token(kind)) => kind as u16,
            _ => {
                (Kind::ALL.len() + OTHERS.iter().take_while(|&&other| other != syntax).count())
                    as u16
            }
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Json {}

impl rowan::Language for Json {
    type Kind = Syntax;

    fn kind_from_raw(SyntaxKind(number): SyntaxKind) -> Syntax {
        match Kind::ALL.get(usize::from(number)) {
            Some(&kind) => Syntax::Leaf(Piece::Token(kind)),
            None => OTHERS[usize::from(number) - Kind::ALL.len()],
        }
    }

    fn kind_to_raw(syntax: Syntax) -> SyntaxKind {
        syntax.into()
    }
}

/// A node runs from a bracket to the one that closes it, or to the end.
fn parse(text: &str) -> SyntaxNode<Json> {
    let (mut builder, mut closers) = (GreenNodeBuilder::new(), Vec::new());
    builder.start_node(Syntax::Document.into());
    for (piece, span) in &Tokens::<Kind>::new(text) {
        let opened = match piece {
            Piece::Token(Kind::OpenBrace) => Some((Syntax::Object, Kind::CloseBrace)),
            Piece::Token(Kind::OpenBracket) => Some((Syntax::Array, Kind::CloseBracket)),
            _ => None,
        };
        if let Some((node, closer)) = opened {
            closers.push(Piece::Token(closer));
            if closers.len() <= MAX_DEPTH {
                builder.start_node(node.into());
            }
        }
        builder.token(Syntax::Leaf(piece).into(), &text[span]);
        if closers.pop_if(|closer| *closer == piece).is_some() && closers.len() < MAX_DEPTH {
            builder.finish_node();
        }
    }
    (0..=closers.len().min(MAX_DEPTH)).for_each(|_| builder.finish_node());
    SyntaxNode::new_root(builder.finish())
}

fn outline(tree: &SyntaxNode<Json>, out: &mut impl Write) -> io::Result<()> {
    let entered = tree.preorder().filter_map(|event| match event {
        WalkEvent::Enter(node) => Some(node),
        WalkEvent::Leave(_) => None,
    });
    for (count, node) in entered.enumerate() {
        if count == OUTLINED {
            return writeln!(out, "…");
        }
        let indent = 2 * (node.ancestors().count() - 1);
        writeln!(out, "{:indent$}{node:?}", "")?;
    }
    Ok(())
}

fn main() -> ExitCode {
    common::run(|out| {
        let sample = include_str!("samples/sample.json");
        let Document { name, text } = Document::read_by(read_as_saved, sample)?;
        if u32::try_from(text.len()).is_err() {
            return Err(format!("{name}: rowan takes less than 4 GiB").into());
        }
        let tree = parse(&text);
        write!(out, "{tree}")?;
        out.flush()?;
        Ok(outline(&tree, &mut io::stderr().lock())?)
    })
}
