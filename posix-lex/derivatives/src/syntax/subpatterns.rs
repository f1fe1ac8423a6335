//! Named patterns. Each is parsed and checked once, and inserted as a tree wherever it is named.

use alloc::{format, string::String, vec::Vec};

use hashbrown::HashMap;
use regex_syntax::ast;

use super::extensions::{Parsed, Text};
use super::{Filtered, PatternError, PatternErrorKind, Polarity, Source, suggest};

/// A parsed pattern with its initial flags.
#[derive(Debug)]
pub(super) struct Part {
    pub parsed: Parsed,
    pub unicode: bool,
}

#[derive(Debug)]
pub(super) struct PartFilter {
    pub polarity: Polarity,
    pub part: Part,
}

#[derive(Debug)]
pub(super) struct Subpattern {
    pub main: Part,
    pub filters: Vec<PartFilter>,
}

impl Part {
    pub fn new(source: &Source) -> Result<Self, PatternError> {
        Ok(Self {
            parsed: Parsed::new(&source.text)?,
            unicode: source.unicode,
        })
    }
}

impl Subpattern {
    pub fn new(source: &Filtered) -> Result<Self, PatternError> {
        let main = Part::new(&source.main)?;
        let filters = source.filters.iter().map(|filter| {
            Ok(PartFilter {
                polarity: filter.polarity,
                part: Part::new(&filter.source)?,
            })
        });
        Ok(Self {
            main,
            filters: filters.collect::<Result<_, PatternError>>()?,
        })
    }

    pub fn parts(&self) -> impl Iterator<Item = &Part> {
        core::iter::once(&self.main).chain(self.filters.iter().map(|filter| &filter.part))
    }

    pub fn references(&self) -> impl Iterator<Item = &str> {
        self.parts().flat_map(|part| part.parsed.text.references())
    }
}

/// The subpatterns of a grammar.
#[derive(Debug, Default)]
pub(super) struct Subpatterns {
    /// All the names, in the order written.
    pub declared: Vec<String>,
    /// Those that are checked and have no mistake.
    pub sound: HashMap<String, Subpattern>,
}

impl Subpatterns {
    pub fn find(
        &self,
        name: &str,
        text: &Text,
        span: &ast::Span,
    ) -> Result<&Subpattern, PatternError> {
        self.sound.get(name).ok_or_else(|| {
            let help =
                suggest(name, self.declared.iter().map(String::as_str)).unwrap_or_else(|| {
                    format!("declare it with `#[lexer(subpattern {name} = \"...\")]`")
                });
            text.error(
                PatternErrorKind::Subpattern,
                format!("unknown subpattern `{name}`"),
                span,
            )
            .help("only a derived lexer has subpatterns")
            .help_in_derive(help)
        })
    }

    /// Whether `pattern` names a subpattern that is declared but not, or not yet, known to be sound.
    pub fn blocks(&self, pattern: &Subpattern) -> bool {
        pattern.references().any(|name| {
            !self.sound.contains_key(name) && self.declared.iter().any(|other| other == name)
        })
    }
}

/// Whether the subpattern `name` leads back to itself through those in `waiting`.
pub(super) fn is_recursive(name: &str, waiting: &HashMap<&str, Subpattern>) -> bool {
    let mut seen = hashbrown::HashSet::new();
    let mut todo = alloc::vec![name];
    while let Some(next) = todo.pop() {
        let references = waiting
            .get(next)
            .into_iter()
            .flat_map(Subpattern::references);
        todo.extend(references.filter(|&reference| seen.insert(reference)));
    }
    seen.contains(name)
}
