//! The check that comes before any timing: the contenders give the same tokens.

use anyhow::{Result, bail, ensure};
use peers::{Contender, Digest, Lexeme, Recording, Sink, Text};

/// Checks that all give the tokens of the first, and that the passes to be timed see those too.
pub fn check(contenders: &[Contender], text: &mut Text) -> Result<()> {
    let Recording(expected) = (contenders[0].record)(text);
    let mut digest = Digest::default();
    for Lexeme { seen, span } in &expected {
        digest.push(*seen, span.clone());
    }
    for contender in contenders {
        if (contender.record)(text).0 != expected {
            bail!(first_difference(&contenders[0], contender, text));
        }
        ensure!(
            (contender.digest)(text) == digest,
            "the timed pass of {} differs",
            contender.name
        );
    }
    Ok(())
}

fn first_difference(left: &Contender, right: &Contender, text: &Text) -> String {
    let in_piece = |(index, piece): (usize, &str)| {
        let [lefts, rights] =
            [left, right].map(|side| (side.record)(&mut Text::from_iter([piece])).0);
        let at = (0..lefts.len().max(rights.len())).find(|&at| lefts.get(at) != rights.get(at))?;
        let show = |lexeme: Option<&Lexeme>| match lexeme {
            Some(lexeme) => format!("{lexeme:?} {:.200?}", piece.get(lexeme.span.clone())),
            None => "the end".to_owned(),
        };
        let (gives, but) = (show(lefts.get(at)), show(rights.get(at)));
        Some(format!(
            "in piece {index}, {} gives {gives} but {} gives {but}",
            left.name, right.name
        ))
    };
    let difference = text.pieces().enumerate().find_map(in_piece);
    difference.unwrap_or_else(|| format!("{} differs, but on no piece taken alone", right.name))
}
