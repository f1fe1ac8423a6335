//! A string as it is written in an attribute: a literal, or `concat!` or `stringify!` of what the derive can see.
//!
//! The compiler expands no macro in front of a derive and tells it no constant's value, so these two are done here.

use proc_macro2::{Delimiter, Group, TokenTree};
use quote::ToTokens;
use syn::parse::{ParseStream, Parser};
use syn::{Ident, Lit, LitStr, Path, Token};

/// How deep `concat!` may nest, which is as deep as the compiler lets it by default.
const MAX_DEPTH: usize = 128;

const EXPECTED: &str = "expected a string in double quotes, such as \"+\" or r\"\\d+\"";

/// Reads a literal, or a macro as the string that it gives, which then lies at the macro's arguments.
pub fn read(input: ParseStream) -> syn::Result<Lit> {
    read_at(input, 0)
}

/// The error for a literal that is not a string.
pub fn not_a_string(lit: &Lit) -> syn::Error {
    syn::Error::new(lit.span(), EXPECTED)
}

/// Whether a path comes next, of which [`read`] has more to say than that it is no string.
pub fn is_named(input: ParseStream) -> bool {
    input.fork().call(Path::parse_mod_style).is_ok()
}

fn read_at(input: ParseStream, depth: usize) -> syn::Result<Lit> {
    if !is_named(input) {
        let expected = match depth {
            0 => EXPECTED,
            _ => "expected a literal, `concat!` or `stringify!`",
        };
        return (input.parse()).map_err(|error| syn::Error::new(error.span(), expected));
    }
    let path = Path::parse_mod_style(input)?;
    let mistake = |message: &str| Err(syn::Error::new_spanned(&path, message));
    if input.peek(Token![=]) {
        return mistake(EXPECTED);
    }
    if input.parse::<Option<Token![!]>>()?.is_none() {
        return mistake(&format!(
            "a derive runs before constants have values, so it cannot read `{}`; write the string here, or \
             share it as a `subpattern` or as an argument of a `macro_rules!` that declares the enum",
            shown(&path)
        ));
    }
    let arguments = match input.parse::<Option<TokenTree>>()? {
        Some(TokenTree::Group(group)) if group.delimiter() != Delimiter::None => group,
        _ => return mistake("expected the arguments of this macro, in parentheses"),
    };
    let text = match standard_name(&path) {
        _ if depth == MAX_DEPTH => {
            return mistake(&format!("macros nest more than {MAX_DEPTH} deep here"));
        }
        Some(name) if name == "concat" => concatenated(&arguments, depth + 1)?,
        Some(name) if name == "stringify" => arguments.stream().to_string(),
        _ => {
            return mistake(&format!(
                "a derive gets its input before macros are expanded, so it cannot read `{}!`; it knows only \
                 `concat!` and `stringify!`, so use those or write the string here",
                shown(&path)
            ));
        }
    };
    Ok(Lit::Str(LitStr::new(&text, arguments.span())))
}

fn shown(path: &Path) -> String {
    path.to_token_stream().to_string().replace(' ', "")
}

/// The last name of `path`, if it stands alone or in the standard library.
fn standard_name(path: &Path) -> Option<&Ident> {
    let names: Vec<&Ident> = path.segments.iter().map(|it| &it.ident).collect();
    let is_standard = |krate: &Ident| krate == "core" || krate == "std";
    match *names {
        [name] if path.leading_colon.is_none() => Some(name),
        [krate, name] if is_standard(krate) => Some(name),
        [krate, prelude, _, name] if is_standard(krate) && prelude == "prelude" => Some(name),
        _ => None,
    }
}

fn concatenated(arguments: &Group, depth: usize) -> syn::Result<String> {
    let parts = |input: ParseStream| {
        let mut text = String::new();
        while !input.is_empty() {
            text += &part(&read_at(input, depth)?)?;
            if !input.is_empty() {
                input.parse::<Token![,]>()?;
            }
        }
        Ok(text)
    };
    parts.parse2(arguments.stream())
}

/// What `concat!` makes of `lit`.
fn part(lit: &Lit) -> syn::Result<String> {
    Ok(match lit {
        Lit::Str(text) => text.value(),
        Lit::Char(letter) => letter.value().into(),
        Lit::Bool(truth) => truth.value.to_string(),
        Lit::Int(number) => number.base10_digits().into(),
        Lit::Float(number) => {
            let written = number.to_string();
            written[..written.len() - number.suffix().len()].replace('_', "")
        }
        _ => {
            let message = "`concat!` takes no bytes and no C string; in a pattern, write a byte as r\"(?-u:\\xFF)\"";
            return Err(syn::Error::new(lit.span(), message));
        }
    })
}
