//! The lexing algorithms of the papers, written for study and as an oracle.
