use posix_lex::Lexer;

#[derive(Lexer)]
enum Token {
    #[regex("(?<minus>-?)(?<size>[0-9]+)")]
    Number { minus: bool, size: u32 },
}

fn main() {
    #[deny(unused_variables)]
    let only_to_fail = ();
}
