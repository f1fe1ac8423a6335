//! What outlives a cleared arena: copies of chosen terms, and fingerprints of their structure.

use alloc::vec::Vec;

use hashbrown::HashSet;
use posix_lex_core::automaton::Fingerprint;

use super::{Term, Terms};
use crate::terms::TermId;

/// Copies of the terms that some roots depend on, children first.
#[derive(Clone, Debug, Default)]
pub struct Snapshot {
    ids: Vec<TermId>,
    terms: Vec<Term>,
}

impl Terms {
    /// Copies what is needed to [`restore`](Self::restore) `roots` later.
    pub fn snapshot(&self, roots: impl IntoIterator<Item = TermId>) -> Snapshot {
        let mut seen = HashSet::new();
        let mut todo: Vec<TermId> = roots.into_iter().collect();
        while let Some(id) = todo.pop() {
            if id.index() >= self.permanent && seen.insert(id) {
                todo.extend(self.entries[id.index()].term.children());
            }
        }
        let mut ids: Vec<TermId> = seen.into_iter().collect();
        ids.sort_unstable();
        Snapshot {
            terms: ids
                .iter()
                .map(|id| self.entries[id.index()].term.clone())
                .collect(),
            ids,
        }
    }

    /// Forgets every derivative. Ids other than those of the tree's nodes become invalid.
    pub fn clear(&mut self) {
        let permanent = self.permanent;
        self.entries.truncate(permanent);
        self.fingerprints.truncate(permanent);
        self.index.retain(|id| id.index() < permanent);
        for entry in &mut self.entries {
            entry.scratch.rest = TermId::ZERO;
        }
        self.bytes = 0;
    }

    /// Interns the terms of `snapshot`, and returns the map from their old ids to their new ones.
    pub fn restore<'a>(&mut self, snapshot: &'a Snapshot) -> impl Fn(TermId) -> TermId + use<'a> {
        let renamed = |new: &[TermId], old: TermId| {
            snapshot
                .ids
                .binary_search(&old)
                .map_or(old, |index| new[index])
        };
        let mut new = Vec::new();
        for term in &snapshot.terms {
            let rename = |old| renamed(&new, old);
            let restored = match *term {
                Term::Seq(head, tail) => self.seq(rename(head), rename(tail)),
                Term::Alt(_) => self.alt(&mut term.children().map(rename).collect()),
                Term::And(_) => self.and(term.children().map(rename).collect()),
                Term::Rep(body, count) => self.rep(rename(body), count),
                Term::Not(body) => self.not(rename(body)),
                Term::Project(body, map) => self.project(rename(body), map),
                Term::Zero | Term::One | Term::Set(_) | Term::Assert(_) => {
                    self.intern(term.clone())
                }
            };
            new.push(restored);
        }
        move |old| renamed(&new, old)
    }

    /// The fingerprint of `term`.
    pub fn fingerprint(&mut self, term: TermId) -> Fingerprint {
        for index in self.fingerprints.len()..=term.index() {
            let of = |id: TermId| self.fingerprints[id.index()];
            let tag = |tag| Fingerprint([0, tag]);
            let unordered = |list: &[TermId]| {
                list.iter()
                    .fold(Fingerprint::default(), |all, &id| all.plus(of(id)))
            };
            let fingerprint = match self.entries[index].term {
                _ if index < self.permanent => tag(0).with(index as u64),
                Term::Seq(head, tail) => tag(1).then(of(head)).then(of(tail)),
                Term::Alt(ref branches) => tag(2).then(unordered(branches)),
                Term::And(ref parts) => tag(3).then(unordered(parts)),
                Term::Rep(body, count) => tag(4).then(of(body)).then(Fingerprint([
                    count.min.into(),
                    count.max.map_or(u64::MAX, u64::from),
                ])),
                Term::Not(body) => tag(5).then(of(body)),
                Term::Project(body, map) => tag(6).then(of(body)).with(map.0.into()),
                Term::Zero | Term::One | Term::Set(_) | Term::Assert(_) => {
                    unreachable!("deriving makes no new leaf")
                }
            };
            self.fingerprints.push(fingerprint);
        }
        self.fingerprints[term.index()]
    }
}
