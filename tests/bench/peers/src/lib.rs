//! What every contender shares (workloads, consumers and sinks), and the peers' lexers.

// The generated code and the macros name this crate the same way inside it as outside.
extern crate self as peers;

mod arrays;
mod consumers;
pub mod javascript;
#[cfg(feature = "others")]
pub mod others;
mod sinks;

pub use arrays::Arrays;
pub use consumers::{c_integer, unquoted};
pub use sinks::{Digest, Lexeme, Observe, Recording, Seen, Sink, Text, push_all};

use common::rules::{Grammar, grammars};

/// A language that every peer has a lexer for.
#[derive(Clone, Copy, PartialEq)]
pub enum Language {
    C,
    Rust,
    Python,
    Sql,
    Json,
}

impl Language {
    pub const ALL: [Self; 5] = [Self::C, Self::Rust, Self::Python, Self::Sql, Self::Json];

    pub fn name(self) -> &'static str {
        match self {
            Self::C => "C",
            Self::Rust => "Rust",
            Self::Python => "Python",
            Self::Sql => "SQL",
            Self::Json => "JSON",
        }
    }

    pub fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::C => &["c", "h"],
            Self::Rust => &["rs"],
            Self::Python => &["py"],
            Self::Sql => &["sql"],
            Self::Json => &["json"],
        }
    }

    pub fn grammar(self) -> Grammar {
        match self {
            Self::C => grammars::c(),
            Self::Rust => grammars::rust(),
            Self::Python => grammars::python(),
            Self::Sql => grammars::sql(),
            Self::Json => grammars::json(),
        }
    }
}

/// A grammar, and what is done with its tokens.
#[derive(Clone, Copy)]
pub enum Workload {
    /// Reads each token's kind and span.
    Tokens(Language),
    /// Matches on each C token, pairing brackets and measuring statements.
    CParser,
    /// Parses JSON by recursive descent.
    JsonParser,
    /// Reads C tokens that have callbacks and fields.
    CPayloads,
}

/// One generator's lexer for one workload.
pub struct Contender {
    pub name: &'static str,
    /// The pass that is timed.
    pub digest: Box<dyn Fn(&mut Text) -> Digest>,
    /// The pass that is compared.
    pub record: Box<dyn Fn(&mut Text) -> Recording>,
}

mod derived {
    use logos::Logos as _;

    include!(concat!(env!("OUT_DIR"), "/logos.rs"));
    crate::contenders!("logos", logos::Lexer);
    crate::array_fillers!();

    /// logos' lexer for `workload`, on a text that is first read from a stream.
    pub fn after_reading(workload: crate::Workload) -> Option<crate::Contender> {
        use crate::{Language, Seen, Sink, Text, Workload};

        macro_rules! reading {
            ($grammar:ident) => {{
                #[inline(never)]
                fn read_and_lex<S: Sink>(text: &Text) -> S {
                    let mut sink = S::default();
                    for piece in text.pieces() {
                        let read = std::io::read_to_string(piece.as_bytes());
                        let source = read.expect("a text is UTF-8");
                        let mut lexer = $grammar::Token::lexer(&source);
                        while let Some(token) = lexer.next() {
                            sink.push(Seen::of(token), lexer.span());
                        }
                    }
                    sink
                }
                Some(crate::contender!("logos", read_and_lex))
            }};
        }
        match workload {
            Workload::Tokens(Language::C) => reading!(c),
            Workload::Tokens(Language::Rust) => reading!(rust),
            Workload::Tokens(Language::Json) => reading!(json),
            Workload::CPayloads => reading!(c_payloads),
            _ => None,
        }
    }
}

/// logos' lexer for `workload`.
pub use derived::contender as logos;

pub use derived::array_filler as logos_array_filler;

pub use derived::after_reading as logos_after_reading;
