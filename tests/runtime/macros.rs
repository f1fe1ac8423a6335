//! `concat!` and `stringify!` in place of a literal.

use posix_lex::Lexer;

/// Asserts that the derive makes of each macro what the compiler does.
macro_rules! assert_expands_alike {
    ($($text:expr;)*) => {$({
        #[derive(Lexer)]
        enum Own {
            #[token($text)]
            Text,
        }
        #[derive(logos::Logos)]
        enum Other {
            #[token($text)]
            Text,
        }
        let (mut own, mut other) = (Own::lexer($text), <Other as logos::Logos>::lexer($text));
        assert!(own.next().unwrap().is_ok() && own.slice() == $text, "{}", $text);
        assert!(other.next().unwrap().is_ok() && other.slice() == $text, "{}", $text);
    })*};
}

#[test]
fn a_macro_gives_the_text_that_the_compiler_would() {
    assert_expands_alike! {
        concat!("a", r"\d", "\n\u{e9}",);
        concat!('c', '\'', true, false);
        concat!(1, 0x10, 0b11, 1_000u32, -7, 340282366920938463463374607431768211455u128);
        concat!(1.50, 1_0.0_1, 2e10, 1E+3, 3f32, 4.0f64, -0.5, 5.);
        concat!(concat!("a", concat!()), stringify!(b));
        core::concat!["a", std::stringify! { b }];
        ::std::concat!(::core::stringify!(if), "!");
        stringify!(r#fn);
        stringify!(>>=);
        stringify!(a+b, c :: d (e) "f\n" 'g);
    }
}

#[test]
fn a_macro_may_stand_wherever_a_pattern_does() {
    macro_rules! lexer {
        ($blank:literal, $digit:expr, $($variant:ident = $word:ident)* ; $sign:tt) => {
            #[derive(Lexer, Debug, PartialEq)]
            #[lexer(skip concat!($blank, "+"), skip(concat!("#", $digit), priority = 1))]
            #[lexer(subpattern digits = concat!($digit, '+'))]
            #[lexer(subpattern(odd = concat!("(?&digits)"), and = concat!(".*[", 13579, "]")))]
            enum Token {
                $(#[token(stringify!($word), ignore(case))] $variant,)*
                #[token(stringify!($sign))]
                Sign,
                #[regex(concat!("(?<value>(?&odd))"), except = concat!(1, 3))]
                Odd { value: u8 },
                #[regex(concat!("(?&", stringify!(digits), ")"), and = concat!($digit, "{", 2, "}"), priority = 0)]
                Pair,
            }
        };
    }
    lexer!(' ', concat!("[0-", 9, "]"), If = if Loop = repeat; ->);
    use Token::*;
    let tokens = Token::lexer("IF repeat #1 -> 15 13").map(Result::unwrap);
    assert!(tokens.eq([If, Loop, Sign, Odd { value: 15 }, Pair]));
}
