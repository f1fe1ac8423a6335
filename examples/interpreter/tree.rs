//! The syntax tree of a Tiny program. It borrows its names and texts from the source.

use posix_lex::Span;

use crate::lexer::Operator;

pub type Block<'s> = Vec<Statement<'s>>;

pub enum Statement<'s> {
    Function(Function<'s>),
    Assign {
        name: &'s str,
        value: Expression<'s>,
    },
    If {
        condition: Expression<'s>,
        then: Block<'s>,
        otherwise: Block<'s>,
    },
    For {
        name: &'s str,
        first: Expression<'s>,
        last: Expression<'s>,
        body: Block<'s>,
    },
    Print(Expression<'s>),
    Return(Expression<'s>),
}

pub struct Function<'s> {
    pub name: &'s str,
    pub parameters: Vec<&'s str>,
    pub body: Block<'s>,
}

pub struct Expression<'s> {
    pub kind: Kind<'s>,
    pub span: Span,
}

pub enum Kind<'s> {
    Number(i64),
    Text(&'s str),
    Variable(&'s str),
    /// The texts and holes of a string.
    String(Vec<Expression<'s>>),
    Call {
        name: &'s str,
        arguments: Vec<Expression<'s>>,
    },
    Negate(Box<Expression<'s>>),
    /// Operators of one level, applied from the left.
    Chain {
        first: Box<Expression<'s>>,
        rest: Vec<Operation<'s>>,
    },
}

pub struct Operation<'s> {
    pub operator: Operator,
    pub operand: Expression<'s>,
}
