//! From pattern text to a [`Rexp`]. The parser is that of [`Regex`](crate::Regex), so the two have
//! the same tree and their values the same code.

use alloc::{format, sync::Arc, vec::Vec};
use core::str::FromStr;

use posix_lex_core::symbol::Unit;
use posix_lex_derivatives::syntax::{Parser, PatternError, PatternErrorKind, refusal};
use posix_lex_derivatives::tree::{Count, Node, NodeId, Set, Tree};

use super::{Bounds, Class, Rexp};

/// The most nodes on a path from the root of a parsed [`Rexp`] to a leaf. Concatenation and
/// alternation nest to the right, so each item of one adds a level.
///
/// ```
/// # use posix_lex_patterns as posix_lex;
/// use posix_lex::reference::{MAX_DEPTH, Rexp};
///
/// assert!("a".repeat(MAX_DEPTH).parse::<Rexp>().is_ok());
/// assert!("a".repeat(MAX_DEPTH + 1).parse::<Rexp>().is_err());
/// ```
pub const MAX_DEPTH: usize = 200;

/// Reads a pattern as [`Regex::new`](crate::Regex::new) does. `r?` is `r|()`, `r+` is `r{1,}`, and
/// groups only group, named or not.
///
/// # Errors
///
/// If `Regex::new` would fail; if the pattern has an assertion, a lookahead or `(?~…)`, for which
/// the papers have no equations; or if it is deeper than [`MAX_DEPTH`].
///
/// ```
/// # use posix_lex_patterns as posix_lex;
/// use posix_lex::{PatternErrorKind, reference::Rexp};
///
/// assert_eq!("(?<sign>-)?[0-9]+".parse::<Rexp>()?.to_string(), r"(\-|())[0-9]{1,}");
/// assert_eq!("^a".parse::<Rexp>().unwrap_err().kind(), PatternErrorKind::Unsupported);
/// # Ok::<(), posix_lex::PatternError>(())
/// ```
impl FromStr for Rexp {
    type Err = PatternError;

    fn from_str(text: &str) -> Result<Rexp, PatternError> {
        let mut parser = Parser::new(Unit::Char);
        let pattern = parser.plain(text)?;
        let tree = &parser.tree;
        let class = |set| Class(Arc::new(Set::clone(set)));
        let reader = Reader {
            text,
            tree,
            classes: tree.sets().iter().map(class).collect(),
        };
        match pattern.follow {
            None => reader.rexp(pattern.body, 1),
            Some(_) => Err(reader.unsupported("lookahead")),
        }
    }
}

struct Reader<'a> {
    text: &'a str,
    tree: &'a Tree,
    /// One for each set of the tree, so that a large class is not copied at each use.
    classes: Vec<Class>,
}

impl Reader<'_> {
    /// The expression for the node `id`, which stands at `depth`.
    fn rexp(&self, id: NodeId, depth: usize) -> Result<Rexp, PatternError> {
        if depth > MAX_DEPTH {
            return Err(self.too_deep());
        }
        let child = |id| self.rexp(id, depth + 1);
        match *self.tree.node(id) {
            Node::Empty => Ok(Rexp::One),
            Node::Set(set) => Ok(leaf(&self.classes[set.index()])),
            Node::Seq(head, tail) => Ok(Rexp::seq(child(head)?, child(tail)?)),
            Node::Alt(ref branches) => self.alts(branches, depth),
            Node::Rep(body, Count::STAR) => child(body).map(Rexp::star),
            Node::Rep(body, count) => child(body).map(|body| Rexp::rep(body, bounds(count))),
            Node::Group(body, ..) | Node::Encoded(body) => self.rexp(body, depth),
            Node::Assert(_) => Err(self.unsupported(r"assertions such as `^`, `$` and `\b`")),
            Node::Not(_) => Err(self.unsupported("`(?~...)`, which is a complement")),
            Node::And(..) | Node::Project(..) => {
                Err(self.unsupported("intersection or projection"))
            }
        }
    }

    fn alts(&self, branches: &[NodeId], depth: usize) -> Result<Rexp, PatternError> {
        match *branches {
            [] => Ok(Rexp::Zero),
            [only] => self.rexp(only, depth),
            [first, ref rest @ ..] => Ok(Rexp::alt(
                self.rexp(first, depth + 1)?,
                self.alts(rest, depth + 1)?,
            )),
        }
    }

    fn unsupported(&self, what: &str) -> PatternError {
        let message = format!("the reference algorithms do not cover {what}");
        let help = "`Regex` takes this pattern";
        refusal(
            PatternErrorKind::Unsupported,
            &message,
            self.text,
            Some(help),
        )
    }

    fn too_deep(&self) -> PatternError {
        let message = format!(
            "the pattern is more than {MAX_DEPTH} levels deep, too deep for the reference algorithms (MAX_DEPTH)"
        );
        let help = "each item of a sequence or alternation adds a level; shorten the pattern, or use `Regex`";
        refusal(PatternErrorKind::Limit, &message, self.text, Some(help))
    }
}

fn leaf(class: &Class) -> Rexp {
    let mut members = class.ranges().flatten();
    match [members.next(), members.next()] {
        [None, _] => Rexp::Zero,
        [Some(c), None] => Rexp::Char(c),
        [Some(_), Some(_)] => Rexp::Class(class.clone()),
    }
}

fn bounds(Count { min, max }: Count) -> Bounds {
    match max {
        None => Bounds::at_least(min as usize),
        Some(max) => Bounds::between(min as usize, max as usize),
    }
}
