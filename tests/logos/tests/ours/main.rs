//! The programs that are written for logos, built with posix-lex-logos, and what goes beyond them.

pub extern crate posix_lex_logos as logos;

mod beyond;
mod comparison;
#[path = "../../src/programs/mod.rs"]
mod programs;

use logos_oracle::grammars;
