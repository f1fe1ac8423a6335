//! The options and arguments that only logos has, or that it reads in another way. Whatever logos accepts
//! keeps its meaning, so our own additions have only the forms that it refuses.

use posix_lex_core::symbol::Unit;
use posix_lex_derivatives::syntax::{self, Case, Dialect, Parser};
use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::parse::discouraged::Speculative;
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, Expr, Ident, Lit, LitBool, LitInt, LitStr, Meta, Pat, Token, Type};
use syn::{parse_quote, token};

use super::options::read_once;
use super::rule::ARGUMENTS;
use super::{Effect, Input, Options, Owned, Pattern, Rule, literal, set_once, string_value, value};
use crate::errors::{Errors, unknown};

/// The options that our own dialect lacks.
pub const OPTIONS: [&str; 3] = ["type", "source", "export_dir"];

/// The settings that only `#[logos(…)]` has.
#[derive(Default)]
pub struct LogosOptions {
    pub types: Vec<FixedType>,
    /// The type of the input, as logos took it up to 0.15.
    pub source: Option<Type>,
    pub export_dir: Option<LitStr>,
}

/// The value of `export_dir`.
struct Folder(LitStr);

impl Parse for Folder {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        match literal::read(input)? {
            Lit::Str(path) => Ok(Self(path)),
            other => Err(literal::not_a_string(&other)),
        }
    }
}

/// A `type T = …`.
pub struct FixedType {
    pub parameter: Ident,
    pub ty: Type,
}

impl Options {
    /// Reads the option after `key`, unless it is one that both dialects read alike.
    pub(super) fn read_logos_item(
        &mut self,
        input: ParseStream,
        key: &Ident,
    ) -> Option<syn::Result<()>> {
        let own = &mut self.logos;
        Some(match key.to_string().as_str() {
            "type" => own.read_type(input, key),
            "source" => read_once(&mut own.source, input, key, "[u8]"),
            "export_dir" => string_value(input, key, "\"path\"")
                .and_then(|Folder(path)| set_once(&mut own.export_dir, key, path)),
            _ => return None,
        })
    }

    /// Reads the `(T, f)` of `error(T, f)`, which our own dialect has too.
    pub(super) fn read_error(&mut self, input: ParseStream, key: &Ident) -> syn::Result<()> {
        let content;
        syn::parenthesized!(content in input);
        // Its own stream, so that what a mistake leaves unread is no second mistake.
        let arguments: TokenStream = content.parse()?;
        let read = |input: ParseStream| {
            let ty = input.parse().map_err(|_| {
                syn::Error::new(
                    key.span(),
                    "expected `error(Type)` or `error(Type, callback)`",
                )
            })?;
            set_once(&mut self.error, key, ty)?;
            if input.parse::<Option<Token![,]>>()?.is_some() && !input.is_empty() {
                if key_of(input).is_some_and(|key| key == "callback") {
                    input.parse::<Ident>()?;
                    input.parse::<Token![=]>()?;
                }
                self.error_callback = Some(input.parse::<Callback>()?.0);
                input.parse::<Option<Token![,]>>()?;
            }
            Ok(())
        };
        syn::parse::Parser::parse2(read, arguments)
    }
}

impl LogosOptions {
    pub(super) fn read_type(&mut self, input: ParseStream, key: &Ident) -> syn::Result<()> {
        let parameter: Ident = input
            .parse()
            .map_err(|_| syn::Error::new(key.span(), "expected `type Parameter = Type`"))?;
        let ty = value(input, &parameter, "Type")?;
        if self.types.iter().any(|other| other.parameter == parameter) {
            let message = format!("`type {parameter}` is given twice; remove one");
            return Err(syn::Error::new(parameter.span(), message));
        }
        self.types.push(FixedType { parameter, ty });
        Ok(())
    }
}

/// Reads one argument of `rule`.
pub fn read_argument(rule: &mut Rule, input: ParseStream, errors: &mut Errors) -> syn::Result<()> {
    let Some(key) = key_of(input) else {
        return rule.set_callback(input.parse::<Callback>()?.0);
    };
    let name = key.to_string();
    if name != "allow_greedy" && !ARGUMENTS.contains(&name.as_str()) {
        let known = ARGUMENTS.into_iter().chain(["allow_greedy"]);
        return Err(syn::Error::new(
            key.span(),
            unknown("argument", &name, known),
        ));
    }
    if !["callback", "priority", "allow_greedy", "shortest"].contains(&name.as_str()) {
        return rule.read_argument(input, errors);
    }
    input.parse::<Ident>()?;
    match name.as_str() {
        "callback" => rule.set_callback(value::<Callback>(input, &key, "function")?.0),
        "priority" => {
            let written: i128 = value::<LitInt>(input, &key, "integer")?.base10_parse()?;
            let priority = written.clamp(i32::MIN.into(), i32::MAX.into()) as i32;
            set_once(&mut rule.priority, &key, priority)
        }
        "shortest" => value::<LitBool>(input, &key, "true").map(|lit| rule.shortest = lit.value),
        // Our time is linear with or without `.*`.
        _ => value::<LitBool>(input, &key, "true").map(drop),
    }
}

/// The name of the argument that comes next. A word by itself is a callback, but for `pop`, which
/// [`settle`] decides.
fn key_of(input: ParseStream) -> Option<Ident> {
    let ahead = input.fork();
    let key = Ident::parse_any(&ahead).ok()?;
    let is_key = ahead.peek(Token![=])
        || (ahead.peek(token::Paren) && (key == "ignore" || key == "mode"))
        || (key == "pop" && (ahead.is_empty() || ahead.peek(Token![,])));
    is_key.then_some(key)
}

/// An expression, or a closure whose body is statements with no braces around them.
struct Callback(Expr);

impl Parse for Callback {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        let ahead = input.fork();
        let expression = ahead.parse::<Expr>();
        let is_whole = expression.is_ok() && (ahead.is_empty() || ahead.peek(Token![,]));
        if is_whole || !input.peek(Token![|]) {
            input.advance_to(&ahead);
            return expression.map(Self);
        }
        let open: Token![|] = input.parse()?;
        let parameter = Pat::parse_single(input)?;
        let close: Token![|] = input.parse()?;
        let mut body = TokenStream::new();
        while !input.is_empty() && !input.peek(Token![,]) {
            input.parse::<TokenTree>()?.to_tokens(&mut body);
        }
        syn::parse2(quote!(#open #parameter #close { #body })).map(Self)
    }
}

/// Refuses the `#[error]` of logos 0.12. With arguments, the attribute is another derive's.
pub fn check_error_attribute(attribute: &Attribute, errors: &mut Errors) {
    if let Meta::Path(_) = attribute.meta {
        errors.at(
            attribute,
            "no variant stands for errors, since the lexer yields `Result`s; remove `#[error]`",
        );
    }
}

/// Decides what depends on all the attributes together.
pub fn settle(input: &mut Input) {
    let options = &mut input.options;
    for Owned { rule, variant } in &mut input.rules {
        // logos reads this argument of a skip, and then does nothing with it.
        if variant.is_none() && rule.case == Some(Case::Ignore) {
            rule.case = None;
        }
        if let (Some(Effect::Pop(word)), None, None) =
            (&rule.effect, &rule.callback, &options.modes)
        {
            rule.callback = Some(parse_quote!(#word));
            rule.effect = None;
        }
    }
    // Up to 0.15, logos told from the `source` or the patterns that the input is bytes.
    let of_rules = input.rules.iter().map(|owned| &owned.rule.pattern);
    let mut patterns = of_rules.chain(options.subpatterns.iter().map(|named| &named.pattern));
    let is_bytes = match &options.logos.source {
        _ if options.utf8.is_some() => return,
        Some(source) => names_u8(source.to_token_stream()),
        None => patterns.any(needs_bytes),
    };
    options.utf8 = Some(!is_bytes);
}

fn names_u8(tokens: TokenStream) -> bool {
    tokens.into_iter().any(|tree| match tree {
        TokenTree::Ident(ident) => ident == "u8",
        TokenTree::Group(group) => names_u8(group.stream()),
        TokenTree::Punct(_) | TokenTree::Literal(_) => false,
    })
}

/// Whether `pattern` is a byte string that has a mistake only if the input is text.
fn needs_bytes(pattern: &Pattern) -> bool {
    let mistake = |unit| {
        let mut parser = Parser::in_dialect(unit, Dialect::Logos);
        parser
            .pattern(&pattern.source, syntax::Options::default())
            .err()
    };
    !pattern.source.main.unicode
        && mistake(Unit::Char).is_some_and(|of_text| Some(of_text) != mistake(Unit::Byte))
}
