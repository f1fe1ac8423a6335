//! Values, which record how a pattern matched a string, and their bit codes.
//!
//! A value can be as deep as its pattern is long and as wide as its input, so every operation
//! here takes linear time and keeps its stack on the heap.

mod code;
mod order;
#[cfg(test)]
mod tests;
mod tree;
mod walk;

use alloc::{boxed::Box, string::String, sync::Arc, vec::Vec};
use core::{fmt, iter};

pub use code::{Bit, Code};
use walk::{Edge, Visit};

/// How a pattern matched a string: a parse tree whose leaves spell the string.
///
/// The first six constructors are those of Sulzmann and Lu, *POSIX Regular Expression Parsing
/// with Derivatives*. No operation on a value recurses, dropping included. Because `Value`
/// implements [`Drop`], take one apart by reference or with [`core::mem::replace`].
///
/// ```
/// # use posix_lex_patterns as posix_lex;
/// use posix_lex::Value;
///
/// // `(x|y)*` on "y"
/// let value = Value::Stars(vec![Value::Right(Box::new(Value::Char('y')))]);
/// assert_eq!(value.to_string(), "Stars[Right(Char 'y')]");
/// ```
///
/// # Order
///
/// Values are ordered as in Okui and Suzuki, *Disambiguation in Regular Expression Matching via
/// Position Automata with Augmented Transitions*: at the first position, in preorder, where two
/// values cover different numbers of characters, the one that covers more is **less**, and a
/// position that a value lacks counts as -1. Of the values of one pattern for one string that have
/// no needless empty iteration, the POSIX value is the least.
///
/// A `Group` is not a position and a `Text` is a leaf. Values that tie, which takes different
/// patterns or strings, are ordered by structure, so the order is total and agrees with `==`.
///
/// ```
/// # use posix_lex_patterns as posix_lex;
/// use posix_lex::Value::{Char, Stars};
///
/// // `(a*)*` on "aa"
/// let greedy = Stars(vec![Stars(vec![Char('a'), Char('a')])]);
/// let split = Stars(vec![Stars(vec![Char('a')]), Stars(vec![Char('a')])]);
/// assert!(greedy < split);
/// ```
pub enum Value {
    /// The empty pattern matched the empty string.
    Empty,
    /// A literal or a class matched this character.
    Char(char),
    /// The first of two alternatives matched.
    Left(Box<Value>),
    /// The second of two alternatives matched.
    Right(Box<Value>),
    /// The two parts of a concatenation.
    Seq(Box<Value>, Box<Value>),
    /// The iterations of a repetition. Empty ones, which only a lower bound calls for, come last.
    Stars(Vec<Value>),
    /// A named group and its contents. It adds no bits to the code.
    Group(Arc<str>, Box<Value>),
    /// The opaque text under an intersection, complement or projection. It codes like `.*`.
    Text(String),
}

impl Value {
    /// The string that was matched.
    ///
    /// ```
    /// # use posix_lex_patterns as posix_lex;
    /// use posix_lex::Value;
    ///
    /// let value = Value::Stars(vec![Value::Char('a'), Value::Char('b')]);
    /// assert_eq!(value.flat(), "ab");
    /// ```
    pub fn flat(&self) -> String {
        let mut flat = String::new();
        for node in self.nodes() {
            match node {
                Value::Char(c) => flat.push(*c),
                Value::Text(text) => flat.push_str(text),
                _ => {}
            }
        }
        flat
    }

    /// The choices that this value makes, as bits. With the pattern and the string they
    /// determine the value.
    ///
    /// ```
    /// # use posix_lex_patterns as posix_lex;
    /// use posix_lex::Value;
    ///
    /// let value = Value::Stars(vec![Value::Left(Box::new(Value::Char('x')))]);
    /// assert_eq!(value.code().to_string(), "ZZS");
    /// ```
    pub fn code(&self) -> Code {
        let mut bits = Vec::new();
        for step in self.walk() {
            match step {
                Visit::Enter(node, edge) => {
                    if let Edge::Iteration(_) = edge {
                        bits.push(Bit::Z);
                    }
                    match node {
                        Value::Left(_) => bits.push(Bit::Z),
                        Value::Right(_) => bits.push(Bit::S),
                        Value::Text(text) => {
                            bits.extend(iter::repeat_n(Bit::Z, text.chars().count()));
                        }
                        _ => {}
                    }
                }
                Visit::Leave(Value::Stars(_) | Value::Text(_)) => bits.push(Bit::S),
                Visit::Leave(_) => {}
            }
        }
        Code::from(bits)
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.walk().try_for_each(|step| match step {
            Visit::Enter(node, edge) => {
                if let Edge::Second | Edge::Iteration(1..) = edge {
                    f.write_str(", ")?;
                }
                match node {
                    Value::Empty => f.write_str("Empty"),
                    Value::Char(c) => write!(f, "Char {c:?}"),
                    Value::Left(_) => f.write_str("Left("),
                    Value::Right(_) => f.write_str("Right("),
                    Value::Seq(..) => f.write_str("Seq("),
                    Value::Stars(_) => f.write_str("Stars["),
                    Value::Group(name, _) => write!(f, "Group({name}, "),
                    Value::Text(text) => write!(f, "Text {text:?}"),
                }
            }
            Visit::Leave(Value::Empty | Value::Char(_) | Value::Text(_)) => Ok(()),
            Visit::Leave(Value::Stars(_)) => f.write_str("]"),
            Visit::Leave(_) => f.write_str(")"),
        })
    }
}

impl fmt::Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
