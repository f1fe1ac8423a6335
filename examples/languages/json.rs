//! The tokens of JSON, as RFC 8259 defines them.

use posix_lex::Lexer;

/// A JSON token.
#[derive(Lexer, Clone, Copy, Debug, PartialEq)]
#[lexer(kind = Kind)]
#[lexer(skip r"[ \t\n\r]+")]
#[lexer(subpattern escape = r#"\\(["\\/bfnrt]|u[0-9a-fA-F]{4})"#)]
pub enum Token<'s> {
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token(":")]
    Colon,
    #[token(",")]
    Comma,
    #[token("null")]
    Null,
    #[regex("true|false")]
    Bool(bool),
    /// Kept as text, because JSON sets no limit on range or precision.
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
    Number(&'s str),
    /// What is between the quotes, with its escapes as written.
    #[regex(r#""(?<text>([^"\\\x00-\x1F]|(?&escape))*)""#)]
    String(&'s str),
}
