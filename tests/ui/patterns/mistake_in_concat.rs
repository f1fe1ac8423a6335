use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    #[regex(concat!("[0-9]+", "(", stringify!(px)), priority = 1)]
    Length,
}

fn main() {}
