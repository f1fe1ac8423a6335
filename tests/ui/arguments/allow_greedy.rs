use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    #[regex("#.*", allow_greedy = true)]
    Comment,
}

fn main() {}
