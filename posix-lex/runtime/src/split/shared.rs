//! What a scanner has learnt about its input. It holds for every clone, mode and set of rules, and sharing
//! it is what keeps a parser linear that tries something on a clone and goes back.

use core::sync::atomic::AtomicUsize;

use posix_lex_core::scan::Memo;
use posix_lex_core::support::sync::Mutex;

use super::lines::Lines;
use super::partial::Notes;
use super::patterns::Caches;
use super::seen::Glimpses;

#[derive(Default)]
pub(super) struct Shared {
    /// A scan failed after reading up to here. The direct path would only read that text again.
    pub careful_until: AtomicUsize,
    /// A long token that reached up to here was given back, in whole or in part.
    pub given_back: AtomicUsize,
    /// The bytes passed over on the simple path or in vain, for the tests of linear time.
    pub steps: AtomicUsize,
    pub scans: Mutex<Scans>,
    pub lines: Lines,
    pub notes: Notes,
    pub glimpses: Glimpses,
}

/// What the simple path keeps from token to token.
#[derive(Default)]
pub(super) struct Scans {
    pub memo: Memo,
    pub caches: Caches,
}
