use posix_lex::Lexer;

struct Name;

#[derive(Lexer)]
enum Token {
    #[regex(r"(?<names>\w+)(,(?<names>\w+))*")]
    List { names: Vec<Name> },
}

fn main() {}
