//! The example programs, run as a user runs them.

mod explain;
mod files;
mod front_ends;
mod repl;
mod run;
mod tokens;
