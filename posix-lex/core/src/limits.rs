//! The limits on patterns, and the budgets that choose between engines.
//!
//! A pattern past a *limit* is an error, found when it is parsed. A grammar past a *budget* still
//! works, with the same tokens. Later releases may raise any of these values.

/// Limit: the bytes of text in one pattern.
pub const MAX_PATTERN_LENGTH: usize = 1 << 20;

/// Limit: the nodes of one pattern, after its subpatterns are inserted. A literal character takes
/// two nodes.
pub const MAX_PATTERN_SIZE: usize = 1 << 18;

/// Limit: the ranges of characters that are handled to work out the classes of one pattern.
///
/// A class counts once, however often it is written. `[a-z_]` takes two, and a class with `\w` in it about 800.
pub const MAX_CLASS_RANGES: usize = 1 << 23;

/// Limit: how deep groups, repetitions, sequences, alternations and subpatterns nest. A subpattern
/// counts as two levels.
pub const MAX_NESTING: u32 = 250;

/// Limit: the largest count in `{n}` or `{n,m}`.
pub const MAX_REPETITION: u32 = 1_000_000;

/// Limit: the places in one pattern that a match could have reached at the same moment.
///
/// This is estimated from the pattern, so that matching never fails. `a{500000}` has one such
/// place; `.*a{500000}` has half a million.
pub const MAX_DERIVATIVE_SIZE: u64 = 100_000;

/// Limit: the different conditions of one lexer. Rules whose `when` is written alike share one.
pub const MAX_CONDITIONS: usize = 64;

/// Limit: how many peeks can be under way at once, as when the callback of a token that is peeked at peeks
/// too. A `relex` counts as one. This one is met when lexing, as an error of kind [`PeekLimit`](crate::ErrorKind::PeekLimit).
///
/// Unoptimised, a level takes up to 3 kB of stack for a token of 40 bytes, and a thread has 2 MB.
pub const MAX_PEEK_DEPTH: usize = 600;

/// Limit: the variants of an enum with `kind`.
pub const MAX_KINDS: usize = 32_766;

/// Budget: the copies that one pass of `Tokens` over a
/// text keeps of `extras` that own memory. An edit lexes from one copy to the next.
pub const SAVED_EXTRAS: usize = 256;

/// Budget: how many times its own length a stream spends on trying one item again, as when a callback needs
/// more input at every push. Past it, the item is tried when what is held has grown by that fraction.
pub const RETRY_BUDGET: usize = 64;

/// Limit: how often a stream clones `extras` that own memory before one rule's callback, in case it has to be
/// undone. After that it does so only for a callback that has looked past its token.
pub const CLONE_BUDGET: usize = 100;

/// Budget: the states of an automaton built at compile time.
pub const STATE_BUDGET: usize = 16_000;

/// Budget: the states of an automaton built at compile time, times its character classes.
pub const TABLE_BUDGET: usize = 1 << 21;

/// Budget: the derivation steps spent on building an automaton, and again, with some more for each
/// node of the patterns, on checking its rules.
pub const WORK_BUDGET: u64 = 1_000_000;

/// Budget: the derivation steps spent at compile time on the fields of one rule whose pattern has to be parsed
/// by derivatives. Past it, they are taken at run time.
pub const STAGING_BUDGET: u64 = 50_000;

/// Budget: the derivation steps of `Regex::equivalent` and
/// `Regex::subset_of`.
pub const COMPARISON_BUDGET: u64 = 10_000_000;

/// Budget: the bytes of derivatives that one cache holds before it is cleared, unless changed with
/// `Regex::with_cache_budget`.
pub const CACHE_BUDGET: usize = 8 << 20;

/// Budget: the caches of one kind that a lexer, `Regex` or `Grammar` keeps
/// while they are not in use.
pub const POOL_BUDGET: usize = 16;

/// Budget: the states that `Regex::to_dot` draws.
pub const DOT_BUDGET: usize = 500;
