use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    #[token("a", ignore(case, ascii_case))]
    A,
}

fn main() {}
