//! Runs a tree. A function sees its own variables only, and every function defined so far.

use std::collections::HashMap;
use std::io::{self, Write};
use std::{fmt, ops::ControlFlow};

use posix_lex::Span;

use crate::lexer::Operator;
use crate::report::Problem;
use crate::tree::{Expression, Function, Kind, Operation, Statement};

/// How many blocks and expressions may be under way at once. It keeps recursion off the end of the stack.
const MAX_DEPTH: usize = 400;

const MAX_STRING_BYTES: usize = 1 << 20;

/// Why a program stopped early.
pub enum Stop {
    Problem(Problem),
    Output(io::Error),
}

pub fn run(program: &[Statement<'_>], out: &mut dyn Write) -> Result<(), Stop> {
    let mut machine = Machine {
        functions: HashMap::new(),
        variables: HashMap::new(),
        depth: 0,
        out,
    };
    machine.block(program).map(drop)
}

#[derive(Clone, PartialEq)]
enum Value {
    Number(i64),
    Truth(bool),
    String(String),
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            Self::Truth(truth) => truth.fmt(f),
            Self::String(string) => string.fmt(f),
        }
    }
}

/// `Break` carries the value of a `return` out of the blocks around it.
type Flow = Result<ControlFlow<Value>, Stop>;

struct Machine<'p> {
    functions: HashMap<&'p str, &'p Function<'p>>,
    variables: HashMap<&'p str, Value>,
    depth: usize,
    out: &'p mut dyn Write,
}

impl<'p> Machine<'p> {
    fn block(&mut self, block: &'p [Statement<'p>]) -> Flow {
        self.depth += 1;
        let mut flows = block.iter().map(|statement| self.statement(statement));
        let early = flows.find(|flow| !matches!(flow, Ok(ControlFlow::Continue(()))));
        self.depth -= 1;
        early.unwrap_or(Ok(ControlFlow::Continue(())))
    }

    fn statement(&mut self, statement: &'p Statement<'p>) -> Flow {
        match statement {
            Statement::Function(function) => {
                self.functions.insert(function.name, function);
            }
            Statement::Assign { name, value } => {
                let value = self.value(value)?;
                self.variables.insert(name, value);
            }
            Statement::If {
                condition,
                then,
                otherwise,
            } => {
                let Value::Truth(truth) = self.value(condition)? else {
                    return Err(stop("expected a comparison", &condition.span));
                };
                return self.block(if truth { then } else { otherwise });
            }
            Statement::For {
                name,
                first,
                last,
                body,
            } => {
                for number in self.number(first)?..=self.number(last)? {
                    self.variables.insert(name, Value::Number(number));
                    if let returned @ ControlFlow::Break(_) = self.block(body)? {
                        return Ok(returned);
                    }
                }
            }
            Statement::Print(expression) => {
                let value = self.value(expression)?;
                writeln!(self.out, "{value}").map_err(Stop::Output)?;
            }
            Statement::Return(expression) => return self.value(expression).map(ControlFlow::Break),
        }
        Ok(ControlFlow::Continue(()))
    }

    fn value(&mut self, Expression { kind, span }: &'p Expression<'p>) -> Result<Value, Stop> {
        self.depth += 1;
        let value = match kind {
            Kind::Number(number) => Ok(Value::Number(*number)),
            Kind::Text(text) => Ok(Value::String((*text).into())),
            Kind::Variable(name) => {
                let value = self.variables.get(name).cloned();
                value.ok_or_else(|| stop(format!("no variable is named `{name}`"), span))
            }
            Kind::String(parts) => self.string(parts, span),
            Kind::Call { name, arguments } => self.call(name, arguments, span),
            Kind::Negate(operand) => apply(
                Operator::Subtract,
                Value::Number(0),
                self.value(operand)?,
                span,
            ),
            Kind::Chain { first, rest } => self.chain(first, rest),
        };
        self.depth -= 1;
        value
    }

    fn number(&mut self, expression: &'p Expression<'p>) -> Result<i64, Stop> {
        match self.value(expression)? {
            Value::Number(number) => Ok(number),
            _ => Err(stop("expected a number", &expression.span)),
        }
    }

    fn string(&mut self, parts: &'p [Expression<'p>], span: &Span) -> Result<Value, Stop> {
        let mut string = String::new();
        for part in parts {
            string += &self.value(part)?.to_string();
            if string.len() > MAX_STRING_BYTES {
                return Err(stop(
                    format!("this string is longer than {MAX_STRING_BYTES} bytes"),
                    span,
                ));
            }
        }
        Ok(Value::String(string))
    }

    fn chain(
        &mut self,
        first: &'p Expression<'p>,
        rest: &'p [Operation<'p>],
    ) -> Result<Value, Stop> {
        let mut value = self.value(first)?;
        for Operation { operator, operand } in rest {
            value = apply(
                *operator,
                value,
                self.value(operand)?,
                &(first.span.start..operand.span.end),
            )?;
        }
        Ok(value)
    }

    fn call(
        &mut self,
        name: &str,
        arguments: &'p [Expression<'p>],
        span: &Span,
    ) -> Result<Value, Stop> {
        let Some(&Function {
            parameters, body, ..
        }) = self.functions.get(name)
        else {
            return Err(stop(format!("no function is named `{name}`"), span));
        };
        if arguments.len() != parameters.len() {
            return Err(stop(
                format!("this call does not fit `{name}({})`", parameters.join(", ")),
                span,
            ));
        }
        if self.depth > MAX_DEPTH {
            return Err(stop("the calls go too deep", span));
        }
        let mut variables = HashMap::new();
        for (&parameter, argument) in parameters.iter().zip(arguments) {
            variables.insert(parameter, self.value(argument)?);
        }
        let callers = std::mem::replace(&mut self.variables, variables);
        let returned = self.block(body)?.break_value();
        self.variables = callers;
        returned.ok_or_else(|| stop(format!("`{name}` ended without a `return`"), span))
    }
}

fn apply(operator: Operator, left: Value, right: Value, span: &Span) -> Result<Value, Stop> {
    let (&Value::Number(a), &Value::Number(b)) = (&left, &right) else {
        return match operator {
            Operator::Equal => Ok(Value::Truth(left == right)),
            _ => Err(stop(
                "this needs numbers; to join strings, write \"{a}{b}\"",
                span,
            )),
        };
    };
    let number = match operator {
        Operator::Equal => return Ok(Value::Truth(a == b)),
        Operator::Less => return Ok(Value::Truth(a < b)),
        Operator::Greater => return Ok(Value::Truth(a > b)),
        Operator::Divide | Operator::Remainder if b == 0 => {
            return Err(stop("division by zero", span));
        }
        Operator::Add => a.checked_add(b),
        Operator::Subtract => a.checked_sub(b),
        Operator::Multiply => a.checked_mul(b),
        Operator::Divide => a.checked_div(b),
        Operator::Remainder => a.checked_rem(b),
    };
    number
        .map(Value::Number)
        .ok_or_else(|| stop("the result does not fit in 64 bits", span))
}

fn stop(message: impl Into<String>, span: &Span) -> Stop {
    Stop::Problem(Problem::new(message, span.clone()))
}
