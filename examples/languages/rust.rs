//! The tokens of Rust 2024, comments included. Two of them are not regular: block comments nest,
//! and a raw string ends with as many hashes as it began with. Callbacks finish those.

use posix_lex::{Lexer, Scanner};

/// A Rust token. As in rustc, escapes and suffixes are left for a later stage to check.
#[derive(Lexer, Clone, Copy, Debug, PartialEq)]
#[lexer(kind = Kind)]
#[lexer(skip r"\p{Pattern_White_Space}+")]
#[lexer(subpattern name = r"[\p{XID_Start}_]\p{XID_Continue}*")]
#[lexer(subpattern digits = "[0-9][0-9_]*")]
#[lexer(subpattern exponent = "[eE][+-]?_*(?&digits)")]
#[lexer(subpattern suffix = r"[\p{XID_Start}--eE]\p{XID_Continue}*")]
#[lexer(subpattern character = r"'([^'\\\n]|\\.[^'\n]*)'(?&name)?")]
#[lexer(subpattern string = r#""([^"\\]|\\(?s:.))*"(?&name)?"#)]
pub enum Token<'s> {
    // Keywords come before `Identifier`, which matches them too.
    #[token("as")]
    As,
    #[token("async")]
    Async,
    #[token("await")]
    Await,
    #[token("break")]
    Break,
    #[token("const")]
    Const,
    #[token("continue")]
    Continue,
    #[token("crate")]
    Crate,
    #[token("dyn")]
    Dyn,
    #[token("else")]
    Else,
    #[token("enum")]
    Enum,
    #[token("extern")]
    Extern,
    #[token("false")]
    False,
    #[token("fn")]
    Fn,
    #[token("for")]
    For,
    #[token("if")]
    If,
    #[token("impl")]
    Impl,
    #[token("in")]
    In,
    #[token("let")]
    Let,
    #[token("loop")]
    Loop,
    #[token("match")]
    Match,
    #[token("mod")]
    Mod,
    #[token("move")]
    Move,
    #[token("mut")]
    Mut,
    #[token("pub")]
    Pub,
    #[token("ref")]
    Ref,
    #[token("return")]
    Return,
    #[token("self")]
    SelfValue,
    #[token("Self")]
    SelfType,
    #[token("static")]
    Static,
    #[token("struct")]
    Struct,
    #[token("super")]
    Super,
    #[token("trait")]
    Trait,
    #[token("true")]
    True,
    #[token("type")]
    Type,
    #[token("unsafe")]
    Unsafe,
    #[token("use")]
    Use,
    #[token("where")]
    Where,
    #[token("while")]
    While,
    #[token("_")]
    Underscore,
    #[regex(
        "abstract|become|box|do|final|gen|macro|override|priv|try|typeof|unsized|virtual|yield"
    )]
    Reserved(&'s str),

    #[regex("(r#)?(?&name)")]
    Identifier(&'s str),
    #[regex("'(r#)?(?&name)")]
    Lifetime(&'s str),

    #[regex("((?&digits)|0b[01_]+|0o[0-7_]+|0x[0-9a-fA-F_]+)(?&suffix)?")]
    Integer(&'s str),
    #[regex(r"(?&digits)\.(?&digits)(?&suffix)?")]
    #[regex(r"(?&digits)(\.(?&digits))?(?&exponent)(?&name)?")]
    // `1.` is a float, but not in `1..2` or `1.max(2)`.
    #[regex(r"(?&digits)\.(?![._\p{XID_Start}])")]
    Float(&'s str),
    #[regex("(?&character)")]
    Char(&'s str),
    #[regex("b(?&character)")]
    Byte(&'s str),
    #[regex("(?&string)")]
    #[regex(r#"r#*""#, raw_string)]
    String(&'s str),
    #[regex("b(?&string)")]
    #[regex(r#"br#*""#, raw_string)]
    ByteString(&'s str),
    #[regex("c(?&string)")]
    #[regex(r#"cr#*""#, raw_string)]
    CString(&'s str),

    #[regex(r"//!.*|///([^/\n].*)?")]
    #[regex(r"/\*(!|\*[^*/])", block_comment)]
    DocComment(&'s str),
    #[regex("//.*")]
    #[token("/*", block_comment)]
    Comment(&'s str),
    /// A first line such as `#!/bin/sh`, which is not the start of an attribute.
    #[regex(r"\A#!", shebang)]
    Shebang(&'s str),

    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Star,
    #[token("/")]
    Slash,
    #[token("%")]
    Percent,
    #[token("^")]
    Caret,
    #[token("!")]
    Not,
    #[token("&")]
    And,
    #[token("|")]
    Or,
    #[token("&&")]
    AndAnd,
    #[token("||")]
    OrOr,
    #[token("<<")]
    Shl,
    #[token(">>")]
    Shr,
    #[token("+=")]
    PlusEq,
    #[token("-=")]
    MinusEq,
    #[token("*=")]
    StarEq,
    #[token("/=")]
    SlashEq,
    #[token("%=")]
    PercentEq,
    #[token("^=")]
    CaretEq,
    #[token("&=")]
    AndEq,
    #[token("|=")]
    OrEq,
    #[token("<<=")]
    ShlEq,
    #[token(">>=")]
    ShrEq,
    #[token("=")]
    Eq,
    #[token("==")]
    EqEq,
    #[token("!=")]
    Ne,
    #[token(">")]
    Gt,
    #[token("<")]
    Lt,
    #[token(">=")]
    Ge,
    #[token("<=")]
    Le,
    #[token("@")]
    At,
    #[token(".")]
    Dot,
    #[token("..")]
    DotDot,
    #[token("...")]
    DotDotDot,
    #[token("..=")]
    DotDotEq,
    #[token(",")]
    Comma,
    #[token(";")]
    Semicolon,
    #[token(":")]
    Colon,
    #[token("::")]
    PathSeparator,
    #[token("->")]
    RightArrow,
    #[token("<-")]
    LeftArrow,
    #[token("=>")]
    FatArrow,
    #[token("#")]
    Pound,
    #[token("$")]
    Dollar,
    #[token("?")]
    Question,
    #[token("~")]
    Tilde,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token("(")]
    OpenParen,
    #[token(")")]
    CloseParen,
}

/// What may directly follow a raw string, as part of it.
#[derive(Lexer)]
enum Suffix {
    #[regex(r"[\p{XID_Start}_]\p{XID_Continue}*")]
    Name,
}

/// Extends `#!` to the end of its line, unless a `[` comes next, however many lines and comments away.
fn shebang<'s>(scanner: &mut Scanner<'s, Token<'s>>) -> Token<'s> {
    let is_code = |token: &Result<Token, _>| !matches!(token, Ok(Token::Comment(_)));
    if scanner.clone().find(is_code) == Some(Ok(Token::OpenBracket)) {
        scanner.shorten(1);
        return Token::Pound;
    }
    scanner.bump(scanner.remainder().lines().next().map_or(0, str::len));
    Token::Shebang(scanner.slice())
}

/// Extends an opening such as `r##"` to its closing `"##` and any suffix.
fn raw_string<'s>(scanner: &mut Scanner<'s, Token<'s>>) -> Option<&'s str> {
    let hashes = scanner.slice().trim_matches(|c| c != '#');
    let closing = format!("\"{hashes}");
    let rest = scanner.remainder();
    let length = rest.find(&closing).map(|at| {
        let end = at + closing.len();
        match Suffix::lexer(&rest[end..]).spanned().next() {
            Some((Ok(Suffix::Name), suffix)) => end + suffix.end,
            _ => end,
        }
    });
    finish(scanner, length)
}

/// Extends an opening `/*` to the `*/` that balances it.
fn block_comment<'s>(scanner: &mut Scanner<'s, Token<'s>>) -> Option<&'s str> {
    let rest = scanner.remainder().as_bytes();
    let (mut depth, mut at) = (1_usize, 0);
    while depth > 0 && at < rest.len() {
        (depth, at) = match rest[at..] {
            [b'/', b'*', ..] => (depth + 1, at + 2),
            [b'*', b'/', ..] => (depth - 1, at + 2),
            _ => (depth, at + 1),
        };
    }
    finish(scanner, (depth == 0).then_some(at))
}

/// Takes `length` more bytes into the token. One that is never closed takes all the rest and is an
/// error, so that no text is searched twice.
fn finish<'s>(scanner: &mut Scanner<'s, Token<'s>>, length: Option<usize>) -> Option<&'s str> {
    scanner.bump(length.unwrap_or(scanner.remainder().len()));
    length.map(|_| scanner.slice())
}
