use posix_lex::Lexer;

#[derive(Lexer)]
#[lexer(utf8 = false)]
enum Token {
    #[regex(r"if\b")]
    If,
}

fn main() {}
