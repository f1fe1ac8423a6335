//! What an input consists of.

/// A character's scalar value, or a byte.
pub type Symbol = u32;

/// What the symbols of a grammar are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    /// The characters of UTF-8 text.
    Char,
    /// Bytes.
    Byte,
}

impl Unit {
    /// The greatest symbol.
    pub const fn last(self) -> Symbol {
        match self {
            Self::Char => char::MAX as Symbol,
            Self::Byte => 0xFF,
        }
    }
}

/// All that an assertion can tell about a neighbouring symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    /// There is none: the input starts or ends here.
    Edge,
    /// `\n`.
    Lf,
    /// `\r`.
    Cr,
    /// An ASCII letter, digit or underscore.
    AsciiWord,
    /// A Unicode word character outside ASCII.
    Word,
    /// Any other symbol.
    Other,
}

impl Kind {
    /// Every kind, in the order of their discriminants.
    pub const ALL: [Self; 6] = [
        Self::Edge,
        Self::Lf,
        Self::Cr,
        Self::AsciiWord,
        Self::Word,
        Self::Other,
    ];
}
