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

impl Wrapper {
    fn name(self) -> &'static str {
        match self {
            Self::Bare => "",
            Self::Option => "Option",
            Self::Vec => "Vec",
        }
    }
}

/// Names that are taken to mean what they do in the standard library or in ours, and so not to be aliases.
const KNOWN: [&str; 24] = [
    "bool", "char", "f32", "f64", "i8", "i16", "i32", "i64", "i128", "isize", "u8", "u16", "u32",
    "u64", "u128", "usize", "String", "Span", "Range", "Cow", "Box", "Rc", "Arc", "PathBuf",
];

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
        (Wrapper::Option | Wrapper::Vec, mut inner) => {
            let nested = match unwrapped(inner) {
                (Wrapper::Bare, _) => format!(", as in `{}<({},)>`", unwrapped(ty).0.name(), printed(item)),
                _ => String::new(),
            };
            while let (Wrapper::Option | Wrapper::Vec, deeper) = unwrapped(inner) {
                inner = deeper;
            }
            format!(
                "one group cannot fill an `Option` or `Vec` inside another; write `Vec<{}>`, which is empty if its group is \
                 absent, or nest two named groups and put a tuple between the types{nested}",
                printed(inner)
            )
        }
        _ if borrowed_for.is_some_and(|lifetime| lifetime.ident == "static") => {
            "this field borrows from the input, which need not be `'static`; use a lifetime of the enum, as in \
             `enum Token<'s>` with `&'s str`, or an owned type such as `String`"
                .into()
        }
        _ => return Ok(()),
    };
    Err(syn::Error::new_spanned(ty, message))
}

/// Tells how to change `what`, whose type is `ty`, to have the wrapper `needed`. A derive cannot see through an alias,
/// and one of an `Option` or a `Vec` must not be wrapped again.
pub fn advice(what: &str, ty: &Type, needed: Wrapper) -> String {
    let (wrapper, item) = unwrapped(ty);
    let may_be_alias = match item {
        Type::Reference(_) | Type::Tuple(_) => false,
        _ => last_word(item).is_none_or(|word| !KNOWN.iter().any(|known| word == known)),
    };
    let (needed, item) = (needed.name(), printed(item));
    if may_be_alias && wrapper == Wrapper::Bare {
        format!(
            "if `{item}` is an alias of an `Option` or `Vec`, write the alias out, and if not, wrap it in `{needed}<...>`"
        )
    } else {
        format!("make {what} `{needed}<{item}>`")
    }
}

/// Whether `ty` is `bool`, by the last word of its path.
pub fn is_bool(ty: &Type) -> bool {
    last_word(ty).is_some_and(|word| word == "bool")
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

fn last_word(ty: &Type) -> Option<&syn::Ident> {
    match bare(ty) {
        Type::Path(path) => Some(&path.path.segments.last()?.ident),
        _ => None,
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
