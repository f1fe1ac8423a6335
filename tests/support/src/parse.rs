//! How an expression matches, by the POSIX rules: each part, from left to right, takes the longest text
//! that leaves a match for the rest, and the first alternative that fits is taken.

use std::ops::Range;

use crate::expr::{Class, Count, Expr};
use crate::language::Text;

/// One match of a named group.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Field {
    pub name: &'static str,
    pub span: Range<usize>,
}

/// All that can be asked about a match.
#[derive(Clone, Debug)]
pub struct Parse {
    /// The value, as `Value` displays it.
    pub value: String,
    /// Every match of a named group, in the order in which they end.
    pub fields: Vec<Field>,
    /// The groups as `regexec` reports them, with group 0.
    pub captures: Vec<Option<Range<usize>>>,
}

impl Parse {
    /// The parse of `span`, which `expr` matches.
    pub fn new(text: Text<'_>, expr: &Expr, span: Range<usize>) -> Self {
        let mut parser = Parser {
            text,
            fields: Vec::new(),
            captures: vec![None; expr.groups() + 1],
        };
        parser.captures[0] = Some(span.clone());
        let value = parser.value(expr, span, 1);
        let Parser {
            fields, captures, ..
        } = parser;
        Self {
            value,
            fields,
            captures,
        }
    }
}

struct Parser<'a> {
    text: Text<'a>,
    fields: Vec<Field>,
    captures: Vec<Option<Range<usize>>>,
}

impl Parser<'_> {
    /// `group` is the number of the first group in `expr`.
    fn value(&mut self, expr: &Expr, span: Range<usize>, group: usize) -> String {
        let (text, Range { start, end }) = (self.text, span.clone());
        match expr {
            Expr::Empty | Expr::Anchor(_) => "Empty".into(),
            Expr::Class(Class::Bytes(..)) => format!("Char {:?}", char::from(text.bytes[start])),
            Expr::Class(_) => format!("Char {:?}", text.char_at(start).unwrap()),
            Expr::Seq(head, tail) => {
                let mut middles = text.ends(head, start).into_iter();
                let middle = middles
                    .rfind(|&at| at <= end && text.matches(tail, at..end))
                    .unwrap();
                let first = self.value(head, start..middle, group);
                let second = self.value(tail, middle..end, group + head.groups());
                format!("Seq({first}, {second})")
            }
            Expr::Alt(left, _) | Expr::Optional(left) if text.matches(left, start..end) => {
                format!("Left({})", self.value(left, span, group))
            }
            Expr::Alt(left, right) => {
                format!("Right({})", self.value(right, span, group + left.groups()))
            }
            Expr::Optional(_) => "Right(Empty)".into(),
            Expr::Repeat(body, count) => {
                format!(
                    "Stars[{}]",
                    self.iterations(body, *count, span, group).join(", ")
                )
            }
            Expr::Group(body, name) => {
                let value = self.value(body, span.clone(), group + 1);
                self.captures[group] = Some(span.clone());
                let Some(name) = name else { return value };
                self.fields.push(Field { name, span });
                format!("Group({name}, {value})")
            }
            Expr::Absent(_) | Expr::And(..) | Expr::Not(_) | Expr::Project(_) => {
                let opaque: String = if text.utf8 {
                    str::from_utf8(&text.bytes[span]).unwrap().into()
                } else {
                    text.bytes[span].iter().copied().map(char::from).collect()
                };
                format!("Text {opaque:?}")
            }
        }
    }

    fn iterations(
        &mut self,
        body: &Expr,
        mut count: Count,
        Range { mut start, end }: Range<usize>,
        group: usize,
    ) -> Vec<String> {
        let (text, mut values) = (self.text, Vec::new());
        while start < end || count.min > 0 {
            count = count.next().unwrap();
            let leaves_a_match =
                |&at: &usize| at <= end && text.repeat(body, count, &[at].into()).contains(&end);
            let middle = text
                .ends(body, start)
                .into_iter()
                .rfind(leaves_a_match)
                .unwrap();
            self.captures[group..group + body.groups()].fill(None);
            values.push(self.value(body, start..middle, group));
            start = middle;
        }
        if values.is_empty() && count.next().is_some() && text.matches(body, end..end) {
            // Only `regexec` counts this empty iteration.
            let fields = self.fields.len();
            self.value(body, end..end, group);
            self.fields.truncate(fields);
        }
        values
    }
}
