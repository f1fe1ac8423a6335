//! Prints an [`ARexp`] for people to read: a pattern, with each node's bits in front of it.

use core::fmt::{self, Display, Formatter};

use posix_lex_core::symbol::Unit;
use posix_lex_derivatives::Bit;
use posix_lex_derivatives::terms::show_set;
use posix_lex_derivatives::tree::Set;

use super::pattern::Binding;
use super::{ARexp, ARexp as A};

impl Display for ARexp {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Operand(self, Binding::Alt).fmt(f)
    }
}

/// An expression in a place that needs at least this binding.
struct Operand<'r>(&'r A, Binding);

impl Display for Operand<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Operand(r, needed) = *self;
        match bits(r) {
            [] if binding(r) < needed => write!(f, "({})", Bare(r)),
            [] => Bare(r).fmt(f),
            // `⟨Z⟩a*` has its bit on the star, and `(⟨Z⟩a)*` on the letter.
            _ if needed == Binding::Atom => write!(f, "({r})"),
            bs if binding(r) < needed.max(Binding::Seq) => write!(f, "{}({})", Bits(bs), Bare(r)),
            bs => write!(f, "{}{}", Bits(bs), Bare(r)),
        }
    }
}

/// An expression without the bits at its root.
struct Bare<'r>(&'r A);

impl Display for Bare<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        use Binding::{Atom, Repeat, Seq};
        match self.0 {
            A::Zero => f.write_str("∅"),
            A::One(_) => f.write_str("ε"),
            A::Char(_, c) => f.write_str(&show_set(&Set::range(*c, *c), Unit::Char)),
            A::Class(_, set) => f.write_str(&show_set(&set.0, Unit::Char)),
            A::Alts(_, rs) => match rs.split_first() {
                None => f.write_str("∅"),
                Some((first, rest)) => {
                    Operand(first, Seq).fmt(f)?;
                    rest.iter()
                        .try_for_each(|r| write!(f, "|{}", Operand(r, Seq)))
                }
            },
            A::Seq(_, r1, r2) => write!(f, "{}{}", Operand(r1, Repeat), Operand(r2, Seq)),
            A::Star(_, r) => write!(f, "{}*", Operand(r, Atom)),
            A::Rep(_, r, b) => write!(f, "{}{b}", Operand(r, Atom)),
        }
    }
}

struct Bits<'r>(&'r [Bit]);

impl Display for Bits<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("⟨")?;
        self.0.iter().try_for_each(|bit| write!(f, "{bit:?}"))?;
        f.write_str("⟩")
    }
}

fn bits(r: &A) -> &[Bit] {
    match r {
        A::Zero => &[],
        A::One(bs) | A::Char(bs, _) | A::Class(bs, _) | A::Alts(bs, _) => bs,
        A::Seq(bs, ..) | A::Star(bs, _) | A::Rep(bs, ..) => bs,
    }
}

fn binding(r: &A) -> Binding {
    match r {
        A::Alts(..) => Binding::Alt,
        A::Seq(..) => Binding::Seq,
        A::Star(..) | A::Rep(..) => Binding::Repeat,
        A::Zero | A::One(_) | A::Char(..) | A::Class(..) => Binding::Atom,
    }
}
