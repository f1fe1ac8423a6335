//! What the tests share: an oracle that follows the definitions and takes no derivative, and seeded
//! generators of patterns, grammars and inputs.

pub mod compile;
pub mod conditional;
pub mod corners;
pub mod edits;
pub mod expr;
pub mod language;
pub mod lexer;
pub mod nested;
pub mod parse;
pub mod programs;
pub mod random;
pub mod rexps;

use fastrand::Rng;

/// A generator for each of `count` seeds, or of `POSIX_LEX_SCALE` times as many.
pub fn seeds(count: u64) -> impl Iterator<Item = Rng> {
    let scale = std::env::var("POSIX_LEX_SCALE").map_or(1, |scale| {
        scale.parse().expect("POSIX_LEX_SCALE is a whole number")
    });
    (0..count * scale).map(seeded)
}

/// The generator for `seed`. Neighbouring seeds give unrelated numbers.
pub fn seeded(seed: u64) -> Rng {
    Rng::with_seed(seed).fork()
}
