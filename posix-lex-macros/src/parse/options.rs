//! What stands in `#[lexer(…)]`.

use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Attribute, Ident, LitBool, Path, Type, token};

use super::{Pattern, Rule, arguments, each_in_parentheses, each_item, set_once, value};
use crate::errors::{Errors, unknown};

const OPTIONS: [&str; 8] = [
    "skip",
    "subpattern",
    "extras",
    "error",
    "utf8",
    "modes",
    "crate",
    "engine",
];

/// A `subpattern`.
pub struct Subpattern {
    pub name: Ident,
    pub pattern: Pattern,
}

/// The settings of a lexer.
#[derive(Default)]
pub struct Options {
    pub subpatterns: Vec<Subpattern>,
    pub extras: Option<Type>,
    pub error: Option<Type>,
    pub utf8: Option<bool>,
    pub modes: Option<Vec<Ident>>,
    pub krate: Option<Path>,
    /// The word `derivatives`, if that engine was asked for.
    pub derivatives: Option<Ident>,
    /// Whether a setting that others may rely on could not be read. A name that is then missing may be
    /// no mistake of its own.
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
        arguments(
            attribute,
            "#[lexer(option, ...)]",
            errors,
            |input, errors| {
                each_item(input, errors, |input, errors| {
                    let key = Ident::parse_any(input).map_err(|error| {
                        syn::Error::new(error.span(), "expected an option, such as `skip \"...\"`")
                    })?;
                    if key == "skip" {
                        return read_skip(input, &key, errors).map(|skip| skips.extend(skip));
                    }
                    let before = errors.count();
                    let read = self.read_option(input, &key, errors);
                    self.is_incomplete |= read.is_err() || errors.count() > before;
                    read
                });
                Ok(())
            },
        );
    }

    fn read_option(
        &mut self,
        input: ParseStream,
        key: &Ident,
        errors: &mut Errors,
    ) -> syn::Result<()> {
        match key.to_string().as_str() {
            "subpattern" => self.read_subpattern(input, key, errors),
            "extras" => set_once(&mut self.extras, key, value(input, key, "Type")?),
            "error" => set_once(&mut self.error, key, value(input, key, "Type")?),
            "utf8" => set_once(
                &mut self.utf8,
                key,
                value::<LitBool>(input, key, "false")?.value,
            ),
            "crate" => set_once(
                &mut self.krate,
                key,
                value(input, key, "path::to::posix_lex")?,
            ),
            "engine" => match value::<Ident>(input, key, "derivatives")? {
                engine if engine == "derivatives" => set_once(&mut self.derivatives, key, engine),
                other => Err(syn::Error::new(
                    other.span(),
                    unknown("engine", &other.to_string(), ["derivatives"]),
                )),
            },
            "modes" if input.peek(token::Paren) => {
                let mut modes = Vec::new();
                each_in_parentheses(input, errors, |input, _| match input.parse::<Ident>()? {
                    mode if modes.contains(&mode) => Err(syn::Error::new(
                        mode.span(),
                        format!("the mode `{mode}` is declared twice; remove one"),
                    )),
                    mode => {
                        modes.push(mode);
                        Ok(())
                    }
                })?;
                if modes.is_empty() {
                    Ok(())
                } else {
                    set_once(&mut self.modes, key, modes)
                }
            }
            "modes" => Err(syn::Error::new(
                key.span(),
                "expected `modes(Start, Other, ...)`",
            )),
            other => Err(syn::Error::new(
                key.span(),
                unknown("option", other, OPTIONS),
            )),
        }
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
                pattern: Pattern::new(value(input, &name, "\"pattern\"")?),
                name,
            })
        };
        let mut read: Option<Subpattern> = None;
        if input.peek(token::Paren) {
            each_in_parentheses(input, errors, |input, _| {
                let Some(subpattern) = &mut read else {
                    return named(input).map(|named| read = Some(named));
                };
                match Ident::parse_any(input)? {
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
        match read {
            Some(Subpattern { name, .. })
                if self
                    .subpatterns
                    .iter()
                    .any(|other| other.name.unraw() == name.unraw()) =>
            {
                Err(syn::Error::new(
                    name.span(),
                    format!("the subpattern `{name}` is declared twice; rename one"),
                ))
            }
            _ => {
                self.subpatterns.extend(read);
                Ok(())
            }
        }
    }
}

fn read_skip(input: ParseStream, key: &Ident, errors: &mut Errors) -> syn::Result<Option<Rule>> {
    let expected = || {
        syn::Error::new(
            key.span(),
            "expected `skip \"pattern\"` or `skip(\"pattern\", arguments)`",
        )
    };
    if !input.peek(token::Paren) {
        return input
            .parse()
            .map(|text| Some(Rule::new(text)))
            .map_err(|_| expected());
    }
    let content;
    syn::parenthesized!(content in input);
    if content.is_empty() {
        Err(expected())
    } else {
        Ok(Rule::parse(&content, false, errors))
    }
}
