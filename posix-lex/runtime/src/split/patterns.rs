//! A lexer's patterns, and the derivatives that a scanner takes of them at run time.
//!
//! Whatever in this crate leads to posix-lex-derivatives is generic or `#[inline]`, and so is compiled only into a
//! program that uses it. A mere reference makes lld keep the unwind tables of all that crate and of regex-syntax.

use alloc::{boxed::Box, sync::Arc, vec::Vec};
use core::panic::AssertUnwindSafe;

use posix_lex_core::support::pool::Lease;
use posix_lex_core::support::sync::Once;
use posix_lex_derivatives::automaton::Lazy;
use posix_lex_derivatives::runner::Runner;

use super::Spec;

/// The patterns of a lexer. They are apart from its [`Spec`], so that only a program that needs them links them.
#[derive(Debug)]
pub struct Patterns {
    encoded: &'static [u8],
    runner: Once<Arc<Runner>>,
}

impl Patterns {
    /// Patterns that are decoded when they are first needed.
    pub const fn new(encoded: &'static [u8]) -> Self {
        Self {
            encoded,
            runner: Once::new(),
        }
    }

    #[inline]
    pub(crate) fn runner(&self) -> &Arc<Runner> {
        self.runner.call_once(|| Runner::decode(self.encoded))
    }
}

/// A cache of derivatives for each lexer that has needed one. No user's code runs while one is in use, so a
/// panic there leaves it whole.
#[derive(Default)]
pub struct Caches(AssertUnwindSafe<Option<Box<dyn Leases>>>);

impl Caches {
    /// That of `spec`, which has no tables or has conditions.
    #[inline]
    pub(super) fn of(&mut self, spec: &'static Spec) -> &mut Lazy {
        let leases = (self.0).get_or_insert_with(|| Box::new(Vec::<Leased>::new()));
        let patterns = spec.automaton.patterns;
        leases.of(patterns.expect("such an `Automaton` has patterns")().runner())
    }
}

/// A trait, so that only a program that makes a cache links the code that drops one.
trait Leases: Send + Sync {
    fn of(&mut self, runner: &'static Runner) -> &mut Lazy;
}

struct Leased {
    owner: &'static Runner,
    cache: Lease<'static, Lazy>,
}

impl Leases for Vec<Leased> {
    #[inline]
    fn of(&mut self, owner: &'static Runner) -> &mut Lazy {
        let known = (self.iter()).position(|leased| core::ptr::eq(leased.owner, owner));
        let index = known.unwrap_or_else(|| {
            let cache = owner.automaton_for_scanner();
            self.push(Leased { owner, cache });
            self.len() - 1
        });
        &mut self[index].cache
    }
}
