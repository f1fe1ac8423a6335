//! Python's tokens, as the `tokenize` module of CPython 3.11 gives them: with comments, with `Nl`
//! for a line break that ends no statement, and with an f-string as one token.
//!
//! The mode is `Margin` until the first code of a statement, and `Code` from there to its end.

use posix_lex::{Filter, Lexer, Scanner};

#[derive(Lexer, Clone, Copy, Debug, PartialEq)]
#[lexer(modes(Code, Margin), extras = Layout, kind = Kind)]
#[lexer(skip(r"[ \t\f]+", mode(Code, Margin)), skip r"\\\r?\n")]
#[lexer(subpattern digits = "[0-9](_?[0-9])*", subpattern exponent = "[eE][-+]?(?&digits)")]
#[lexer(subpattern float = r"((?&digits)\.(?&digits)?|\.(?&digits))(?&exponent)?|(?&digits)(?&exponent)")]
#[lexer(subpattern prefix = "([rR][bBfF]?|[bBfF][rR]?|[uU])?", subpattern escape = r"\\(\r\n|(?s:.))")]
pub enum Token {
    #[regex(r"[\p{XID_Start}_]\p{XID_Continue}*")]
    Name,

    #[regex("0(_?0)*|[1-9](_?[0-9])*|0[xX](_?[0-9a-fA-F])+|0[oO](_?[0-7])+|0[bB](_?[01])+")]
    #[regex("(?&float)[jJ]?|(?&digits)[jJ]")]
    Number,

    // Two quotes are an empty string only if no third follows.
    #[regex(r#"(?&prefix)('([^'\\\n]|(?&escape))+'|"([^"\\\n]|(?&escape))+")"#)]
    #[regex("(?&prefix)''(?!')")]
    #[regex(r#"(?&prefix)""(?!")"#)]
    #[regex(r"(?&prefix)'''([^\\]|(?&escape))*'''", shortest)]
    #[regex(r#"(?&prefix)"""([^\\]|(?&escape))*""""#, shortest)]
    String,

    #[regex(r"([-+*/%&|^@<>=:]|\*\*|//|<<|>>)=?|!=|->|\.\.\.|[.,;~]")]
    #[regex(r"[(\[{]", |s| s.extras.brackets += 1)]
    #[regex(r"[)\]}]", |s| s.extras.brackets = s.extras.brackets.saturating_sub(1))]
    Op,

    #[regex(r"#[^\r\n]*", mode(Code, Margin))]
    Comment,

    #[regex(r"\r?\n", line_break, mode(Code, Margin))]
    Newline,
    Nl,

    #[regex(r"[ \t\f]+(?=[^ \t\f#\r\n])", indentation, mode = Margin)]
    Indent,
    Dedent,

    #[eof]
    EndMarker,
}

#[derive(Clone, Default, PartialEq)]
pub struct Layout {
    /// The column of each open block.
    blocks: Vec<usize>,
    /// Line breaks inside brackets end nothing.
    brackets: usize,
}

/// Lexes `source`, which is empty or has been through [`terminate`].
pub fn lexer(source: &str) -> Scanner<'_, Token> {
    let mut scanner = Token::lexer(source);
    begin_line(&mut scanner);
    scanner
}

/// Ends the last line if nothing does, as CPython's compiler does. That line break closes the blocks.
pub fn terminate(source: &mut String) {
    if !source.is_empty() && !source.ends_with('\n') {
        source.push('\n');
    }
}

fn line_break(scanner: &mut Scanner<'_, Token>) -> Result<Token, &'static str> {
    if scanner.extras.brackets > 0 {
        return match scanner.remainder() {
            "" => Err("the input ends inside brackets"),
            _ => Ok(Token::Nl),
        };
    }
    let token = match scanner.mode() {
        TokenMode::Code => Token::Newline,
        TokenMode::Margin => Token::Nl,
    };
    begin_line(scanner);
    Ok(token)
}

/// A line with no indentation has no text there for a rule to match, so it is dealt with here.
fn begin_line(scanner: &mut Scanner<'_, Token>) {
    if scanner
        .remainder()
        .starts_with([' ', '\t', '\x0C', '#', '\r', '\n'])
    {
        scanner.switch_mode(TokenMode::Margin);
    } else {
        begin_code(scanner, 0);
    }
}

fn indentation(scanner: &mut Scanner<'_, Token>) -> Result<Filter<()>, &'static str> {
    let column = scanner.slice().bytes().fold(0, |column, byte| match byte {
        b' ' => column + 1,
        b'\t' => column / 8 * 8 + 8,
        _ => 0,
    });
    let before = scanner.extras.innermost();
    begin_code(scanner, column);
    if column == scanner.extras.innermost() {
        return Ok(Filter::Skip);
    }
    // Even a block in the wrong column is opened, so that only its first line is an error.
    scanner.extras.blocks.push(column);
    if column > before {
        Ok(Filter::Emit(()))
    } else {
        Err("this indentation matches no enclosing block")
    }
}

/// Closes the blocks to the right of `column`.
fn begin_code(scanner: &mut Scanner<'_, Token>, column: usize) {
    scanner.switch_mode(TokenMode::Code);
    while scanner
        .extras
        .blocks
        .pop_if(|block| *block > column)
        .is_some()
    {
        scanner.emit(Token::Dedent);
    }
}

impl Layout {
    fn innermost(&self) -> usize {
        self.blocks.last().copied().unwrap_or(0)
    }
}
