//! Pairs each field with its groups, and checks its type against how often they occur.

use posix_lex_core::fields::Occurrences;
use posix_lex_core::id::GroupId;
use posix_lex_core::rules::Rules;
use posix_lex_core::syntax::suggest;
use posix_lex_core::tree::Group;
use quote::ToTokens;
use syn::{Field, Fields, GenericArgument, PathArguments, Type, Variant};

use crate::errors::Errors;
use crate::parse::{Owned, name_of};

/// How many occurrences a field's type can hold.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wrapper {
    /// Exactly one.
    Bare,
    Option,
    Vec,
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

/// The filling of each of `rules`, which are `written`. `is_complete` says that no rule was left out.
pub fn fillings<'a>(
    written: &[&Owned<'a>],
    rules: &Rules,
    is_complete: bool,
    errors: &mut Errors,
) -> Vec<Filling<'a>> {
    let groups: Vec<Vec<Group>> = rules
        .list
        .iter()
        .map(|rule| rules.tree.named_groups(rule.pattern.body))
        .collect();
    let filling = |(index, owned): (usize, &&Owned<'a>)| {
        let Some(variant) = owned
            .variant
            .filter(|variant| owned.rule.callback.is_none() && !variant.fields.is_empty())
        else {
            return Filling::Nothing;
        };
        let siblings = written.iter().zip(&groups).filter(|(other, _)| {
            other
                .variant
                .is_some_and(|other| std::ptr::eq(other, variant))
        });
        let named_elsewhere = |name: &str| {
            !is_complete
                || siblings
                    .clone()
                    .flat_map(|(_, groups)| groups)
                    .any(|group| *group.name == *name)
        };
        let occurrences =
            |name: &str| Occurrences::of(&rules.tree, rules.list[index].pattern.body, name);
        Matcher {
            owned,
            variant,
            groups: &groups[index],
            occurrences: &occurrences,
            named_elsewhere: &named_elsewhere,
        }
        .filling(errors)
    };
    written.iter().enumerate().map(filling).collect()
}

/// Matches the groups of one rule to the fields of its variant.
struct Matcher<'a, 'b> {
    owned: &'b Owned<'a>,
    variant: &'a Variant,
    groups: &'b [Group],
    occurrences: &'b dyn Fn(&str) -> Occurrences,
    /// Whether another rule of the variant may have a group of this name.
    named_elsewhere: &'b dyn Fn(&str) -> bool,
}

impl<'a> Matcher<'a, '_> {
    fn filling(&self, errors: &mut Errors) -> Filling<'a> {
        let (fields, variant) = (&self.variant.fields, name_of(&self.variant.ident));
        let mut names: Vec<&str> = Vec::new();
        for group in self.groups {
            if !names.contains(&&*group.name) {
                names.push(&group.name);
            }
        }
        if let (1, Some(field), []) = (fields.len(), fields.iter().next(), &*names) {
            let (wrapper, item) = unwrapped(&field.ty);
            return Filling::Whole(Binding {
                name: variant,
                wrapper,
                item,
                groups: Vec::new(),
            });
        }
        if matches!(fields, Fields::Unnamed(_)) && fields.len() != names.len() {
            let listed = if names.is_empty() {
                String::new()
            } else {
                format!(" (`{}`)", names.join("`, `"))
            };
            let message = format!(
                "{variant} has {} but this pattern has {}{listed}; write one `(?<name>...)` for each field, in order, and plain `(...)` \
                 for the rest, or give the rule a callback",
                counted(fields.len(), "field"),
                counted(names.len(), "named group"),
            );
            errors.at(&self.owned.rule.pattern.lit, message);
            return Filling::Nothing;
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
                self.check_type(field, &name, errors);
            } else if wrapper == Wrapper::Bare || !(self.named_elsewhere)(&name) {
                self.report_missing(&name, &names, errors);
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

    fn report_missing(&self, name: &str, names: &[&str], errors: &mut Errors) {
        let is_taken = |name: &str| {
            self.variant.fields.iter().any(|field| {
                field
                    .ident
                    .as_ref()
                    .is_some_and(|ident| name_of(ident) == name)
            })
        };
        let advice = match suggest(name, names.iter().copied().filter(|name| !is_taken(name))) {
            Some(advice) => format!("rename the field or the group: {advice}"),
            None => format!(
                "write `(?<{name}>...)` around its part of the pattern, or give the rule a callback"
            ),
        };
        errors.at(
            &self.owned.rule.pattern.lit,
            format!("this pattern has no group for the field `{name}`; {advice}"),
        );
    }

    fn check_type(&self, field: &Field, name: &str, errors: &mut Errors) {
        let (wrapper, item) = unwrapped(&field.ty);
        let Occurrences { always, most } = (self.occurrences)(name);
        let (fault, needed) = match wrapper {
            Wrapper::Bare | Wrapper::Option if most > 1 => ("can match more than once", "Vec"),
            Wrapper::Bare if !always => ("can be absent", "Option"),
            _ => return,
        };
        let item = item
            .to_token_stream()
            .to_string()
            .replace("& ", "&")
            .replace(" < ", "<")
            .replace(" >", ">")
            .replace(" :: ", "::")
            .replace(" ,", ",");
        errors.at(
            &field.ty,
            format!("the group `{name}` {fault}, so this field must be `{needed}<{item}>`"),
        );
    }
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Splits `Option<T>` or `Vec<T>`, by the last word of the path, into the wrapper and `T`.
fn unwrapped(ty: &Type) -> (Wrapper, &Type) {
    match ty {
        Type::Group(group) => unwrapped(&group.elem),
        Type::Paren(paren) => unwrapped(&paren.elem),
        Type::Path(path) => match path
            .path
            .segments
            .last()
            .map(|last| (&last.ident, &last.arguments))
        {
            Some((name, PathArguments::AngleBracketed(arguments))) => {
                match arguments.args.first() {
                    Some(GenericArgument::Type(item)) if name == "Option" => {
                        (Wrapper::Option, item)
                    }
                    Some(GenericArgument::Type(item)) if name == "Vec" => (Wrapper::Vec, item),
                    _ => (Wrapper::Bare, ty),
                }
            }
            _ => (Wrapper::Bare, ty),
        },
        _ => (Wrapper::Bare, ty),
    }
}
