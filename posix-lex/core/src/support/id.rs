//! Index newtypes, so that the index of one table cannot be used on another.

/// Declares each of the names as an index newtype.
#[macro_export]
macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub u32);

        impl $name {
            /// The id of the element at `index`. The crate's limits keep every table below 2³².
            #[inline(always)]
            pub const fn new(index: usize) -> Self {
                Self(index as u32)
            }

            /// The element's place in its table.
            #[inline(always)]
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

ids! {
    /// A group of one pattern, counted from 1 by its opening parenthesis.
    GroupId;
    /// A rule, counted from 0 in the order written.
    RuleId;
    /// A mode, counted from 0 in the order written.
    ModeId;
    /// A class of symbols that a grammar cannot tell apart.
    ClassId;
    /// A state of an automaton.
    StateId;
    /// A list of rules whose lookahead is still to be checked.
    ListId;
}

impl StateId {
    /// The state from which nothing matches.
    pub const DEAD: Self = Self(0);
}

impl ModeId {
    /// The mode in which lexing starts.
    pub const START: Self = Self(0);
}
