use posix_lex::Lexer;

#[derive(Lexer)]
struct Token<'s>(&'s str);

fn main() {
    for token in Token::lexer("a").flatten() {
        println!("{}", token.0);
    }
}
