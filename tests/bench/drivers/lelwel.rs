//! The parser of lelwel calls the crate's own `tokenize`, which puts `spanned` into two vectors.

mod lexer;

mod frontend {
    pub mod parser {
        include!("Diagnostic.rs");
        include!("Span.rs");
    }
}

common::side!(drive);

fn drive(source: &str, sink: &mut impl common::race::Sink) {
    let mut diagnostics = Vec::new();
    let (tokens, spans) = lexer::tokenize(source, &mut diagnostics);
    for (token, span) in tokens.into_iter().zip(spans) {
        sink.push(Ok::<_, ()>(token), span);
    }
    for diagnostic in diagnostics {
        sink.push(Err::<(), _>(diagnostic), 0..0);
    }
}
