use posix_lex::Lexer;

#[derive(Lexer)]
#[lexer(extras = Vec<&'s str>)]
enum Token<'s> {
    #[regex("[a-z]+")]
    Word(&'s str),
}

fn main() {
    Token::reader(std::io::empty());
}
