use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    #[token("and", "&&")]
    And,
}

fn main() {}
