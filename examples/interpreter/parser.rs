//! Parses tokens into a tree by recursive descent. Nesting is limited and runs of operators are
//! lists, so no program makes a tree that is too deep to walk.

use posix_lex::Span;

use crate::lexer::{Operator, Token};
use crate::report::Problem;
use crate::tree::{Block, Expression, Function, Kind, Operation, Statement};

const MAX_NESTING: usize = 64;

/// The operators of each level of precedence, loosest first.
const LEVELS: [&[Operator]; 3] = [
    &[Operator::Equal, Operator::Less, Operator::Greater],
    &[Operator::Add, Operator::Subtract],
    &[Operator::Multiply, Operator::Divide, Operator::Remainder],
];

/// A token and its place.
pub struct Lexeme<'s> {
    pub token: Token<'s>,
    pub span: Span,
}

pub fn parse<'s>(lexemes: &[Lexeme<'s>]) -> Result<Block<'s>, Problem> {
    let mut parser = Parser {
        rest: lexemes,
        end: 0,
        depth: 0,
    };
    parser.eat(Token::Newline);
    parser.statements()
}

struct Parser<'a, 's> {
    rest: &'a [Lexeme<'s>],
    /// Where the last token that has text ended.
    end: usize,
    depth: usize,
}

type Parsed<T> = Result<T, Problem>;

impl<'s> Parser<'_, 's> {
    fn statements(&mut self) -> Parsed<Block<'s>> {
        let mut block = Vec::new();
        while !self.eat(Token::Dedent) && self.peek() != Token::End {
            block.push(self.statement()?);
        }
        Ok(block)
    }

    fn statement(&mut self) -> Parsed<Statement<'s>> {
        if self.eat(Token::Fn) {
            let name = self.name()?;
            self.expect(Token::Open, "`(`")?;
            Ok(Statement::Function(Function {
                name,
                parameters: self.list(Self::name)?,
                body: self.block()?,
            }))
        } else if self.eat(Token::If) {
            let (condition, then) = (self.expression()?, self.block()?);
            let otherwise = if self.eat(Token::Else) {
                self.block()?
            } else {
                Vec::new()
            };
            Ok(Statement::If {
                condition,
                then,
                otherwise,
            })
        } else if self.eat(Token::For) {
            let name = self.name()?;
            self.expect(Token::In, "`in`")?;
            let first = self.expression()?;
            self.expect(Token::Range, "`..`")?;
            Ok(Statement::For {
                name,
                first,
                last: self.expression()?,
                body: self.block()?,
            })
        } else if self.eat(Token::Print) {
            self.rest_of_line().map(Statement::Print)
        } else if self.eat(Token::Return) {
            self.rest_of_line().map(Statement::Return)
        } else if let Token::Name(name) = self.peek() {
            self.advance();
            self.expect(Token::Assign, "`=`")?;
            Ok(Statement::Assign {
                name,
                value: self.rest_of_line()?,
            })
        } else if self.eat(Token::Indent) {
            Err(Problem::new(
                "this line is indented, but no block starts here",
                self.span(),
            ))
        } else {
            Err(self.expected("a statement"))
        }
    }

    fn block(&mut self) -> Parsed<Block<'s>> {
        self.expect(Token::Colon, "`:`")?;
        self.line_end()?;
        self.expect(Token::Indent, "an indented block")?;
        self.nested(Self::statements)
    }

    fn rest_of_line(&mut self) -> Parsed<Expression<'s>> {
        let expression = self.expression()?;
        self.line_end().map(|()| expression)
    }

    fn line_end(&mut self) -> Parsed<()> {
        match self.peek() {
            Token::End => Ok(()),
            _ => self.expect(Token::Newline, "the end of the line"),
        }
    }

    fn expression(&mut self) -> Parsed<Expression<'s>> {
        self.chain(&LEVELS)
    }

    fn chain(&mut self, levels: &[&[Operator]]) -> Parsed<Expression<'s>> {
        let [operators, tighter @ ..] = levels else {
            return self.nested(Self::operand);
        };
        let first = self.chain(tighter)?;
        let mut rest = Vec::new();
        while let Token::Operator(operator) = self.peek()
            && operators.contains(&operator)
        {
            self.advance();
            rest.push(Operation {
                operator,
                operand: self.chain(tighter)?,
            });
        }
        if rest.is_empty() {
            return Ok(first);
        }
        Ok(Expression {
            span: first.span.start..self.end,
            kind: Kind::Chain {
                first: first.into(),
                rest,
            },
        })
    }

    fn operand(&mut self) -> Parsed<Expression<'s>> {
        let (start, missing) = (self.span().start, self.expected("a value"));
        let kind = match self.advance() {
            Token::Number(number) => Kind::Number(number),
            Token::Name(name) if self.eat(Token::Open) => Kind::Call {
                name,
                arguments: self.list(Self::expression)?,
            },
            Token::Name(name) => Kind::Variable(name),
            Token::StringStart => Kind::String(self.string()?),
            Token::Operator(Operator::Subtract) => Kind::Negate(self.nested(Self::operand)?.into()),
            Token::Open => {
                let inner = self.expression()?;
                self.expect(Token::Close, "`)`")?;
                inner.kind
            }
            _ => return Err(missing),
        };
        Ok(Expression {
            kind,
            span: start..self.end,
        })
    }

    fn string(&mut self) -> Parsed<Vec<Expression<'s>>> {
        let mut parts = Vec::new();
        while !self.eat(Token::StringEnd) {
            if let Token::Text(text) = self.peek() {
                parts.push(Expression {
                    kind: Kind::Text(text),
                    span: self.span(),
                });
                self.advance();
            } else {
                self.expect(Token::HoleStart, "`\"`")?;
                parts.push(self.expression()?);
                self.expect(Token::HoleEnd, "`}`")?;
            }
        }
        Ok(parts)
    }

    /// Items between commas, up to and including the `)`.
    fn list<T>(&mut self, item: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        while !self.eat(Token::Close) {
            if !items.is_empty() {
                self.expect(Token::Comma, "`,` or `)`")?;
            }
            items.push(item(self)?);
        }
        Ok(items)
    }

    fn name(&mut self) -> Parsed<&'s str> {
        let Token::Name(name) = self.peek() else {
            return Err(self.expected("a name"));
        };
        self.advance();
        Ok(name)
    }

    fn nested<T>(&mut self, inner: fn(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth == MAX_NESTING {
            return Err(Problem::new(
                format!("this is nested more than {MAX_NESTING} deep"),
                self.span(),
            ));
        }
        self.depth += 1;
        let parsed = inner(self);
        self.depth -= 1;
        parsed
    }

    fn peek(&self) -> Token<'s> {
        self.rest.first().map_or(Token::End, |next| next.token)
    }

    /// The place of the next token. One that has no text is shown at the end of the line before it.
    fn span(&self) -> Span {
        match self.rest.first() {
            Some(next) if !next.span.is_empty() => next.span.clone(),
            _ => self.end..self.end,
        }
    }

    fn advance(&mut self) -> Token<'s> {
        let token = self.peek();
        self.end = self.span().end;
        self.rest.split_off_first();
        token
    }

    fn eat(&mut self, token: Token<'s>) -> bool {
        let found = self.peek() == token;
        if found {
            self.advance();
        }
        found
    }

    fn expect(&mut self, token: Token<'s>, name: &str) -> Parsed<()> {
        if self.eat(token) {
            Ok(())
        } else {
            Err(self.expected(name))
        }
    }

    fn expected(&self, what: &str) -> Problem {
        Problem::new(format!("expected {what}"), self.span())
    }
}
