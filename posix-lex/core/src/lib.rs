//! Patterns, derivatives, automata and POSIX values.

#![no_std]

extern crate alloc;
