//! A pattern and its arguments: what stands in `#[token(…)]`, `#[regex(…)]` and `skip(…)`.

use std::fmt::Write;

use posix_lex_core::conditions::Conditions;
use posix_lex_derivatives::syntax::{Case, Dialect, Filter, Filtered, Polarity, Source};
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::{Expr, Ident, Lit, LitInt, Token, token};

use super::conditions::When;
use super::{
    each_in_parentheses, each_item, literal, logos, mode, set_once, string_value, value, word,
};
use crate::errors::{Errors, unknown};

pub(super) const ARGUMENTS: [&str; 11] = [
    "callback", "priority", "ignore", "and", "except", "shortest", "mode", "push", "switch", "pop",
    "when",
];

/// A string or byte string that holds a pattern.
pub struct Text {
    lit: Lit,
    source: Source,
    is_literal: bool,
}

impl Text {
    /// Reads a pattern, or with `is_literal` the text of a `#[token]`.
    fn read(input: ParseStream, is_literal: bool) -> syn::Result<Self> {
        let lit = literal::read(input)?;
        let source = match &lit {
            Lit::Str(text) if is_literal => Source::literal(&text.value()),
            Lit::Str(text) => Source::regex(&text.value()),
            Lit::ByteStr(bytes) => from_bytes(&bytes.value(), is_literal),
            _ => return Err(literal::not_a_string(&lit)),
        };
        Ok(Self {
            lit,
            source,
            is_literal,
        })
    }
}

impl Parse for Text {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        Self::read(input, false)
    }
}

fn from_bytes(bytes: &[u8], is_literal: bool) -> Source {
    let (mut text, mut is_escaped) = (String::new(), false);
    for &byte in bytes {
        if byte.is_ascii_alphanumeric() || (byte.is_ascii() && !is_literal) {
            text.push(byte.into());
        } else {
            // An escaped byte stands for itself, and a second backslash would take the place of that escape.
            let backslash = if is_escaped { "" } else { "\\" };
            let _ = write!(text, "{backslash}x{byte:02X}");
        }
        is_escaped = byte == b'\\' && !is_escaped && !is_literal;
    }
    Source {
        text,
        unicode: false,
    }
}

/// A pattern with its `and` and `except` filters.
pub struct Pattern {
    pub source: Filtered,
    /// The literal of the main pattern.
    pub lit: Lit,
    /// Whether that is the fixed text of a `#[token]`.
    pub is_literal: bool,
    filter_lits: Vec<Lit>,
}

impl Pattern {
    pub fn new(main: Text) -> Self {
        Self {
            source: main.source.into(),
            lit: main.lit,
            is_literal: main.is_literal,
            filter_lits: Vec::new(),
        }
    }

    /// Reads the filter after `key`, which is `and` or `except`.
    pub fn read_filter(&mut self, input: ParseStream, key: &Ident) -> syn::Result<()> {
        let Text { lit, source, .. } = string_value(input, key, "\"pattern\"")?;
        let polarity = if key == "and" {
            Polarity::And
        } else {
            Polarity::Except
        };
        self.source.filters.push(Filter { polarity, source });
        self.filter_lits.push(lit);
        Ok(())
    }

    /// The literal that holds `text`.
    pub fn lit_of(&self, text: &str) -> &Lit {
        let filter = self
            .source
            .filters
            .iter()
            .position(|filter| filter.source.text == text);
        filter
            .filter(|_| self.source.main.text != text)
            .map_or(&self.lit, |index| &self.filter_lits[index])
    }
}

/// A change of mode, as written.
pub enum Effect {
    Push(Ident),
    Switch(Ident),
    /// The identifier is the word `pop`.
    Pop(Ident),
}

/// One rule.
pub struct Rule {
    pub pattern: Pattern,
    pub callback: Option<Expr>,
    pub priority: Option<i32>,
    pub case: Option<Case>,
    pub shortest: bool,
    pub modes: Vec<Ident>,
    pub effect: Option<Effect>,
    pub when: Option<When>,
}

impl Rule {
    /// A rule with no arguments.
    pub fn new(text: Text) -> Self {
        Self {
            pattern: Pattern::new(text),
            callback: None,
            priority: None,
            case: None,
            shortest: false,
            modes: Vec::new(),
            effect: None,
            when: None,
        }
    }

    /// The condition of its `when`, if it has one.
    pub fn condition(&self) -> Conditions {
        (self.when.as_ref()).map_or(Conditions::NONE, |when| when.condition)
    }

    /// Reads all of `input`. There is no rule if it has a mistake, lest that mistake cause others.
    pub fn parse(
        input: ParseStream,
        is_literal: bool,
        dialect: Dialect,
        errors: &mut Errors,
    ) -> Option<Self> {
        let before = errors.count();
        let mut rule: Option<Self> = None;
        each_item(input, errors, |input, errors| match &mut rule {
            Some(rule) if dialect == Dialect::Logos => logos::read_argument(rule, input, errors),
            Some(rule) => rule.read_argument(input, errors),
            None if errors.count() > before => input.parse::<proc_macro2::TokenStream>().map(drop),
            None => Text::read(input, is_literal).map(|text| rule = Some(Self::new(text))),
        });
        rule.filter(|_| errors.count() == before)
    }

    pub(super) fn read_argument(
        &mut self,
        input: ParseStream,
        errors: &mut Errors,
    ) -> syn::Result<()> {
        if !starts_with_key(input) {
            let callback = input.parse()?;
            return self.set_callback(callback);
        }
        let key = Ident::parse_any(input)?;
        match key.to_string().as_str() {
            "callback" => self.set_callback(value(input, &key, "function")?),
            "priority" => {
                let priority = value::<LitInt>(input, &key, "integer")?;
                let range = |_| syn::Error::new(priority.span(), "a priority must fit an `i32`");
                set_once(
                    &mut self.priority,
                    &key,
                    priority.base10_parse().map_err(range)?,
                )
            }
            "ignore" => self.read_ignore(input, &key, errors),
            "and" | "except" => self.pattern.read_filter(input, &key),
            "shortest" | "pop" if !input.is_empty() && !input.peek(Token![,]) => {
                Err(syn::Error::new(
                    key.span(),
                    format!("`{key}` takes no value; write just `{key}`"),
                ))
            }
            "shortest" => {
                self.shortest = true;
                Ok(())
            }
            "mode" if input.peek(token::Paren) => {
                each_in_parentheses(input, &key, "`mode(A, B, ...)`", errors, |input, _| {
                    mode(input).map(|mode| self.modes.push(mode))
                })
            }
            "mode" => value(input, &key, "Name").map(|mode| self.modes.push(mode)),
            "push" => self.set_effect(&key, Effect::Push(value(input, &key, "Mode")?)),
            "switch" => self.set_effect(&key, Effect::Switch(value(input, &key, "Mode")?)),
            "pop" => self.set_effect(&key, Effect::Pop(key.clone())),
            "when" => {
                let when = When::new(value(input, &key, "function")?)?;
                set_once(&mut self.when, &key, when)
            }
            "allow_greedy" => Err(syn::Error::new(
                key.span(),
                "`allow_greedy` is not needed, since `.*` is always allowed; remove it",
            )),
            other => Err(syn::Error::new(
                key.span(),
                unknown("argument", other, ARGUMENTS),
            )),
        }
    }

    fn read_ignore(
        &mut self,
        input: ParseStream,
        key: &Ident,
        errors: &mut Errors,
    ) -> syn::Result<()> {
        let usage = "`ignore(case)` or `ignore(ascii_case)`";
        each_in_parentheses(input, key, usage, errors, |input, _| {
            let flag = word(input, usage)?;
            let mistake = |message| Err(syn::Error::new(flag.span(), message));
            let case = match flag.to_string().as_str() {
                "case" => Case::Ignore,
                "ascii_case" => Case::IgnoreAscii,
                other => return mistake(unknown("flag", other, ["case", "ascii_case"])),
            };
            match self.case.replace(case) {
                Some(_) => mistake("this rule already ignores case; keep either `case`, for all letters, or `ascii_case`".into()),
                None => Ok(()),
            }
        })
    }

    pub(super) fn set_callback(&mut self, callback: Expr) -> syn::Result<()> {
        let mistake = match &callback {
            Expr::Lit(_) => {
                "expected a callback or an argument; for another pattern, write another attribute"
            }
            _ if self.callback.is_some() => "a rule can have only one callback; remove one",
            _ => {
                self.callback = Some(callback);
                return Ok(());
            }
        };
        Err(syn::Error::new_spanned(callback, mistake))
    }

    fn set_effect(&mut self, key: &Ident, effect: Effect) -> syn::Result<()> {
        match self.effect.replace(effect) {
            Some(_) => Err(syn::Error::new(
                key.span(),
                "a rule can have only one of `push`, `switch` and `pop`; do more in a callback",
            )),
            None => Ok(()),
        }
    }
}

/// Whether an argument's name comes next, perhaps misspelt, and not a callback.
fn starts_with_key(input: ParseStream) -> bool {
    let Some((ident, _)) = input.cursor().ident() else {
        return false;
    };
    let name = ident.to_string();
    let is_slip_for = |key| posix_lex_derivatives::syntax::distance(&name, key) <= 1;
    if input.peek2(Token![=]) {
        true
    } else if input.peek2(Token![::]) || name == "callback" || name == "when" {
        false
    } else {
        ARGUMENTS.contains(&name.as_str())
            || is_slip_for("shortest")
            || (input.peek2(token::Paren) && (is_slip_for("ignore") || is_slip_for("mode")))
    }
}
