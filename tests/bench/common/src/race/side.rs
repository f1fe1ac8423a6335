//! One build of a published lexer, and what is done with its items.

use std::fmt::Debug;
use std::hint::black_box;
use std::ops::Range;

/// A lexer with its driver. Each function lexes one file.
pub struct Side {
    /// The pass that is timed.
    pub digest: fn(&str, &mut Digest),
    /// The pass that is compared.
    pub record: fn(&str, &mut Recording),
}

/// Defines `SIDE` from a function that gives the items of a `&str` to any `Sink`. A static has both
/// passes compiled in the crate of the lexer, as a parser is.
#[macro_export]
macro_rules! side {
    ($drive:ident) => {
        pub static SIDE: $crate::race::Side = $crate::race::Side {
            digest: $drive,
            record: $drive,
        };
    };
}

/// Takes items in order.
pub trait Sink {
    fn push(&mut self, item: Result<impl Debug, impl Debug>, span: Range<usize>);
}

/// A checksum of spans. Each item has to be made in full, as for a parser's stack.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Digest(usize);

impl Sink for Digest {
    #[inline(always)]
    fn push(&mut self, item: Result<impl Debug, impl Debug>, span: Range<usize>) {
        black_box(&item);
        self.0 = self.0.rotate_left(1).wrapping_add(span.start ^ span.end);
    }
}

/// Every item, as it prints: the two sides have different types.
#[derive(Default)]
pub struct Recording {
    pub(crate) items: Vec<String>,
    pub(crate) errors: usize,
    pub(crate) digest: Digest,
}

impl Sink for Recording {
    fn push(&mut self, item: Result<impl Debug, impl Debug>, span: Range<usize>) {
        self.items.push(format!("{item:?} at {span:?}"));
        self.errors += usize::from(item.is_err());
        self.digest.push(item, span);
    }
}
