//! Checks the type of each field against how often its groups occur.
//!
//! All the rules of a variant are looked at together, so that a field has one meaning, is blamed once, and is
//! told a type that suits them all.

use std::collections::HashMap;
use std::sync::Arc;

use posix_lex_core::support::id::RuleId;
use posix_lex_core::symbol::Kind;
use posix_lex_derivatives::automaton::Program;
use posix_lex_derivatives::fields::Occurrences;
use posix_lex_derivatives::syntax::Dialect;
use posix_lex_derivatives::terms::Letter;
use posix_lex_derivatives::tree::{Context, NodeId};
use syn::Type;
use syn::spanned::Spanned;

use super::binding::{Binding, Filling, Form};
use super::example::{Fault, example};
use super::outline::Outline;
use super::types::{self, Wrapper, printed};
use crate::errors::Errors;

/// A binding in one rule.
#[derive(Clone, Copy)]
struct Use<'b, 'a> {
    rule: RuleId,
    binding: &'b Binding<'a>,
}

/// For each field and each member, its bindings in all the rules.
fn uses<'b, 'a>(fillings: &'b [Filling<'a>]) -> Vec<Vec<Use<'b, 'a>>> {
    let (mut all, mut places) = (Vec::<Vec<Use>>::new(), HashMap::new());
    for (index, filling) in fillings.iter().enumerate() {
        for binding in filling.all() {
            let rule = RuleId::new(index);
            let place = *places
                .entry(std::ptr::from_ref(binding.ty))
                .or_insert(all.len());
            all.resize_with(all.len().max(place + 1), Vec::new);
            all[place].push(Use { rule, binding });
        }
    }
    all
}

/// Makes a flag of each plain `bool` whose group can be absent in any rule. The others are parsed.
pub fn find_flags(fillings: &mut [Filling], program: &Program) {
    fn mark(bindings: &mut [Binding], flags: &[*const Type]) {
        for binding in bindings {
            match &mut binding.form {
                Form::Tuple(members) => mark(members, flags),
                form if flags.contains(&std::ptr::from_ref(binding.ty)) => *form = Form::Flag,
                _ => {}
            }
        }
    }
    let flags: Vec<*const Type> = (fillings.iter().flat_map(Filling::all))
        .filter(|binding| types::is_bool(binding.ty) && !binding.count.always)
        .map(|binding| std::ptr::from_ref(binding.ty))
        .collect();
    for (filling, rule) in fillings.iter_mut().zip(&program.rules.list) {
        // A rule with no named group lacks that of the flag too, unless it is meant to be parsed.
        if let Filling::Whole(whole) = filling
            && flags.contains(&std::ptr::from_ref(whole.ty))
            && !can_match(program, rule.pattern.body, "true")
        {
            let mut lacking = Binding::new(whole.name.clone(), whole.ty);
            lacking.count = Occurrences {
                always: false,
                most: 0,
            };
            *filling = Filling::Groups(vec![lacking]);
        }
        if let Filling::Groups(bindings) = filling {
            mark(bindings, &flags);
        }
    }
}

/// Checks the types of `fillings`, which are those of the rules of `program`.
pub struct Counts<'b> {
    pub program: &'b Arc<Program>,
    pub outlines: &'b [Outline],
}

impl Counts<'_> {
    pub fn check(&self, fillings: &[Filling], dialect: Dialect, errors: &mut Errors) {
        for uses in uses(fillings) {
            // What logos would give the whole match is left to the compiler, as it is there.
            let is_slice =
                |it: &Use| it.binding.group_name.is_empty() && types::may_be_slice(it.binding.ty);
            if dialect == Dialect::Logos && uses.iter().all(is_slice) {
                continue;
            }
            let checked = types::check(uses[0].binding.ty).and_then(|()| self.check_count(&uses));
            if errors.keep(checked).is_some()
                && let Some(message) = uses.iter().find_map(|&it| self.doubt_about_bool(it))
            {
                errors.warn(uses[0].binding.ty.span(), message);
            }
        }
    }

    /// Checks that a field can hold as many occurrences of its group as a token can have.
    fn check_count(&self, uses: &[Use]) -> syn::Result<()> {
        let find = |test: fn(&Binding) -> bool| {
            let mut converted = uses
                .iter()
                .filter(|it| !matches!(it.binding.form, Form::Flag));
            converted.find(|it| !it.binding.groups.is_empty() && test(it.binding))
        };
        let repeated = find(|it| it.wrapper != Wrapper::Vec && it.count.most > 1);
        let absent = find(|it| it.wrapper == Wrapper::Bare && !it.count.always);
        let (Use { rule, binding }, fault, can, needed) = match (repeated, absent) {
            (Some(&it), _) => (it, Fault::Repeated, "occur more than once", Wrapper::Vec),
            (_, Some(&it)) => (it, Fault::Absent, "be absent", Wrapper::Option),
            (None, None) => return Ok(()),
        };
        let example = example(self.program, rule, binding, fault)
            .map(|text| format!(", as in {text}"))
            .unwrap_or_default();
        let (scope, what) = match binding.parents.first() {
            None => (String::new(), "this field"),
            Some(&parent) => {
                let parent = &self.outlines[rule.index()].get(parent).name;
                let preposition = if fault == Fault::Absent { "from" } else { "in" };
                (format!(" {preposition} one `{parent}`"), "this member")
            }
        };
        let (name, advice) = (&binding.group_name, types::advice(what, binding.ty, needed));
        let message = format!("the group `{name}` can {can}{scope}{example}; {advice}");
        Err(syn::Error::new_spanned(binding.ty, message))
    }

    /// The warning for a `bool` that seems to be meant in the other of its two senses.
    fn doubt_about_bool(&self, Use { rule, binding }: Use) -> Option<String> {
        if !types::is_bool(binding.ty) {
            return None;
        }
        let (rules, name) = (&self.program.rules, &binding.group_name);
        let (tree, outline) = (&rules.tree, &self.outlines[rule.index()]);
        let mut bodies = Vec::from_iter(binding.groups.iter().map(|&id| outline.get(id).body));
        let (is_flag, is_whole) = (matches!(binding.form, Form::Flag), name.is_empty());
        if is_whole && !is_flag {
            bodies.push(rules.get(rule).pattern.body);
        }
        if bodies.is_empty() {
            return None;
        }
        let matches = |body, word| can_match(self.program, body, word);
        if is_flag {
            let is_short = |body| tree.facts(body).max_len == "false".len() as u64;
            let spells = |&body| is_short(body) && matches(body, "true") && matches(body, "false");
            bodies.iter().any(spells).then(|| {
                format!(
                    "this field says whether the group `{name}` took part, so it is `true` for the text \"false\" too; \
                     to parse the text, make it `Option<{}>`",
                    printed(binding.ty)
                )
            })
        } else if (bodies.iter()).any(|&body| matches(body, "true") || matches(body, "false")) {
            None
        } else if is_whole {
            Some(
                "a rule with no named group parses this field from \"true\" or \"false\", which it never matches; \
                 give it a callback, such as `|_| true`"
                    .into(),
            )
        } else {
            Some(format!(
                "the group `{name}` always takes part, so this field is parsed from \"true\" or \"false\", which it \
                 never matches; to ask whether it took part, make the group optional and not what is in it: `(?<{name}>x)?`"
            ))
        }
    }
}

/// Whether `node` matches `word`, which is of ASCII letters, between any two symbols.
fn can_match(program: &Program, node: NodeId, word: &str) -> bool {
    let (mut terms, letter) = (program.terms(), Kind::AsciiWord);
    let start = terms.of(node);
    Kind::ALL.into_iter().any(|mut before| {
        let mut term = start;
        for symbol in word.chars().map(u32::from) {
            let context = Context {
                before: std::mem::replace(&mut before, letter),
                after: letter,
            };
            term = terms.derive(&program.rules.tree, term, Letter { symbol, context });
        }
        let nullable = terms.summary(term).nullable;
        (Kind::ALL.into_iter()).any(|after| nullable.contains(Context { before, after }))
    })
}
