//! The program that races a published lexer on logos against the same on posix-lex-logos.

mod program;
mod side;

pub use program::main;
pub use side::{Digest, Recording, Side, Sink};
