//! Lexers in the dialect of logos.

/// A lexer with every kind of action.
macro_rules! every_action {
    () => {
        /// The tokens.
        #[derive(::logos::Logos, ::core::fmt::Debug, ::core::cmp::PartialEq)]
        #[logos(skip " ", skip("\n", |lexer| lexer.extras += 1), modes(Code, Text))]
        #[logos(extras = ::core::primitive::usize, type S = &::core::primitive::str)]
        #[logos(error(::core::primitive::usize, |lexer| lexer.extras))]
        pub enum Token<'a, S> {
            /// Holds nothing.
            #[token("<", push = Text)]
            #[token(">", mode = Text, pop)]
            #[token("?", |_| true)]
            #[token("_", ::logos::skip)]
            #[token("u")]
            Unit,
            /// Holds its text.
            #[regex("[a-c]+")]
            Text(S),
            /// Has a callback.
            #[token("!", |lexer| lexer.slice())]
            Called(&'a ::core::primitive::str),
            /// Is filled from groups.
            #[regex("(?<x>[0-9])(,(?<y>[0-9]))?")]
            #[token("o", |_| (0, ::core::option::Option::None))]
            Point {
                /// Always there.
                x: ::core::primitive::u8,
                /// May be absent.
                y: ::core::option::Option<::core::primitive::u8>,
            },
            /// Is on its way out.
            #[deprecated]
            #[token("old")]
            Old,
        }
    };
}

/// No prelude, and its names and those of the expansion taken by other things.
#[no_implicit_prelude]
pub mod shadowed {
    take!(Result Option Ok Err Some None Default Into Logos Lexer Skip Source Step core logos u8 usize);
    take!(source scanner action returned field0 text);

    every_action!();
}

/// Closures that lints would object to, were they not logos' way to write a callback.
pub mod closures {
    use logos::{Lexer, Logos};

    /// The tokens.
    #[derive(Logos, Clone, Copy, Debug, PartialEq)]
    pub enum Token {
        /// A number.
        #[token("a", |lexer| start(lexer))]
        #[token("b", |lexer| { start(lexer) })]
        #[token("c", |lexer| (start(lexer)))]
        #[token("d", |_| 9)]
        #[token("e", start)]
        At(usize),
    }

    fn start(lexer: &mut Lexer<'_, Token>) -> usize {
        lexer.span().start
    }
}

#[test]
fn they_lex() {
    use logos::Logos;
    use shadowed::Token::{Called, Point, Text, Unit};

    let tokens = [Unit, Unit, Text("ab"), Called("!"), Point { x: 1, y: None }];
    assert!(shadowed::Token::lexer("<>_ab !\n1").flatten().eq(tokens));
    assert!(
        closures::Token::lexer("abcde")
            .flatten()
            .eq([0, 1, 2, 9, 4].map(closures::Token::At))
    );
}
