//! Enums with parameters, and enums among names and macros of the user's.

use std::borrow::Cow;

use logos::Logos;

use crate::assert_items;

#[test]
fn a_type_parameter_is_fixed_and_borrows_from_the_input() {
    #[derive(Logos, Debug, PartialEq)]
    #[logos(type S = &str, type N = u8)]
    #[logos(type C = Option<&'static str>)]
    enum Token<S: Copy, N, C> {
        #[regex("[a-z]+")]
        Word(S),
        #[regex("[0-9]+", |lex| lex.slice().parse().ok())]
        Number(N),
        #[token("-", |lex| vec![Some(lex.slice())])]
        List(Vec<C>),
    }
    use Token::*;
    let source = String::from("ab12-");
    assert_items!(Token<_, _, _>, &source, Ok(Word("ab")) => 0..2, Ok(Number(12)) => 2..4, Ok(List(vec![Some("-")])) => 4..5);
}

#[test]
fn the_lifetime_of_the_input_is_called_s() {
    #[derive(Logos, Debug, PartialEq)]
    #[logos(extras = Vec<&'s str>, error(&'s str, |lex| lex.slice()))]
    enum Token<'a> {
        #[regex("[a-z]", |lex| {
            let text: &'s str = lex.slice();
            lex.extras.push(text);
            Cow::from(text)
        })]
        Letter(Cow<'a, str>),
    }
    let mut lexer = Token::lexer("a?");
    assert!(lexer.by_ref().eq([Ok(Token::Letter("a".into())), Err("?")]));
    assert_eq!(lexer.extras, ["a"]);
}

#[test]
fn lifetime_names_that_of_the_input() {
    #[derive(Logos, Debug, PartialEq)]
    #[logos(lifetime = 'text, extras = &'table str, type S = &'table str)]
    enum Token<'table, 'text, S> {
        #[token("a", |lex| lex.extras)]
        Known(&'table str),
        #[token("b", |lex| lex.extras)]
        Generic(S),
        #[token("c")]
        Text(&'text str),
    }
    let source = String::from("abc");
    let tokens: Vec<Token<'static, '_, &'static str>> =
        Token::lexer_with_extras(&source, "t").flatten().collect();
    assert_eq!(
        tokens,
        [Token::Known("t"), Token::Generic("t"), Token::Text("c")]
    );
}

#[test]
fn with_no_lifetime_of_the_input_tokens_outlive_it() {
    #[derive(Logos, Debug, PartialEq)]
    #[logos(lifetime = none, extras = &'s str, type S = &'static str)]
    enum Token<'s, S> {
        #[token("a", |lex| lex.extras)]
        Known(&'s str),
        #[token("b", |_| "b")]
        Fixed(S),
    }
    let tokens: Vec<_> = Token::lexer_with_extras(&String::from("ab"), "t")
        .flatten()
        .collect();
    assert_eq!(tokens, [Token::Known("t"), Token::Fixed("b")]);
}

#[test]
fn users_may_have_a_lexer_a_spanned_and_variants_named_like_the_traits_types() {
    mod parser {
        use logos::*;

        pub type Spanned<T> = (usize, T, usize);
        pub struct Lexer<'s>(pub SpannedIter<'s, Token>);

        #[derive(Logos, Debug, PartialEq)]
        pub enum Token {
            #[token("e")]
            Error,
            #[token("s", |_| ())]
            Source,
            #[token("x")]
            Extras,
        }

        impl Iterator for Lexer<'_> {
            type Item = Spanned<Token>;

            fn next(&mut self) -> Option<Self::Item> {
                let (item, span) = self.0.next()?;
                Some((span.start, item.ok()?, span.end))
            }
        }
    }
    use parser::Token;
    let lexer = parser::Lexer(Token::lexer("esx").spanned());
    assert!(lexer.eq([
        (0, Token::Error, 1),
        (1, Token::Source, 2),
        (2, Token::Extras, 3)
    ]));
}

#[test]
fn a_macro_may_supply_every_part_and_the_path_of_the_crate() {
    mod facade {
        pub use logos as lexing;
    }
    macro_rules! lexer {
        ($name:ident, $extras:ty, $($variant:ident($field:ty) = $pattern:literal, $callback:expr, $priority:expr);*) => {
            #[derive(Logos, Debug, PartialEq)]
            #[logos(crate = facade::lexing, extras = $extras)]
            enum $name<'a> {
                $(#[regex($pattern, $callback, priority = $priority)] $variant($field),)*
                #[token("t")]
                Text(&'a str),
            }
        };
    }
    fn text<'a>(lexer: &mut logos::Lexer<'a, Token<'a>>) -> &'a str {
        lexer.slice()
    }
    lexer!(Token, u8, Low(&'a str) = "[ab]", text, 1; High(&'a str) = "b", text, 2);
    assert_items!(Token, "abt", Ok(Token::Low("a")) => 0..1, Ok(Token::High("b")) => 1..2, Ok(Token::Text("t")) => 2..3);
}
