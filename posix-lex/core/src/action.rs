//! The numbers by which a derived lexer's scanning code speaks to its token-making code.

/// What to do about a piece of the input: a rule's own action, or one of the constants.
///
/// The derive numbers first the rules that only wrap their text, so that their tokens can be made with
/// a table lookup, where a jump would be mispredicted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Action(pub u32);

impl Action {
    /// No rule matched the piece.
    pub const NONE: Self = Self(0);
    /// The piece is skipped, with no callback and no change of mode.
    pub const SKIP: Self = Self(1);
    /// The direct path gave up on the token; the piece is as far as it got.
    pub const STUCK: Self = Self(2);
    /// The lanes gave up on the token that starts the piece.
    pub const TRAP: Self = Self(3);
    /// The end of the input, for `#[eof]`.
    pub const EOF: Self = Self(4);
    /// The first of the rules' own actions.
    pub const FIRST: Self = Self(5);
}
