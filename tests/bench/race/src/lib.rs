//! How lexers are timed against each other, and the program that does so for a published lexer.

mod program;
mod side;
pub mod timing;

pub use program::main;
pub use side::{Digest, Recording, Side, Sink};
