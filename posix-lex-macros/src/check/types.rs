//! What can be told from the way a field's type is written. The rest is left to the compiler.

use quote::ToTokens;
use syn::{GenericArgument, PathArguments, Type};

/// How many occurrences a field's type can hold.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wrapper {
    /// Exactly one.
    Bare,
    Option,
    Vec,
}

/// Splits `Option<T>` or `Vec<T>`, by the last word of the path, into the wrapper and `T`.
pub fn unwrapped(ty: &Type) -> (Wrapper, &Type) {
    match first_argument(ty) {
        Some((name, GenericArgument::Type(item))) if name == "Option" => {
            (Wrapper::Option, bare(item))
        }
        Some((name, GenericArgument::Type(item))) if name == "Vec" => (Wrapper::Vec, bare(item)),
        _ => (Wrapper::Bare, bare(ty)),
    }
}

/// Checks a field that a pattern fills for the mistakes that the compiler would explain badly.
pub fn check(ty: &Type) -> syn::Result<()> {
    let (_, item) = unwrapped(ty);
    let borrowed_for = match (item, first_argument(item)) {
        (Type::Reference(reference), _) => reference.lifetime.as_ref(),
        (_, Some((name, GenericArgument::Lifetime(lifetime)))) if name == "Cow" => Some(lifetime),
        _ => None,
    };
    let message = match unwrapped(item) {
        (Wrapper::Option | Wrapper::Vec, inner) => format!(
            "a pattern cannot fill one `Option` or `Vec` inside another; write `Vec<{}>`, which is empty if its group is absent, \
             or give the rule a callback",
            printed(inner)
        ),
        _ if borrowed_for.is_some_and(|lifetime| lifetime.ident == "static") => {
            "this field borrows from the input, which need not be `'static`; use a lifetime of the enum, as in \
             `enum Token<'s>` with `&'s str`, or an owned type such as `String`"
                .into()
        }
        _ => return Ok(()),
    };
    Err(syn::Error::new_spanned(ty, message))
}

/// Whether `ty` is a reference, or may be another name for one.
pub fn may_be_slice(ty: &Type) -> bool {
    match (bare(ty), first_argument(ty)) {
        (Type::Reference(_) | Type::Macro(_), _) => true,
        (_, Some((name, _))) if name == "Option" || name == "Vec" || name == "Cow" => false,
        (Type::Path(path), _) => path.to_token_stream().to_string().contains('\''),
        _ => false,
    }
}

/// `ty` as a person would write it.
pub fn printed(ty: &Type) -> String {
    let spaced = ty.to_token_stream().to_string();
    [
        ("& ", "&"),
        (" < ", "<"),
        (" >", ">"),
        (" :: ", "::"),
        (" ,", ","),
    ]
    .iter()
    .fold(spaced, |text, (spaced, tight)| text.replace(spaced, tight))
}

/// `ty` without parentheses, be they written or the invisible ones of a `macro_rules!` argument.
fn bare(ty: &Type) -> &Type {
    match ty {
        Type::Group(group) => bare(&group.elem),
        Type::Paren(paren) => bare(&paren.elem),
        _ => ty,
    }
}

/// The last word of a generic type's path, and its first argument.
fn first_argument(ty: &Type) -> Option<(&syn::Ident, &GenericArgument)> {
    let Type::Path(path) = bare(ty) else {
        return None;
    };
    let last = path.path.segments.last()?;
    match &last.arguments {
        PathArguments::AngleBracketed(arguments) => Some((&last.ident, arguments.args.first()?)),
        _ => None,
    }
}
