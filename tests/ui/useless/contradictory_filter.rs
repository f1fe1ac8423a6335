use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    #[regex("[0-9]+", except = r"\w+")]
    Never,
}

fn main() {}
