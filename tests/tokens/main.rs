//! `kind` and `Tokens`. Seeded grammars go through them in `tests/generated`.

mod callbacks;
mod derivatives;
mod empty;
mod interface;
mod kinds;
mod languages;
mod work;

use fastrand::Rng;
use posix_lex::__private::{Kernel, Tuning, tuned};
use posix_lex::{AnyStreamable, Piece, Span, TokenKind, Tokens};
use support::edits::Edit;

/// A kind whose lexer reads text.
trait Textual: TokenKind<Lexer: AnyStreamable<StreamSource = str, StreamExtras: Default>> {}

impl<K: TokenKind<Lexer: AnyStreamable<StreamSource = str, StreamExtras: Default>>> Textual for K {}

/// Chunks so small that a short text has many, and any kernel.
fn small_chunks(rng: &mut Rng) -> Tuning {
    let kernels = Vec::from_iter(Kernel::available().map(Some).chain([None]));
    Tuning {
        kernel: rng.choice(kernels).unwrap(),
        insists: true,
        chunk: rng.usize(32..100),
    }
}

/// Checks that `tokens` tile `text`, and are the `items` of a scanner with skips between them.
#[track_caller]
fn assert_items<K: Textual>(
    tokens: &Tokens<K>,
    text: &str,
    items: impl Iterator<Item = (Option<K>, Span)>,
) {
    let end = tokens.iter().fold(0, |end, (piece, span)| {
        assert!(
            span.start == end && (piece != Piece::Skip || end < span.end),
            "{span:?} of {text:?}"
        );
        span.end
    });
    assert_eq!(end, text.len(), "{text:?}");
    let mut kept = tokens.iter().filter(|(piece, _)| *piece != Piece::Skip);
    for (kind, span) in items {
        let expected = (kind.map_or(Piece::Error, Piece::Token), span);
        assert_eq!(kept.next(), Some(expected), "{text:?}");
    }
    assert_eq!(kept.next(), None, "{text:?}");
}

/// Makes `count` edits of `text`, and checks the tokens and the reported change after each.
fn assert_edits<K: Textual>(
    rng: &mut Rng,
    text: &str,
    tuning: Tuning,
    keys: &[&str],
    count: usize,
) {
    let (mut tokens, mut bytes) = (tuned::<K>(text, tuning), text.as_bytes().to_vec());
    let with_texts = |tokens: &Tokens<K>, bytes: &[u8]| {
        Vec::from_iter(
            tokens
                .iter()
                .map(|(piece, span)| (piece, bytes[span].to_vec())),
        )
    };
    let mut old = with_texts(&tokens, &bytes);
    for _ in 0..count {
        let edit = Edit::random(rng, &bytes, true, keys);
        let undoing = edit.undoing(&bytes);
        let is_undone = rng.bool() || edit.range.len() + edit.inserted.len() > 200;
        for edit in [edit].into_iter().chain(is_undone.then_some(undoing)) {
            edit.apply(&mut bytes);
            let text = str::from_utf8(&bytes).unwrap();
            let change = tokens
                .edit(text, edit.range.clone(), edit.inserted.len())
                .unwrap();
            let fresh = Tokens::<K>::new(text);
            let differing = tokens
                .iter()
                .zip(&fresh)
                .find(|(kept, fresh)| kept != fresh);
            assert!(
                tokens == fresh,
                "{differing:?} after {edit:?}, which gave {text:?}"
            );
            let new = with_texts(&tokens, &bytes);
            assert_eq!(change.old.start, change.new.start);
            old.splice(change.old, new[change.new].iter().cloned());
            assert!(
                old == new,
                "more has changed after {edit:?}, which gave {text:?}"
            );
        }
    }
}
