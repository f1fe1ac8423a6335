//! Numbers the rules' actions by their kind, so that one comparison tells the kinds apart.

use posix_lex_core::direct::action::Action;
use posix_lex_core::support::id::RuleId;
use posix_lex_core::support::sorted::SortedMap;
use posix_lex_core::symbol::Unit;
use posix_lex_derivatives::syntax::Dialect;
use syn::{Expr, Type};

use crate::check::{Binding, Checked, Filling, Wrapper};
use crate::parse::{Input, Owned};

/// The kinds of action, in the order in which they are numbered.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    /// Makes a variant that holds nothing.
    Unit,
    /// Makes a variant that holds just its text.
    Text,
    /// Converts fields or changes the mode, or has a condition and would else be of a simpler kind.
    Other,
    Callback,
    /// Does nothing at all. These share [`Action::SKIP`].
    Skip,
}

/// The actions of a lexer's rules.
pub struct Numbering {
    /// The rule of each action from [`Action::FIRST`] on.
    pub rules: Vec<RuleId>,
    of_rule: Vec<Action>,
    /// The first action that does more than name a variant.
    pub first_text: Action,
    /// The first that does more than wrap its text.
    pub first_other: Action,
    pub first_callback: Action,
    /// The rules that do nothing at all, and have an action of their own only since they may be off.
    pub conditional_skips: Vec<RuleId>,
}

impl Numbering {
    pub fn new(input: &Input, checked: &Checked) -> Self {
        let (rules, unit) = (
            input.rules.iter().zip(&checked.fillings),
            checked.program.rules.tree.unit,
        );
        let mut kinds: Vec<Kind> = rules
            .map(|(rule, filling)| kind(rule, filling, unit, input.options.dialect))
            .collect();
        // The paths for the simplest kinds never ask whether a rule is on.
        let mut conditional_skips = Vec::new();
        for (index, (Owned { rule, .. }, kind)) in input.rules.iter().zip(&mut kinds).enumerate() {
            if rule.when.is_some() {
                conditional_skips.extend((*kind == Kind::Skip).then_some(RuleId::new(index)));
                *kind = match rule.callback {
                    Some(_) => Kind::Callback,
                    None => Kind::Other,
                };
            }
        }
        let mut by_kind = SortedMap::<Kind, Vec<RuleId>>::default();
        for (index, &kind) in kinds.iter().enumerate() {
            by_kind.entry(kind).push(RuleId::new(index));
        }
        let rules = by_kind.flatten();
        let action = |index: usize| Action(Action::FIRST.0 + index as u32);
        let first = |kind| action(rules.partition_point(|rule| kinds[rule.index()] < kind));
        let mut of_rule = vec![Action::SKIP; kinds.len()];
        for (index, rule) in rules.iter().enumerate() {
            if kinds[rule.index()] != Kind::Skip {
                of_rule[rule.index()] = action(index);
            }
        }
        Self {
            of_rule,
            conditional_skips,
            first_text: first(Kind::Text),
            first_other: first(Kind::Other),
            first_callback: first(Kind::Callback),
            rules,
        }
    }

    pub fn of(&self, rule: RuleId) -> Action {
        self.of_rule[rule.index()]
    }

    /// The actions from `first` up to `end`, each with its rule.
    pub fn between(&self, first: Action, end: Action) -> impl Iterator<Item = (Action, RuleId)> {
        let all = (Action::FIRST.0..)
            .map(Action)
            .zip(self.rules.iter().copied());
        all.filter(move |(action, _)| (first..end).contains(action))
    }

    /// The actions that do more than wrap their text, each with its rule.
    pub fn others(&self) -> impl Iterator<Item = (Action, RuleId)> {
        self.between(self.first_other, Action(u32::MAX))
    }
}

fn kind(Owned { rule, variant }: &Owned, filling: &Filling, unit: Unit, dialect: Dialect) -> Kind {
    match (&rule.callback, filling) {
        (Some(callback), _) if rule.effect.is_none() && only_skips(callback, dialect) => Kind::Skip,
        (Some(_), _) => Kind::Callback,
        _ if rule.effect.is_some() => Kind::Other,
        _ if variant.is_none() => Kind::Skip,
        (_, Filling::Nothing) => Kind::Unit,
        (_, Filling::Whole(binding)) if is_slice(binding, unit) => Kind::Text,
        (_, Filling::Whole(_) | Filling::Groups(_)) => Kind::Other,
    }
}

/// Whether the field is a plain reference to the source.
fn is_slice(binding: &Binding, unit: Unit) -> bool {
    let is = |ty: &Type, name| matches!(ty, Type::Path(path) if path.path.is_ident(name));
    match binding.item {
        Type::Reference(reference)
            if binding.wrapper == Wrapper::Bare && reference.mutability.is_none() =>
        {
            match &*reference.elem {
                Type::Slice(slice) => unit == Unit::Byte && is(&slice.elem, "u8"),
                other => unit == Unit::Char && is(other, "str"),
            }
        }
        _ => false,
    }
}

/// Whether `callback` is the library's `skip`, named with its crate. Many lexers skip their blanks that way.
fn only_skips(callback: &Expr, dialect: Dialect) -> bool {
    // In the other dialect, the same path can only be the user's own.
    let library = if dialect == Dialect::Logos {
        "logos"
    } else {
        "posix_lex"
    };
    let Expr::Path(path) = callback else {
        return false;
    };
    let names: Vec<_> = path
        .path
        .segments
        .iter()
        .map(|segment| &segment.ident)
        .collect();
    matches!(*names, [krate, name] if krate == library && name == "skip")
}
