//! Prints a [`Rexp`] in the syntax of the `regex` crate, with just the parentheses that keep
//! its shape.

use core::fmt::{self, Display, Formatter};

use super::{Bounds, Class, Rexp};

/// How tightly an expression holds together, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Binding {
    Alt,
    Seq,
    Repeat,
    Atom,
}

/// An expression in a place that needs at least this binding.
struct Operand<'r>(&'r Rexp, Binding);

impl Display for Operand<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Operand(r, needed) = *self;
        let binding = match r {
            Rexp::Alt(..) => Binding::Alt,
            Rexp::Seq(..) => Binding::Seq,
            Rexp::Star(_) | Rexp::Rep(..) => Binding::Repeat,
            Rexp::Zero | Rexp::One | Rexp::Char(_) | Rexp::Class(_) => Binding::Atom,
        };
        if binding < needed {
            write!(f, "({r})")
        } else {
            write!(f, "{r}")
        }
    }
}

impl Display for Rexp {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        use Binding::{Atom, Repeat, Seq};
        match self {
            Rexp::Zero => f.write_str("[a&&b]"),
            Rexp::One => f.write_str("()"),
            Rexp::Char(c) => Literal(*c).fmt(f),
            Rexp::Class(set) => set.fmt(f),
            Rexp::Alt(r1, r2) => write!(f, "{}|{r2}", Operand(r1, Seq)),
            Rexp::Seq(r1, r2) => write!(f, "{}{}", Operand(r1, Repeat), Operand(r2, Seq)),
            Rexp::Star(r) => write!(f, "{}*", Operand(r, Atom)),
            Rexp::Rep(r, bounds) => write!(f, "{}{bounds}", Operand(r, Atom)),
        }
    }
}

/// A character, escaped so that it stands for itself inside a class or outside.
struct Literal(char);

impl Display for Literal {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.0 {
            c if regex_syntax::is_meta_character(c) => write!(f, "\\{c}"),
            c if c.is_control() || c.is_whitespace() => write!(f, "\\x{{{:x}}}", u32::from(c)),
            c => write!(f, "{c}"),
        }
    }
}

impl Display for Class {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if self.ranges().next().is_none() {
            return Rexp::Zero.fmt(f);
        }
        f.write_str("[")?;
        for range in self.ranges() {
            match range.into_inner() {
                (first, last) if first == last => Literal(first).fmt(f)?,
                (first, last) => write!(f, "{}-{}", Literal(first), Literal(last))?,
            }
        }
        f.write_str("]")
    }
}

impl Display for Bounds {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match (self.lower(), self.upper()) {
            (n, None) => write!(f, "{{{n},}}"),
            (n, Some(m)) if n == m => write!(f, "{{{n}}}"),
            (n, Some(m)) => write!(f, "{{{n},{m}}}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use alloc::{string::ToString, vec, vec::Vec};

    use regex_syntax::ast::{Ast, RepetitionKind, RepetitionRange, parse::Parser};

    use super::{Bounds, Rexp};

    fn nest_right(asts: &[Ast], join: fn(Rexp, Rexp) -> Rexp) -> Rexp {
        let backwards = asts.iter().rev().map(read);
        backwards.reduce(|rest, r| join(r, rest)).unwrap()
    }

    fn read(ast: &Ast) -> Rexp {
        match ast {
            Ast::ClassBracketed(_) => Rexp::Zero,
            Ast::Empty(_) => Rexp::One,
            Ast::Literal(literal) => Rexp::Char(literal.c),
            Ast::Group(group) => read(&group.ast),
            Ast::Alternation(alt) => nest_right(&alt.asts, Rexp::alt),
            Ast::Concat(concat) => nest_right(&concat.asts, Rexp::seq),
            Ast::Repetition(rep) => match &rep.op.kind {
                RepetitionKind::ZeroOrMore => Rexp::star(read(&rep.ast)),
                RepetitionKind::Range(range) => Rexp::rep(read(&rep.ast), read_bounds(range)),
                other => panic!("{other:?} is never printed"),
            },
            other => panic!("{other:?} is never printed"),
        }
    }

    fn read_bounds(range: &RepetitionRange) -> Bounds {
        match *range {
            RepetitionRange::Exactly(n) => Bounds::exactly(n as usize),
            RepetitionRange::AtLeast(n) => Bounds::at_least(n as usize),
            RepetitionRange::Bounded(n, m) => Bounds::between(n as usize, m as usize),
        }
    }

    fn reparse(r: &Rexp) -> Rexp {
        read(&Parser::new().parse(&r.to_string()).unwrap())
    }

    fn one_level_up(rs: Vec<Rexp>) -> Vec<Rexp> {
        let bounds = [
            Bounds::exactly(0),
            Bounds::at_least(0),
            Bounds::between(0, 1),
        ];
        let mut up = rs.clone();
        for r in &rs {
            up.push(Rexp::star(r.clone()));
            up.extend(bounds.map(|bounds| Rexp::rep(r.clone(), bounds)));
            up.extend(rs.iter().map(|r2| Rexp::alt(r.clone(), r2.clone())));
            up.extend(rs.iter().map(|r2| Rexp::seq(r.clone(), r2.clone())));
        }
        up
    }

    #[test]
    fn every_nesting_parses_back_to_the_same_tree() {
        for r in one_level_up(one_level_up(vec![Rexp::Zero, Rexp::One, Rexp::Char('a')])) {
            assert_eq!(reparse(&r), r, "{r}");
        }
    }

    #[test]
    fn special_characters_parse_back_as_literals() {
        for c in ('\0'..='\u{ff}').chain(['\u{2028}', char::MAX]) {
            let r = Rexp::seq(Rexp::Char(c), Rexp::star(Rexp::Char(c)));
            assert_eq!(reparse(&r), r, "{r}");
        }
    }
}
