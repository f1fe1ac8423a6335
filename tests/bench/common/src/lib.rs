//! What is the same for every contender: the grammars, and how lexers are compared and timed.

pub mod race;
pub mod rules;
pub mod timing;
