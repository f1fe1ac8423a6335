//! The benchmark grammars, each written once, and their translation into the source that every
//! lexer generator takes. A token's kind is the index of its rule in all of them.

mod derive;
pub mod grammars;
mod notation;
pub mod sources;

pub use derive::Derive;

/// Rules in order of precedence: the longest match wins, then the earliest rule.
pub struct Grammar {
    /// A Rust and C identifier.
    pub name: &'static str,
    pub rules: Vec<Rule>,
    /// Patterns whose matches are dropped. None ties with a rule.
    pub skips: Vec<Pattern>,
}

/// One kind of token.
pub struct Rule {
    pub variant: String,
    pub pattern: Pattern,
    pub payload: Option<Payload>,
}

/// What a rule matches. Regexes keep to the syntax that all the generators can express.
pub enum Pattern {
    Literal(&'static str),
    /// A word in any mix of ASCII upper and lower case.
    AnyCase(&'static str),
    Regex(String),
}

/// The field of a variant, as Rust source that both derives accept.
pub struct Payload {
    pub field: &'static str,
    /// Without one, the field is the matched text.
    pub callback: Option<&'static str>,
    /// An expression that turns `field` into a `u64`, so that the consumer reads it.
    pub number: &'static str,
}

impl Pattern {
    /// The pattern in the syntax of the `regex` crate.
    fn to_regex(&self) -> String {
        match self {
            Self::Literal(text) => regex_syntax::escape(text),
            Self::AnyCase(word) => format!("(?i-u:{word})"),
            Self::Regex(regex) => regex.clone(),
        }
    }
}

impl Grammar {
    /// A grammar with no rules yet.
    pub fn new(name: &'static str) -> Self {
        Self {
            name,
            rules: Vec::new(),
            skips: Vec::new(),
        }
    }

    /// Adds a rule for the variant named `variant`.
    pub fn regex(self, variant: &str, regex: impl Into<String>) -> Self {
        self.rule(variant.to_owned(), Pattern::Regex(regex.into()))
    }

    /// Adds a pattern to drop.
    pub fn skip(mut self, regex: &str) -> Self {
        self.skips.push(Pattern::Regex(regex.to_owned()));
        self
    }

    /// Adds a rule for each word; `while` gets the variant `Kw_while`.
    fn keywords(self, words: &'static str, pattern: fn(&'static str) -> Pattern) -> Self {
        words.split_whitespace().fold(self, |grammar, word| {
            grammar.rule(format!("Kw_{word}"), pattern(word))
        })
    }

    /// Adds a rule for each symbol; `<<=` gets the variant `LtLtEq`.
    fn punctuation(self, symbols: &'static str) -> Self {
        symbols.split_whitespace().fold(self, |grammar, symbol| {
            grammar.rule(
                symbol.chars().map(symbol_name).collect(),
                Pattern::Literal(symbol),
            )
        })
    }

    fn rule(mut self, variant: String, pattern: Pattern) -> Self {
        self.rules.push(Rule {
            variant,
            pattern,
            payload: None,
        });
        self
    }

    fn payload(mut self, variant: &str, payload: Payload) -> Self {
        let rule = self.rules.iter_mut().find(|rule| rule.variant == variant);
        rule.expect("the variant has a rule").payload = Some(payload);
        self
    }

    /// The kind of the tokens of `variant`.
    ///
    /// # Panics
    ///
    /// If there is no such variant.
    pub fn kind(&self, variant: &str) -> u32 {
        let index = self.rules.iter().position(|rule| rule.variant == variant);
        index.expect("the variant has a rule") as u32
    }
}

fn symbol_name(symbol: char) -> &'static str {
    match symbol {
        '!' => "Bang",
        '#' => "Hash",
        '$' => "Dollar",
        '%' => "Percent",
        '&' => "And",
        '(' => "LParen",
        ')' => "RParen",
        '*' => "Star",
        '+' => "Plus",
        ',' => "Comma",
        '-' => "Minus",
        '.' => "Dot",
        '/' => "Slash",
        ':' => "Colon",
        ';' => "Semi",
        '<' => "Lt",
        '=' => "Eq",
        '>' => "Gt",
        '?' => "Question",
        '@' => "At",
        '[' => "LBracket",
        ']' => "RBracket",
        '^' => "Caret",
        '{' => "LBrace",
        '|' => "Or",
        '}' => "RBrace",
        '~' => "Tilde",
        _ => panic!("{symbol:?} has no name"),
    }
}
