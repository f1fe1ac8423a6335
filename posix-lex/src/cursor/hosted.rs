//! What `posix-lex-logos` needs to keep a [`Cursor`] in a lexer of its own.

use posix_lex_core::scan::{Gap, Match, Scan};

use super::Cursor;
use crate::Span;
use crate::emitted::Spec;

/// A lexer's state, as the code that fills fields sees it.
pub trait Host<'s> {
    /// The type of the input.
    type Text: ?Sized;

    /// The input.
    fn text(&self) -> &'s Self::Text;

    /// The position in it.
    fn cursor(&self) -> &Cursor;
}

impl Cursor {
    /// Makes `span` the current token, in a source that is no stream.
    #[inline]
    pub fn place(&mut self, span: Span) {
        self.token.start = span.start;
        self.extend(span.end);
    }

    pub(crate) fn attempt_tables(
        &mut self,
        spec: &'static Spec,
        scan: &mut Scan<'_>,
    ) -> Result<Match, Gap> {
        let mut tables = spec
            .tables()
            .expect("`Automaton::attempting_tables` pairs this function with tables");
        scan.attempt(&mut tables, self.mode(), self.token.end)
    }

    pub(crate) fn attempt_derivatives(
        &mut self,
        spec: &'static Spec,
        scan: &mut Scan<'_>,
    ) -> Result<Match, Gap> {
        let mode = self.mode();
        let lazy = self.lazy.get_or_insert_with(|| spec.engine().automaton());
        scan.attempt(&mut **lazy, mode, self.token.end)
    }
}
