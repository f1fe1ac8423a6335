//! The numbers by which a derived lexer's scanning code speaks to its token-making code.

/// What to do about a piece of the input: a rule's own action, or one of the constants.
///
/// The derive numbers first the rules that only name a variant, so that their tokens can be made with a
/// table lookup, where a jump would be mispredicted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Action(pub u32);

impl Action {
    /// No rule matched the piece, or the direct path gave up on it after reading that far.
    pub const NONE: Self = Self(0);
    /// The direct path has met the end of the input.
    pub const END: Self = Self(1);
    /// The piece is skipped, with no callback and no change of mode. This and all later ones are matches.
    pub const SKIP: Self = Self(2);
    /// The end of the input, for `#[eof]`.
    pub const EOF: Self = Self(3);
    /// The first of the rules' own actions.
    pub const FIRST: Self = Self(4);
}
