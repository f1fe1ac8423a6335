//! Bit codes: a value with everything left out that the pattern and the string already say.

use alloc::vec::Vec;
use core::fmt::{self, Write};

/// One choice made during a match.
///
/// ```
/// # use posix_lex_patterns as posix_lex;
/// use posix_lex::{Bit, Value};
///
/// assert_eq!(Value::Stars(vec![]).code().as_slice(), [Bit::S]);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Bit {
    /// The left alternative, or one more iteration.
    Z,
    /// The right alternative, or the end of a repetition.
    S,
}

impl fmt::Display for Bit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_char(match self {
            Bit::Z => 'Z',
            Bit::S => 'S',
        })
    }
}

/// The choices of a [`Value`](crate::Value), from left to right.
///
/// Codes compare lexicographically, which is not the order of their values.
///
/// ```
/// # use posix_lex_patterns as posix_lex;
/// use posix_lex::{Bit, Code};
///
/// assert_eq!(Code::from(vec![Bit::Z, Bit::S]).to_string(), "ZS");
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Code(Vec<Bit>);

impl Code {
    /// The bits, first choice first.
    ///
    /// ```
    /// # use posix_lex_patterns as posix_lex;
    /// use posix_lex::Value;
    ///
    /// assert!(Value::Char('a').code().as_slice().is_empty());
    /// ```
    pub fn as_slice(&self) -> &[Bit] {
        &self.0
    }
}

impl From<Vec<Bit>> for Code {
    fn from(bits: Vec<Bit>) -> Self {
        Code(bits)
    }
}

impl From<Code> for Vec<Bit> {
    fn from(code: Code) -> Self {
        code.0
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|bit| bit.fmt(f))
    }
}
