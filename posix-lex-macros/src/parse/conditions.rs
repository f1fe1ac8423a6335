//! Numbers the conditions of `when`. Those that are written alike are one.

use posix_lex_core::conditions::Conditions;
use posix_lex_core::limits::MAX_CONDITIONS;
use quote::ToTokens;
use syn::Expr;

use super::Input;
use crate::errors::Errors;

/// The `f` of a rule's `when = f`.
pub struct When {
    pub function: Expr,
    /// Its place among the lexer's conditions, once they are numbered.
    pub condition: Conditions,
}

impl When {
    pub fn new(function: Expr) -> syn::Result<Self> {
        if let Expr::Lit(_) = function {
            let message =
                "`when` takes a function of the extras, such as `|extras| extras.is_strict`";
            return Err(syn::Error::new_spanned(function, message));
        }
        Ok(Self {
            function,
            condition: Conditions::NONE,
        })
    }
}

/// Fills `input.conditions`, and tells each rule which is its own.
pub fn number(input: &mut Input, errors: &mut Errors) {
    let mut texts: Vec<String> = Vec::new();
    let rules = input.rules.iter_mut();
    for when in rules.filter_map(|owned| owned.rule.when.as_mut()) {
        let text = when.function.to_token_stream().to_string();
        let index = texts.iter().position(|known| *known == text);
        let index = index.unwrap_or_else(|| {
            texts.push(text);
            texts.len() - 1
        });
        if index == input.conditions.len() {
            input.conditions.push(when.function.clone());
        }
        // One past the limit shares a number, so that the checks do not take its rule to be always on.
        when.condition = Conditions::only(index % MAX_CONDITIONS);
    }
    if let Some(first) = input.conditions.get(MAX_CONDITIONS) {
        let message = format!(
            "a lexer can have {MAX_CONDITIONS} different conditions (MAX_CONDITIONS), and this is one more; \
             rules whose `when` is written alike share one"
        );
        errors.at(first, message);
        input.conditions.truncate(MAX_CONDITIONS);
    }
}
