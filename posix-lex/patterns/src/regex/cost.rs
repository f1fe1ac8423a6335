//! What a way to look for a landmark is guessed to cost.

/// Both parts are shares of all places: a cost of 1 is that of a scan from each.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cost {
    /// To look for it costs as much as a scan from this share.
    pub search: f32,
    /// It is expected at this share.
    pub share: f32,
}

impl Cost {
    pub fn total(self) -> f32 {
        self.search + self.share
    }
}
