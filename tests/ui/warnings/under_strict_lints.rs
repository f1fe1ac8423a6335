#![deny(warnings, deprecated_in_future)]
#![forbid(deprecated, future_incompatible)]

use posix_lex::Lexer;

#[derive(Lexer)]
#[lexer(skip r"--[^\n]*")]
pub enum Token {
    #[regex("[a-zA-Z]+")]
    Name,
    #[token("select", ignore(case))]
    Select,
    #[regex("[-+*]+")]
    Operator,
}

fn main() {
    #[deny(unused_variables)]
    let only_to_fail = ();
}
