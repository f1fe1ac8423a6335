//! Builds a text and edits it, and keeps the `Tokens` of a lexer with modes, lookahead and callbacks up to date.

#![no_main]

use arbitrary::{Result, Unstructured};
use posix_lex::__private::{Kernel, Tuning, tuned};
use posix_lex::{Lexer, Piece, Tokens};

#[derive(Lexer)]
#[lexer(kind = Kind, extras = u8, modes(Code, Text), skip "[ \n]+", skip r"/\*(?~\*/)\*/")]
enum Token {
    #[token("if", when = |&depth| depth == 0)]
    If,
    #[regex("[a-zé]+(?=[^\n]*=)")]
    Assigned,
    #[regex("[a-zé]+")]
    #[regex("[a-z ]+", mode = Text)]
    Word,
    #[regex(r"[0-9]+(\.[0-9]+)?|(?m)^\.")]
    Number,
    #[token("{", push = Text, mode(Code, Text))]
    #[token("}", pop, mode(Code, Text))]
    #[regex("(?=;)", switch = Code, mode = Text)]
    #[regex("[=/*;]")]
    #[token("(", |s| s.extras = s.extras.wrapping_add(1))]
    #[token(")", |s| s.extras = s.extras.saturating_sub(1))]
    #[token("!", |s| s.emit(Token::End))]
    #[token("`", |s| s.remainder().find('`').map(|at| s.bump(at + 1)).is_some())]
    #[token("?", |s| matches!(s.peek(), Some(Ok(Token::Word))))]
    #[token("@", |s| s.location().column % 2 == 0)]
    #[regex("<[^>]*>", |s| s.shorten(1))]
    Sign,
    #[eof]
    End,
}

const WORDS: [&str; 24] = [
    "if", "a", "é", " ", "\n", "/*", "*/", "=", "1", ".", "{", "}", ";", "(", ")", "!", "`", "?",
    "@", "<", ">", "$", "🦀", "\u{FEFF}",
];

libfuzzer_sys::fuzz_target!(|choices: &[u8]| {
    let _ = check(&mut Unstructured::new(choices));
});

fn check(choices: &mut Unstructured) -> Result<()> {
    let kernels = Vec::from_iter(Kernel::available().map(Some).chain([None]));
    let tuning = Tuning {
        kernel: *choices.choose(&kernels)?,
        insists: true,
        chunk: *choices.choose(&[32, 50, 300, 8192])?,
    };
    let mut text = String::new();
    let mut tokens = tuned::<Kind>(&text, tuning);
    while !choices.is_empty() {
        let boundary = |at: usize| {
            (at..text.len())
                .find(|&at| text.is_char_boundary(at))
                .unwrap_or(text.len())
        };
        let start = boundary(choices.int_in_range(0..=text.len())?);
        let end = boundary(start + choices.choose(&[0, 0, 0, 1, 5, 100])?);
        let times = *choices.choose(&[0, 1, 1, 1, 2, 40])?;
        let typed = choices.choose(&WORDS)?.repeat(times);
        text.replace_range(start..end, &typed);
        tokens.edit(&text, start..end, typed.len()).unwrap();
        assert_eq!(tokens, Tokens::new(&text), "{text:?}");
    }
    let items = Token::lexer(&text).spanned();
    let expected = items.map(|(item, span)| {
        (
            item.map_or(Piece::Error, |token| Piece::Token(token.kind())),
            span,
        )
    });
    assert!(
        tokens
            .iter()
            .filter(|(piece, _)| *piece != Piece::Skip)
            .eq(expected),
        "{text:?}"
    );
    Ok(())
}
