use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    #[token("yes")]
    Answer(bool),
}

fn main() {
    #[deny(unused_variables)]
    let only_to_fail = ();
}
