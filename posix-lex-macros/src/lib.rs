//! The derive of [posix-lex](https://docs.rs/posix-lex). **Depend on `posix-lex`**, which re-exports it.
//!
//! `parse` reads the attributes, `check` compiles the patterns and finds every mistake, and `expand`
//! emits code and cannot fail.

mod check;
mod errors;
mod expand;
mod parse;
#[cfg(test)]
mod tests;

/// Implements `Lexer` for an enum whose variants carry patterns.
///
/// | where | attribute |
/// | --- | --- |
/// | variant | `#[token("literal", …)]`, `#[regex("pattern", …)]`, `#[eof]`, `#[eof(callback)]` |
/// | rule argument | a callback, `callback = f`, `priority = n`, `ignore(case)`, `ignore(ascii_case)`, `and = "p"`, `except = "p"`, `shortest`, `mode = M`, `mode(A, B)`, `push = M`, `switch = M`, `pop` |
/// | `#[lexer(…)]` | `skip "p"`, `skip("p", …)`, `subpattern name = "p"`, `subpattern(name = "p", …)`, `extras = T`, `error = T`, `utf8 = false`, `modes(A, B)`, `crate = path`, `engine = derivatives` |
///
/// The longest match wins; among equally long ones the highest priority, then the rule written first.
/// Named groups fill the variant's fields.
#[proc_macro_derive(Lexer, attributes(lexer, token, regex, eof))]
pub fn derive_lexer(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    expand::derive(&syn::parse_macro_input!(input)).into()
}
