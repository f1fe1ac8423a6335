//! The ways in which our lexers take a stream. Each piece of the text is a stream of its own.

use std::convert::Infallible;

use peers::{Contender, Language, Seen, Sink, Text, Workload, contender};
use posix_lex::{Feed, Lexer as _};

use crate::speed::ours::{c, c_payloads, json, rust};

/// What a `Feed` is given at a time.
const PIECE: usize = 64 << 10;

/// The contenders for one grammar.
pub struct Streams {
    pub feed: Contender,
    /// `reader`, through `try_for_each_token`.
    pub visit: Contender,
    /// `reader` as an iterator, which it is only if the tokens own their data.
    pub iterate: Option<Contender>,
}

macro_rules! streams {
    ($grammar:ident) => {{
        #[inline(never)]
        fn feed<S: Sink>(text: &Text) -> S {
            let mut sink = S::default();
            for source in text.pieces() {
                let mut feed = Feed::<$grammar::Token>::new();
                let mut pieces = source.as_bytes().chunks(PIECE);
                while !feed.is_over() {
                    match pieces.next() {
                        Some(piece) => feed.push(piece),
                        None => feed.finish(),
                    }
                    while let Some((token, span)) = feed.next_token() {
                        sink.push(Seen::of(token), span);
                    }
                }
            }
            sink
        }

        #[inline(never)]
        fn visit<S: Sink>(text: &Text) -> S {
            let mut sink = S::default();
            for source in text.pieces() {
                let mut reader = $grammar::Token::reader(source.as_bytes());
                let Ok(()) = reader.try_for_each_token(|token, span| {
                    sink.push(Seen::of(token), span);
                    Ok::<(), Infallible>(())
                });
            }
            sink
        }

        Streams {
            feed: contender!("Feed", feed),
            visit: contender!("try_for_each_token", visit),
            iterate: None,
        }
    }};
    (owned $grammar:ident) => {{
        #[inline(never)]
        fn iterate<S: Sink>(text: &Text) -> S {
            let mut sink = S::default();
            for source in text.pieces() {
                let mut reader = $grammar::Token::reader(source.as_bytes());
                while let Some(token) = reader.next() {
                    sink.push(Seen::of(token), reader.span());
                }
            }
            sink
        }

        Streams {
            iterate: Some(contender!("reader", iterate)),
            ..streams!($grammar)
        }
    }};
}

/// The contenders for `workload`, if it has any.
pub fn streams(workload: Workload) -> Option<Streams> {
    Some(match workload {
        Workload::Tokens(Language::C) => streams!(owned c),
        Workload::Tokens(Language::Rust) => streams!(owned rust),
        Workload::Tokens(Language::Json) => streams!(owned json),
        Workload::CPayloads => streams!(c_payloads),
        _ => return None,
    })
}

/// How many tokens `reader` finds in a stream of C.
pub fn count_c(stream: impl std::io::Read) -> usize {
    c::Token::reader(stream).flatten().count()
}
