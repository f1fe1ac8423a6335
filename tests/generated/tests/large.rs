//! Runs very large derived lexers on a 256 KB stack.

use posix_lex::Lexer;

include!(concat!(env!("OUT_DIR"), "/large.rs"));

fn on_a_small_stack(test: fn()) {
    let thread = std::thread::Builder::new().stack_size(256 << 10);
    thread.spawn(test).unwrap().join().unwrap();
}

#[test]
fn a_long_literal_matches_only_in_full() {
    on_a_small_stack(|| {
        let source = LONG_TEXT.repeat(3);
        let lexed = Long::lexer(&source[..29_999])
            .spanned()
            .map(|(item, span)| (item.is_ok(), span));
        assert!(lexed.eq([
            (true, 0..10_000),
            (true, 10_000..20_000),
            (false, 20_000..29_999)
        ]));
    });
}

#[test]
fn a_wide_alternation_matches_each_of_its_words() {
    on_a_small_stack(|| {
        let source = WORDS.join(" ") + " ";
        let lexed = Wide::lexer(&source).map(|item| item.map(|Wide::Word(word)| word));
        assert!(lexed.eq(WORDS.iter().copied().map(Ok)));
    });
}

#[test]
fn each_of_many_variants_gets_its_word() {
    on_a_small_stack(|| {
        let source = WORDS.join(" ") + " other";
        let lexed = Many::lexer(&source).map(|item| item.map(|token| token as usize));
        assert!(lexed.eq((0..=WORDS.len()).map(Ok)));
    });
}
