use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    #[regex("[a-z0-9-]+", priority = 2)]
    Word,
    #[regex(r"\d{4}-\d\d-\d\d")]
    Date,
}

fn main() {
    #[deny(unused_variables)]
    let only_to_fail = ();
}
