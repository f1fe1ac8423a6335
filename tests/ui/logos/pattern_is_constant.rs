use logos::Logos;

#[derive(Logos)]
enum Token {
    #[regex(DIGITS)]
    Number,
}

fn main() {}
