//! Where the patterns of logos are read differently from our own.

use alloc::{format, string::String, vec::Vec};

use posix_lex_core::limits::MAX_PATTERN_LENGTH;
use regex_syntax::ast::Ast;

use super::subpatterns::Subpatterns;
use super::{Filtered, Source};

/// Whose conventions a grammar is written in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Dialect {
    /// Those of posix-lex.
    #[default]
    Own,
    /// Those of logos. A subpattern is pasted in as text, and has to be declared before another uses it.
    /// A lazy quantifier means the same as a greedy one. In text, a character may be spelled as its bytes.
    Logos,
}

impl Dialect {
    /// The name of the attribute that holds a lexer's options.
    pub fn attribute(self) -> &'static str {
        match self {
            Self::Own => "lexer",
            Self::Logos => "logos",
        }
    }
}

impl Subpatterns {
    /// `source` with the text of each subpattern that it names, wherever that name stands. One that has a
    /// mistake or a filter has no such text, and stays a name.
    pub(super) fn pasted_into(&self, source: &Filtered) -> Filtered {
        let mut source = source.clone();
        self.paste(&mut source.main);
        for filter in &mut source.filters {
            self.paste(&mut filter.source);
        }
        source
    }

    fn paste(&self, source: &mut Source) {
        let mut pieces = source.text.split("(?&");
        let mut pasted = String::from(pieces.next().unwrap_or_default());
        for piece in pieces {
            let named = piece.split_once(')').and_then(|(name, rest)| {
                let subpattern = self.sound.get(name)?;
                subpattern
                    .filters
                    .is_empty()
                    .then_some((&subpattern.main, rest))
            });
            pasted += &match named {
                // Past the limit the pattern is refused, and must not grow further.
                Some((part, rest)) if pasted.len() <= MAX_PATTERN_LENGTH => {
                    let flag = if part.unicode { "u" } else { "-u" };
                    format!("(?{flag}:{}){rest}", part.parsed.text.original)
                }
                _ => format!("(?&{piece}"),
            };
        }
        source.text = pasted;
    }
}

/// The character outside ASCII whose bytes, each written as `\xNN`, begin `asts`.
pub(super) fn spelled_character(asts: &[Ast]) -> Option<char> {
    let byte = |ast: &Ast| match ast {
        Ast::Literal(literal) => literal.byte().filter(|byte| !byte.is_ascii()),
        _ => None,
    };
    let bytes: Vec<u8> = asts.iter().take(4).map_while(byte).collect();
    bytes.utf8_chunks().next()?.valid().chars().next()
}
