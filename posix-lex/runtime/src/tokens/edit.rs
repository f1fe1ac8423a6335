//! Lexing again after an edit: from each chunk that has seen it, until the scanner comes to the start of a chunk that
//! has not, in the state that it had there before.

use alloc::vec::Vec;
use core::ops::Range;

use posix_lex_core::source::sealed::Sealed;

use super::Tokens;
use super::change::{Change, EditError, Replacement};
use super::chunk::Chunks;
use super::iter::Pieces;
use super::kind::{Extras, Text, TokenKind};
use super::pass::Pass;
use crate::Span;
use crate::split::{Cursor, NEAR};

/// New chunks for some old ones.
struct Patch<X> {
    old: Range<usize>,
    new: Chunks<X>,
}

impl<K: TokenKind> Tokens<K> {
    /// Brings the tokens up to date with `text`, in which the bytes at `range` have been replaced by `len` others.
    /// They then equal those that [`Self::new`] would give, if the callbacks depend only on their scanner.
    ///
    /// # Errors
    ///
    /// If such an edit cannot have led to `text`. The tokens stay as they were.
    ///
    /// ```
    /// # use posix_lex::{Lexer, Tokens};
    /// #[derive(Lexer)]
    /// #[lexer(kind = Kind, skip " +")]
    /// enum Token {
    ///     #[regex("[a-z]+")]
    ///     Word,
    /// }
    ///
    /// let mut text = String::from("one twothree four");
    /// let mut tokens = Tokens::<Kind>::new(&text);
    /// text.replace_range(7..7, " ");
    /// let changed = tokens.edit(&text, 7..7, 1)?;
    /// assert_eq!((changed.old, changed.new), (2..3, 2..5));
    /// assert_eq!(tokens, Tokens::new(&text));
    /// # Ok::<(), posix_lex::EditError>(())
    /// ```
    pub fn edit(&mut self, text: &Text<K>, range: Span, len: usize) -> Result<Change, EditError> {
        let edit = Replacement::new(range, len, self.text_len(), text.as_ref().len())?;
        if let Some(at) = (edit.new_ends().into_iter()).find(|&at| !text.is_boundary(at)) {
            return Err(EditError::InsideCharacter { at });
        }
        // Nothing is changed until all callbacks have run, since one may panic.
        let (mut patches, mut cursor) = (Vec::<Patch<_>>::new(), None);
        let nearest = self
            .chunks
            .holding(edit.start().saturating_sub(NEAR))
            .min(self.chunks.list.len() - 1);
        let (before, after) = self
            .far_seeing
            .split_at(self.far_seeing.partition_point(|&index| index < nearest));
        // The chunks that the edit reaches lie in a row, and so fall into one patch.
        for &index in before.iter().chain([&nearest]).chain(after) {
            if self.is_stale(index, &edit)
                && patches.last().is_none_or(|last| last.old.end <= index)
            {
                patches.push(self.patch(text, &edit, index, &mut cursor));
            }
        }
        let change = self.change(&edit, &patches);
        self.apply(patches);
        Ok(change)
    }

    fn is_stale(&self, index: usize, edit: &Replacement) -> bool {
        edit.affects(self.chunks.span(index), self.chunks.list[index].seen)
    }

    /// Lexes the chunk at `stale` again, with all that goes with it. `cursor` is that of the last patch.
    fn patch(
        &self,
        text: &Text<K>,
        edit: &Replacement,
        stale: usize,
        cursor: &mut Option<Cursor>,
    ) -> Patch<Extras<K>> {
        let (first, count) = (self.chunks.resumable(stale), self.chunks.list.len());
        let mut from = self.chunks.opening(first);
        from.place.offset = edit.moved(from.place.offset);
        let mut pass = Pass::<K>::new(text, &self.origin, from, self.tuning);
        if let Some(earlier) = cursor.take() {
            pass.learn_from(earlier);
        }
        let end = (stale + 1..count).find(|&index| {
            let state = self.chunks.list[index].state.as_deref();
            let Some(state) = state.filter(|_| !self.is_stale(index, edit)) else {
                return false;
            };
            let goal = edit.moved(self.chunks.places[index].offset);
            pass.go_to(goal);
            // What a deletion has left of a chunk joins the next.
            pass.at() == goal && pass.open() > self.tuning.chunk / 8 && pass.is_in(state)
        });
        if end.is_none() {
            pass.go_to(usize::MAX);
        }
        let (new, last) = pass.finish();
        *cursor = Some(last);
        Patch {
            old: first..end.unwrap_or(count),
            new,
        }
    }

    /// The pieces from the first that `patches` change to the last.
    fn change(&self, edit: &Replacement, patches: &[Patch<Extras<K>>]) -> Change {
        let mut total: Option<Change> = None;
        for Patch { old, new } in patches {
            let first = self.chunks.places[old.start].index;
            let [mut front, mut back] = self.surely_kept(edit, old.clone(), new);
            let old = Pieces::<K>::new(&self.chunks, old.clone());
            let new = Pieces::<K>::new(new, 0..new.list.len());
            let same = |(old, new): &(_, _)| edit.keeps(old, new);
            let forwards = old.clone().skip(front).zip(new.clone().skip(front));
            front += forwards.take_while(same).count();
            let most = old.len().min(new.len()) - front;
            back = back.min(most);
            let [old_rest, new_rest] = [&old, &new].map(|all| all.clone().rev().skip(back));
            back += old_rest
                .zip(new_rest)
                .take(most - back)
                .take_while(same)
                .count();
            let [removed, added] = [old.len(), new.len()].map(|len| len - front - back);
            if removed + added > 0 {
                let start = first + front;
                let change = total.get_or_insert(Change::none(start));
                change.new.end += start - change.old.end + added;
                change.old.end = start + removed;
            }
        }
        total.unwrap_or_else(|| Change::none(self.index_at(edit.start()).unwrap_or(self.len())))
    }

    /// How many of the first pieces of the chunks at `old`, and how many of their last, can be told to be those of
    /// `new` by their entries alone. That is far quicker than comparing spans.
    fn surely_kept(
        &self,
        edit: &Replacement,
        old: Range<usize>,
        new: &Chunks<Extras<K>>,
    ) -> [usize; 2] {
        let (start, last, new_last) = (
            self.chunks.places[old.start].offset,
            old.end - 1,
            new.list.len() - 1,
        );
        let firsts = &self.chunks.list[old.start].entries;
        let before =
            firsts.partition_point(|entry| start + usize::from(entry.start) <= edit.start());
        let front = firsts[..before]
            .iter()
            .zip(&new.list[0].entries)
            .take_while(|(old, new)| old == new);

        let (lasts, span) = (&self.chunks.list[last].entries, self.chunks.span(last));
        let touched =
            lasts.partition_point(|entry| span.start + usize::from(entry.start) < edit.old_end());
        let (old_len, new_len) = (span.len(), new.span(new_last).len());
        let backwards = lasts[touched..]
            .iter()
            .rev()
            .zip(new.list[new_last].entries.iter().rev());
        let back = backwards.take_while(|(old, new)| {
            old.label == new.label
                && old_len - usize::from(old.start) == new_len - usize::from(new.start)
        });
        // A piece ends where the next entry starts.
        [front.count().saturating_sub(1), back.count()]
    }

    fn apply(&mut self, patches: Vec<Patch<Extras<K>>>) {
        let mut is_outdated = false;
        for Patch { old, new } in patches.into_iter().rev() {
            let mut all = self.chunks.list[old.clone()].iter().chain(&new.list);
            is_outdated |= all.any(|chunk| chunk.seen.is_far())
                || old.len() != new.list.len() && !self.far_seeing.is_empty();
            self.chunks.replace(old, new);
        }
        if is_outdated {
            self.far_seeing = self.chunks.far_seeing();
        }
    }
}
