//! Compiles the rules and finds their mistakes. A rule that has one is left out of the later checks, so
//! that it causes no others.

mod binding;
mod counts;
mod example;
mod fields;
mod logos;
mod modes;
mod outline;
mod types;
mod useless;

use std::cell::RefCell;
use std::sync::Arc;

use posix_lex_core::scan;
use posix_lex_core::support::id::ModeId;
use posix_lex_core::symbol::Unit;
use posix_lex_derivatives::automaton::{Dense, Program};
use posix_lex_derivatives::bitcoded::Stager;
use posix_lex_derivatives::rules::{self, Rules};
use posix_lex_derivatives::syntax::{
    self, Definition, Dialect, Parser, PatternError, PatternErrorKind,
};
use syn::Ident;

pub use self::binding::{Binding, Filling, Form};
use self::fields::Compiled;
pub use self::outline::Outline;
pub use self::types::Wrapper;
use crate::errors::{Errors, unknown};
use crate::parse::{Effect, Input, Options, Owned, Pattern, Rule, SourceLifetime, name_of};

/// A lexer with no mistake.
pub struct Checked<'a> {
    pub program: Arc<Program>,
    /// The automaton, unless derivatives are to be taken at run time.
    pub dense: Option<Dense>,
    /// For each of `input.rules`, how its fields are filled.
    pub fillings: Vec<Filling<'a>>,
    /// Made when the first rule needs it.
    pub stager: RefCell<Option<Stager>>,
}

/// Checks `input`. The result is `None` if there is a mistake, found here or before.
pub fn check<'a>(input: &'a Input<'a>, errors: &mut Errors) -> Option<Checked<'a>> {
    let options = &input.options;
    let is_logos = options.dialect == Dialect::Logos;
    if !is_logos && input.rules.is_empty() && input.eof.is_none() && errors.count() == 0 {
        errors.at(
            &input.item.ident,
            "this lexer has no rules; put `#[token(\"...\")]` or `#[regex(\"...\")]` on a variant",
        );
    }
    if !is_logos
        && let Some(SourceLifetime::Named(named)) = &options.lifetime
        && input.source_lifetime().is_none()
    {
        errors.at(named, SourceLifetime::unknown(named));
    }
    let unit = if options.utf8 == Some(false) {
        Unit::Byte
    } else {
        Unit::Char
    };
    let mut compiler = Compiler {
        options,
        errors,
        parser: Parser::in_dialect(unit, options.dialect),
    };
    compiler.define_subpatterns();
    let (sound, list): (Vec<Compiled>, Vec<rules::Rule>) = input
        .rules
        .iter()
        .filter_map(|owned| {
            let first = compiler.parser.tree.nodes().len();
            let rule = compiler.compile(owned)?;
            let nodes = first..compiler.parser.tree.nodes().len();
            Some((Compiled { owned, nodes }, rule))
        })
        .unzip();
    let mut rules = Rules::without_modes(compiler.parser.tree, list);
    if let Some(modes) = &options.modes {
        rules.modes = modes.iter().map(|mode| name_of(mode).into()).collect();
    }
    let program = Arc::new(Program::new(rules));
    let fillings = fields::fillings(
        &sound,
        &program,
        options.dialect,
        sound.len() == input.rules.len(),
        errors,
    );
    let mut dense = if options.derivatives.is_some() {
        None
    } else {
        Dense::build(&program)
    };
    let written: Vec<&Owned> = sound.iter().map(|rule| rule.owned).collect();
    modes::report(options, &program.rules, &written, errors);
    if is_logos {
        logos::report_ties(&program, dense.as_ref(), &written, errors);
        dense.iter_mut().for_each(Dense::cut_dead_ends);
    } else {
        useless::report(&program, dense.as_ref(), &written, errors);
    }
    (errors.count() == 0).then_some(Checked {
        program,
        dense,
        fillings,
        stager: RefCell::default(),
    })
}

struct Compiler<'a> {
    options: &'a Options,
    errors: &'a mut Errors,
    parser: Parser,
}

fn report(error: &PatternError, pattern: &Pattern, options: &Options, errors: &mut Errors) {
    if options.is_incomplete && error.kind() == PatternErrorKind::Subpattern {
        return;
    }
    errors.at(pattern.lit_of(error.pattern()), error);
}

impl Compiler<'_> {
    fn define_subpatterns(&mut self) {
        let subpatterns = &self.options.subpatterns;
        let definitions: Vec<Definition> = subpatterns
            .iter()
            .map(|subpattern| Definition {
                name: name_of(&subpattern.name),
                source: subpattern.pattern.source.clone(),
            })
            .collect();
        self.parser.define(&definitions, |index, error| {
            report(
                &error,
                &subpatterns[index].pattern,
                self.options,
                self.errors,
            )
        });
    }

    fn compile(&mut self, owned: &Owned) -> Option<rules::Rule> {
        let rule = &owned.rule;
        let pattern = self.pattern(rule).unwrap_or_else(|error| {
            report(&error, &rule.pattern, self.options, self.errors);
            None
        });
        let modes: Vec<Option<ModeId>> = rule.modes.iter().map(|mode| self.mode(mode)).collect();
        let effect = match &rule.effect {
            None => None,
            Some(Effect::Push(mode)) => Some(scan::Effect::Push(self.mode(mode)?)),
            Some(Effect::Switch(mode)) => Some(scan::Effect::Switch(self.mode(mode)?)),
            Some(Effect::Pop(word)) => Some(
                self.declared_modes(word, "there is no mode to pop")
                    .map(|_| scan::Effect::Pop)?,
            ),
        };
        let modes = if modes.is_empty() {
            vec![ModeId::START]
        } else {
            modes.into_iter().collect::<Option<_>>()?
        };
        let pattern = pattern?;
        let priority = rule.priority.unwrap_or_else(|| match self.options.dialect {
            Dialect::Own => 0,
            Dialect::Logos => logos::priority(&rule.pattern, &self.parser.tree, pattern.language),
        });
        Some(rules::Rule {
            pattern,
            name: owned.name().into(),
            priority,
            skip: owned.variant.is_none(),
            modes,
            effect,
        })
    }

    fn pattern(&mut self, rule: &Rule) -> Result<Option<rules::Pattern>, PatternError> {
        let source = &rule.pattern.source;
        let pattern = self.parser.pattern(
            source,
            syntax::Options {
                case: rule.case.unwrap_or_default(),
                shortest: rule.shortest,
            },
        )?;
        if let Some(pattern) = &pattern
            && !modes::may_be_empty(self.options, rule, self.parser.tree.facts(pattern.language))
        {
            self.parser.check_not_empty(pattern, &source.main.text)?;
        }
        Ok(pattern)
    }

    fn declared_modes(&mut self, user: &Ident, mistake: &str) -> Option<Vec<String>> {
        if self.options.modes.is_none() && !self.options.is_incomplete {
            self.errors.at(
                user,
                format!(
                    "{mistake}; declare the modes on the enum, as in `#[{}(modes(Code, Text))]`",
                    self.options.dialect.attribute()
                ),
            );
        }
        Some(self.options.modes.as_ref()?.iter().map(name_of).collect())
    }

    fn mode(&mut self, mode: &Ident) -> Option<ModeId> {
        let name = name_of(mode);
        let declared = self.declared_modes(mode, &format!("unknown mode `{name}`"))?;
        let index = declared.iter().position(|other| *other == name);
        if index.is_none() && !self.options.is_incomplete {
            self.errors.at(
                mode,
                unknown("mode", &name, declared.iter().map(String::as_str)),
            );
        }
        index.map(ModeId::new)
    }
}
