//! The lexing algorithms of the papers, one equation per match arm and under the papers' names.
//! They are here to be read beside the papers, and to test faster code against.
//!
//! ```
//! # use posix_lex_patterns as posix_lex;
//! use posix_lex::reference::{Rexp, blexer_simp, lexer, lexical_values, posix_value};
//!
//! let r: Rexp = "(x|y|xy)*".parse()?;
//!
//! // There are two ways to match "xy". POSIX takes the longer first iteration.
//! let all = lexical_values(&r, "xy");
//! assert_eq!(all.len(), 2);
//! let value = posix_value(&r, "xy").unwrap();
//! assert_eq!(value.to_string(), "Stars[Right(Right(Seq(Char 'x', Char 'y')))]");
//!
//! // It is the least of them, and the one that derivatives find.
//! assert_eq!(all.iter().min(), Some(&value));
//! assert_eq!(lexer(&r, "xy").unwrap(), value);
//! assert_eq!(blexer_simp(&r, "xy").unwrap(), value);
//! # Ok::<(), posix_lex::PatternError>(())
//! ```
//!
//! # Sources
//!
//! | Start at | Source |
//! | --- | --- |
//! | [`der`] | Brzozowski, *Derivatives of Regular Expressions* |
//! | [`lexer`], [`blexer`] | Sulzmann and Lu, *POSIX Regular Expression Parsing with Derivatives* |
//! | [`is_posix`], [`slexer`] | Ausaf, Dyckhoff and Urban, *POSIX Lexing with Derivatives of Regular Expressions* |
//! | [`blexer_simp`] | Tan and Urban, *POSIX Lexing with Bitcoded Derivatives* |
//! | [`pos_ord`] | Okui and Suzuki, *Disambiguation in Regular Expression Matching via Position Automata with Augmented Transitions* |
//! | [`pder`] | Antimirov, *Partial Derivatives of Regular Expressions and Finite Automaton Constructions* |
//!
//! The equations follow the Isabelle theories that go with the third and fourth of these. Their
//! `flat` and `code` are [`Value::flat`](posix_lex_derivatives::Value::flat) and
//! [`Value::code`](posix_lex_derivatives::Value::code).
//!
//! # Proved and tested
//!
//! Those theories prove that the POSIX value is unique and least in the order, that the four
//! lexers compute it, that simplified derivatives are bounded in size, and Antimirov's bound.
//! The proofs are about the Isabelle definitions. This Rust code is only tested, and so are all
//! the equations for [`Rexp::Class`] and [`Rexp::Rep`], which those theories do not have.
//!
//! # Limits
//!
//! Everything here recurses, so a deep expression or value can overflow the stack; parsing
//! refuses a pattern deeper than [`MAX_DEPTH`]. The specification and the lexers other than
//! [`blexer_simp`] can take exponential time: give them strings of about ten characters.
//! [`blexer_simp`] copes with tens of thousands, in quadratic time. There are no groups, anchors,
//! lookaheads, intersections or complements.

mod annotated;
mod arexp;
mod bitcoded;
mod bsimp;
mod class;
mod injection;
mod parse;
mod partial;
mod pattern;
mod positions;
mod rectification;
mod rexp;
mod spec;

pub use arexp::{ARexp, asize, erase, fuse, intern, retrieve};
pub use bitcoded::{bder, bders, blexer, bmkeps, bnullable, decode, decode_with};
pub use bsimp::{bders_simp, blexer_simp, bsimp, distinct_with, flts};
pub use class::Class;
pub use injection::{der, ders, inj, lexer, mkeps, nullable};
pub use parse::MAX_DEPTH;
pub use partial::{awidth, pder, pders};
pub use positions::{pflat_len, pos, pos_ord};
pub use rectification::slexer;
pub use rexp::{Bounds, Rexp};
pub use spec::{in_language, inhabits, is_posix, lexical_values, posix_value};

/// Constructors that keep `Box::new` out of the equations.
mod build {
    use alloc::boxed::Box;
    use core::iter;

    use posix_lex_derivatives::Value;

    pub(super) fn left(v: Value) -> Value {
        Value::Left(Box::new(v))
    }

    pub(super) fn right(v: Value) -> Value {
        Value::Right(Box::new(v))
    }

    pub(super) fn seq(v1: Value, v2: Value) -> Value {
        Value::Seq(Box::new(v1), Box::new(v2))
    }

    /// Puts the iteration `v` in front of those of `rest`.
    pub(super) fn stars_add(v: Value, rest: &Value) -> Value {
        match rest {
            Value::Stars(vs) => Value::Stars(iter::once(v).chain(vs.clone()).collect()),
            _ => panic!("{rest} is not the value of a repetition"),
        }
    }
}
