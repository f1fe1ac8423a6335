use posix_lex::Lexer;

#[derive(Lexer)]
#[allow(deprecated_in_future)]
enum Token {
    #[regex("[a-z0-9]+")]
    Word,
    #[regex("0x[0-9a-fA-F]+")]
    Hex,
}

fn main() {
    #[deny(unused_variables)]
    let only_to_fail = ();
}
