//! Lexers among names that could be mistaken for those in the expansion.

/// No prelude, and its names taken by other things.
#[no_implicit_prelude]
pub mod shadowed {
    take!(Result Option Vec Box String Ok Err Some None Default From Into Iterator FromStr Sized Copy);
    take!(Lexer Scanner Error Span Skip Step Action Spec Fields core std alloc posix_lex u32 u16 bool);

    // Each of these would turn the binding of a variable of its name into a pattern.
    take!(input start mode at resume state found scanner action index text fields slot0 field0);
    take!(returned step span byte from);

    #[allow(unused_macros)]
    macro_rules! matches {
        () => {};
    }

    crate::shapes::every_shape!(crate = crate::names::facade::lexing);
}

/// Stands for a crate that re-exports posix-lex.
pub mod facade {
    pub use posix_lex as lexing;
}

/// Variants named like the items of the trait, and names that are keywords.
pub mod variants {
    use posix_lex::{Lexer, Scanner};

    /// The tokens.
    #[derive(Lexer, Clone, Copy, Debug, PartialEq)]
    #[lexer(kind = r#Kind, modes(r#Main), subpattern r#in = "[0-9]")]
    pub enum r#Token {
        /// A unit variant.
        #[token("e", mode = Main)]
        Error,
        /// A tuple variant.
        #[regex("(?&in)")]
        Source(u8),
        /// A struct variant.
        #[regex("m(?<type>[0-9])")]
        Mode {
            /// Filled by the group without the `r#`.
            r#type: u8,
        },
        /// A callback named like a variable of the expansion.
        #[token("x", start)]
        Extras(usize),
        /// The end.
        #[eof]
        r#Token,
    }

    fn start(scanner: &mut Scanner<'_, Token>) -> usize {
        scanner.span().start
    }

    #[test]
    fn variants_are_not_taken_for_associated_types() {
        use Token::{Error, Extras, Mode, Source};
        assert_lexes!(
            "e1m2x",
            Error,
            Source(1),
            Mode { r#type: 2 },
            Extras(4),
            Token::Token
        );
        assert_eq!(Token::lexer("").mode(), TokenMode::Main);
    }
}
