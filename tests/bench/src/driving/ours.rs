//! Our twin of the JavaScript lexer, driven through the methods that we have for each job.

use peers::javascript::{Driving, place};
use peers::{Contender, Seen, Sink, Text, contender};
use posix_lex::Lexer as _;

peers::javascript_lexers!(posix_lex::Lexer, lexer, posix_lex::Scanner);
peers::javascript_drivers!(posix_lex::Scanner);

// The variants of `code` and then those of a string, so that the kinds are those of `morph`.
peers::javascript_code! {
    modal, posix_lex::Lexer, lexer, posix_lex::Scanner, [], [, modes(Code, Double, Single)],
    #[token("\"", push = Double)] OpenDouble,
    #[token("'", push = Single)] OpenSingle,
    #[regex(r#"[^"\\\n]+"#, mode = Double)]
    #[regex(r"[^'\\\n]+", mode = Single)]
    Chars(text: &'s str),
    #[regex(r"\\(.|\n)", mode(Double, Single))] Escape(text: &'s str),
    #[token("\"", mode = Double, pop)]
    #[token("'", mode = Single, pop)]
    Close,
}

peers::token_loop!(modes, modal);

pub fn contender(driving: Driving) -> Contender {
    match driving {
        Driving::Loop => contender!("posix-lex", plain_loop),
        Driving::Collect => contender!("posix-lex", collect),
        Driving::Peek => contender!("posix-lex", peek),
        Driving::Clone => contender!("posix-lex", clone_ahead),
        Driving::Morph => contender!("posix-lex", morph),
        Driving::Modes => contender!("posix-lex", modes),
        Driving::Tokenize => contender!("posix-lex", tokenize),
        Driving::Location => contender!("posix-lex", location),
    }
}

#[inline(never)]
fn peek<S: Sink>(text: &Text) -> S {
    let mut sink = S::default();
    for piece in text.pieces() {
        let mut lexer = whole::Token::lexer(piece);
        while let Some(token) = lexer.next() {
            let is_call = matches!(lexer.peek(), Some(Ok(whole::Token::LParen)));
            sink.push(Seen::of(token).plus(is_call.into()), lexer.span());
        }
    }
    sink
}

#[inline(never)]
fn tokenize<S: Sink>(text: &Text) -> S {
    let mut sink = S::default();
    for piece in text.pieces() {
        peers::push_all(whole::Token::tokenize(piece).ok(), &mut sink);
    }
    sink
}

#[inline(never)]
fn location<S: Sink>(text: &Text) -> S {
    let mut sink = S::default();
    for piece in text.pieces() {
        let mut lexer = whole::Token::lexer(piece);
        while let Some(token) = lexer.next() {
            let at = lexer.location();
            sink.push(
                Seen::of(token).plus(place(at.line, at.column)),
                lexer.span(),
            );
        }
    }
    sink
}
