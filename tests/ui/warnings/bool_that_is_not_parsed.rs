use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    #[regex("=(?<on>true|false)?")]
    Set { on: bool },
}

fn main() {
    #[deny(unused_variables)]
    let only_to_fail = ();
}
