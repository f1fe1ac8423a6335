//! Patterns, derivatives, automata and POSIX values.

#![no_std]

extern crate alloc;

pub mod reference;
pub mod value;

pub use value::{Bit, Code, Value};
