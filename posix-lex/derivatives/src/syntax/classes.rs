//! The characters of a class, with the work counted against [`MAX_CLASS_RANGES`].
//!
//! regex-syntax supplies each named class. Its own way to put them together sorts again for every member, and
//! folds case one character at a time, which takes seconds for patterns of modest length.

use alloc::{format, string::String, vec, vec::Vec};

use hashbrown::{HashMap, HashSet};
use posix_lex_core::limits::MAX_CLASS_RANGES;
use posix_lex_core::support::sync::Once;
use posix_lex_core::symbol::Symbol;
use regex_syntax::ast::{self, Ast, ClassSetBinaryOpKind, ClassSetItem};
use regex_syntax::hir::{self, ClassUnicode, ClassUnicodeRange};

use super::extensions::Text;
use super::leaves::{Symbols, explain};
use super::{PatternError, PatternErrorKind};
use crate::tree::{Interval, Set};

/// Up to so many characters are folded without the table of all pairs.
const FEW: u32 = 256;

/// Looking a name up costs about as much as handling its ranges so many times.
const LOOKUP: usize = 4;

#[derive(Debug, PartialEq, Eq, Hash)]
struct Name {
    text: String,
    folds: bool,
}

/// Works out Unicode classes.
#[derive(Debug, Default)]
pub(super) struct Classes {
    named: HashMap<Name, Set>,
    /// The ranges that have been handled for the current pattern.
    pub ranges: usize,
}

impl Classes {
    /// The characters of the class `ast`, and if it `folds`, their other cases.
    pub fn set(&mut self, text: &Text, ast: &Ast, folds: bool) -> Result<Set, PatternError> {
        let builder = Builder {
            classes: self,
            text,
            folds,
            open: vec![Union::default()],
        };
        ast::visit(ast, builder)
    }
}

/// The members so far of a pair of brackets, or of an operand.
#[derive(Default)]
struct Union<'a> {
    intervals: Vec<Interval>,
    names: HashSet<&'a str>,
}

struct Builder<'a> {
    classes: &'a mut Classes,
    text: &'a Text,
    folds: bool,
    /// The innermost is the last. The first holds the result.
    open: Vec<Union<'a>>,
}

impl<'a> Builder<'a> {
    fn innermost(&mut self) -> &mut Union<'a> {
        self.open.last_mut().expect("the outermost stays open")
    }

    fn add(&mut self, intervals: &[Interval]) -> Result<(), PatternError> {
        self.classes.ranges += intervals.len();
        self.innermost().intervals.extend_from_slice(intervals);
        self.check()
    }

    fn check(&self) -> Result<(), PatternError> {
        if self.classes.ranges <= MAX_CLASS_RANGES {
            return Ok(());
        }
        let message = format!(
            "the classes of this pattern take more than {MAX_CLASS_RANGES} ranges of characters to work out (MAX_CLASS_RANGES)"
        );
        let error = PatternError::whole(PatternErrorKind::Limit, message, &self.text.original);
        Err(error.help(r"a class counts once however often it is written, so use fewer different ones: `(?:\w|x)` for `[\wx]`"))
    }

    fn take(&mut self) -> Set {
        let mut intervals = self.open.pop().unwrap_or_default().intervals;
        // They come in long sorted runs, which this sort merges.
        intervals.sort();
        Set::new(intervals)
    }

    fn folded(&mut self, set: Set) -> Set {
        if self.folds {
            fold(set, &mut self.classes.ranges)
        } else {
            set
        }
    }

    /// Ends the innermost union, and returns what it stands for.
    fn close(&mut self) -> Set {
        let set = self.take();
        self.folded(set)
    }

    /// Case is folded first, so that `(?i)[^x]` leaves out `X` too.
    fn close_brackets(&mut self, class: &ast::ClassBracketed) -> Set {
        let set = self.close();
        if class.negated { set.complement() } else { set }
    }

    fn add_named(&mut self, item: &ClassSetItem) -> Result<(), PatternError> {
        let text = self.text.slice(item.span());
        if !self.innermost().names.insert(text) {
            return Ok(());
        }
        let name = Name {
            text: text.into(),
            // `\d`, `\s` and `\w` hold both cases as they are.
            folds: self.folds && !matches!(item, ClassSetItem::Perl(_)),
        };
        let set = match self.classes.named.remove(&name) {
            Some(known) => known,
            None => self.look_up(item, name.folds)?,
        };
        let added = self.add(set.intervals());
        self.classes.named.insert(name, set);
        added
    }

    fn look_up(&mut self, item: &ClassSetItem, folds: bool) -> Result<Set, PatternError> {
        let written = self.translate(item.clone())?;
        if !folds {
            return Ok(written);
        }
        let mut plain = item.clone();
        match &mut plain {
            ClassSetItem::Ascii(class) => class.negated = false,
            ClassSetItem::Unicode(class) => {
                class.negated = false;
                if let ast::ClassUnicodeKind::NamedValue { op, .. } = &mut class.kind {
                    *op = ast::ClassUnicodeOpKind::Equal;
                }
            }
            _ => {}
        }
        let plain = self.translate(plain)?;
        let is_negated = plain != written;
        let set = self.folded(plain);
        Ok(if is_negated { set.complement() } else { set })
    }

    fn translate(&mut self, item: ClassSetItem) -> Result<Set, PatternError> {
        let ast = Ast::class_bracketed(ast::ClassBracketed {
            span: *item.span(),
            negated: false,
            kind: ast::ClassSet::Item(item),
        });
        let hir = hir::translate::Translator::new().translate(&self.text.rewritten, &ast);
        let set = Symbols::of(&hir.map_err(|error| explain(self.text, &error))?).set;
        self.classes.ranges += LOOKUP * set.intervals().len();
        Ok(set)
    }
}

impl ast::Visitor for Builder<'_> {
    type Output = Set;
    type Err = PatternError;

    fn finish(mut self) -> Result<Set, PatternError> {
        self.check()?;
        Ok(self.take())
    }

    fn visit_pre(&mut self, ast: &Ast) -> Result<(), PatternError> {
        match ast {
            Ast::ClassUnicode(class) => self.add_named(&ClassSetItem::Unicode((**class).clone())),
            Ast::ClassPerl(class) => self.add_named(&ClassSetItem::Perl((**class).clone())),
            _ => Ok(()),
        }
    }

    fn visit_post(&mut self, ast: &Ast) -> Result<(), PatternError> {
        if let Ast::ClassBracketed(class) = ast {
            let intervals = self.close_brackets(class).into_intervals();
            self.open.push(Union {
                intervals,
                ..Union::default()
            });
        }
        Ok(())
    }

    fn visit_class_set_item_pre(&mut self, item: &ClassSetItem) -> Result<(), PatternError> {
        if let ClassSetItem::Bracketed(_) = item {
            self.open.push(Union::default());
        }
        Ok(())
    }

    fn visit_class_set_item_post(&mut self, item: &ClassSetItem) -> Result<(), PatternError> {
        match item {
            ClassSetItem::Empty(_) | ClassSetItem::Union(_) => Ok(()),
            ClassSetItem::Literal(literal) => self.add(&[Interval::new(literal.c, literal.c)]),
            ClassSetItem::Range(range) => self.add(&[Interval::new(range.start.c, range.end.c)]),
            ClassSetItem::Ascii(_) | ClassSetItem::Unicode(_) | ClassSetItem::Perl(_) => {
                self.add_named(item)
            }
            ClassSetItem::Bracketed(class) => {
                let set = self.close_brackets(class);
                self.add(set.intervals())
            }
        }
    }

    fn visit_class_set_binary_op_pre(
        &mut self,
        _: &ast::ClassSetBinaryOp,
    ) -> Result<(), PatternError> {
        self.open.push(Union::default());
        Ok(())
    }

    fn visit_class_set_binary_op_in(
        &mut self,
        op: &ast::ClassSetBinaryOp,
    ) -> Result<(), PatternError> {
        self.visit_class_set_binary_op_pre(op)
    }

    fn visit_class_set_binary_op_post(
        &mut self,
        op: &ast::ClassSetBinaryOp,
    ) -> Result<(), PatternError> {
        let (right, left) = (self.close(), self.close());
        let minus = |kept: &Set, removed: &Set| kept.intersection(&removed.complement());
        match op.kind {
            ClassSetBinaryOpKind::Intersection => self.add(left.intersection(&right).intervals()),
            ClassSetBinaryOpKind::Difference => self.add(minus(&left, &right).intervals()),
            ClassSetBinaryOpKind::SymmetricDifference => {
                self.add(minus(&left, &right).intervals())?;
                self.add(minus(&right, &left).intervals())
            }
        }
    }
}

/// `set` with the other cases of its characters. `work` grows by what that costs, in ranges.
fn fold(set: Set, work: &mut usize) -> Set {
    let intervals = set.intervals();
    let size: u32 = intervals.iter().map(|it| it.last - it.first + 1).sum();
    if size <= FEW {
        *work += size as usize / 4;
        return fold_each(intervals);
    }
    let (pairs, mut all) = (pairs(), intervals.to_vec());
    for interval in intervals {
        let [from, to] = [interval.first, interval.last + 1]
            .map(|end| pairs.partition_point(|pair| pair.one < end));
        *work += 1 + (to - from) / 8;
        for &Pair { other, .. } in &pairs[from..to] {
            if (other < interval.first || other > interval.last) && !set.contains(other) {
                all.push(Interval::new(other, other));
            }
        }
    }
    Set::new(all)
}

/// Folds in time that grows with the number of characters.
fn fold_each(intervals: &[Interval]) -> Set {
    let character = |symbol| char::from_u32(symbol).unwrap_or(char::MAX);
    let range = |it: &Interval| ClassUnicodeRange::new(character(it.first), character(it.last));
    let mut class = ClassUnicode::new(intervals.iter().map(range));
    class.case_fold_simple();
    let interval = |range: &ClassUnicodeRange| Interval::new(range.start(), range.end());
    Set::new(class.iter().map(interval).collect())
}

/// Two characters that differ only in case.
struct Pair {
    one: Symbol,
    other: Symbol,
}

/// Every pair, both ways round, in order.
fn pairs() -> &'static [Pair] {
    static PAIRS: Once<Vec<Pair>> = Once::new();
    fn members(set: &Set) -> impl Iterator<Item = Symbol> {
        set.intervals().iter().flat_map(|it| it.first..=it.last)
    }
    PAIRS.call_once(|| {
        let cased = regex_syntax::parse(r"\p{Changes_When_Casemapped}");
        let cased = cased.expect("the `unicode` feature of regex-syntax is on");
        let mut pairs = Vec::new();
        for one in members(&Symbols::of(&cased).set) {
            let cases = fold_each(&[Interval::new(one, one)]);
            let others = members(&cases).filter(|&other| other != one);
            pairs.extend(others.map(|other| Pair { one, other }));
        }
        pairs
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_character_outside_the_table_has_another_case() {
        let cased = pairs().iter().map(|pair| Interval::new(pair.one, pair.one));
        let others = Set::new(cased.collect()).complement();
        // Unicode has no case beyond its second plane.
        let others = others.intersection(&Set::range('\0', '\u{1FFFF}'));
        for symbol in others.intervals().iter().flat_map(|it| it.first..=it.last) {
            if char::from_u32(symbol).is_some() {
                let alone = [Interval::new(symbol, symbol)];
                assert_eq!(fold_each(&alone).intervals(), alone);
            }
        }
    }
}
