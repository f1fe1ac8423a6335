//! Which of the enum's lifetimes is that of the input.

use posix_lex_derivatives::syntax::Dialect;
use syn::parse::{Parse, ParseStream};
use syn::{Ident, Lifetime, LifetimeParam};

use super::Input;

/// A `lifetime = …`.
pub enum SourceLifetime {
    /// This lifetime of the enum is that of the input.
    Named(Lifetime),
    /// None of them is.
    Unrelated,
}

impl SourceLifetime {
    /// The message for a name that the enum does not declare.
    pub fn unknown(named: &Lifetime) -> String {
        format!("the enum has no lifetime `{named}`; name one that it has, or `none`")
    }
}

impl Parse for SourceLifetime {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        if input.peek(Lifetime) {
            return input.parse().map(Self::Named);
        }
        match input.parse::<Ident>()? {
            word if word == "none" => Ok(Self::Unrelated),
            other => Err(syn::Error::new(
                other.span(),
                "expected a lifetime or `none`",
            )),
        }
    }
}

impl Input<'_> {
    /// The enum's lifetime for the input, if it has one: the one that is named, or else the first. For logos,
    /// the enum has been rewritten so that it is the first.
    pub fn source_lifetime(&self) -> Option<&LifetimeParam> {
        let mut lifetimes = self.item.generics.lifetimes();
        match (&self.options.lifetime, self.options.dialect) {
            (None, _) | (_, Dialect::Logos) => lifetimes.next(),
            (Some(SourceLifetime::Named(named)), _) => lifetimes.find(|it| it.lifetime == *named),
            (Some(SourceLifetime::Unrelated), _) => None,
        }
    }
}
