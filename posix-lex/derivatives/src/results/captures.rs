//! The groups of a match as `regexec` reports them: the last iteration of each repetition only.

use alloc::{vec, vec::Vec};

use posix_lex_core::error::Span;
use posix_lex_core::source::Source;

use crate::bitcoded::{Mark, Matched, Walker};
use crate::rules::Rules;
use crate::tree::Group;

/// The groups of a match, numbered from 1 by their opening parentheses. Group 0 is the whole match.
///
/// As in POSIX's `regexec`, a group inside a repetition reports the last iteration, and is unset if
/// it took no part in that one.
///
/// ```
/// # use posix_lex_patterns as posix_lex;
/// let captures = posix_lex::Regex::new("(?<word>a(b)?)+")?.captures("xaba").unwrap();
/// assert_eq!(captures.len(), 3);
/// assert_eq!([0, 1, 2].map(|group| captures.span(group)), [Some(1..4), Some(3..4), None]);
/// assert_eq!((captures.get(0), captures.name("word")), (Some("aba"), Some("a")));
/// assert_eq!(captures.name_span("word"), Some(3..4));
/// # Ok::<(), posix_lex::PatternError>(())
/// ```
#[derive(Debug, PartialEq, Eq)]
pub struct Captures<'s, S: ?Sized = str> {
    source: &'s S,
    /// The offset of `source` in its stream.
    offset: usize,
    spans: Vec<Option<Span>>,
    names: Vec<Group>,
}

impl<S: ?Sized> Clone for Captures<'_, S> {
    fn clone(&self) -> Self {
        Self {
            spans: self.spans.clone(),
            names: self.names.clone(),
            ..*self
        }
    }
}

impl<'s, S: Source + ?Sized> Captures<'s, S> {
    /// The groups of `matched`, which lies in `source`. `walker` must report `Detail::Captures`.
    pub(crate) fn new(
        rules: &Rules,
        walker: &mut Walker,
        matched: &Matched<'_>,
        source: &'s S,
        offset: usize,
    ) -> Option<Self> {
        let pattern = rules.get(matched.rule).pattern;
        let mut spans = vec![None; pattern.groups as usize + 1];
        spans[0] = Some(matched.span.clone());
        // Marks come last first, so all that precedes the start of a last iteration is out of date.
        let mut settled = vec![false; spans.len()];
        walker.walk(matched, |mark, at| match mark {
            Mark::Close(group) if !settled[group.index()] => spans[group.index()] = Some(at..at),
            Mark::Open(group) if !settled[group.index()] => {
                spans[group.index()] = spans[group.index()].take().map(|span| at..span.end);
            }
            Mark::Iterate(rep) => {
                let groups = &rules.tree.facts(rep).groups;
                settled[groups.start as usize..groups.end as usize].fill(true);
            }
            _ => {}
        })?;
        Some(Self {
            source,
            offset,
            spans,
            names: rules.tree.named_groups(pattern.body),
        })
    }

    /// The number of groups, with group 0.
    #[expect(clippy::len_without_is_empty, reason = "group 0 is always there")]
    pub fn len(&self) -> usize {
        self.spans.len()
    }

    /// Where group `index` matched, if it did.
    pub fn span(&self, index: usize) -> Option<Span> {
        let span = self.spans.get(index)?.as_ref()?;
        Some(self.offset + span.start..self.offset + span.end)
    }

    /// What group `index` matched, if it did.
    pub fn get(&self, index: usize) -> Option<&'s S> {
        Some(&self.source[self.spans.get(index)?.clone()?])
    }

    /// Where a group called `name` last matched, if one did.
    pub fn name_span(&self, name: &str) -> Option<Span> {
        self.span(self.index_of(name)?)
    }

    /// What a group called `name` last matched, if one did.
    pub fn name(&self, name: &str) -> Option<&'s S> {
        self.get(self.index_of(name)?)
    }

    fn index_of(&self, name: &str) -> Option<usize> {
        let named = self
            .names
            .iter()
            .filter(|group| *group.name == *name)
            .map(|group| group.id.index());
        named.max_by_key(|&index| self.spans[index].as_ref().map(|span| span.end))
    }
}
