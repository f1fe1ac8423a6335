//! What the derive can tell of a callback by reading it.

/// What a callback may do with its scanner. A stream plans by it.
#[derive(Clone, Copy, Debug)]
pub struct Sight {
    /// Whether it may depend on the input after its token.
    pub may_look: bool,
    /// Whether it names a method that does.
    pub is_seen_to_look: bool,
    /// Whether it may change `extras`.
    pub may_change: bool,
    /// Whether it may emit a token.
    pub may_emit: bool,
}

impl Sight {
    /// That of a callback that keeps to its token and emits none.
    pub const OWN_TOKEN: Self = Self {
        may_look: false,
        is_seen_to_look: false,
        may_change: true,
        may_emit: false,
    };

    /// Whether it is like [`Self::OWN_TOKEN`].
    #[inline(always)]
    pub(crate) fn is_simple(self) -> bool {
        !self.may_look && !self.may_emit
    }
}
