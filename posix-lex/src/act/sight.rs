//! What the derive can tell of a callback by reading it.

/// What a callback may do with its scanner. A stream plans by it, and checks afterwards what the callback did.
#[derive(Clone, Copy, Debug)]
pub struct Sight {
    /// Whether it may depend on the input after its token.
    pub may_look: bool,
    /// Whether it names a method that does.
    pub is_seen_to_look: bool,
    /// Whether it may change `extras`.
    pub may_change: bool,
}

impl Sight {
    /// That of a callback that keeps to its token, and so is never undone.
    pub const OWN_TOKEN: Self = Self {
        may_look: false,
        is_seen_to_look: false,
        may_change: true,
    };
}
