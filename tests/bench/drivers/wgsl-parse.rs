//! The parser of wgsl-parse takes the crate's own `Lexer`. That looks a token ahead, and at a `<`
//! after a name it starts another scanner, to see whether a template list follows.

mod lexer;

mod error {
    include!("ParseError.rs");
}

/// Stands in for the generated parser, whose time is not the lexer's. Like it, this reads up to the
/// end of the list, or to the first token that cannot be in a list of expressions.
mod parser {
    use crate::lexer::{Lexer, Token::*};

    pub fn recognize_template_list(lexer: Lexer) -> Result<(), ()> {
        let (mut brackets, mut is_closed) = (0_usize, false);
        for item in lexer {
            let (_, token, _) = item.map_err(drop)?;
            match token {
                SymParenLeft | SymBracketLeft => brackets += 1,
                SymParenRight | SymBracketRight => brackets = brackets.checked_sub(1).ok_or(())?,
                SymSemicolon | SymBraceLeft | SymBraceRight | SymColon | SymEqual => return Err(()),
                _ => {}
            }
            is_closed = matches!(token, TemplateArgsEnd);
        }
        is_closed.then_some(()).ok_or(())
    }
}

common::side!(drive);

fn drive(source: &str, sink: &mut impl common::race::Sink) {
    for item in lexer::Lexer::new(source) {
        let (Ok((start, _, end)) | Err((start, _, end))) = item;
        sink.push(item, start..end);
    }
}
