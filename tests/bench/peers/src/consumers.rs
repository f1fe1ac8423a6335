//! The code that uses tokens. posix-lex and logos have the same methods but no trait in common, so
//! macros give both the same consumers, each compiled in the crate of its lexer as a user's is.

/// Defines `fn contender(Workload) -> Contender` over the modules of `Derive::modules`. The
/// derive's trait must be in scope, and `$scanner` is the type that its `lexer` returns.
#[macro_export]
macro_rules! contenders {
    ($name:literal, $($scanner:ident)::+) => {
        pub fn contender(workload: $crate::Workload) -> $crate::Contender {
            use $crate::{Language, Workload};

            match workload {
                Workload::Tokens(Language::C) => $crate::contender!($name, c_tokens),
                Workload::Tokens(Language::Rust) => $crate::contender!($name, rust_tokens),
                Workload::Tokens(Language::Python) => $crate::contender!($name, python_tokens),
                Workload::Tokens(Language::Sql) => $crate::contender!($name, sql_tokens),
                Workload::Tokens(Language::Json) => $crate::contender!($name, json_tokens),
                Workload::CPayloads => $crate::contender!($name, c_payload_tokens),
                Workload::CParser => $crate::contender!($name, c_statements),
                Workload::JsonParser => $crate::contender!($name, json_documents),
            }
        }

        $crate::token_loop!(c_tokens, c);
        $crate::token_loop!(rust_tokens, rust);
        $crate::token_loop!(python_tokens, python);
        $crate::token_loop!(sql_tokens, sql);
        $crate::token_loop!(json_tokens, json);
        $crate::token_loop!(c_payload_tokens, c_payloads);
        $crate::c_parser!();
        $crate::json_parser!($($scanner)::+);
    };
}

/// The `Contender` for a function from `&Text` to any `Sink`.
#[macro_export]
macro_rules! contender {
    ($name:literal, $consumer:ident) => {
        $crate::Contender {
            name: $name,
            digest: Box::new(|text| $consumer(text)),
            record: Box::new(|text| $consumer(text)),
        }
    };
}

/// Defines the plain loop over the tokens of `$grammar`.
#[macro_export]
macro_rules! token_loop {
    ($function:ident, $grammar:ident) => {
        #[inline(never)]
        fn $function<S: $crate::Sink>(text: &$crate::Text) -> S {
            let mut sink = S::default();
            for piece in text.pieces() {
                let mut lexer = $grammar::Token::lexer(piece);
                while let Some(token) = lexer.next() {
                    sink.push($crate::Seen::of(token), lexer.span());
                }
            }
            sink
        }
    };
}

/// Defines `c_statements`, which branches on every token and reports bracket pairs, statements,
/// and the names that follow `struct` and its like.
#[macro_export]
macro_rules! c_parser {
    () => {
        #[inline(never)]
        fn c_statements<S: $crate::Sink>(text: &$crate::Text) -> S {
            use c::Token::*;
            use $crate::Seen;

            let mut sink = S::default();
            for piece in text.pieces() {
                let mut open = Vec::new();
                let (mut statement, mut operands, mut tagged) = (0, 0, false);
                let mut lexer = c::Token::lexer(piece);
                while let Some(token) = lexer.next() {
                    match token {
                        Ok(LParen | LBracket | LBrace) => open.push(lexer.span().start),
                        Ok(close @ (RParen | RBracket | RBrace)) => {
                            let span = open.pop().unwrap_or(0)..lexer.span().end;
                            sink.push(Seen::new(close as u32, 0), span);
                        }
                        Ok(Semi) => {
                            let end = lexer.span().end;
                            sink.push(Seen::new(Semi as u32, operands), statement..end);
                            (statement, operands) = (end, 0);
                        }
                        Ok(Kw_struct | Kw_union | Kw_enum) => tagged = true,
                        Ok(Ident) if tagged => {
                            sink.push(Seen::new(Ident as u32, 0), lexer.span());
                            tagged = false;
                        }
                        Ok(Ident | Int | Float | Char | String) => operands += 1,
                        Ok(Kw_if | Kw_else | Kw_for | Kw_while | Kw_switch | Kw_return) => {
                            statement = lexer.span().start;
                        }
                        Ok(_) => {}
                        Err(_) => sink.push(Seen::ERROR, lexer.span()),
                    }
                }
            }
            sink
        }
    };
}

/// Defines `json_documents`, which asks for tokens from several places and reports each value.
#[macro_export]
macro_rules! json_parser {
    ($($scanner:ident)::+) => {
        #[inline(never)]
        fn json_documents<S: $crate::Sink>(text: &$crate::Text) -> S {
            let mut sink = S::default();
            for piece in text.pieces() {
                let mut lexer = json::Token::lexer(piece);
                let first = lexer.next().and_then(Result::ok);
                first.and_then(|first| json_value(first, &mut lexer, &mut sink)).expect("valid JSON");
            }
            sink
        }

        fn json_value(
            first: json::Token,
            lexer: &mut $($scanner)::+<'_, json::Token>,
            sink: &mut impl $crate::Sink,
        ) -> Option<()> {
            use json::Token::*;

            let start = lexer.span().start;
            match first {
                LBracket => loop {
                    match lexer.next()?.ok()? {
                        RBracket => break,
                        Comma => {}
                        element => json_value(element, lexer, sink)?,
                    }
                },
                LBrace => loop {
                    match lexer.next()?.ok()? {
                        RBrace => break,
                        Comma => {}
                        String => {
                            matches!(lexer.next()?, Ok(Colon)).then_some(())?;
                            json_value(lexer.next()?.ok()?, lexer, sink)?;
                        }
                        _ => return None,
                    }
                },
                String | Number | Kw_true | Kw_false | Kw_null => {}
                RBracket | RBrace | Colon | Comma => return None,
            }
            sink.push($crate::Seen::new(first as u32, 0), start..lexer.span().end);
            Some(())
        }
    };
}

/// The callback for C integers. Octal reads as decimal, and a number too large as the largest.
#[inline]
pub fn c_integer(literal: &str) -> u64 {
    let digits = literal.trim_end_matches(['u', 'U', 'l', 'L']);
    let value = match digits.as_bytes() {
        [b'0', b'x' | b'X', ..] => u64::from_str_radix(&digits[2..], 16),
        _ => digits.parse(),
    };
    value.unwrap_or(u64::MAX)
}

/// The callback for C strings and characters: what is between the quotes.
#[inline]
pub fn unquoted(literal: &str) -> &str {
    let quoted = literal.trim_start_matches(['L', 'u', 'U', '8']);
    &quoted[1..quoted.len() - 1]
}
