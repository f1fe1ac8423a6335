//! Emits tests for sets of bytes: as patterns, as tables, and on vectors.

use std::ops::RangeInclusive;

use posix_lex_derivatives::tree::ByteSet;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use crate::expand::number;

/// A set of up to so many ranges is searched for with vectors.
const SEARCH_RANGES: usize = 4;

/// A set of up to so many gets a mask, whose cost is shared by many tokens.
pub const MASK_RANGES: usize = 7;

/// The bytes that pass `test`.
pub fn set_of(test: impl Fn(u8) -> bool) -> ByteSet {
    let mut set = ByteSet::default();
    (0..=u8::MAX)
        .filter(|&byte| test(byte))
        .for_each(|byte| set.insert(byte));
    set
}

/// The bytes of `set`, in order.
pub fn members(set: ByteSet) -> impl Iterator<Item = u8> {
    set.ranges().into_iter().flatten()
}

/// A table that gives each set's number for its bytes, and 0 for all others.
pub fn byte_table(sets: impl IntoIterator<Item = (u8, ByteSet)>) -> Literal {
    let mut table = [0; 256];
    for (number, bytes) in sets {
        members(bytes).for_each(|byte| table[usize::from(byte)] = number);
    }
    Literal::byte_string(&table)
}

/// The first and last byte of `range`, as literals.
fn ends(range: &RangeInclusive<u8>) -> [Literal; 2] {
    [*range.start(), *range.end()].map(number)
}

/// The pattern that matches `bytes`.
pub fn byte_pattern(bytes: ByteSet) -> TokenStream {
    let ranges = bytes.ranges();
    let ranges = ranges
        .iter()
        .map(ends)
        .map(|[first, last]| quote!(#first..=#last));
    quote!(#(#ranges)|*)
}

/// The cheapest test of a vector for some bytes.
struct VectorTest {
    /// Whether it finds all the others, and its result must be inverted.
    is_inverted: bool,
    /// Whether it finds the ASCII letters, which take one comparison for both cases, besides its ranges.
    has_letters: bool,
    ranges: Vec<RangeInclusive<u8>>,
}

impl VectorTest {
    fn new(bytes: ByteSet) -> Self {
        let letters = set_of(|byte| byte.is_ascii_alphabetic());
        let mut tests = Vec::new();
        for (is_inverted, found) in [(false, bytes), (true, bytes.complement())] {
            let mut add = |has_letters, rest: ByteSet| {
                tests.push(Self {
                    is_inverted,
                    has_letters,
                    ranges: rest.ranges(),
                });
            };
            add(false, found);
            if found.and(letters) == letters {
                add(true, found.and(letters.complement()));
            }
        }
        let cheapest = tests.into_iter().min_by_key(Self::cost);
        cheapest.expect("there are two tests at least")
    }

    fn cost(&self) -> usize {
        self.ranges.len() + usize::from(self.has_letters)
    }

    /// The mask for the vector `__chunk`.
    fn mask(&self, rt: &TokenStream) -> TokenStream {
        let Self {
            is_inverted,
            has_letters,
            ..
        } = self;
        let pairs = self
            .ranges
            .iter()
            .map(ends)
            .map(|[first, last]| quote!([#first, #last]));
        quote!(#rt::mask::<#is_inverted, #has_letters>(__chunk, &[#(#pairs),*]))
    }
}

/// How many comparisons find `bytes` in a vector.
pub fn ranges_to_test(bytes: ByteSet) -> usize {
    VectorTest::new(bytes).cost()
}

/// The expression that finds `bytes` in the vector `__chunk`.
pub fn mask_test(bytes: ByteSet, rt: &TokenStream) -> TokenStream {
    VectorTest::new(bytes).mask(rt)
}

/// The closure that finds `bytes` in a vector, if that takes few enough comparisons.
pub fn vector_test(bytes: ByteSet, rt: &TokenStream) -> Option<TokenStream> {
    let test = Some(VectorTest::new(bytes)).filter(|test| test.cost() <= SEARCH_RANGES)?;
    let mask = test.mask(rt);
    Some(quote!(|__chunk| #mask))
}
