//! The ways of driving that are written alike for both derives.

/// Defines `plain_loop`, `collect`, `clone_ahead` and `morph` over the modules of
/// `javascript_lexers`. The derive's trait, `Seen`, `Sink` and `Text` must be in scope.
#[macro_export]
macro_rules! javascript_drivers {
    ($($scanner:ident)::+) => {
        $crate::token_loop!(plain_loop, whole);

        #[inline(never)]
        fn collect<S: Sink>(text: &Text) -> S {
            let mut sink = S::default();
            for piece in text.pieces() {
                let items: Vec<_> = whole::Token::lexer(piece).spanned().collect();
                for (token, span) in std::hint::black_box(items) {
                    sink.push(Seen::of(token), span);
                }
            }
            sink
        }

        #[inline(never)]
        fn clone_ahead<S: Sink>(text: &Text) -> S {
            let mut sink = S::default();
            for piece in text.pieces() {
                let mut lexer = whole::Token::lexer(piece);
                while let Some(token) = lexer.next() {
                    let is_call = matches!(lexer.clone().next(), Some(Ok(whole::Token::LParen)));
                    sink.push(Seen::of(token).plus(is_call.into()), lexer.span());
                }
            }
            sink
        }

        #[inline(never)]
        fn morph<S: Sink>(text: &Text) -> S {
            let mut sink = S::default();
            for piece in text.pieces() {
                let mut lexer = code::Token::lexer(piece);
                while let Some(token) = lexer.next() {
                    sink.push(Seen::of(token.clone()), lexer.span());
                    match token {
                        Ok(code::Token::OpenDouble) => lexer = in_double(lexer, &mut sink),
                        Ok(code::Token::OpenSingle) => lexer = in_single(lexer, &mut sink),
                        _ => {}
                    }
                }
            }
            sink
        }

        type Code<'s> = $($scanner)::+<'s, code::Token<'s>>;

        $crate::string_loop!(in_double);
        $crate::string_loop!(in_single);
    };
}

/// Defines a function that morphs into the module of its name, and back after the closing quote.
#[macro_export]
macro_rules! string_loop {
    ($module:ident) => {
        fn $module<'s>(code: Code<'s>, sink: &mut impl Sink) -> Code<'s> {
            let mut lexer = code.morph::<$module::Token>();
            while let Some(token) = lexer.next() {
                let is_last = matches!(token, Ok($module::Token::Close));
                sink.push(Seen::of(token), lexer.span());
                if is_last {
                    break;
                }
            }
            lexer.morph()
        }
    };
}
