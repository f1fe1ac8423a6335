//! The tokens of Tiny. Modes handle the parts that nest, strings in code in strings and comments in
//! comments; callbacks turn indentation into tokens with `emit`.

use posix_lex::{Lexer, Scanner, Skip};

#[derive(Lexer, Clone, Copy, Debug, PartialEq)]
#[lexer(modes(Code, String, Comment), extras = Layout<'s>)]
#[lexer(skip(r"\n[ \t]*|\A[ \t]+", line_break), skip r"[ \t]+", skip "//.*")]
#[lexer(skip(r"/\*", mode(Code, Comment), push = Comment))]
#[lexer(skip(r"\*/", comment_end, mode = Comment), skip(r"[^*/]+|[*/]", mode = Comment))]
pub enum Token<'s> {
    #[token("fn")]
    Fn,
    #[token("return")]
    Return,
    #[token("if")]
    If,
    #[token("else")]
    Else,
    #[token("for")]
    For,
    #[token("in")]
    In,
    #[token("print")]
    Print,
    #[regex(r"[\p{XID_Start}_]\p{XID_Continue}*")]
    Name(&'s str),
    #[regex("[0-9]+")]
    Number(i64),

    #[token("+", |_| Operator::Add)]
    #[token("-", |_| Operator::Subtract)]
    #[token("*", |_| Operator::Multiply)]
    #[token("/", |_| Operator::Divide)]
    #[token("%", |_| Operator::Remainder)]
    #[token("==", |_| Operator::Equal)]
    #[token("<", |_| Operator::Less)]
    #[token(">", |_| Operator::Greater)]
    Operator(Operator),
    #[token("=")]
    Assign,
    #[token("..")]
    Range,
    #[token(":")]
    Colon,
    #[token(",")]
    Comma,
    #[token("(")]
    Open,
    #[token(")")]
    Close,

    #[token("\"", push = String)]
    StringStart,
    #[token("\"", mode = String, pop)]
    StringEnd,
    #[regex(r#"[^"\\{]+"#, mode = String)]
    #[regex(r"\\(?s:.)", escape, mode = String)]
    Text(&'s str),
    #[token("{", mode = String, push = Code)]
    HoleStart,
    #[token("}", pop)]
    HoleEnd,

    // These three have no rule: `settle` emits them.
    Newline,
    Indent,
    Dedent,
    #[eof]
    End,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Equal,
    Less,
    Greater,
}

/// Indentation is compared as text, so tabs need no width.
#[derive(Default)]
pub struct Layout<'s> {
    /// The indentation of each open block. Each is a prefix of the next.
    blocks: Vec<&'s str>,
    /// That of the current line, until code is found on it.
    pending: Option<&'s str>,
}

type Lexing<'s> = Scanner<'s, Token<'s>>;

fn escape<'s>(scanner: &mut Lexing<'s>) -> Result<&'s str, &'static str> {
    match &scanner.slice()[1..] {
        "n" => Ok("\n"),
        "t" => Ok("\t"),
        itself @ ("\"" | "\\" | "{") => Ok(itself),
        _ => Err(r#"unknown escape; the escapes are \n \t \" \\ and \{"#),
    }
}

fn line_break(scanner: &mut Lexing<'_>) -> Result<Skip, &'static str> {
    scanner.extras.pending = Some(scanner.slice().trim_start_matches('\n'));
    settle(scanner)
}

fn comment_end(scanner: &mut Lexing<'_>) -> Result<Skip, &'static str> {
    scanner.pop_mode();
    match scanner.mode() {
        TokenMode::Code => settle(scanner),
        _ => Ok(Skip),
    }
}

/// If the first code of a line comes next, emits the tokens that its indentation stands for. So
/// blank lines, and lines with only comments, open and close nothing.
fn settle(scanner: &mut Lexing<'_>) -> Result<Skip, &'static str> {
    let next = scanner.remainder().trim_start_matches([' ', '\t']);
    let is_code = !next.is_empty()
        && !["\n", "//", "/*"]
            .iter()
            .any(|start| next.starts_with(start));
    let Some(margin) = scanner.extras.pending.take_if(|_| is_code) else {
        return Ok(Skip);
    };
    scanner.emit(Token::Newline);
    let current =
        |scanner: &Lexing<'_>| scanner.extras.blocks.last().map_or(0, |block| block.len());
    let mut closed_any = false;
    while scanner
        .extras
        .blocks
        .pop_if(|block| !margin.starts_with(*block))
        .is_some()
    {
        scanner.emit(Token::Dedent);
        closed_any = true;
    }
    if margin.len() > current(scanner) {
        scanner.extras.blocks.push(margin);
        if closed_any {
            return Err("this indentation matches no enclosing block");
        }
        scanner.emit(Token::Indent);
    }
    Ok(Skip)
}
