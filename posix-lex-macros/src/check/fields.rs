//! Pairs each field with its groups, and checks its type against how often they occur.

use std::ops::Range;
use std::sync::Arc;

use posix_lex_core::automaton::Program;
use posix_lex_core::fields::Occurrences;
use posix_lex_core::id::{GroupId, RuleId};
use posix_lex_core::syntax::{Dialect, nearest};
use posix_lex_core::tree::{Group, Node};
use syn::{Field, Fields, Type, Variant};

use super::example::{Fault, example};
use super::types::{self, Wrapper, printed, unwrapped};
use crate::errors::Errors;
use crate::parse::{Owned, name_of};

/// A rule whose pattern has no mistake.
pub struct Compiled<'a> {
    pub owned: &'a Owned<'a>,
    /// The part of the tree that came from it, with its filters and lookahead.
    pub nodes: Range<usize>,
}

/// A field that the pattern fills.
pub struct Binding<'a> {
    /// Its name in errors.
    pub name: String,
    pub wrapper: Wrapper,
    /// The type that one occurrence converts to.
    pub item: &'a Type,
    pub groups: Vec<GroupId>,
}

/// Where the fields of a rule's variant come from.
pub enum Filling<'a> {
    /// From its callback, or there are none.
    Nothing,
    /// Its one field takes the whole match.
    Whole(Binding<'a>),
    /// Each field takes named groups.
    Groups(Vec<Binding<'a>>),
}

impl<'a> Filling<'a> {
    pub fn bindings(&self) -> &[Binding<'a>] {
        match self {
            Self::Nothing => &[],
            Self::Whole(binding) => std::slice::from_ref(binding),
            Self::Groups(bindings) => bindings,
        }
    }
}

/// The filling of each rule of `program`. `is_complete` says that no rule was left out.
pub fn fillings<'a>(
    compiled: &[Compiled<'a>],
    program: &Arc<Program>,
    dialect: Dialect,
    is_complete: bool,
    errors: &mut Errors,
) -> Vec<Filling<'a>> {
    let rules = &program.rules;
    let groups: Vec<Vec<Group>> = rules
        .list
        .iter()
        .map(|rule| rules.tree.named_groups(rule.pattern.body))
        .collect();
    let mut blamed = Vec::new();
    let filling = |(index, rule): (usize, &Compiled<'a>)| {
        let Some(variant) = rule
            .owned
            .variant
            .filter(|variant| rule.owned.rule.callback.is_none() && !variant.fields.is_empty())
        else {
            return Filling::Nothing;
        };
        if dialect == Dialect::Logos
            && let Some(binding) = slice_field(variant)
        {
            return Filling::Whole(binding);
        }
        let siblings = compiled.iter().zip(&groups).filter(|(other, _)| {
            other
                .owned
                .variant
                .is_some_and(|other| std::ptr::eq(other, variant))
        });
        let named_elsewhere = |name: &str| {
            siblings
                .clone()
                .flat_map(|(_, groups)| groups)
                .any(|group| *group.name == *name)
        };
        Matcher {
            program,
            id: RuleId::new(index),
            rule,
            variant,
            groups: &groups[index],
            named_elsewhere: &named_elsewhere,
            is_complete,
        }
        .filling(&mut blamed, errors)
    };
    compiled.iter().enumerate().map(filling).collect()
}

/// The field of `variant`, if logos could give it the whole match. Named groups then leave it alone.
fn slice_field(variant: &Variant) -> Option<Binding<'_>> {
    let Fields::Unnamed(fields) = &variant.fields else {
        return None;
    };
    let field = fields
        .unnamed
        .first()
        .filter(|_| fields.unnamed.len() == 1)?;
    types::may_be_slice(&field.ty).then(|| Binding {
        name: name_of(&variant.ident),
        wrapper: Wrapper::Bare,
        item: unwrapped(&field.ty).1,
        groups: Vec::new(),
    })
}

/// Matches the groups of one rule to the fields of its variant.
struct Matcher<'a, 'b> {
    program: &'b Arc<Program>,
    id: RuleId,
    rule: &'b Compiled<'a>,
    variant: &'a Variant,
    groups: &'b [Group],
    /// Whether another rule of the variant has a group of this name.
    named_elsewhere: &'b dyn Fn(&str) -> bool,
    /// Whether all the other rules are known.
    is_complete: bool,
}

impl<'a> Matcher<'a, '_> {
    /// `blamed` holds the fields whose type has been reported, which another rule does not do again.
    fn filling(&self, blamed: &mut Vec<&'a Field>, errors: &mut Errors) -> Filling<'a> {
        let (fields, variant) = (&self.variant.fields, name_of(&self.variant.ident));
        let mut names: Vec<&str> = Vec::new();
        for group in self.groups {
            if !names.contains(&&*group.name) {
                names.push(&group.name);
            }
        }
        let is_whole = fields.len() == 1 && names.is_empty();
        if let Some(mistake) = self
            .hidden_group(&names)
            .or_else(|| self.miscount(&names).filter(|_| !is_whole))
        {
            errors.at(&self.rule.owned.rule.pattern.lit, mistake);
            return Filling::Nothing;
        }
        if let (true, Some(field)) = (is_whole, fields.iter().next()) {
            errors.keep(types::check(&field.ty));
            let (wrapper, item) = unwrapped(&field.ty);
            return Filling::Whole(Binding {
                name: variant,
                wrapper,
                item,
                groups: Vec::new(),
            });
        }
        let bind = |(index, field): (usize, &'a Field)| {
            let name = field
                .ident
                .as_ref()
                .map_or_else(|| names[index].to_owned(), name_of);
            let (wrapper, item) = unwrapped(&field.ty);
            let groups: Vec<GroupId> = self
                .groups
                .iter()
                .filter(|group| *group.name == *name)
                .map(|group| group.id)
                .collect();
            if !groups.is_empty() {
                let check =
                    || types::check(&field.ty).and_then(|()| self.check_count(field, &name));
                if !blamed.iter().any(|&other| std::ptr::eq(other, field))
                    && errors.keep(check()).is_none()
                {
                    blamed.push(field);
                }
            } else if wrapper == Wrapper::Bare
                || (self.is_complete && !(self.named_elsewhere)(&name))
            {
                errors.at(
                    &self.rule.owned.rule.pattern.lit,
                    self.missing(field, &name, &names),
                );
            }
            Binding {
                name: format!("{variant}.{name}"),
                wrapper,
                item,
                groups,
            }
        };
        Filling::Groups(fields.iter().enumerate().map(bind).collect())
    }

    fn is_field(&self, name: &str) -> bool {
        let mut idents = self.variant.fields.iter().flat_map(|field| &field.ident);
        idents.any(|ident| name_of(ident) == name)
    }

    /// The mistake of a group that was meant for a field, but stands where nothing is captured. A
    /// subpattern's groups may stand there by chance.
    fn hidden_group(&self, names: &[&str]) -> Option<String> {
        let source = &self.rule.owned.rule.pattern.source;
        let texts =
            std::iter::once(&source.main).chain(source.filters.iter().map(|filter| &filter.source));
        let is_meant = |name: &str| {
            self.is_field(name)
                || texts
                    .clone()
                    .any(|source| source.text.contains(&format!("<{name}>")))
        };
        let nodes = &self.program.rules.tree.nodes()[self.rule.nodes.clone()];
        nodes.iter().find_map(|node| match node {
            Node::Group(_, _, Some(name)) if !names.contains(&&**name) && is_meant(name) => Some(format!(
                "the group `{name}` cannot fill a field from inside a lookahead, `(?~...)`, `and` or `except`; \
                 put it around text that the rule takes, or remove its name"
            )),
            _ => None,
        })
    }

    /// The mistake of a tuple variant that has more or fewer fields than there are `names`.
    fn miscount(&self, names: &[&str]) -> Option<String> {
        let fields = &self.variant.fields;
        if !matches!(fields, Fields::Unnamed(_)) || fields.len() == names.len() {
            return None;
        }
        let found = match names {
            [] => "no named group".into(),
            _ => format!(
                "{} (`{}`)",
                counted(names.len(), "named group"),
                names.join("`, `")
            ),
        };
        self.literal().or(Some(format!(
            "{} has {} but this pattern has {found}; write one `(?<name>...)` for each field, in order, and plain `(...)` \
             for the rest, or give the rule a callback",
            name_of(&self.variant.ident),
            counted(fields.len(), "field"),
        )))
    }

    /// The mistake of a `#[token]` that would need groups, if this rule is one.
    fn literal(&self) -> Option<String> {
        self.rule.owned.rule.pattern.is_literal.then(|| {
            format!(
                "fixed text cannot fill the fields of {}; use `#[regex]` with a `(?<name>...)` for each, or give the rule a callback",
                name_of(&self.variant.ident)
            )
        })
    }

    /// The mistake of `field`, whose `name` is none of `names`.
    fn missing(&self, field: &Field, name: &str, names: &[&str]) -> String {
        let spare: Vec<&str> = names
            .iter()
            .copied()
            .filter(|name| !self.is_field(name))
            .collect();
        let advice = if let Some(spare) = nearest(name, &spare).or(spare.first().copied()) {
            format!("its group `{spare}` fills no field, so perhaps rename that to `{name}`")
        } else if (self.named_elsewhere)(name) {
            format!(
                "make the field `Option<{}>`, or give the rule a callback",
                printed(&field.ty)
            )
        } else if let Some(mistake) = self.literal() {
            return mistake;
        } else {
            format!(
                "write `(?<{name}>...)` around its part of the pattern, or give the rule a callback"
            )
        };
        format!("this pattern has no group for the field `{name}`; {advice}")
    }

    /// Checks that `field` can hold as many occurrences of its group as a token can have.
    fn check_count(&self, field: &Field, name: &str) -> syn::Result<()> {
        let (wrapper, item) = unwrapped(&field.ty);
        let rules = &self.program.rules;
        let Occurrences { always, most } =
            Occurrences::of(&rules.tree, rules.get(self.id).pattern.body, name);
        let (fault, can, needed) = match wrapper {
            Wrapper::Bare | Wrapper::Option if most > 1 => {
                (Fault::Repeated, "occur more than once", "Vec")
            }
            Wrapper::Bare if !always => (Fault::Absent, "be absent", "Option"),
            _ => return Ok(()),
        };
        let example = example(self.program, self.id, name, fault)
            .map(|text| format!(", as in {text}"))
            .unwrap_or_default();
        let message = format!(
            "the group `{name}` can {can}{example}; make this field `{needed}<{}>`",
            printed(item)
        );
        Err(syn::Error::new_spanned(&field.ty, message))
    }
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
