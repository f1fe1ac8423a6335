//! The derive of [posix-lex](https://docs.rs/posix-lex). **Depend on `posix-lex`**, which re-exports it.
//!
//! `derive` names the stages: `parse` reads the attributes, `check` compiles the patterns and finds every mistake, and `expand`
//! emits code and cannot fail.

mod check;
mod derive;
mod errors;
mod expand;
#[cfg(feature = "logos-export")]
mod export;
mod parse;
#[cfg(test)]
mod tests;

/// Implements `Lexer` for an enum whose variants carry patterns.
///
/// | where | attribute |
/// | --- | --- |
/// | variant | `#[token("literal", …)]`, `#[regex("pattern", …)]`, `#[eof]`, `#[eof(callback)]` |
/// | rule argument | a callback, `callback = f`, `priority = n`, `ignore(case)`, `ignore(ascii_case)`, `and = "p"`, `except = "p"`, `shortest`, `mode = M`, `mode(A, B)`, `push = M`, `switch = M`, `pop`, `when = f` |
/// | `#[lexer(…)]` | `skip "p"`, `skip("p", …)`, `subpattern name = "p"`, `subpattern(name = "p", …)`, `extras = T`, `error = T`, `error(T, f)`, `lifetime = 'a`, `lifetime = none`, `utf8 = false`, `modes(A, B)`, `kind = Kind`, `type S = T`, `skip_bom`, `crate = path`, `engine = derivatives` |
///
/// The longest match wins; among equally long ones the highest priority, then the rule written first.
/// Named groups fill the variant's fields. `concat!` and `stringify!` may stand for any literal or pattern.
#[proc_macro_derive(Lexer, attributes(lexer, token, regex, eof))]
pub fn derive_lexer(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    derive::lexer(&syn::parse_macro_input!(input)).into()
}

/// Implements `Logos` for an enum whose variants carry patterns, as logos 0.16 does. It is for use through
/// `posix-lex-logos`.
///
/// | where | attribute |
/// | --- | --- |
/// | variant | `#[token("literal", …)]`, `#[regex("pattern", …)]` |
/// | rule argument | a callback, `callback = f`, `priority = n`, `ignore(case)`, `allow_greedy = true` |
/// | `#[logos(…)]` | `skip "p"`, `skip("p", …)`, `subpattern name = "p"`, `extras = T`, `error = T`, `error(T, f)`, `utf8 = false`, `type P = T`, `lifetime = 'a`, `lifetime = none`, `crate = path`, `export_dir = "path"` |
///
/// The longest match wins, and among equally long ones the highest priority. A rule without one gets two
/// points for each character that it needs. A tie is a compile error.
#[proc_macro_derive(Logos, attributes(logos, token, regex, extras, error, end))]
pub fn derive_logos(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    derive::logos(syn::parse_macro_input!(input)).into()
}
