//! Kinds of input that other lexer generators got wrong, through derived code in both engines. Those
//! that are compile errors are in `tests/ui`.

use std::fmt::Debug;

use posix_lex::{Engine, Lexer, Scanner};

/// The text of each item, with `!` in front of an error.
fn pieces<'s, T: Lexer<'s, Source = str, Extras = ()>>(input: &'s str) -> Vec<String> {
    let mark = |item: Result<T, _>| if item.is_ok() { "" } else { "!" };
    let items = T::lexer(input).spanned();
    items
        .map(|(item, span)| format!("{}{}", mark(item), &input[span]))
        .collect()
}

/// How many tokens there are, if there is no error.
fn count<'s, T: Lexer<'s, Error: Debug>>(scanner: &mut Scanner<'s, T>) -> usize {
    scanner.map(|item| drop(item.unwrap())).count()
}

/// Declares a module with one test for each engine, in which `Token` has these rules.
macro_rules! case {
    ($name:ident: $(#[$option:meta])* enum $($rest:tt)*) => {
        mod $name {
            case!(@test automaton $(#[$option])* enum $($rest)*);
            case!(@test derivatives #[lexer(engine = derivatives)] $(#[$option])* enum $($rest)*);
        }
    };
    (@test $engine:ident $(#[$option:meta])* enum $token:ident $variants:tt $check:block) => {
        #[test]
        fn $engine() {
            use super::*;

            #[derive(Lexer, Debug, PartialEq)]
            $(#[$option])*
            enum $token $variants

            let thread = std::thread::Builder::new().stack_size(256 << 10);
            thread.spawn(|| $check).unwrap().join().unwrap();
        }
    };
}

case! { a_scan_falls_back_to_its_last_match:
    enum Token { #[token("7")] Seven, #[token(".")] Dot, #[regex(r"7\.[0-9]+k")] Thousands }
    { assert_eq!(pieces::<Token>("7.77"), ["7", ".", "7", "7"]) }
}

case! { a_keyword_may_hold_a_space:
    #[lexer(skip " ")]
    enum Token { #[token("end")] End, #[token("end for")] EndFor, #[regex("[a-z]+")] Word }
    {
        assert!(Token::lexer("end fox").eq([Ok(Token::End), Ok(Token::Word)]));
        assert_eq!(pieces::<Token>("end fox end for"), ["end", "fox", "end for"]);
    }
}

case! { an_unfinished_optional_tail_is_left_out:
    enum Token { #[regex("[0-9]+(_[0-9]+)*")] Number }
    { assert_eq!(pieces::<Token>("12_"), ["12", "!_"]) }
}

case! { a_repetition_gives_back_what_the_rest_needs:
    enum Token { #[regex("[a-z][a-z]*[a-z]")] Word }
    { assert_eq!(pieces::<Token>("eur"), ["eur"]) }
}

case! { a_nullable_body_under_a_star_does_not_end_the_token:
    enum Token { #[regex("<([^>]*(>>)?)*>")] Tag }
    { assert_eq!(pieces::<Token>("<"), ["!<"]) }
}

case! { an_error_lies_on_character_boundaries:
    enum Token { #[token("a")] A }
    { assert_eq!(pieces::<Token>("a🦀🦀a"), ["a", "!🦀🦀", "a"]) }
}

case! { a_comment_ends_at_its_first_delimiter:
    enum Token { #[regex("<!--(?~-->)-->")] Comment, #[token("x")] X }
    { assert_eq!(pieces::<Token>("<!--a-->x<!--b-->"), ["<!--a-->", "x", "<!--b-->"]) }
}

case! { a_line_comment_needs_no_opt_in:
    enum Token { #[regex("#.*")] Comment }
    { assert_eq!(pieces::<Token>("# a"), ["# a"]) }
}

case! { a_subpattern_is_left_out_of_a_class_by_its_text_and_not_its_name:
    #[lexer(subpattern sep = "[,;]", subpattern(other = "(?s).", except = "(?&sep)"))]
    enum Token { #[regex("(?&other)+")] Field }
    { assert_eq!(pieces::<Token>("sep,(?&)"), ["sep", "!,", "(?&)"]) }
}

case! { case_is_folded_by_unicode_or_by_ascii_alone:
    enum Token { #[token("straße", ignore(case))] Street, #[token("k", ignore(ascii_case))] K }
    { assert_eq!(pieces::<Token>("STRAßEK\u{212A}k"), ["STRAßE", "K", "!\u{212A}", "k"]) }
}

case! { a_lookahead_may_overlap_the_match:
    enum Token { #[regex("[xy]+(?=y)")] Run, #[token("y")] Y }
    { assert_eq!(pieces::<Token>("xyy"), ["xy", "y"]) }
}

case! { a_range_is_not_a_float:
    enum Token { #[regex(r"[0-9]+\.(?!\.)")] Float, #[regex("[0-9]+")] Int, #[token("..")] Range }
    { assert_eq!(pieces::<Token>("1..2."), ["1", "..", "2."]) }
}

case! { a_span_leaves_out_a_skip_after_a_change_of_mode:
    #[lexer(modes(Outer, Inner), skip(" +", mode = Inner))]
    enum Token {
        #[token("(", push = Inner)] Open,
        #[token("x", mode = Inner)] X,
        #[token(")", mode = Inner, pop)] Close,
    }
    { assert_eq!(pieces::<Token>("(  x ) "), ["(", "x", ")", "! "]) }
}

case! { groups_take_the_posix_alternative_and_not_the_first:
    enum Token { #[regex("(?<l>a|ab)(?<r>bc|c)")] Pair { l: String, r: String } }
    { assert!(Token::lexer("abc").eq([Ok(Token::Pair { l: "ab".into(), r: "c".into() })])) }
}

case! { a_million_escapes_or_comments_need_no_stack:
    #[lexer(skip "#.*\n")]
    enum Token { #[regex(r#""([^"\\]|\\.)*""#)] Text }
    {
        let string = format!("\"{}\"", r"\n".repeat(1_000_000));
        assert_eq!(count(&mut Token::lexer(&string)), 1);
        assert_eq!(count(&mut Token::lexer(&("#\n".repeat(1_000_000) + "\"\""))), 1);
    }
}

case! { an_unclosed_comment_is_not_scanned_again:
    #[lexer(skip " ")]
    enum Token { #[regex(r"/\*(?~\*/)\*/")] Comment, #[token("/")] Slash, #[token("*")] Star }
    {
        let times = if cfg!(debug_assertions) { 50_000 } else { 1_000_000 };
        let input = "/* ".repeat(times);
        let mut scanner = Token::lexer(&input);
        assert_eq!(count(&mut scanner), 2 * times);
        assert!(posix_lex::__private::steps(&scanner) < 16 * input.len());
    }
}

case! { a_large_class_may_be_counted:
    enum Token { #[regex(r"\p{L}{1,10}")] Word }
    { assert_eq!(pieces::<Token>("größenwahnsinn1漢字"), ["größenwahn", "sinn", "!1", "漢字"]) }
}

case! { an_exponential_automaton_is_never_built:
    enum Token { #[regex("[ab]*a[ab]{24}")] Word }
    {
        let word = format!("bba{}", "b".repeat(24));
        assert_eq!(Token::engine(), Engine::Derivatives);
        assert_eq!(pieces::<Token>(&format!("{word}b")), [&word, "!b"]);
    }
}

case! { the_opening_of_one_of_our_groups_is_only_characters_in_a_class:
    #[lexer(subpattern a = "x")]
    enum Token { #[regex("[(?!-/]+")] Signs, #[regex("[(?<a]>")] Tag, #[regex("([(?&a]b)(?&a)")] Pair }
    { assert_eq!(pieces::<Token>("!#/<>abx"), ["!#/", "<>", "abx"]) }
}

case! { a_byte_after_a_backslash_is_that_byte:
    #[lexer(utf8 = false)]
    enum Token { #[regex(b"\\\xFF")] Byte, #[regex(b"\\\\\xFE[\\\xFD]")] Pair, #[token(b"\\\xFC")] Fixed }
    {
        assert!(Token::lexer(b"\xFF\\\xFE\xFD\\\xFC").eq([Token::Byte, Token::Pair, Token::Fixed].map(Ok)));
        assert!(Token::lexer(br"\xFF").all(|item| item.is_err()));
    }
}

case! { cfg_may_remove_all_the_rules_of_a_mode:
    #[allow(deprecated_in_future)]
    #[lexer(modes(Code, Unused, Entered))]
    enum Token {
        #[regex("[a-z]+")] Word,
        #[token("<", switch = Entered)] Open,
        #[cfg(any())] #[token("x", mode(Unused, Entered))] X,
    }
    { assert_eq!(pieces::<Token>("ab<x y"), ["ab", "<", "!x y"]) }
}

/// Before Rust 1.90 such a constant is error E0080. The auto trait `RefUnwindSafe` looks for an `UnsafeCell`
/// through every field and reference, as those compilers do.
#[test]
fn no_emitted_constant_leads_to_memory_that_changes() {
    use posix_lex::__private::{Derived, Masks};

    #[derive(Lexer)]
    enum Token {
        #[token("a")]
        A,
    }
    fn holds_no_cell<T: std::panic::RefUnwindSafe>(_: Option<T>) {}
    holds_no_cell(Some(Token::__SPEC));
    holds_no_cell(None::<Masks<true>>);
    // A function that stands in for such a reference gives the same room each time.
    let (room, patterns) = (Token::__SPEC.room, Token::__PATTERNS);
    assert!(std::ptr::eq(room(), room()) && std::ptr::eq(patterns(), patterns()));
}
