use posix_lex::Lexer;

#[derive(Lexer)]
#[lexer(lifetime = 'input)]
enum Token<'s> {
    #[regex("[a-z]+")]
    Word(&'s str),
}

fn main() {}
