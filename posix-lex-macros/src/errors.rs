//! Gathers mistakes and warnings, so that all of them are reported at once.

use std::fmt::Display;

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{Attribute, Ident, Meta};

/// The lint that carries our warnings, since a derive has none of its own on stable Rust. Unlike
/// `deprecated` it is off by default, so crates have no cause to `forbid` it.
pub const WARNING_LINT: &str = "deprecated_in_future";

/// Something that is likely a mistake, in a lexer that works.
pub struct Warning {
    pub span: Span,
    pub message: String,
}

/// The mistakes found so far.
#[derive(Default)]
pub struct Errors {
    mistakes: Vec<syn::Error>,
    pub warnings: Vec<Warning>,
}

impl Errors {
    pub fn push(&mut self, error: syn::Error) {
        self.mistakes.push(error);
    }

    /// Reports a mistake in `tokens`.
    pub fn at(&mut self, tokens: impl ToTokens, message: impl Display) {
        self.push(syn::Error::new_spanned(tokens, message));
    }

    /// Reports the error of `result`, if it has one.
    pub fn keep<T>(&mut self, result: syn::Result<T>) -> Option<T> {
        result.map_err(|error| self.push(error)).ok()
    }

    pub fn warn(&mut self, span: Span, message: String) {
        self.warnings.push(Warning { span, message });
    }

    /// How many mistakes there are. Warnings do not count.
    pub fn count(&self) -> usize {
        self.mistakes.len()
    }

    /// The code that makes the compiler report the mistakes of an enum with `attributes`. Warnings wait
    /// until there are none, because a rule with a mistake is missing from the checks that give them.
    pub fn into_tokens(self, attributes: &[Attribute]) -> TokenStream {
        if self.count() > 0 || self.warnings.is_empty() || attributes.iter().any(allows_warnings) {
            return self
                .into_iter()
                .map(syn::Error::into_compile_error)
                .collect();
        }
        let uses = self.warnings.iter().map(|Warning { span, message }| {
            let used = Ident::new("LEXER_WARNING", *span);
            quote! {{
                #[deprecated(since = "TBD", note = #message)]
                const LEXER_WARNING: () = ();
                #used
            }}
        });
        // Naming `warnings` too keeps `deny(warnings)` from failing a crate that a new check warns about.
        let lint = Ident::new(WARNING_LINT, Span::call_site());
        quote! {
            #[warn(warnings, #lint)]
            const _: () = { #(#uses)* };
        }
    }
}

/// Whether `attribute` turns our warnings off. The compiler does not apply it to what a derive emits.
fn allows_warnings(attribute: &Attribute) -> bool {
    let is_ours =
        |tree| matches!(tree, TokenTree::Ident(lint) if lint == WARNING_LINT || lint == "warnings");
    matches!(&attribute.meta, Meta::List(list)
        if list.path.is_ident("allow") && list.tokens.clone().into_iter().any(is_ours))
}

impl IntoIterator for Errors {
    type Item = syn::Error;
    type IntoIter = std::vec::IntoIter<syn::Error>;

    fn into_iter(self) -> Self::IntoIter {
        self.mistakes.into_iter()
    }
}

/// The message for an unknown name, with the nearest known one.
pub fn unknown<'a>(what: &str, name: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    match posix_lex_derivatives::syntax::suggest(name, known) {
        Some(advice) => format!("unknown {what} `{name}`; {advice}"),
        None => format!("unknown {what} `{name}`"),
    }
}
