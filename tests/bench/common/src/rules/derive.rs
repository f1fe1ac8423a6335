//! A grammar as a token enum for posix-lex or for logos. The two differ only in their attributes.

use crate::rules::{Grammar, Pattern, Rule, grammars};

/// A derive macro that makes lexers.
#[derive(Clone, Copy)]
pub enum Derive {
    PosixLex,
    Logos,
}

impl Derive {
    /// The name of the package that users depend on.
    pub fn package(self) -> &'static str {
        match self {
            Self::PosixLex => "posix-lex",
            Self::Logos => "logos",
        }
    }

    /// The path of the derive, and of the trait that has `lexer`.
    pub fn path(self) -> &'static str {
        match self {
            Self::PosixLex => "posix_lex::Lexer",
            Self::Logos => "logos::Logos",
        }
    }

    /// A module for each grammar of the `speed` table, whose `Token` implements `peers::Observe`.
    pub fn modules(self) -> String {
        let module = |grammar: Grammar| {
            let (tokens, observe) = (self.token_enum(&grammar), observe_impl(&grammar));
            let tokens = match self {
                Self::PosixLex => tokens.replace("pub enum", "#[lexer(kind = Kind)]\npub enum"),
                Self::Logos => tokens,
            };
            format!("pub mod {} {{\n{tokens}{observe}}}\n", grammar.name)
        };
        grammars::plain()
            .into_iter()
            .chain([grammars::c_payloads()])
            .map(module)
            .collect()
    }

    /// The source of `enum Token`.
    pub fn token_enum(self, grammar: &Grammar) -> String {
        let mut source = format!("#[derive({}, Clone, Copy)]\n", self.path());
        source += "#[allow(non_camel_case_types, clippy::duplicated_attributes)]\n";
        for skip in &grammar.skips {
            source += &self.skip_attribute(skip);
        }
        source += &format!("pub enum Token{} {{\n", generics(grammar));
        for (index, rule) in grammar.rules.iter().enumerate() {
            source += &self.rule_attribute(rule, grammar.rules.len() - index);
            source += &match &rule.payload {
                Some(payload) => format!(" {}({}),\n", rule.variant, payload.field),
                None => format!(" {},\n", rule.variant),
            };
        }
        source + "}\n"
    }

    fn skip_attribute(self, skip: &Pattern) -> String {
        let regex = skip.to_regex();
        match self {
            Self::PosixLex => format!("#[lexer(skip {regex:?})]\n"),
            Self::Logos => format!("#[logos(skip({regex:?}, allow_greedy = true))]\n"),
        }
    }

    /// logos does not break ties by the order of the rules, so it is given each one's `priority`.
    fn rule_attribute(self, rule: &Rule, priority: usize) -> String {
        let callback = rule.payload.as_ref().and_then(|payload| payload.callback);
        let mut arguments = callback.map_or(String::new(), |callback| format!(", {callback}"));
        if let Self::Logos = self {
            arguments += &format!(", priority = {priority}");
        }
        let regex = rule.pattern.to_regex();
        match (self, &rule.pattern) {
            (_, Pattern::Literal(text)) => format!("#[token({text:?}{arguments})]"),
            (Self::PosixLex, Pattern::AnyCase(word)) => {
                format!("#[token({word:?}{arguments}, ignore(ascii_case))]")
            }
            (Self::PosixLex, Pattern::Regex(_)) => format!("#[regex({regex:?}{arguments})]"),
            // Its `ignore(case)` folds all of Unicode, which would give it more to do than us.
            (Self::Logos, _) => format!("#[regex({regex:?}{arguments}, allow_greedy = true)]"),
        }
    }
}

fn has_payloads(grammar: &Grammar) -> bool {
    grammar.rules.iter().any(|rule| rule.payload.is_some())
}

fn generics(grammar: &Grammar) -> &'static str {
    if has_payloads(grammar) { "<'s>" } else { "" }
}

fn observe_impl(grammar: &Grammar) -> String {
    let arm = |(kind, rule): (usize, &Rule)| {
        let (binding, payload) = match &rule.payload {
            Some(payload) => ("(field)", payload.number),
            None => ("", "0"),
        };
        let variant = &rule.variant;
        format!("Self::{variant}{binding} => peers::Seen::new({kind}, {payload}),\n")
    };
    let body = if has_payloads(grammar) {
        let arms: String = grammar.rules.iter().enumerate().map(arm).collect();
        format!("match self {{\n{arms}}}")
    } else {
        "peers::Seen::new(self as u32, 0)".to_owned()
    };
    let generics = generics(grammar);
    format!(
        "impl{generics} peers::Observe for Token{generics} {{\n\
         #[inline(always)]\n\
         fn observe(self) -> peers::Seen {{ {body} }}\n\
         }}\n"
    )
}
