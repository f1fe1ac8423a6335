//! As much of JavaScript's grammar as it takes to know what a `/` or a `}` is. A parser would know it anyway.
//!
//! It follows brackets, and tells statements from expressions. It checks nothing: a program that is not valid
//! gets some tokens all the same.

use super::token::{Goal, Token};

/// What can come next.
#[derive(Clone, Copy, Default, PartialEq)]
enum Expect {
    /// `/` starts a regex, `{` a block, and `function` a declaration.
    #[default]
    Statement,
    /// `/` starts a regex, `{` an object, and `function` an expression.
    Operand,
    /// `/` divides.
    Operator,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Bracket {
    /// Braces around statements or the members of a class, and the source as a whole.
    #[default]
    Block,
    /// The parentheses after `if`, `for` and their like.
    Head,
    /// From `${` to `}`.
    Substitution,
    /// Any other.
    Expression,
}

/// The statements that can end in a name or a string which is no operand.
#[derive(Clone, Copy, Default, PartialEq)]
enum Statement {
    /// `var`, `let` or `const`.
    Declaration,
    /// `import` or `export`.
    Link,
    #[default]
    Other,
}

/// Which of `await` and `yield` are operators in a function.
#[derive(Clone, Copy, Default)]
struct Flavour {
    is_async: bool,
    is_generator: bool,
}

/// What lies between two brackets.
#[derive(Default)]
struct Frame {
    bracket: Bracket,
    /// What can follow the closing one.
    then: Expect,
    statement: Statement,
    /// That of the function that it is in.
    flavour: Flavour,
    /// That of the next function in it, as far as it has been announced.
    announced: Flavour,
    /// How many `?` wait for their `:`.
    questions: usize,
    /// For each `function` and `class` whose body is still to come, what can follow that.
    bodies: Vec<Expect>,
}

/// A token, and how it stands to its neighbours.
pub struct Seen<'s> {
    pub token: Token,
    pub text: &'s str,
    pub starts_line: bool,
    /// Needs to be right only where [`Context::minds_line_end`].
    pub ends_line: bool,
}

#[derive(Default)]
pub struct Context<'s> {
    expect: Expect,
    frame: Frame,
    outer: Vec<Frame>,
    /// The text of the last token, unless that was the name of a property or belongs to the one before it.
    last: &'s str,
    /// Whether a `function` or `class` would be a declaration.
    declares: bool,
}

impl<'s> Context<'s> {
    pub fn new(goal: Goal) -> Self {
        let mut context = Self::default();
        context.frame.flavour.is_async = goal == Goal::Module;
        context.declares = true;
        context
    }

    pub fn allows_regex(&self) -> bool {
        self.expect != Expect::Operator
    }

    pub fn is_in_substitution(&self) -> bool {
        self.frame.bracket == Bracket::Substitution
    }

    /// Whether it matters to the token `text` that a line break follows.
    pub fn minds_line_end(text: &str) -> bool {
        matches!(text, "async" | "break" | "continue" | "return" | "yield")
    }

    pub fn pass(&mut self, seen: &Seen<'s>) {
        let is_property = matches!(self.last, "." | "?.");
        let is_word = matches!(seen.token, Token::Keyword | Token::Name);
        if !is_property {
            self.follow_statement(seen);
        }
        let expect = match seen.token {
            _ if is_word && is_property => Expect::Operator,
            Token::Keyword => self.after_keyword(seen),
            Token::Name => self.after_name(seen),
            _ => self.after_other(seen),
        };
        self.declares = match seen.text {
            _ if is_property => false,
            "async" if !seen.ends_line => self.declares,
            "default" => true,
            // After an operand, only a new statement can start with either.
            _ => expect != Expect::Operand,
        };
        self.last = match (self.last, seen.text) {
            _ if is_word && is_property => "",
            ("for", "await") => "for",
            (_, "break" | "continue") if seen.ends_line => "",
            (_, text) => text,
        };
        self.expect = expect;
    }

    fn follow_statement(&mut self, seen: &Seen) {
        let statement = &mut self.frame.statement;
        let goes_on = match seen.token {
            Token::Keyword => matches!(seen.text, "in" | "instanceof"),
            Token::Name => *statement == Statement::Link && matches!(seen.text, "as" | "from"),
            Token::String => *statement == Statement::Link && self.last == "from",
            Token::Operator => !matches!(seen.text, "!" | "~"),
            Token::Number | Token::BigInt | Token::Regex | Token::Increment => false,
            _ => true,
        };
        let is_cut_off = seen.starts_line && self.expect != Expect::Operand && !goes_on;
        let is_binding = seen.token == Token::Name || matches!(seen.text, "[" | "{");
        *statement = match seen.text {
            "var" | "const" => Statement::Declaration,
            "import" | "export" => Statement::Link,
            _ if self.last == "let" && is_binding => Statement::Declaration,
            _ if is_cut_off || seen.token == Token::Semicolon => Statement::Other,
            _ => *statement,
        };
    }

    fn after_keyword(&mut self, seen: &Seen) -> Expect {
        match seen.text {
            "function" | "class" => {
                self.frame.bodies.push(if self.declares {
                    Expect::Statement
                } else {
                    Expect::Operator
                });
                Expect::Operator
            }
            "this" | "super" | "null" | "true" | "false" => Expect::Operator,
            "return" if seen.ends_line => Expect::Statement,
            "break" | "catch" | "continue" | "debugger" | "do" | "else" | "export" | "finally"
            | "try" | "with" => Expect::Statement,
            _ => Expect::Operand,
        }
    }

    fn after_name(&mut self, seen: &Seen) -> Expect {
        let Frame {
            bracket,
            statement,
            flavour,
            announced,
            ..
        } = &mut self.frame;
        let follows_binding = self.expect == Expect::Operator && self.last != "let";
        let declares = *bracket == Bracket::Block && *statement == Statement::Declaration;
        match seen.text {
            _ if matches!(self.last, "break" | "continue") => Expect::Statement,
            _ if declares && matches!(self.last, "var" | "let" | ",") => Expect::Statement,
            "of" if *bracket == Bracket::Head && follows_binding => Expect::Operand,
            "await" if flavour.is_async || announced.is_async => Expect::Operand,
            "yield" if flavour.is_generator && seen.ends_line => Expect::Statement,
            "yield" if flavour.is_generator => Expect::Operand,
            text => {
                announced.is_async |= text == "async" && !seen.ends_line;
                Expect::Operator
            }
        }
    }

    fn after_other(&mut self, seen: &Seen) -> Expect {
        let frame = &mut self.frame;
        if matches!(seen.text, "," | ";" | ":" | "=") {
            // `class` or `function` was the name of a member.
            frame.bodies.clear();
        }
        if matches!(seen.token, Token::Comma | Token::Semicolon) {
            frame.announced = Flavour::default();
        }
        match seen.token {
            Token::OpenParen => match self.last {
                "if" | "for" | "while" | "with" | "switch" | "catch"
                    if frame.bracket == Bracket::Block =>
                {
                    self.open(Bracket::Head, Expect::Statement)
                }
                _ => self.open(Bracket::Expression, Expect::Operator),
            },
            Token::OpenBracket => self.open(Bracket::Expression, Expect::Operator),
            Token::OpenBrace => self.open_brace(),
            Token::TemplateHead => self.open(Bracket::Substitution, Expect::Operator),
            Token::CloseParen | Token::CloseBracket | Token::CloseBrace | Token::TemplateTail => {
                match self.outer.pop() {
                    Some(outer) => std::mem::replace(frame, outer).then,
                    None => Expect::Statement,
                }
            }
            Token::Question => {
                frame.questions += 1;
                Expect::Operand
            }
            Token::Colon if frame.questions > 0 => {
                frame.questions -= 1;
                Expect::Operand
            }
            Token::Colon | Token::Semicolon if frame.bracket == Bracket::Block => Expect::Statement,
            Token::Star => {
                let is_prefix = matches!(self.last, "function" | "async" | "static");
                frame.announced.is_generator |= is_prefix || self.expect != Expect::Operator;
                Expect::Operand
            }
            Token::Increment if self.expect == Expect::Operator && !seen.starts_line => {
                Expect::Operator
            }
            Token::String
                if frame.statement == Statement::Link && matches!(self.last, "import" | "from") =>
            {
                Expect::Statement
            }
            Token::PrivateName
            | Token::BigInt
            | Token::Number
            | Token::String
            | Token::Regex
            | Token::Template => Expect::Operator,
            _ => Expect::Operand,
        }
    }

    fn open_brace(&mut self) -> Expect {
        let is_arrow = self.last == "=>";
        if self.expect == Expect::Operand && !is_arrow {
            return self.open(Bracket::Expression, Expect::Operator);
        }
        let is_function = is_arrow || self.last == ")" && self.expect == Expect::Operator;
        let then = self.frame.bodies.pop().unwrap_or(Expect::Statement);
        let announced = std::mem::take(&mut self.frame.announced);
        self.open(Bracket::Block, then);
        if is_function {
            self.frame.flavour = announced;
        }
        Expect::Statement
    }

    fn open(&mut self, bracket: Bracket, then: Expect) -> Expect {
        let mut flavour = self.frame.flavour;
        // This may be in the body of an arrow function that has no braces.
        flavour.is_async |= self.frame.announced.is_async;
        let inner = Frame {
            bracket,
            then,
            flavour,
            ..Frame::default()
        };
        self.outer.push(std::mem::replace(&mut self.frame, inner));
        Expect::Operand
    }
}
