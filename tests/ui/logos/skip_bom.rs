use logos::Logos;

#[derive(Logos)]
#[logos(skip_bom)]
enum Token {
    #[token("a")]
    A,
}

fn main() {}
