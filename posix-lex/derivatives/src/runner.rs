//! A grammar with its caches: what `Regex`, `Grammar` and derived
//! lexers share at run time.

use alloc::{sync::Arc, vec::Vec};

use posix_lex_core::conditions::Off;
use posix_lex_core::direct::action::Action;
use posix_lex_core::error::Span;
use posix_lex_core::limits::CACHE_BUDGET;
use posix_lex_core::source::Source;
use posix_lex_core::support::id::{GroupId, RuleId};
use posix_lex_core::support::pool::{Lease, Pool};

use crate::automaton::{Lazy, Program};
use crate::bitcoded::{self, Detail, Mark, Matched, Walker};
use crate::results::captures::Captures;
use crate::results::value::Value;
use crate::rules::{Rule, Rules, encoding};

/// One occurrence of a named group.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Occurrence {
    /// The group.
    pub group: GroupId,
    /// What it matched.
    pub span: Span,
}

/// A walker for fields, with room for its results so that a token allocates nothing.
#[derive(Debug)]
struct FieldWalker {
    walker: Walker,
    found: Vec<Occurrence>,
    /// The indices in `found` of the groups whose start is still to come.
    open: Vec<usize>,
}

/// A grammar that can be run from many threads.
#[derive(Debug)]
pub struct Runner {
    /// The grammar.
    pub program: Arc<Program>,
    /// The bytes that each cache may hold.
    pub budget: usize,
    /// For a `Grammar`, the action of each rule: to skip, or its number from [`Action::FIRST`] on.
    pub actions: Vec<u32>,
    automata: Pool<Lazy>,
    /// Apart from the others, because an automaton remembers the actions that it has swept with.
    for_scanners: Pool<Lazy>,
    values: Pool<Walker>,
    captures: Pool<Walker>,
    fields: Pool<FieldWalker>,
}

impl Runner {
    /// An engine for `rules` with the default budget.
    pub fn new(rules: Rules) -> Self {
        Self::with_budget(Arc::new(Program::new(rules)), CACHE_BUDGET)
    }

    /// An engine for the rules that the derive has `encoded`.
    ///
    /// # Panics
    ///
    /// If it has not.
    pub fn decode(encoded: &[u8]) -> Arc<Self> {
        let rules = encoding::decode(encoded);
        Arc::new(Self::new(
            rules.expect("the derive and the runtime are of one version"),
        ))
    }

    /// An engine whose caches hold `budget` bytes each.
    pub fn with_budget(program: Arc<Program>, budget: usize) -> Self {
        let action = |(rule, action): (&Rule, u32)| match rule.effect {
            None if rule.skip => Action::SKIP.0,
            _ => action,
        };
        let numbered = program.rules.list.iter().zip(Action::FIRST.0..);
        Self {
            actions: numbered.map(action).collect(),
            program,
            budget,
            automata: Pool::default(),
            for_scanners: Pool::default(),
            values: Pool::default(),
            captures: Pool::default(),
            fields: Pool::default(),
        }
    }

    /// An automaton for the caller's use alone, with every rule on.
    pub fn automaton(&self) -> Lease<'_, Lazy> {
        self.lease_from(&self.automata)
    }

    /// The same for a derived lexer, whose actions are not [`Self::actions`].
    pub fn automaton_for_scanner(&self) -> Lease<'_, Lazy> {
        self.lease_from(&self.for_scanners)
    }

    fn lease_from<'a>(&self, pool: &'a Pool<Lazy>) -> Lease<'a, Lazy> {
        let mut lazy = pool.lease(|| Lazy::new(self.program.clone(), self.budget));
        lazy.turn_off(Off::default());
        lazy
    }

    fn walker(&self, detail: Detail) -> Walker {
        Walker::new(self.program.clone(), detail, self.budget)
    }

    /// The POSIX value of `matched`, unless its rule does not match that text.
    pub fn value(&self, matched: &Matched<'_>) -> Option<Value> {
        bitcoded::value(
            &mut self.values.lease(|| self.walker(Detail::Code)),
            matched,
        )
    }

    /// The groups of `source[span]` under `rule`, with spans moved by `offset`.
    pub fn captures<'s, S: Source + ?Sized>(
        &self,
        rule: RuleId,
        source: &'s S,
        span: Span,
        offset: usize,
    ) -> Option<Captures<'s, S>> {
        let mut walker = self.captures.lease(|| self.walker(Detail::Captures));
        Captures::new(
            &self.program.rules,
            &mut walker,
            &Matched {
                rule,
                input: source.as_ref(),
                span,
            },
            source,
            offset,
        )
    }

    /// Reports every occurrence of every named group in `matched`, in the order in which they end.
    pub fn fields(&self, matched: &Matched<'_>, report: &mut dyn FnMut(Occurrence)) {
        let mut lease = self.fields.lease(|| FieldWalker {
            walker: self.walker(Detail::Fields),
            found: Vec::new(),
            open: Vec::new(),
        });
        let FieldWalker {
            walker,
            found,
            open,
        } = &mut *lease;
        walker.walk(matched, |mark, at| match mark {
            Mark::Close(group) => {
                open.push(found.len());
                found.push(Occurrence {
                    group,
                    span: at..at,
                });
            }
            Mark::Open(_) => open
                .pop()
                .into_iter()
                .for_each(|index| found[index].span.start = at),
            _ => {}
        });
        found.drain(..).rev().for_each(report);
        // One huge token should not pin its memory for the rest of the program.
        found.shrink_to(self.budget / size_of::<Occurrence>());
    }
}
