use posix_lex::Lexer;

#[derive(Lexer)]
#[lexer(subpattern list = r"\((?&item)*\)", subpattern item = "x|(?&list)")]
enum Token {
    #[regex("(?&list)")]
    List,
}

fn main() {}
