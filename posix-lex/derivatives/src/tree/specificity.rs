//! How specific a pattern is, by the measure that logos 0.16 takes as a rule's default priority: two
//! points for each symbol that every match must have.

use alloc::vec::Vec;

use posix_lex_core::symbol::Unit;

use super::{Count, Interval, Node, Tree};
use crate::tree::NodeId;

/// The points for one symbol.
const POINTS: u64 = 2;

/// How specific a pattern is. The number is the priority that logos computes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Specificity(pub u64);

impl Specificity {
    /// The measure of a `#[token]` whose text is `bytes`, with or without `ignore(case)`.
    ///
    /// A token counts bytes where a regex counts characters, so the token `é` is the more specific.
    pub fn of_token(bytes: &[u8]) -> Self {
        Self(POINTS * bytes.len() as u64)
    }

    /// The measure of a `#[regex]` or a skip, whose pattern is at `root`.
    ///
    /// Of the operators that logos lacks, an intersection counts as its more specific side, and a
    /// complement as nothing.
    pub fn of_regex(tree: &Tree, root: NodeId) -> Self {
        Self(symbols(tree, root).saturating_mul(POINTS))
    }
}

/// How many symbols `node` counts for. This recurses once for each level of nesting.
fn symbols(tree: &Tree, node: NodeId) -> u64 {
    let mut tally = Tally::default();
    tally.add(tree, node);
    tally.end_run();
    tally.symbols
}

/// The count of a sequence, taken from left to right.
#[derive(Default)]
struct Tally {
    symbols: u64,
    /// In a grammar of bytes, the fixed bytes just passed. They count as characters if all of them
    /// together are UTF-8.
    run: Vec<u8>,
}

impl Tally {
    fn add(&mut self, tree: &Tree, mut node: NodeId) {
        while let Node::Seq(head, tail) = *tree.node(node) {
            self.add(tree, head);
            node = tail;
        }
        if let Some(byte) = fixed_byte(tree, node) {
            return self.run.push(byte);
        }
        let count = match *tree.node(node) {
            Node::Empty | Node::Rep(_, Count { max: Some(0), .. }) => return,
            Node::Rep(body, count) if count.min == 1 && count.max == Some(1) => {
                return self.add(tree, body);
            }
            Node::Encoded(body) if is_fixed(tree, body) => return self.add(tree, body),
            Node::Set(_) | Node::Encoded(_) => 1,
            Node::Assert(_) | Node::Not(_) => 0,
            Node::Alt(ref branches) => {
                let counts = branches.iter().map(|&branch| symbols(tree, branch));
                counts.min().unwrap_or(0)
            }
            Node::Rep(body, count) => symbols(tree, body).saturating_mul(count.min.into()),
            Node::Group(body, ..) | Node::Project(body, _) => symbols(tree, body),
            Node::And(left, right) => symbols(tree, left).max(symbols(tree, right)),
            Node::Seq(..) => unreachable!("the loop above has passed every sequence"),
        };
        self.end_run();
        self.symbols = self.symbols.saturating_add(count);
    }

    fn end_run(&mut self) {
        let count = str::from_utf8(&self.run).map_or(self.run.len(), |text| text.chars().count());
        self.symbols = self.symbols.saturating_add(count as u64);
        self.run.clear();
    }
}

/// The one byte that `node` matches, if it is such a leaf in a grammar of bytes.
fn fixed_byte(tree: &Tree, node: NodeId) -> Option<u8> {
    let (Unit::Byte, &Node::Set(set)) = (tree.unit, tree.node(node)) else {
        return None;
    };
    match *tree.set(set).intervals() {
        [Interval { first, last }] if first == last => u8::try_from(first).ok(),
        _ => None,
    }
}

fn is_fixed(tree: &Tree, node: NodeId) -> bool {
    let is_byte = |item| fixed_byte(tree, item).is_some();
    tree.items(node).into_iter().all(is_byte)
}

#[cfg(test)]
mod tests {
    //! The numbers are those that logos 0.16.2 names when two copies of a pattern tie.

    use super::*;
    use crate::syntax::Parser;

    #[track_caller]
    fn assert_measures(unit: Unit, cases: &[(&str, u64)]) {
        for &(pattern, points) in cases {
            let mut parser = Parser::new(unit);
            let root = parser.plain(pattern).unwrap().language;
            let measure = Specificity::of_regex(&parser.tree, root);
            assert_eq!(measure, Specificity(points), "{pattern}");
        }
    }

    #[test]
    fn a_token_counts_its_bytes() {
        assert_eq!(Specificity::of_token(b"abc"), Specificity(6));
        assert_eq!(Specificity::of_token("é🦀x".as_bytes()), Specificity(14));
    }

    #[test]
    fn a_regex_counts_the_characters_that_it_needs() {
        let cases = [
            ("abc", 6),
            ("é🦀x", 6),
            ("(?i)éa", 4),
            ("[é]", 2),
            ("[éa]", 2),
            (r"\p{L}x", 4),
            ("x.", 4),
            ("x$", 2),
            ("[a-z]+", 2),
            ("x[a-z]*", 2),
            ("x[a-z]?", 2),
            ("xa{0}", 2),
            ("(ab){3,5}", 12),
            ("abc|de", 4),
            ("(?P<n>ab)c", 6),
            ("x([a&&b]|cd)", 4),
            (r"\d{4}-\d\d-\d\d", 20),
        ];
        assert_measures(Unit::Char, &cases);
        assert_measures(Unit::Byte, &cases);
    }

    #[test]
    fn fixed_bytes_count_as_characters_if_their_whole_run_is_utf8() {
        let cases = [
            (r"(?-u)\xC3\xA9a", 4),
            (r"(?-u)[\xC3][\xA9]", 2),
            (r"(?-u)\xC3{1}x{0}(?:)\xA9", 2),
            (r"(?-u)(\xC3)\xA9", 4),
            (r"(?-u)\xC3\xA9+", 4),
            (r"(?-u)\xC3\xA9\xFF", 6),
            (r"(?-u)\xC3\xA9[ab]\xFF", 6),
            (r"(?-u)\xC3\xA9|\xC3\xA8", 2),
            (r"é(?-u:\xFF)", 6),
            (r"(é)(?-u:\xFF)", 4),
            (r"é{2}(?-u:\xFF)", 6),
        ];
        assert_measures(Unit::Byte, &cases);
    }

    #[test]
    fn what_logos_lacks_counts_as_nothing() {
        assert_measures(Unit::Char, &[(r"/\*(?~\*/)\*/", 8), ("a(?=bc)", 2)]);
    }
}
