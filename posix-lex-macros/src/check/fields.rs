//! Pairs each field with its groups, and each member of a tuple with the groups inside those.

use std::ops::Range;
use std::sync::Arc;

use posix_lex_core::support::id::GroupId;
use posix_lex_derivatives::automaton::Program;
use posix_lex_derivatives::fields::Occurrences;
use posix_lex_derivatives::syntax::{Dialect, nearest};
use posix_lex_derivatives::tree::{Node, NodeId, Tree};
use syn::{Field, Fields, Type, Variant};

use super::binding::{Binding, Filling, Form};
use super::counts::{Counts, find_flags};
use super::outline::{Named, Outline, called, names};
use super::types::{self, Wrapper, printed};
use crate::errors::Errors;
use crate::parse::{Owned, name_of};

/// A rule whose pattern has no mistake.
pub struct Compiled<'a> {
    pub owned: &'a Owned<'a>,
    /// The part of the tree that came from it, with its filters and lookahead.
    pub nodes: Range<usize>,
}

/// The filling of each rule of `program`. `is_complete` says that no rule was left out.
pub fn fillings<'a>(
    compiled: &[Compiled<'a>],
    program: &Arc<Program>,
    dialect: Dialect,
    is_complete: bool,
    errors: &mut Errors,
) -> Vec<Filling<'a>> {
    let (tree, rules) = (&program.rules.tree, &program.rules.list);
    let outlines = Vec::from_iter(rules.iter().map(|it| Outline::new(tree, it.pattern.body)));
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
        let elsewhere = |name: &str| {
            let is_own = |other: &Variant| std::ptr::eq(other, variant);
            let has_name =
                |other: &usize| outlines[*other].groups.iter().any(|it| *it.name == *name);
            (0..compiled.len())
                .filter(|&other| compiled[other].owned.variant.is_some_and(is_own))
                .filter(has_name)
                .map(|other| Occurrences::of(tree, rules[other].pattern.body, name).most)
                .max()
        };
        Matcher {
            tree,
            body: rules[index].pattern.body,
            rule,
            variant,
            outline: &outlines[index],
            elsewhere: &elsewhere,
            is_complete,
        }
        .filling(errors)
    };
    let mut fillings: Vec<Filling> = compiled.iter().enumerate().map(filling).collect();
    find_flags(&mut fillings, program);
    let outlines = &outlines;
    Counts { program, outlines }.check(&fillings, dialect, errors);
    fillings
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
    types::may_be_slice(&field.ty).then(|| Binding::new(name_of(&variant.ident), &field.ty))
}

/// Matches the groups of one rule to the fields of its variant.
struct Matcher<'a, 'b> {
    tree: &'b Tree,
    body: NodeId,
    rule: &'b Compiled<'a>,
    variant: &'a Variant,
    outline: &'b Outline,
    /// The most times that a group of this name occurs in any rule of the variant, if one has it.
    elsewhere: &'b dyn Fn(&str) -> Option<u32>,
    /// Whether all the other rules are known.
    is_complete: bool,
}

impl<'a> Matcher<'a, '_> {
    fn filling(&self, errors: &mut Errors) -> Filling<'a> {
        let (fields, variant) = (&self.variant.fields, name_of(&self.variant.ident));
        let (all, outer) = (Vec::from_iter(&self.outline.groups), self.outside_tuples());
        let (outer_names, lit) = (names(&outer), &self.rule.owned.rule.pattern.lit);
        let is_whole = fields.len() == 1 && all.is_empty() && !self.is_tuple(0);
        if let Some(mistake) = self
            .hidden_group(&names(&all))
            .or_else(|| self.miscount(&outer_names).filter(|_| !is_whole))
        {
            errors.at(lit, mistake);
            return Filling::Nothing;
        }
        if let (true, Some(field)) = (is_whole, fields.iter().next()) {
            return Filling::Whole(Binding::new(variant, &field.ty));
        }
        let bind = |(index, field): (usize, &'a Field)| {
            let name = field
                .ident
                .as_ref()
                .map_or_else(|| outer_names[index].to_owned(), name_of);
            let mut binding = Binding::new(format!("{variant}.{name}"), &field.ty);
            binding.groups = called(&outer, &name);
            if binding.groups.is_empty() {
                let is_nested =
                    |group: &Named| self.outline.lies_in(group, |it| it.name == group.name);
                let mut inner = all.clone();
                inner.retain(|group| !self.is_tuple(index) || !is_nested(group));
                binding.groups = called(&inner, &name);
            }
            let can_lack = binding.wrapper != Wrapper::Bare || types::is_bool(&field.ty);
            if binding.groups.is_empty()
                && (!can_lack || (self.is_complete && (self.elsewhere)(&name).is_none()))
            {
                errors.at(lit, self.missing(field, &name, &outer_names));
            }
            binding.group_name = name;
            self.complete(binding, errors)
        };
        Filling::Groups(fields.iter().enumerate().map(bind).collect())
    }

    /// Whether field number `index` takes tuples.
    fn is_tuple(&self, index: usize) -> bool {
        let field = self.variant.fields.iter().nth(index);
        field.is_some_and(|field| matches!(types::unwrapped(&field.ty).1, Type::Tuple(_)))
    }

    /// The groups that do not lie in the group of a tuple.
    fn outside_tuples(&self) -> Vec<&Named> {
        let fields = &self.variant.fields;
        let mut field_names = Vec::from_iter(fields.iter().flat_map(|it| &it.ident).map(name_of));
        let (mut outer, mut tuples) = (Vec::new(), Vec::new());
        for group in &self.outline.groups {
            if self.outline.lies_in(group, |it| tuples.contains(&it.id)) {
                continue;
            }
            // A new name is that of the next unnamed field, or of none.
            let index = field_names.iter().position(|name| **name == *group.name);
            let index = index.unwrap_or_else(|| {
                field_names.push(group.name.to_string());
                field_names.len() - 1
            });
            if self.is_tuple(index) {
                tuples.push(group.id);
            }
            outer.push(group);
        }
        outer
    }

    /// Counts the groups of `binding`, and binds its members if it takes tuples.
    fn complete(&self, mut binding: Binding<'a>, errors: &mut Errors) -> Binding<'a> {
        let count = |node| Occurrences::of_groups(self.tree, node, &binding.groups);
        let in_parents = binding
            .parents
            .iter()
            .map(|&id| count(self.outline.get(id).body));
        binding.count = in_parents
            .reduce(Occurrences::or)
            .unwrap_or_else(|| count(self.body));
        let Type::Tuple(tuple) = binding.item else {
            return binding;
        };
        let member = |(ty, groups): (&'a Type, Vec<GroupId>)| {
            let name = &self.outline.get(groups[0]).name;
            Binding {
                group_name: name.to_string(),
                groups,
                parents: binding.groups.clone(),
                ..Binding::new(format!("{}.{name}", binding.name), ty)
            }
        };
        let groups = errors.keep(self.members(&binding, tuple.elems.len()));
        let members = tuple
            .elems
            .iter()
            .zip(groups.unwrap_or_default())
            .map(member);
        let members = members.map(|it| self.complete(it, errors)).collect();
        binding.form = Form::Tuple(members);
        binding
    }

    /// The groups for each of the `count` members of a tuple. They go by name, unless the tuple has several groups
    /// that call them differently.
    fn members(&self, tuple: &Binding, count: usize) -> syn::Result<Vec<Vec<GroupId>>> {
        let by_name = |parents: &[GroupId]| {
            let inside = self.outline.inside(parents);
            Vec::from_iter(names(&inside).iter().map(|name| called(&inside, name)))
        };
        let together = by_name(&tuple.groups);
        if together.len() == count || tuple.groups.is_empty() {
            return Ok(together);
        }
        let mut members = vec![Vec::new(); count];
        for &parent in &tuple.groups {
            let own = by_name(&[parent]);
            if own.len() != count {
                let message = format!(
                    "the tuple `{}` has {} but the group `{}` has {} directly inside it; write one `(?<name>...)` there for each \
                     member, in order, and plain `(...)` for the rest",
                    printed(tuple.item),
                    counted(count, "member"),
                    tuple.group_name,
                    listed(&names(&self.outline.inside(&[parent]))),
                );
                return Err(syn::Error::new_spanned(
                    &self.rule.owned.rule.pattern.lit,
                    message,
                ));
            }
            for (member, groups) in members.iter_mut().zip(own) {
                member.extend(groups);
            }
        }
        Ok(members)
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
        let nodes = &self.tree.nodes()[self.rule.nodes.clone()];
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
        let tuples = if (0..fields.len()).any(|index| self.is_tuple(index)) {
            ", with the groups of a tuple's members inside its own"
        } else {
            ""
        };
        self.literal().or(Some(format!(
            "{} has {} but this pattern has {}; write one `(?<name>...)` for each field, in order{tuples}, and plain `(...)` \
             for the rest, or give the rule a callback",
            name_of(&self.variant.ident),
            counted(fields.len(), "field"),
            listed(names),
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
        let is_tuple = matches!(types::unwrapped(&field.ty).1, Type::Tuple(_));
        let first = spare.first().copied().filter(|_| !is_tuple);
        let advice = if let Some(spare) = nearest(name, &spare).or(first) {
            format!("its group `{spare}` fills no field, so perhaps rename that to `{name}`")
        } else if let Some(most) = (self.elsewhere)(name) {
            let needed = if most > 1 {
                Wrapper::Vec
            } else {
                Wrapper::Option
            };
            let advice = types::advice("the field", &field.ty, needed);
            format!("{advice}, or give the rule a callback")
        } else if let Some(mistake) = self.literal() {
            return mistake;
        } else {
            format!(
                "write `(?<{name}>...)` around its part of the pattern, or give the rule a callback"
            )
        };
        format!("this pattern has no group for the field `{name}`; {advice}")
    }
}

/// How many named groups there are, with their `names`.
fn listed(names: &[&str]) -> String {
    match names {
        [] => "no named group".into(),
        _ => format!(
            "{} (`{}`)",
            counted(names.len(), "named group"),
            names.join("`, `")
        ),
    }
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
