//! The calculator's tokens. LALRPOP asks only that they are `Clone` and `Debug`.

use posix_lex::Lexer;

#[derive(Lexer, Clone, Debug)]
#[lexer(skip r"\s+", skip "#.*")]
pub enum Token<'s> {
    #[token("let")]
    Let,
    #[regex(r"[\p{XID_Start}_]\p{XID_Continue}*")]
    Name(&'s str),
    #[regex(r"[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?")]
    Number(f64),
    #[regex(r"(?<amount>[0-9]+(\.[0-9]+)?)%")]
    Percent(f64),
    #[regex(r"[-+*/^()=;]")]
    Mark(char),
}
