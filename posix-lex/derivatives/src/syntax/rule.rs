//! From the parts of a rule, which are its pattern, filters and lookahead, to one [`Pattern`].

use super::leaves::Flags;
use super::lower::{Lookahead, Lowering, Place};
use super::subpatterns::Subpattern;
use super::{Options, PatternError, PatternErrorKind, check_limits};
use crate::rules::Pattern;
use crate::tree::{Facts, Node, NodeId};

impl Lowering<'_> {
    /// Lowers a whole rule.
    pub fn rule(
        &mut self,
        Subpattern { main, filters }: &Subpattern,
        options: Options,
    ) -> Result<Pattern, PatternError> {
        let text = &main.parsed.text;
        let place = Place {
            text,
            depth: 0,
            at_end: true,
        };
        let mut flags = Flags::new(options.case, main.unicode);
        let body = self.lower(&main.parsed.ast, &mut flags, place)?;
        let groups = self.groups;
        let mut language = body;
        for filter in filters {
            let place = Place {
                text: &filter.part.parsed.text,
                depth: 0,
                at_end: false,
            };
            let mut flags = Flags::new(options.case, filter.part.unicode);
            let other = self.lower(&filter.part.parsed.ast, &mut flags, place)?;
            language = filter.polarity.apply(self.tree, language, other);
        }
        self.check_size(text)?;
        let is_long = |facts: &Facts| facts.max_len > 1 || facts.has_assertions;
        let mut lookaheads = self.lookaheads.iter();
        if options.shortest && lookaheads.any(|it| is_long(self.tree.facts(it.body))) {
            let message = "with `shortest`, a lookahead can only test one character";
            let error = PatternError::whole(PatternErrorKind::Unsupported, message, &text.original);
            return Err(error.help(
                "take the lookahead's text into the token; or drop `shortest`, and leave whatever should end \
                 the token out of the part that repeats",
            ));
        }
        let follow = self.follow();
        for node in core::iter::once(language).chain(follow) {
            check_limits(self.tree, node, &text.original)?;
        }
        Ok(Pattern {
            body,
            language,
            follow,
            groups,
            shortest: options.shortest,
        })
    }

    /// One pattern that all the rest of the input must match for every lookahead to hold.
    fn follow(&mut self) -> Option<NodeId> {
        let tree = &mut *self.tree;
        let lookaheads = self.lookaheads.iter();
        lookaheads.fold(None, |all, &Lookahead { body, negated }| {
            let anything = tree.anything();
            let starts = tree.sequence(&[body, anything]);
            let holds = if negated {
                tree.add(Node::Not(starts))
            } else {
                starts
            };
            Some(all.map_or(holds, |all| tree.add(Node::And(all, holds))))
        })
    }
}
