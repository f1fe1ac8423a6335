//! The programs, built with logos itself. `tests/ours` builds them again with posix-lex-logos, so their tests hold for
//! both.

pub mod grammars;
pub mod programs;
