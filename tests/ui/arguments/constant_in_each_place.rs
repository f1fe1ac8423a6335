use posix_lex::Lexer;

#[derive(Lexer)]
#[lexer(skip BLANK, subpattern digit = patterns::DIGIT)]
enum Token {
    #[regex("[a-z]+", except = KEYWORDS)]
    Name,
    #[regex(concat!("0x", HEX))]
    Hex,
}

fn main() {}
