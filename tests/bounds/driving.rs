//! The ways of driving a scanner that could take quadratic time, or a stack as deep as the input is long.

use posix_lex::__private::steps;
use posix_lex::limits::MAX_PEEK_DEPTH;
use posix_lex::{AnyLexer, Error, ErrorKind, Lexer, Scanner, Skip};

#[derive(Lexer, Clone, Debug, PartialEq)]
#[lexer(modes(Code, Markup), skip r"[ \r\n]+")]
enum Token {
    #[regex("[a-zé]+", mode(Code, Markup))]
    Word,
    #[token("<", mode(Code, Markup))]
    Less,
    #[regex("<[^>]*>", mode = Markup)]
    Tag,
    #[token("!", |s| while !s.remainder().is_empty() {
        s.bump(1);
        s.emit(Token::Less);
    })]
    Rest,
}

/// Asserts that `step`, done until it returns false, takes at most `most` steps for each byte.
#[track_caller]
fn assert_steps(unit: &str, most: usize, step: impl Fn(&mut Scanner<'_, Token>) -> bool) {
    let text = unit.repeat(40_000 / unit.len());
    let mut scanner = Token::lexer(&text);
    while step(&mut scanner) {}
    let steps = steps(&scanner);
    assert!(
        (text.len() / 100..most * text.len()).contains(&steps),
        "{steps} steps on {unit:?}"
    );
}

#[test]
fn a_location_on_a_clone_that_is_dropped_is_not_counted_again() {
    for unit in ["ab ", "ab\n", "é\r\n", "a\r"] {
        assert_steps(unit, 4, |scanner| {
            let mut ahead = scanner.clone();
            ahead.next();
            assert!(ahead.location().line > 0);
            scanner.next().is_some()
        });
    }
}

#[test]
fn a_location_behind_the_last_is_counted_from_nearby() {
    for unit in ["ab ", "ab\n", "é\r\n"] {
        assert_steps(unit, 200, |scanner| {
            let saved = scanner.clone();
            scanner.nth(3);
            let ahead = scanner.location();
            *scanner = saved;
            assert!(scanner.location() <= ahead);
            scanner.next().is_some()
        });
    }
}

#[test]
fn a_scan_that_fails_on_a_clone_in_another_mode_is_not_run_again() {
    assert_steps("a<", 40, |scanner| {
        let mut trial = scanner.clone();
        trial.switch_mode(TokenMode::Markup);
        assert_ne!(trial.next(), Some(Ok(Token::Tag)));
        scanner.next().is_some()
    });
}

/// No steps are counted here, but a search of the queue at each bump would take 10¹¹.
#[test]
fn a_callback_can_bump_and_emit_in_turn() {
    let text = "!".repeat(500_000);
    for peeks in [false, true] {
        let mut scanner = Token::lexer(&text);
        if peeks {
            scanner.peek();
        }
        assert_eq!(scanner.next(), Some(Ok(Token::Rest)));
        assert_eq!(scanner.span(), 0..text.len());
        assert_eq!(scanner.count(), text.len() - 1);
    }
}

fn peeks<'s, T: AnyLexer<'s>>(scanner: &mut Scanner<'s, T>) {
    scanner.peek();
}

#[derive(Lexer, Clone)]
enum Few {
    #[token("a", peeks)]
    Peeks,
    #[token("b", |s| peeks(&mut s.clone()))]
    PeeksOnAClone,
    #[token("c", |s| { s.peek(); Skip })]
    Skips,
}

macro_rules! many {
    ($($variant:ident $text:tt)*) => {
        /// A hundred callbacks, with names, modes and fields.
        #[derive(Lexer)]
        #[lexer(modes(Only), skip " +")]
        #[allow(dead_code, reason = "the fields are there for their size")]
        enum Many<'s> {
            $(
                #[token($text, |s| { s.peek(); Some((s.slice(), s.slice().to_owned())) }, switch = Only)]
                $variant(&'s str, String),
            )*
            #[regex("[a-z][a-z0-9]*")]
            Name(&'s str),
        }
    };
}

many! {
    A0 "a0" A1 "a1" A2 "a2" A3 "a3" A4 "a4" A5 "a5" A6 "a6" A7 "a7" A8 "a8" A9 "a9"
    B0 "b0" B1 "b1" B2 "b2" B3 "b3" B4 "b4" B5 "b5" B6 "b6" B7 "b7" B8 "b8" B9 "b9"
    C0 "c0" C1 "c1" C2 "c2" C3 "c3" C4 "c4" C5 "c5" C6 "c6" C7 "c7" C8 "c8" C9 "c9"
    D0 "d0" D1 "d1" D2 "d2" D3 "d3" D4 "d4" D5 "d5" D6 "d6" D7 "d7" D8 "d8" D9 "d9"
    E0 "e0" E1 "e1" E2 "e2" E3 "e3" E4 "e4" E5 "e5" E6 "e6" E7 "e7" E8 "e8" E9 "e9"
    F0 "f0" F1 "f1" F2 "f2" F3 "f3" F4 "f4" F5 "f5" F6 "f6" F7 "f7" F8 "f8" F9 "f9"
    G0 "g0" G1 "g1" G2 "g2" G3 "g3" G4 "g4" G5 "g5" G6 "g6" G7 "g7" G8 "g8" G9 "g9"
    H0 "h0" H1 "h1" H2 "h2" H3 "h3" H4 "h4" H5 "h5" H6 "h6" H7 "h7" H8 "h8" H9 "h9"
    I0 "i0" I1 "i1" I2 "i2" I3 "i3" I4 "i4" I5 "i5" I6 "i6" I7 "i7" I8 "i8" I9 "i9"
    J0 "j0" J1 "j1" J2 "j2" J3 "j3" J4 "j4" J5 "j5" J6 "j6" J7 "j7" J8 "j8" J9 "j9"
}

#[derive(Lexer)]
#[lexer(error(Error, |error, s| { s.peek(); error }))]
enum Failing {
    #[token("a", |_| false)]
    Refused,
}

/// Runs `work` on a stack of 2 MB, which is what Rust gives a thread.
fn on_usual_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(2 << 20);
        thread.spawn_scoped(scope, work).unwrap().join().unwrap()
    })
}

/// How many items `text` has besides errors of kind `PeekLimit`, and how many of those.
fn count<'s, T>(text: &'s str) -> (usize, usize)
where
    T: AnyLexer<'s, Source = str, Extras = (), Error = Error>,
{
    let is_limit = |error: &Error| error.kind() == ErrorKind::PeekLimit && error.span().is_empty();
    on_usual_stack(|| {
        let (limits, others): (Vec<_>, Vec<_>) =
            T::lexer(text).partition(|item| item.as_ref().is_err_and(is_limit));
        (others.len(), limits.len())
    })
}

#[test]
fn peeks_nest_up_to_the_limit_and_no_further() {
    let depth = MAX_PEEK_DEPTH;
    assert_eq!(count::<Few>(&"a".repeat(depth)), (depth, 0));
    assert_eq!(count::<Few>(&"a".repeat(depth + 1)), (depth + 1, 1));
}

#[test]
fn a_long_row_of_callbacks_that_peek_gives_errors_and_loses_no_token() {
    let (len, limits) = (20_000, 20_000 / (MAX_PEEK_DEPTH + 1));
    assert_eq!(count::<Few>(&"a".repeat(len)), (len, limits));
    assert_eq!(count::<Few>(&"c".repeat(len)), (0, limits));
    assert_eq!(count::<Many>(&"j9 ".repeat(len)), (len, limits));
}

#[test]
fn the_depth_of_peeks_passes_to_a_clone() {
    let text = "b".repeat(20_000);
    assert!(on_usual_stack(|| Few::lexer(&text).next().unwrap().is_ok()));
}

#[test]
fn the_function_that_makes_errors_may_peek_at_the_limit_too() {
    let (len, limits) = (20_000, 20_000 / (MAX_PEEK_DEPTH + 1));
    assert_eq!(count::<Failing>(&"a".repeat(len)), (len, limits));
}
