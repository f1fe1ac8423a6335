//! What stands in `#[lexer(…)]`.

use posix_lex_derivatives::syntax::{Dialect, nearest};
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, Expr, Ident, LitBool, Meta, Path, Token, Type, token};

use super::logos::{self, LogosOptions};
use super::{
    Pattern, Rule, SourceLifetime, arguments, each_in_parentheses, each_item, literal, mode,
    set_once, string_value, value, word,
};
use crate::errors::{Errors, unknown};

const OPTIONS: [&str; 11] = [
    "skip",
    "subpattern",
    "extras",
    "error",
    "lifetime",
    "utf8",
    "modes",
    "crate",
    "engine",
    "skip_bom",
    "kind",
];

/// A `subpattern`.
pub struct Subpattern {
    pub name: Ident,
    pub pattern: Pattern,
}

/// The settings of a lexer.
#[derive(Default)]
pub struct Options {
    pub dialect: Dialect,
    pub logos: LogosOptions,
    pub subpatterns: Vec<Subpattern>,
    pub extras: Option<Type>,
    pub error: Option<Type>,
    /// The `f` of `error(T, f)`.
    pub error_callback: Option<Expr>,
    pub lifetime: Option<SourceLifetime>,
    pub utf8: Option<bool>,
    pub modes: Option<Vec<Ident>>,
    pub krate: Option<Path>,
    /// The word `derivatives`, if that engine was asked for.
    pub derivatives: Option<Ident>,
    /// The word `skip_bom`, if it was written.
    pub skip_bom: Option<Ident>,
    /// The name of the enum of kinds.
    pub kind: Option<Ident>,
    /// Whether a setting that rules may rely on was lost to a mistake. A name that is then missing may
    /// be no mistake of its own.
    pub is_incomplete: bool,
}

impl Options {
    /// Reads one attribute, and adds its skip rules to `skips`.
    pub(super) fn read(
        &mut self,
        attribute: &Attribute,
        skips: &mut Vec<Rule>,
        errors: &mut Errors,
    ) {
        let is_empty = matches!(&attribute.meta, Meta::List(list) if list.tokens.is_empty());
        if is_empty && self.dialect == Dialect::Logos {
            return;
        }
        let usage = format!("#[{}(option, ...)]", self.dialect.attribute());
        arguments(attribute, &usage, errors, |input, errors| {
            each_item(input, errors, |input, errors| {
                self.read_item(input, skips, errors)
            });
            Ok(())
        });
    }

    /// Reads one option. A misspelt one is reported and then read as the one that was meant, so that
    /// the code that relies on it still compiles.
    fn read_item(
        &mut self,
        input: ParseStream,
        skips: &mut Vec<Rule>,
        errors: &mut Errors,
    ) -> syn::Result<()> {
        let key = word(input, "an option, such as `skip \"...\"`")?;
        let name = key.to_string();
        let mut known = OPTIONS.to_vec();
        if self.dialect == Dialect::Logos {
            if let Some(read) = self.read_logos_item(input, &key) {
                self.is_incomplete |= read.is_err();
                return read;
            }
            if name == "skip_bom" {
                let message = "logos has no `skip_bom`; write `skip \"\\u{FEFF}\"` instead";
                return Err(syn::Error::new(key.span(), message));
            }
            known.retain(|&option| option != "skip_bom");
            known.extend(logos::OPTIONS);
        }
        if OPTIONS.contains(&name.as_str()) {
            return self.read_known(input, &key, skips, errors);
        }
        let (meant, mistake) = match name.as_str() {
            "source" => {
                if input.peek2(token::Bracket) {
                    self.utf8.get_or_insert(false);
                }
                (None, "there is no `source` option; the input is `str`, or `[u8]` with `utf8 = false`".into())
            }
            "type" => return self.logos.read_type(input, &key),
            _ => (nearest(&name, &OPTIONS), unknown("option", &name, known)),
        };
        match meant {
            Some(meant) => {
                let meant = Ident::new(meant, key.span());
                let _ = self.read_known(input, &meant, skips, &mut Errors::default());
            }
            None => {
                self.is_incomplete = true;
                // The commas of a type such as `Map<K, V>` do not end the option.
                let _ = input.parse::<Option<Ident>>();
                let _ = input
                    .parse::<Token![=]>()
                    .and_then(|_| input.parse::<Type>());
            }
        }
        Err(syn::Error::new(key.span(), mistake))
    }

    fn read_known(
        &mut self,
        input: ParseStream,
        key: &Ident,
        skips: &mut Vec<Rule>,
        errors: &mut Errors,
    ) -> syn::Result<()> {
        let before = errors.count();
        let read = match key.to_string().as_str() {
            "skip" => {
                return read_skip(input, key, self.dialect, errors).map(|skip| skips.extend(skip));
            }
            "engine" => return self.read_engine(input, key),
            "skip_bom" if input.is_empty() || input.peek(Token![,]) => {
                return set_once(&mut self.skip_bom, key, key.clone());
            }
            "skip_bom" => {
                let message = "`skip_bom` takes no value; write it alone, or remove it";
                return Err(syn::Error::new(key.span(), message));
            }
            "kind" => return read_once(&mut self.kind, input, key, "Name"),
            "subpattern" => self.read_subpattern(input, key, errors),
            "modes" => self.read_modes(input, key, errors),
            "extras" => read_once(&mut self.extras, input, key, "Type"),
            "error" if input.peek(token::Paren) => self.read_error(input, key),
            "error" => read_once(&mut self.error, input, key, "Type"),
            "lifetime" => read_once(&mut self.lifetime, input, key, "'a` or `lifetime = none"),
            "crate" => read_once(&mut self.krate, input, key, "path::to::posix_lex"),
            _ => self.read_utf8(input, key),
        };
        self.is_incomplete |= read.is_err() || errors.count() > before;
        read
    }

    fn read_utf8(&mut self, input: ParseStream, key: &Ident) -> syn::Result<()> {
        let written = value::<LitBool>(input, key, "false");
        // Whoever writes this option wrongly most likely wants bytes.
        set_once(
            &mut self.utf8,
            key,
            written.as_ref().is_ok_and(|lit| lit.value),
        )?;
        written.map(drop)
    }

    fn read_engine(&mut self, input: ParseStream, key: &Ident) -> syn::Result<()> {
        let engine: Ident = value(input, key, "derivatives")?;
        if engine == "derivatives" {
            return set_once(&mut self.derivatives, key, engine);
        }
        let message = format!(
            "unknown engine `{engine}`; write `engine = derivatives`, or remove the option to get an automaton"
        );
        Err(syn::Error::new(engine.span(), message))
    }

    fn read_modes(
        &mut self,
        input: ParseStream,
        key: &Ident,
        errors: &mut Errors,
    ) -> syn::Result<()> {
        let mut modes: Vec<Ident> = Vec::new();
        each_in_parentheses(
            input,
            key,
            "`modes(Start, Other, ...)`",
            errors,
            |input, _| {
                let mode = mode(input)?;
                if modes.iter().any(|other| other.unraw() == mode.unraw()) {
                    let message = format!("the mode `{mode}` is declared twice; remove one");
                    return Err(syn::Error::new(mode.span(), message));
                }
                modes.push(mode);
                Ok(())
            },
        )?;
        if modes.is_empty() {
            return Ok(());
        }
        set_once(&mut self.modes, key, modes)
    }

    fn read_subpattern(
        &mut self,
        input: ParseStream,
        key: &Ident,
        errors: &mut Errors,
    ) -> syn::Result<()> {
        let named = |input: ParseStream| {
            let name = Ident::parse_any(input).map_err(|_| {
                syn::Error::new(key.span(), "expected `subpattern name = \"pattern\"`")
            })?;
            syn::Result::Ok(Subpattern {
                pattern: Pattern::new(string_value(input, &name, "\"pattern\"")?),
                name,
            })
        };
        let mut read: Option<Subpattern> = None;
        let before = errors.count();
        if input.peek(token::Paren) {
            let usage = "`subpattern(name = \"pattern\", ...)`";
            each_in_parentheses(input, key, usage, errors, |input, _| {
                let Some(subpattern) = &mut read else {
                    return named(input).map(|named| read = Some(named));
                };
                match word(input, "`and = \"...\"` or `except = \"...\"`")? {
                    key if key == "and" || key == "except" => {
                        subpattern.pattern.read_filter(input, &key)
                    }
                    other => Err(syn::Error::new(
                        other.span(),
                        unknown("argument", &other.to_string(), ["and", "except"]),
                    )),
                }
            })?;
        } else {
            read = Some(named(input)?);
        }
        // One with a mistake is left out, since its users would be checked against the wrong text.
        let Some(read) = read.filter(|_| errors.count() == before) else {
            return Ok(());
        };
        let name = &read.name;
        if let Some(index) = self
            .subpatterns
            .iter()
            .position(|other| other.name.unraw() == name.unraw())
        {
            self.subpatterns.remove(index);
            let message = format!("the subpattern `{name}` is declared twice; rename one");
            return Err(syn::Error::new(name.span(), message));
        }
        self.subpatterns.push(read);
        Ok(())
    }
}

/// Reads `= value` into a setting that may be given once.
pub(super) fn read_once<T: Parse>(
    slot: &mut Option<T>,
    input: ParseStream,
    key: &Ident,
    example: &str,
) -> syn::Result<()> {
    set_once(slot, key, value(input, key, example)?)
}

fn read_skip(
    input: ParseStream,
    key: &Ident,
    dialect: Dialect,
    errors: &mut Errors,
) -> syn::Result<Option<Rule>> {
    let expected = || {
        syn::Error::new(
            key.span(),
            "expected `skip \"pattern\"` or `skip(\"pattern\", arguments)`",
        )
    };
    if !input.peek(token::Paren) {
        let is_named = literal::is_named(input);
        return input
            .parse()
            .map(|text| Some(Rule::new(text)))
            .map_err(|error| if is_named { error } else { expected() });
    }
    let content;
    syn::parenthesized!(content in input);
    if content.is_empty() {
        Err(expected())
    } else {
        Ok(Rule::parse(&content, false, dialect, errors))
    }
}
