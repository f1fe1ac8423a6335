//! Derives lexers of every shape in the least welcoming places, under the strictest lints. Some of those
//! apply only to a library, so `.ci/run editions` builds this as one too, in each edition.

#![no_std]
#![forbid(unsafe_code)]
#![deny(
    warnings,
    missing_docs,
    missing_debug_implementations,
    missing_copy_implementations
)]
#![deny(
    future_incompatible,
    rust_2018_idioms,
    unused,
    unreachable_pub,
    unused_qualifications
)]
#![deny(unused_lifetimes, unused_results, trivial_casts, trivial_numeric_casts)]
#![deny(clippy::all, clippy::pedantic)]

extern crate alloc;

/// Asserts that `$source` lexes to exactly the `$token`s.
#[cfg(test)]
macro_rules! assert_lexes {
    ($source:expr, $($token:expr),+ $(,)?) => {{
        let lexed: ::alloc::vec::Vec<_> = ::core::iter::Iterator::collect(::posix_lex::Lexer::lexer($source));
        ::core::assert_eq!(lexed, [$(::core::result::Result::Ok($token)),+]);
    }};
}

/// Gives each `$name` to a struct.
macro_rules! take {
    ($($name:ident)*) => {$(
        #[allow(dead_code, non_camel_case_types)]
        struct $name;
    )*};
}

pub mod callbacks;
pub mod errors;
pub mod generics;
pub mod in_place_of_logos;
pub mod names;
pub mod places;
pub mod shapes;
pub mod streams;
