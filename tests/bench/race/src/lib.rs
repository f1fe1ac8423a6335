//! How lexers are timed against each other.

pub mod timing;
