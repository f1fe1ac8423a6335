//! Lexers inside functions and macros, and with conditional or deprecated parts.

use posix_lex::Lexer;

/// Counts words with a lexer that is declared in its body.
#[must_use]
pub fn count_words(text: &str) -> usize {
    use posix_lex as local;

    fn is_long(scanner: &mut local::Scanner<'_, Token>) -> bool {
        scanner.slice().len() > 1
    }

    #[derive(Lexer)]
    #[lexer(crate = local, modes(Only), skip " ")]
    enum Token {
        #[regex("[a-z]+", is_long)]
        Word,
    }

    Token::lexer(text).flatten().count()
}

/// Takes each part of a lexer as a fragment of the kind that a user would choose.
macro_rules! lexer {
    ($vis:vis $name:ident, $skip:literal, $extras:ty, $priority:literal, $mode:ident, $callback:expr, $(#[$rule:meta] $variant:ident($field:ty)),*) => {
        /// Made by a macro.
        #[derive(Lexer, Debug, PartialEq)]
        #[lexer(crate = $crate::names::facade::lexing, skip $skip, extras = $extras, modes($mode))]
        $vis enum $name {
            $(
                /// From the macro's arguments.
                #[$rule]
                $variant($field),
            )*
            /// With a callback from them.
            #[token("?", priority = $priority, mode = $mode, $callback)]
            Called(u8),
        }
    };
}

lexer!(
    pub Made, " ", u8, -1, Only, |s| s.extras + 1,
    #[regex("[0-9]+")] Number(u8),
    #[regex("x(?<count>[0-9])?")] Times(Option<u8>),
    #[regex("(,(?<items>[0-9]))+")] List(alloc::vec::Vec<u8>)
);

/// Parts that are configured away.
#[derive(Lexer, Clone, Copy, Debug, PartialEq)]
#[cfg_attr(not(any()), lexer(skip " "))]
#[non_exhaustive]
#[allow(clippy::non_minimal_cfg)]
pub enum Conditional {
    /// Absent, so it hides nothing.
    #[cfg(any())]
    #[regex("[a-z]+")]
    Off,
    /// Present, with one rule of two.
    #[cfg(not(any()))]
    #[cfg_attr(not(any()), token("on"))]
    #[cfg_attr(any(), token("off"))]
    On,
    /// With one field of two.
    #[regex("[0-9]")]
    Digit(#[cfg(any())] char, u8),
}

/// A variant that only its users should be warned of.
#[derive(Lexer, Clone, Copy, Debug)]
#[repr(u8)]
pub enum Aging {
    /// Still lexed.
    #[deprecated]
    #[token("<>")]
    Unequal = 7,
}

#[test]
fn a_lexer_in_a_function_lexes() {
    assert_eq!(count_words("to a point"), 2);
}

#[test]
fn a_lexer_from_a_macro_lexes() {
    assert_lexes!(
        "1 x ,2 ?",
        Made::Number(1),
        Made::Times(None),
        Made::List(alloc::vec![2]),
        Made::Called(1)
    );
}

#[test]
fn parts_that_are_configured_away_have_no_rules() {
    assert_lexes!("on 1", Conditional::On, Conditional::Digit(1));
    assert!(Conditional::lexer("off").all(|item| item.is_err()));
}

#[test]
fn a_deprecated_variant_is_still_made() {
    assert!(
        Aging::lexer("<>")
            .map(|item| item.map(|token| token as u8))
            .eq([Ok(7)])
    );
}
