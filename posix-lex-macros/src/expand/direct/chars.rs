//! The large sets of characters, such as Unicode's letters, that the direct path tests with a table of bits.

use posix_lex_core::automaton::Classifier;
use posix_lex_core::support::id::ClassId;
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};
use syn::Ident;

/// The characters that a table covers.
const COVERED: u32 = 0x1_0000;

/// The characters in a leaf.
const LEAF: usize = u64::BITS as usize;

/// A set with fewer characters outside ASCII, such as that of all digits, is too seldom met for a table.
const LEAST_CHARS: usize = 1000;

/// The most tables of one lexer. Each takes up to 3 kB.
const MAX_SETS: usize = 4;

/// One of a lexer's [`CharSets`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct CharSetId(usize);

impl CharSetId {
    /// The name of its static.
    pub fn name(self) -> Ident {
        format_ident!("__POSIX_LEX_CHARS{}", self.0)
    }
}

struct CharSet {
    /// Whether it holds each class.
    classes: Vec<bool>,
    pages: Vec<u8>,
    leaves: Vec<u64>,
}

/// The tables of one lexer.
pub struct CharSets<'a> {
    classifier: Classifier<'a>,
    /// How many covered characters outside ASCII each class has.
    sizes: Vec<usize>,
    sets: Vec<CharSet>,
}

impl<'a> CharSets<'a> {
    pub fn new(classifier: Classifier<'a>) -> Self {
        let mut sizes = vec![0; classifier.columns()];
        for (len, class) in classifier.runs(0x80..COVERED) {
            sizes[class.index()] += len;
        }
        Self {
            classifier,
            sizes,
            sets: Vec::new(),
        }
    }

    /// How many characters outside ASCII a table could cover of `class`.
    pub fn size(&self, class: ClassId) -> usize {
        self.sizes[class.index()]
    }

    /// The table for those `classes` that are true, if they are worth one and there is room.
    pub fn add(&mut self, classes: Vec<bool>) -> Option<CharSetId> {
        if let Some(known) = self.sets.iter().position(|set| set.classes == classes) {
            return Some(CharSetId(known));
        }
        let sizes = self.sizes.iter().zip(&classes).filter(|&(_, &holds)| holds);
        if self.sets.len() == MAX_SETS || sizes.map(|(size, _)| size).sum::<usize>() < LEAST_CHARS {
            return None;
        }
        let (mut bits, mut end) = (vec![0; COVERED as usize / LEAF], 0);
        for (len, class) in self.classifier.runs(0..COVERED) {
            let mut at = end;
            end += len;
            while classes[class.index()] && at < end {
                let count = (end - at).min(LEAF - at % LEAF);
                bits[at / LEAF] |= u64::MAX >> (LEAF - count) << (at % LEAF);
                at += count;
            }
        }
        let mut leaves = Vec::new();
        let page = |leaf: u64| {
            let known = leaves.iter().position(|&other| other == leaf);
            leaves.extend(known.is_none().then_some(leaf));
            u8::try_from(known.unwrap_or(leaves.len() - 1)).ok()
        };
        let pages = bits.into_iter().map(page).collect::<Option<_>>()?;
        self.sets.push(CharSet {
            classes,
            pages,
            leaves,
        });
        Some(CharSetId(self.sets.len() - 1))
    }

    /// The statics for the tables that `is_used`.
    pub fn statics(&self, is_used: impl Fn(CharSetId) -> bool, rt: &TokenStream) -> TokenStream {
        let used = (0..self.sets.len())
            .map(CharSetId)
            .filter(|&id| is_used(id));
        used.map(|id| {
            let (name, set) = (id.name(), &self.sets[id.0]);
            let leaves: Vec<u8> = set
                .leaves
                .iter()
                .flat_map(|leaf| leaf.to_le_bytes())
                .collect();
            let [pages, leaves] = [&set.pages, &leaves].map(|bytes| Literal::byte_string(bytes));
            quote!(static #name: #rt::Chars = #rt::Chars { pages: #pages, leaves: #leaves };)
        })
        .collect()
    }
}
