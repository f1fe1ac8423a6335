//! What it costs and undoes to take a peek back.

use std::cell::Cell;

use posix_lex::{Lexer, Scanner};

/// What each callback of a row does.
type Script = fn(&mut Scanner<'_, Row>);

thread_local! {
    /// Not in `extras`, where the runs on a clone would be lost.
    static RUNS: Cell<usize> = const { Cell::new(0) };
}

#[derive(Lexer, Clone)]
#[lexer(extras = Script, skip ";")]
enum Row {
    #[regex("a;?", run)]
    Letter,
}

fn run(scanner: &mut Scanner<'_, Row>) {
    RUNS.set(RUNS.get() + 1);
    (scanner.extras)(scanner);
}

const LEN: usize = 10;

fn runs(script: Script) -> usize {
    RUNS.set(0);
    let text = "a;".repeat(LEN);
    assert_eq!(Row::lexer_with_extras(&text, script).count(), LEN);
    RUNS.get()
}

fn shorten_and_peek(scanner: &mut Scanner<'_, Row>) {
    scanner.shorten(1);
    scanner.peek();
}

#[test]
fn callbacks_that_peek_last_run_once_each() {
    assert_eq!(runs(shorten_and_peek), LEN);
}

#[test]
fn a_callback_that_drops_what_it_has_lexed_runs_the_rest_of_its_row_once_more() {
    let taken_back = runs(|scanner| {
        scanner.peek();
        scanner.shorten(1);
    });
    let cloned = runs(|scanner| drop(scanner.clone().next()));
    assert_eq!([taken_back, cloned], [LEN * (LEN + 1) / 2; 2]);
}

#[test]
fn one_that_then_peeks_again_doubles_the_runs_at_each_token() {
    let twice = runs(|scanner| {
        scanner.peek();
        shorten_and_peek(scanner);
    });
    assert_eq!(twice, (1 << LEN) - 1);
}

#[derive(Lexer, Debug, PartialEq)]
#[lexer(modes(Code, Text))]
enum Token {
    #[regex("[a-z]+", mode(Code, Text))]
    Word,
    #[token(".")]
    Dot,
    Emitted,
}

fn after_a_peek() -> Scanner<'static, Token> {
    let mut scanner = Token::lexer("ab.");
    scanner.next();
    scanner.peek();
    scanner
}

#[test]
fn a_change_of_mode_after_a_peek_is_taken_back_with_it_but_only_if_the_token_changes() {
    for (bumped, kept, mode) in [
        (0, 9, TokenMode::Text),
        (1, 9, TokenMode::Code),
        (0, 1, TokenMode::Code),
    ] {
        let mut scanner = after_a_peek();
        scanner.switch_mode(TokenMode::Text);
        scanner.bump(bumped);
        scanner.shorten(kept);
        assert_eq!(scanner.mode(), mode, "{bumped} {kept}");
    }
}

#[test]
fn a_token_that_is_emitted_after_a_peek_follows_the_peeked_one() {
    let mut scanner = after_a_peek();
    scanner.emit(Token::Emitted);
    let expected = [(Ok(Token::Dot), 2..3), (Ok(Token::Emitted), 3..3)];
    assert!(scanner.spanned().eq(expected));
}
