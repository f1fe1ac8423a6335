//! `Tokens` with every kernel against the oracle, and its edits against a fresh lex.

use posix_lex::__private::{Kernel, Tuning, tuned};
use posix_lex::{AnyStreamable, Piece, Span, TokenKind, Tokens};
use support::edits::Edit;
use support::lexer::{Item, Naive};

use crate::subject::Input;
use crate::{Pair, for_each_input};

/// Pieces whose tokens are named by their rule.
type Pieces = Vec<(Piece<usize>, Span)>;

/// The `Tokens` of any generated lexer.
pub trait Kept {
    fn pieces(&self) -> Pieces;
    fn edit(&mut self, text: &[u8], edit: &Edit);
    fn has_token(&self, text: &[u8], index: usize) -> bool;
}

impl<K: TokenKind<Lexer: AnyStreamable<StreamSource: Input>>> Kept for Tokens<K> {
    fn pieces(&self) -> Pieces {
        let named = |piece| match piece {
            Piece::Token(kind) => Piece::Token(format!("{kind:?}")[1..].parse().unwrap()),
            Piece::Skip => Piece::Skip,
            Piece::Error => Piece::Error,
        };
        Vec::from_iter(self.iter().map(|(piece, span)| (named(piece), span)))
    }

    fn edit(&mut self, text: &[u8], edit: &Edit) {
        Tokens::edit(
            self,
            Input::of(text),
            edit.range.clone(),
            edit.inserted.len(),
        )
        .unwrap();
    }

    fn has_token(&self, text: &[u8], index: usize) -> bool {
        self.token(Input::of(text), index).is_some()
    }
}

pub fn kept<K>(input: &[u8], tuning: Tuning) -> Box<dyn Kept>
where
    K: TokenKind<Lexer: AnyStreamable<StreamSource: Input, StreamExtras = ()>>,
{
    Box::new(tuned::<K>(Input::of(input), tuning))
}

fn with(kernel: Option<Kernel>, chunk: usize) -> Tuning {
    Tuning {
        kernel,
        insists: true,
        chunk,
    }
}

impl Pair {
    fn expected_pieces(&self, input: &[u8]) -> Pieces {
        let mut spec = self.spec.clone();
        spec.rules.iter_mut().for_each(|rule| rule.skip = false);
        let piece = |item| match item {
            Item::Token { rule, span } if self.spec.rules[rule].skip => (Piece::Skip, span),
            Item::Token { rule, span } => (Piece::Token(rule), span),
            Item::Gap(span) | Item::UnmatchedPop(span) => (Piece::Error, span),
            Item::UnclosedMode(_) => (Piece::Error, input.len()..input.len()),
        };
        Naive::new(&spec, input).map(piece).collect()
    }

    #[track_caller]
    fn assert_pieces(&self, tokens: &dyn Kept, expected: &Pieces, case: &dyn std::fmt::Debug) {
        let pieces = tokens.pieces();
        let same = pieces
            .iter()
            .zip(expected)
            .take_while(|(a, b)| a == b)
            .count();
        let (index, spec) = (self.subject.index, &self.spec);
        assert_eq!(
            pieces.get(same),
            expected.get(same),
            "{case:?}, grammar {index}: {spec}"
        );
    }
}

#[test]
fn the_kernels_that_the_processor_has_are_available() {
    let kernels = Vec::from_iter(Kernel::available());
    assert_eq!(kernels[..2], [Kernel::Plain, Kernel::Vectors]);
    #[cfg(target_arch = "x86_64")]
    for (kernel, is_there) in [
        (
            Kernel::Avx2,
            is_x86_feature_detected!("avx2") && is_x86_feature_detected!("bmi2"),
        ),
        (Kernel::Avx512, is_x86_feature_detected!("avx512vbmi2")),
    ] {
        assert_eq!(kernels.contains(&kernel), is_there, "{kernel:?}");
    }
}

#[test]
fn every_kernel_gives_the_pieces_of_the_oracle() {
    for (count, most) in [(6, 12), (3, 700), (1, 12_000)] {
        for_each_input(count, most, |pair, input, random| {
            let expected = pair.expected_pieces(input);
            for kernel in Kernel::available().map(Some).chain([None]) {
                let chunk = [100, 8192, 8192][random.rng.usize(..3)];
                let tokens = (pair.subject.tokens)(input, with(kernel, chunk));
                pair.assert_pieces(&*tokens, &expected, &(kernel, chunk));
                if let Some(index) = random.rng.choice(0..expected.len()) {
                    assert_eq!(
                        tokens.has_token(input, index),
                        expected[index].0 != Piece::Skip
                    );
                }
            }
        });
    }
}

#[test]
fn an_edit_gives_the_pieces_of_a_fresh_lex() {
    for_each_input(3, 600, |pair, input, random| {
        let rng = &mut *random.rng;
        let kernel = rng.choice([None, Some(Kernel::Vectors)]).unwrap();
        let mut tokens = (pair.subject.tokens)(input, with(kernel, rng.usize(32..80)));
        let mut text = input.to_vec();
        for _ in 0..12 {
            let edit = Edit::random(
                rng,
                &text,
                pair.spec.utf8,
                &["a", "é", " ", "\n", "\u{FEFF}"],
            );
            let undoing = edit.undoing(&text);
            let is_undone = rng.bool() || edit.range.len() + edit.inserted.len() > 200;
            for edit in [edit].into_iter().chain(is_undone.then_some(undoing)) {
                edit.apply(&mut text);
                tokens.edit(&text, &edit);
                let expected = (pair.subject.tokens)(&text, with(None, 8192)).pieces();
                pair.assert_pieces(&*tokens, &expected, &edit);
            }
        }
    });
}
