//! Combining and comparing regexes.

use alloc::{format, string::String, sync::Arc, vec, vec::Vec};

use posix_lex_core::automaton::{Entry, Verdict};
use posix_lex_core::limits::{COMPARISON_BUDGET, MAX_PATTERN_LENGTH, MAX_PATTERN_SIZE};
use posix_lex_core::support::id::ModeId;
use posix_lex_core::symbol::{Kind, Unit};
use posix_lex_derivatives::automaton::{Explorer, Move, Program, Search};
use posix_lex_derivatives::rules::{Pattern, Rule, Rules};
use posix_lex_derivatives::syntax::{self, PatternError, PatternErrorKind};
use posix_lex_derivatives::tree::{Interval, Node, NodeId, Preimage, Set, Tree};

use super::Regex;

/// The answer of [`Regex::equivalent`] or [`Regex::subset_of`].
///
/// ```
/// # use posix_lex_patterns as posix_lex;
/// use posix_lex::{Comparison, Regex};
///
/// let answer = Regex::new("a*")?.equivalent(&Regex::new("(aa)*")?);
/// assert_eq!(answer, Comparison::Counterexample("a".into()));
/// assert_eq!((answer.holds(), answer.counterexample()), (false, Some("a")));
/// # Ok::<(), posix_lex::PatternError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub enum Comparison {
    /// The claim is true of every string.
    Holds,
    /// A shortest string of which the claim is false.
    Counterexample(String),
    /// [`COMPARISON_BUDGET`] ran out first. Some comparisons take exponential time.
    Undecided,
}

impl Comparison {
    /// Whether the claim is known to be true.
    pub fn holds(&self) -> bool {
        *self == Self::Holds
    }

    /// The string that refutes the claim, if one was found.
    pub fn counterexample(&self) -> Option<&str> {
        match self {
            Self::Counterexample(text) => Some(text),
            Self::Holds | Self::Undecided => None,
        }
    }
}

impl Regex {
    /// The regex that matches what both do. Its value is a [`Text`](posix_lex_derivatives::Value::Text).
    ///
    /// # Errors
    ///
    /// If either has a lookahead, or the result is past one of the [`limits`](posix_lex_core::limits).
    ///
    /// ```
    /// # use posix_lex_patterns::Regex;
    /// let re = Regex::new("[a-z]+")?.and(&Regex::new(".{3}")?)?;
    /// assert!(re.matches("abc") && !re.matches("ab") && !re.matches("123"));
    /// # Ok::<(), posix_lex_derivatives::PatternError>(())
    /// ```
    pub fn and(&self, other: &Self) -> Result<Self, PatternError> {
        combine("and", [self, other], |tree, [left, right]| {
            tree.add(Node::And(left, right))
        })
    }

    /// The regex that matches what either does, like `p|q`. The groups of `other` are numbered after
    /// those of `self`.
    ///
    /// # Errors
    ///
    /// As for [`Self::and`].
    ///
    /// ```
    /// # use posix_lex_patterns::Regex;
    /// let re = Regex::new("a")?.or(&Regex::new("b")?)?;
    /// assert_eq!(re.value("b").unwrap().to_string(), "Right(Char 'b')");
    /// # Ok::<(), posix_lex_derivatives::PatternError>(())
    /// ```
    pub fn or(&self, other: &Self) -> Result<Self, PatternError> {
        combine("or", [self, other], |tree, branches| {
            tree.add(Node::Alt(branches.into()))
        })
    }

    /// The regex that matches what this one does not. Its value is a [`Text`](posix_lex_derivatives::Value::Text).
    ///
    /// # Errors
    ///
    /// As for [`Self::and`].
    ///
    /// ```
    /// # use posix_lex_patterns::Regex;
    /// let re = Regex::new("if|else")?.not()?;
    /// assert!(re.matches("iffy") && !re.matches("if"));
    /// # Ok::<(), posix_lex_derivatives::PatternError>(())
    /// ```
    pub fn not(&self) -> Result<Self, PatternError> {
        combine("not", [self], |tree, [body]| tree.add(Node::Not(body)))
    }

    /// The regex that matches this one's strings with `map` applied to each character. Its value is a
    /// [`Text`](posix_lex_derivatives::Value::Text). `map` is called once for every character there is. Assertions
    /// see the mapped text.
    ///
    /// # Errors
    ///
    /// As for [`Self::and`].
    ///
    /// ```
    /// # use posix_lex_patterns::Regex;
    /// let re = Regex::new("[a-c]+1")?.project(|c| c.to_ascii_uppercase())?;
    /// assert!(re.matches("CAB1") && !re.matches("cab1"));
    /// # Ok::<(), posix_lex_derivatives::PatternError>(())
    /// ```
    pub fn project(&self, mut map: impl FnMut(char) -> char) -> Result<Self, PatternError> {
        let alphabet = &self.runner.program.alphabet;
        let mut images: Vec<Vec<Interval>> = vec![Vec::new(); alphabet.examples.len()];
        for (interval, class) in alphabet.intervals() {
            let image = &mut images[class.index()];
            for mapped in (interval.first..=interval.last)
                .filter_map(char::from_u32)
                .map(&mut map)
                .map(u32::from)
            {
                match image.last_mut() {
                    Some(last) if (last.first..=last.after()).contains(&mapped) => {
                        last.last = last.last.max(mapped)
                    }
                    _ => image.push(Interval::new(mapped, mapped)),
                }
            }
        }
        combine("project", [self], |tree, [body]| {
            let parts = images.into_iter().zip(&alphabet.examples);
            let parts = parts
                .map(|(image, &source)| Preimage {
                    image: tree.intern(Set::new(image)),
                    source,
                })
                .collect();
            tree.add(Node::Project(body, parts))
        })
    }

    /// Whether the two [match](Self::matches) the same strings.
    ///
    /// ```
    /// # use posix_lex_patterns::Regex;
    /// assert!(Regex::new("(a|b)*")?.equivalent(&Regex::new("(a*b*)*")?).holds());
    /// # Ok::<(), posix_lex_derivatives::PatternError>(())
    /// ```
    pub fn equivalent(&self, other: &Self) -> Comparison {
        compare([self, other], |tree, [left, right]| {
            let differences = [tree.difference(left, right), tree.difference(right, left)];
            tree.add(Node::Alt(differences.into()))
        })
    }

    /// Whether `other` [matches](Self::matches) every string that this one does.
    ///
    /// ```
    /// # use posix_lex_patterns::Regex;
    /// let answer = Regex::new("a+b?")?.subset_of(&Regex::new("a*")?);
    /// assert_eq!(answer.counterexample(), Some("ab"));
    /// # Ok::<(), posix_lex_derivatives::PatternError>(())
    /// ```
    pub fn subset_of(&self, other: &Self) -> Comparison {
        compare([self, other], |tree, [left, right]| {
            tree.difference(left, right)
        })
    }
}

fn plain(body: NodeId, groups: u32) -> Pattern {
    Pattern {
        body,
        language: body,
        follow: None,
        groups,
        shortest: false,
    }
}

fn combine<const N: usize>(
    name: &str,
    operands: [&Regex; N],
    build: impl FnOnce(&mut Tree, [NodeId; N]) -> NodeId,
) -> Result<Regex, PatternError> {
    if let Some(operand) = operands
        .iter()
        .find(|operand| operand.pattern().follow.is_some())
    {
        let message = format!(
            "`{name}` cannot take a regex with a lookahead, which only stands at the end of a whole pattern"
        );
        return Err(syntax::refusal(
            PatternErrorKind::Unsupported,
            &message,
            &operand.text,
            None,
        ));
    }
    // Combining a regex with itself doubles its text, and blanks and comments count towards no other limit.
    let texts = operands.map(|operand| match &*operand.text {
        text if text.len() > MAX_PATTERN_LENGTH => "...",
        text => text,
    });
    let text = format!("{name}({})", texts.join(", "));
    let (mut tree, mut groups) = (Tree::new(Unit::Char), 0);
    let bodies = operands.map(|operand| {
        let body = tree.append(operand.tree(), operand.pattern().body, groups);
        groups += operand.pattern().groups;
        body
    });
    let body = build(&mut tree, bodies);
    if tree.nodes().len() > MAX_PATTERN_SIZE {
        return Err(syntax::too_large(&text));
    }
    syntax::check_limits(&tree, body, &text)?;
    Ok(Regex::from_parts(tree, plain(body, groups), &text))
}

/// Looks for a shortest string of the regex that `refutation` builds. Its derivatives are pairs of
/// derivatives of the operands.
fn compare(
    operands: [&Regex; 2],
    refutation: impl FnOnce(&mut Tree, [NodeId; 2]) -> NodeId,
) -> Comparison {
    let mut tree = Tree::new(Unit::Char);
    let languages = operands.map(|operand| {
        let body = tree.append(operand.tree(), operand.pattern().body, 0);
        // After a whole string, a lookahead sees the empty one.
        let follow = operand
            .pattern()
            .follow
            .map(|follow| tree.add(Node::Assert(operand.tree().facts(follow).nullable)));
        follow.map_or(body, |follow| tree.add(Node::Seq(body, follow)))
    });
    let body = refutation(&mut tree, languages);
    let program = Arc::new(Program::new(Rules::without_modes(
        tree,
        vec![Rule::new(plain(body, 0), "")],
    )));
    let end = program.alphabet.classifier().end();
    let mut explorer = Explorer::new(program);
    let start = explorer
        .derivatives
        .start(Entry::Mode(ModeId::START), Kind::Edge);
    let matches_all = |_: &mut _, _, step: Move| {
        (step.class == end && step.edge.verdict != Verdict::None).then_some(())
    };
    match explorer.search(&[start], COMPARISON_BUDGET, |_, _| true, matches_all) {
        Search::Found(symbols, ()) => {
            Comparison::Counterexample(symbols.into_iter().filter_map(char::from_u32).collect())
        }
        Search::Exhausted => Comparison::Holds,
        Search::Abandoned => Comparison::Undecided,
    }
}
