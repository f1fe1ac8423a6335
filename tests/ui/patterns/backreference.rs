use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    #[regex(r#"(['"]).*\1"#)]
    Text,
}

fn main() {}
