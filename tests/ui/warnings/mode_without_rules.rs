use posix_lex::Lexer;

#[derive(Lexer)]
#[lexer(modes(Code, Text))]
enum Token {
    #[token("a", push = Text)]
    A,
}

fn main() {
    #[deny(unused_variables)]
    let only_to_fail = ();
}
