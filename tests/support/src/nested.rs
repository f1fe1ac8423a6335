//! Seeded patterns whose named groups nest, each with a type of tuples that fits it, and the value of that type
//! for a POSIX value.

use std::fmt::{self, Display, Formatter};

use posix_lex_derivatives::Value;

use crate::compile::is_allowed;
use crate::expr::{Class, Count, Expr};
use crate::language::Text;
use crate::lexer::Rule;
use crate::random::{NAMES, Random};
use crate::seeded;

/// How many cases go through the derive.
pub const CASES: u64 = 48;

/// The name of the group around each whole pattern.
const ALL: &str = "all";

const TEXTS: [&str; 5] = [
    "&'s str",
    "String",
    "Box<str>",
    "std::rc::Rc<str>",
    "std::borrow::Cow<'s, str>",
];

/// A pattern that starts with its number, and the type of its one field.
pub struct Case {
    pub expr: Expr,
    pub field: Member,
}

/// A field or a member of a tuple.
pub struct Member {
    name: &'static str,
    holds: Holds,
    item: Item,
}

#[derive(Clone, Copy)]
enum Holds {
    One,
    Option,
    Vec,
    Flag,
}

enum Item {
    Text(&'static str),
    Span,
    Tuple(Vec<Member>),
}

impl Case {
    pub fn new(index: u64) -> Self {
        let mut rng = seeded(index);
        let mut random = Random::new(&mut rng, true);
        loop {
            let body = match index % 4 {
                0 => runs(&mut random, 2),
                // Separators make a pattern that one byte decides.
                other => items(&mut random, 2, other == 1),
            };
            let body = body.named(ALL);
            let expr = Expr::literal(&format!("{index}:")).then(body);
            let mut input = Vec::new();
            random.sample(&expr, 2, &mut input);
            if Text::new(&input, true).matches(&expr, 0..input.len())
                && is_allowed(&Rule::new(expr.clone()), true)
            {
                let field = Member::new(&mut random, ALL, &[&expr]);
                return Self { expr, field };
            }
        }
    }
}

/// A few named groups in a row, with up to `depth` levels of others inside.
fn items(random: &mut Random<'_>, depth: usize, is_separated: bool) -> Expr {
    let item = |index: usize| {
        let body = match (depth > 0 && !random.one_in(3), is_separated) {
            (true, _) => items(random, depth - 1, is_separated),
            (false, true) => Expr::literal(random.pick(&["a", "é"])).repeat(Count::STAR),
            (false, false) => random.up_to(4),
        };
        let mut group = body.named(random.pick(&NAMES));
        if is_separated {
            let sign = Expr::literal(&(3 * depth + index).to_string());
            group = Expr::sequence([sign, group, Expr::literal(";")]);
        }
        match random.rng.u8(..7) {
            0 | 1 => Expr::Optional(group.into()),
            2 | 3 => group.repeat(random.pick(&[Count::STAR, Count::PLUS])),
            4 if !is_separated => group.or(random.up_to(3)),
            _ => group,
        }
    };
    let count = 1 + usize::from(depth > 0) + usize::from(is_separated);
    Expr::sequence(Vec::from_iter((0..count).map(item)))
}

/// Overlapping runs of a few letters, in named groups that do not repeat and have up to `depth` levels.
pub fn runs(random: &mut Random<'_>, depth: usize) -> Expr {
    const LETTERS: [Class; 5] = [
        Class::Chars("[aA]", |c| matches!(c, 'a' | 'A')),
        Class::Literal('b'),
        Class::Chars("[aA0]", |c| matches!(c, 'a' | 'A' | '0')),
        Class::Chars("[aAb ]", |c| matches!(c, 'a' | 'A' | 'b' | ' ')),
        Class::Chars("[^b#]", |c| !matches!(c, 'b' | '#')),
    ];
    let few = Count {
        min: 1,
        max: Some(3),
    };
    let item = |_| {
        let [letter, other] = [(); 2].map(|()| Expr::Class(random.pick(&LETTERS)));
        let count = random.pick(&[Count::STAR, Count::PLUS, Count::PLUS, few]);
        let body = match random.rng.u8(..8) {
            0..=2 if depth > 1 => runs(random, depth - 1),
            3 => return letter,
            4 => letter.then(other.repeat(Count::STAR)).repeat(count),
            _ => letter.repeat(count),
        };
        let group = body.named(random.pick(&NAMES));
        match random.rng.u8(..6) {
            0 => Expr::Optional(group.into()),
            1 => group.or(Expr::literal("bb").named(random.pick(&NAMES))),
            _ => group,
        }
    };
    Expr::sequence(Vec::from_iter((0..=depth).map(item)))
}

/// Adds the named groups under `expr` that lie in no other.
fn outermost<'a>(expr: &'a Expr, found: &mut Vec<(&'static str, &'a Expr)>) {
    match expr {
        Expr::Group(body, Some(name)) => found.push((name, body)),
        Expr::Seq(left, right) | Expr::Alt(left, right) => {
            outermost(left, found);
            outermost(right, found);
        }
        Expr::Optional(body) | Expr::Repeat(body, _) | Expr::Group(body, None) => {
            outermost(body, found)
        }
        _ => {}
    }
}

/// How often such groups called `name` occur.
fn times(expr: &Expr, name: &str) -> Times {
    let join =
        |left, right, join: fn(Times, Times) -> Times| join(times(left, name), times(right, name));
    match expr {
        Expr::Group(_, Some(own)) if *own == name => Times { least: 1, most: 1 },
        Expr::Group(body, None) => times(body, name),
        Expr::Seq(left, right) => join(left, right, |left, right| Times {
            least: left.least + right.least,
            most: left.most + right.most,
        }),
        Expr::Alt(left, right) => join(left, right, Times::or),
        Expr::Optional(body) => times(body, name).or(Times::default()),
        Expr::Repeat(body, count) => Times {
            least: times(body, name).least * count.min,
            most: times(body, name).most * count.max.unwrap_or(2),
        },
        _ => Times::default(),
    }
}

#[derive(Clone, Copy, Default)]
struct Times {
    least: usize,
    most: usize,
}

impl Times {
    fn or(self, other: Self) -> Self {
        Self {
            least: self.least.min(other.least),
            most: self.most.max(other.most),
        }
    }
}

impl Member {
    /// A type for the groups called `name` directly inside `parents`.
    fn new(random: &mut Random<'_>, name: &'static str, parents: &[&Expr]) -> Self {
        let each = parents.iter().map(|parent| times(parent, name));
        let Times { least, most } = each.reduce(Times::or).unwrap();
        let holds = match (least, most) {
            (0, _) if random.one_in(5) => Holds::Flag,
            (_, 2..) => Holds::Vec,
            (0, _) => random.pick(&[Holds::Option, Holds::Option, Holds::Vec]),
            _ => random.pick(&[Holds::One, Holds::One, Holds::Option]),
        };
        let (mut own, mut inner) = (Vec::new(), Vec::new());
        parents.iter().for_each(|it| outermost(it, &mut own));
        let bodies = Vec::from_iter(own.iter().filter(|it| it.0 == name).map(|it| it.1));
        bodies.iter().for_each(|it| outermost(it, &mut inner));
        let mut members: Vec<Self> = Vec::new();
        for (name, _) in inner {
            if members.iter().all(|member| member.name != name) {
                members.push(Self::new(random, name, &bodies));
            }
        }
        let item = match members.len() {
            1.. if name == ALL || !random.one_in(8) => Item::Tuple(members),
            _ if random.one_in(3) => Item::Span,
            _ => Item::Text(random.pick(&TEXTS)),
        };
        Self { name, holds, item }
    }

    /// What `Debug` gives for this member of `parent`, a value that starts at `at`.
    pub fn expected(&self, parent: &Value, mut at: usize) -> String {
        let mut found = Vec::new();
        self.gather(parent, &mut at, &mut found);
        match (self.holds, &*found) {
            (Holds::One, [one]) => one.clone(),
            (Holds::Option, []) => "None".into(),
            (Holds::Option, [one]) => format!("Some({one})"),
            (Holds::Vec, all) => format!("[{}]", all.join(", ")),
            (Holds::Flag, all) => (!all.is_empty()).to_string(),
            _ => panic!("`{self}` cannot hold {found:?}"),
        }
    }

    fn gather(&self, value: &Value, at: &mut usize, found: &mut Vec<String>) {
        match value {
            Value::Left(inner) | Value::Right(inner) => return self.gather(inner, at, found),
            Value::Seq(first, second) => {
                self.gather(first, at, found);
                return self.gather(second, at, found);
            }
            Value::Stars(all) => return all.iter().for_each(|it| self.gather(it, at, found)),
            Value::Group(name, inner) if **name == *self.name => found.push(match &self.item {
                Item::Text(_) => format!("{:?}", inner.flat()),
                Item::Span => format!("{:?}", *at..*at + inner.flat().len()),
                Item::Tuple(members) => tuple(members, |it| it.expected(inner, *at)),
            }),
            _ => {}
        }
        *at += value.flat().len();
    }
}

fn tuple(members: &[Member], write: impl Fn(&Member) -> String) -> String {
    let comma = if members.len() == 1 { "," } else { "" };
    let members = Vec::from_iter(members.iter().map(write));
    format!("({}{comma})", members.join(", "))
}

/// The type, as Rust.
impl Display for Member {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let item = match &self.item {
            Item::Text(name) => (*name).into(),
            Item::Span => "posix_lex::Span".into(),
            Item::Tuple(members) => tuple(members, Self::to_string),
        };
        match self.holds {
            Holds::One => f.write_str(&item),
            Holds::Option => write!(f, "Option<{item}>"),
            Holds::Vec => write!(f, "Vec<{item}>"),
            Holds::Flag => f.write_str("bool"),
        }
    }
}
