use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    #[regex("[a-z]+", except = "if|[z-a]")]
    Word,
}

fn main() {}
