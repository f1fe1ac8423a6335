//! The attributes as written. Syntax nodes are kept for their spans, and a mistake in one item does
//! not stop the next from being read.

mod conditions;
mod instance;
mod lifetime;
mod literal;
mod logos;
mod names;
mod options;
mod rule;

use posix_lex_core::limits::MAX_KINDS;
use posix_lex_derivatives::syntax::Dialect;
use proc_macro2::TokenTree;
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Attribute, Data, DeriveInput, Expr, Ident, Meta, Token, Variant, token};

pub use self::instance::{Instance, borrowing_for};
pub use self::lifetime::SourceLifetime;
pub use self::names::{Sort, fresh_lifetime, mentions};
pub use self::options::Options;
pub use self::rule::{Effect, Pattern, Rule};
use crate::errors::Errors;

/// An enum with its attributes read.
pub struct Input<'a> {
    pub item: &'a DeriveInput,
    pub options: Options,
    /// The rules that have no mistake of syntax, in the order written, with the skips last.
    pub rules: Vec<Owned<'a>>,
    pub eof: Option<Eof<'a>>,
    /// The different functions that the rules give to `when`.
    pub conditions: Vec<Expr>,
}

/// The variant for the end of the input.
pub struct Eof<'a> {
    pub variant: &'a Variant,
    pub callback: Option<Expr>,
}

/// A rule, and the variant that it makes. A skip has none.
pub struct Owned<'a> {
    pub rule: Rule,
    pub variant: Option<&'a Variant>,
}

impl Owned<'_> {
    /// The rule's name in errors.
    pub fn name(&self) -> String {
        self.variant
            .map_or_else(|| "skip".into(), |variant| name_of(&variant.ident))
    }
}

/// An identifier without its `r#`.
pub fn name_of(ident: &Ident) -> String {
    ident.unraw().to_string()
}

impl<'a> Input<'a> {
    pub fn new(item: &'a DeriveInput, errors: &mut Errors) -> Self {
        Self::in_dialect(item, Dialect::Own, errors)
    }

    pub fn in_dialect(item: &'a DeriveInput, dialect: Dialect, errors: &mut Errors) -> Self {
        let mut input = Self {
            item,
            options: Options {
                dialect,
                ..Options::default()
            },
            rules: Vec::new(),
            eof: None,
            conditions: Vec::new(),
        };
        let mut skips = Vec::new();
        for attribute in &item.attrs {
            match kind(attribute, dialect, Place::Enum) {
                Some("lexer" | "logos") => input.options.read(attribute, &mut skips, errors),
                Some(name) => errors.at(attribute, format!("`#[{name}]` belongs on a variant; to skip text, write `#[lexer(skip \"...\")]` here")),
                None => {}
            }
        }
        let derive = match dialect {
            Dialect::Own => "Lexer",
            Dialect::Logos => "Logos",
        };
        let not_enum = format!(
            "`{derive}` can only be derived for an enum, with one variant for each kind of token"
        );
        match &item.data {
            Data::Enum(data) => data
                .variants
                .iter()
                .for_each(|variant| input.read_variant(variant, errors)),
            Data::Struct(data) => errors.at(data.struct_token, not_enum),
            Data::Union(data) => errors.at(data.union_token, not_enum),
        }
        input.rules.extend(skips.into_iter().map(|rule| Owned {
            rule,
            variant: None,
        }));
        conditions::number(&mut input, errors);
        input.check_kind(errors);
        if dialect == Dialect::Logos {
            logos::settle(&mut input);
        }
        input
    }

    /// Drops a `kind` that cannot be declared.
    fn check_kind(&mut self, errors: &mut Errors) {
        let (Some(kind), Data::Enum(data)) = (&self.options.kind, &self.item.data) else {
            return;
        };
        let message = if kind.unraw() == self.item.ident.unraw() {
            format!(
                "`kind` names a new enum, so it cannot be this one; write `kind = {}Kind`",
                name_of(kind)
            )
        } else if data.variants.len() > MAX_KINDS {
            format!(
                "an enum with `kind` can have at most {MAX_KINDS} variants; split it into several lexers"
            )
        } else {
            return;
        };
        errors.at(self.options.kind.take(), message);
    }

    fn read_variant(&mut self, variant: &'a Variant, errors: &mut Errors) {
        let dialect = self.options.dialect;
        for attribute in &variant.attrs {
            match kind(attribute, dialect, Place::Variant) {
                Some("error") => logos::check_error_attribute(attribute, errors),
                Some("lexer") => errors.at(
                    attribute,
                    "`#[lexer(...)]` belongs on the enum, not on a variant",
                ),
                Some("eof") => self.read_eof(attribute, variant, errors),
                Some(name) => {
                    let usage = format!("#[{name}(\"...\")]");
                    let rule = arguments(attribute, &usage, errors, |input, errors| {
                        Ok(Rule::parse(input, name == "token", dialect, errors))
                    });
                    self.rules.extend(rule.flatten().map(|rule| Owned {
                        rule,
                        variant: Some(variant),
                    }));
                }
                None => {}
            }
        }
        for attribute in variant
            .fields
            .iter()
            .flat_map(|field| &field.attrs)
            .filter(|attribute| kind(attribute, dialect, Place::Field).is_some())
        {
            errors.at(attribute, "this attribute cannot stand on a field; put the pattern on the variant, where a group such as `(?<name>...)` fills the field");
        }
    }

    fn read_eof(&mut self, attribute: &Attribute, variant: &'a Variant, errors: &mut Errors) {
        let callback = match attribute.meta {
            Meta::Path(_) => Ok(None),
            _ => attribute.parse_args().map(Some),
        };
        if matches!(callback, Err(_) | Ok(Some(Expr::Lit(_) | Expr::Assign(_)))) {
            errors.at(attribute, "expected `#[eof]` or `#[eof(callback)]`");
        } else if !variant.fields.is_empty() {
            errors.at(
                attribute,
                format!(
                    "the end of the input has no text to fill a field; remove the fields of `{}`",
                    variant.ident
                ),
            );
        } else if let Some(first) = &self.eof {
            errors.at(
                attribute,
                format!(
                    "only one variant can be `#[eof]`, and `{}` already is; remove one",
                    first.variant.ident
                ),
            );
        } else {
            self.eof = callback.ok().map(|callback| Eof { variant, callback });
        }
    }
}

/// What an attribute stands on.
#[derive(Clone, Copy)]
enum Place {
    Enum,
    Variant,
    Field,
}

/// Which of our attributes this is. logos leaves one that is out of place to other derives.
fn kind(attribute: &Attribute, dialect: Dialect, place: Place) -> Option<&'static str> {
    let name = attribute.path().get_ident()?.to_string();
    let ours: &[&str] = match (dialect, place) {
        (Dialect::Own, _) => &["lexer", "token", "regex", "eof"],
        (Dialect::Logos, Place::Enum) => &["logos"],
        (Dialect::Logos, Place::Variant) => &["token", "regex", "error"],
        (Dialect::Logos, Place::Field) => &[],
    };
    ours.iter().copied().find(|&ours| ours == name)
}

/// Parses what stands in the attribute's parentheses.
fn arguments<T>(
    attribute: &Attribute,
    usage: &str,
    errors: &mut Errors,
    parse: impl FnOnce(ParseStream, &mut Errors) -> syn::Result<T>,
) -> Option<T> {
    match &attribute.meta {
        Meta::List(list) if !list.tokens.is_empty() => {
            let parsed = list.parse_args_with(|input: ParseStream| parse(input, errors));
            errors.keep(parsed)
        }
        _ => {
            errors.at(attribute, format!("expected `{usage}`"));
            None
        }
    }
}

/// Parses a list separated by commas. After a mistake it goes on at the next comma.
fn each_item(
    input: ParseStream,
    errors: &mut Errors,
    mut item: impl FnMut(ParseStream, &mut Errors) -> syn::Result<()>,
) {
    while !input.is_empty() {
        let parsed = item(input, errors).and_then(|()| {
            if input.is_empty() || input.peek(Token![,]) {
                Ok(())
            } else {
                Err(input.error("expected `,`"))
            }
        });
        errors.keep(parsed);
        while input
            .parse()
            .is_ok_and(|tree| !matches!(tree, TokenTree::Punct(comma) if comma.as_char() == ','))
        {
        }
    }
}

/// Parses the list in parentheses after `key`, as [`each_item`] does. `usage` is the form to show if
/// there is no list.
fn each_in_parentheses(
    input: ParseStream,
    key: &Ident,
    usage: &str,
    errors: &mut Errors,
    item: impl FnMut(ParseStream, &mut Errors) -> syn::Result<()>,
) -> syn::Result<()> {
    if input.peek(token::Paren) {
        let content;
        syn::parenthesized!(content in input);
        if !content.is_empty() {
            each_item(&content, errors, item);
            return Ok(());
        }
    }
    Err(syn::Error::new(key.span(), format!("expected {usage}")))
}

/// Parses a name, which may be a keyword. `usage` is what to ask for if there is none.
fn word(input: ParseStream, usage: &str) -> syn::Result<Ident> {
    Ident::parse_any(input)
        .map_err(|error| syn::Error::new(error.span(), format!("expected {usage}")))
}

/// Parses the name of a mode.
fn mode(input: ParseStream) -> syn::Result<Ident> {
    let message = "expected the name of a mode, written like a variant: `Text`";
    input
        .parse()
        .map_err(|error| syn::Error::new(error.span(), message))
}

/// Parses `= value` after `key`. `example` is a value to show in the error.
fn value<T: syn::parse::Parse>(input: ParseStream, key: &Ident, example: &str) -> syn::Result<T> {
    let expected = |span| syn::Error::new(span, format!("expected `{key} = {example}`"));
    input
        .parse::<Token![=]>()
        .map_err(|_| expected(key.span()))?;
    if input.is_empty() {
        return Err(expected(key.span()));
    }
    input.parse().map_err(|error| expected(error.span()))
}

/// As [`value`], for a string. The mistakes in a macro or a constant keep their own messages.
fn string_value<T: syn::parse::Parse>(
    input: ParseStream,
    key: &Ident,
    example: &str,
) -> syn::Result<T> {
    let ahead = input.fork();
    if ahead.parse::<Token![=]>().is_ok() && literal::is_named(&ahead) {
        input.parse::<Token![=]>()?;
        return input.parse();
    }
    value(input, key, example)
}

/// Fills a setting that may be given once.
fn set_once<T>(slot: &mut Option<T>, key: &Ident, value: T) -> syn::Result<()> {
    if slot.is_some() {
        return Err(syn::Error::new(
            key.span(),
            format!("`{key}` is given twice; remove one"),
        ));
    }
    *slot = Some(value);
    Ok(())
}
