use posix_lex::Lexer;

type Suffix = Option<char>;

#[derive(Lexer)]
enum Token {
    #[regex("(?<value>[0-9]+)(?<suffix>[a-z])?")]
    Number { value: u32, suffix: Suffix },
}

fn main() {}
