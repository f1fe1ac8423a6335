//! Puts the findings about competing rules, and their fixes, into words.

use posix_lex_core::support::id::RuleId;
use posix_lex_derivatives::automaton::Example;
use posix_lex_derivatives::check::{
    Destination, Fix, Hiding, LostTie, Priority, Tangle, Variant, Written,
};
use posix_lex_derivatives::rules::Rules;
use quote::ToTokens;

use crate::check::example::quoted;
use crate::errors::WARNING_LINT;
use crate::parse::Owned;

/// How many names of a list are shown.
const NAMES: usize = 4;

/// How many characters of a pattern are shown to name its rule.
const PATTERN: usize = 40;

/// The longest advice that each error of a tangle repeats.
const REPEATED_ADVICE: usize = 300;

/// What to say, and at which rule.
pub struct Message {
    pub rule: RuleId,
    pub text: String,
}

/// The rules of a lexer, in each of their forms.
pub struct Wording<'a> {
    pub rules: &'a Rules,
    pub written: &'a [&'a Owned<'a>],
    pub described: &'a [Written],
}

impl Wording<'_> {
    pub fn empty(&self, rule: RuleId) -> Message {
        let advice = if self.written[rule.index()]
            .rule
            .pattern
            .source
            .filters
            .is_empty()
        {
            "look for an empty class, or for an anchor, `\\b`, lookahead or `(?~...)` that contradicts the text beside it"
        } else {
            "its `and` or `except` rules out all that the pattern matches; loosen that, or remove the rule"
        };
        let text = format!("this rule can never match any text: {advice}");
        Message { rule, text }
    }

    /// One message for each rule of `tangle` that hides others.
    pub fn tangle(&self, tangle: &Tangle) -> Vec<Message> {
        let mut given_for: Option<RuleId> = None;
        let mut is_long = false;
        let mut message = |hiding: &Hiding| {
            let victims = [&hiding.hidden[..], &hiding.redundant].concat();
            let at = if let [only] = *victims {
                only
            } else {
                hiding.by
            };
            let mut steps = Vec::new();
            if !hiding.hidden.is_empty() {
                steps.push(match given_for {
                    Some(first) if is_long => {
                        format!("the advice about {} fixes this too", self.name(first))
                    }
                    _ if tangle.fixes.is_empty() => "change the priorities".into(),
                    _ => self.advice(&tangle.fixes, at, (at == hiding.by).then_some(at)),
                });
                is_long |= steps[0].len() > REPEATED_ADVICE;
                given_for.get_or_insert(hiding.by);
            }
            if !hiding.redundant.is_empty() {
                let names = hiding
                    .redundant
                    .iter()
                    .map(|&rule| self.name_from(at, rule));
                let names = listed(names.collect());
                steps.push(format!(
                    "remove {names}, which could only win by hiding another rule"
                ));
            }
            let (finding, advice) = (self.hiding(hiding, &victims), steps.join("; also "));
            Message {
                rule: at,
                text: format!("{finding}; {advice}"),
            }
        };
        tangle.hidings.iter().map(&mut message).collect()
    }

    fn hiding(&self, hiding: &Hiding, victims: &[RuleId]) -> String {
        let (first, count) = (victims[0], victims.len());
        let (example, reason) = (
            self.example(&hiding.example, first),
            self.reason(hiding.by, first),
        );
        if count == 1 {
            let winner = self.name(hiding.by);
            return format!(
                "this rule can never win: {winner} also matches {example} and {reason}"
            );
        }
        let (own, names) = (self.name(hiding.by), self.some_names(victims));
        format!(
            "{own} hides {count} rules, which can never win ({names}): it also matches {example} and {reason}"
        )
    }

    pub fn lost_tie(&self, tie: &LostTie) -> Message {
        let (rule, winner) = (tie.loser, self.name(tie.winner));
        let (example, reason) = (
            self.example(&tie.example, rule),
            self.reason(tie.winner, rule),
        );
        let advice = if tie.fixes.is_empty() {
            format!("narrow the pattern of {winner}")
        } else {
            self.advice(&tie.fixes, rule, None)
        };
        let text = format!(
            "this rule loses a tie to a less specific one: {winner} also matches {example} and {reason}; \
             {advice}; if the tie is meant to go that way, give this rule `priority = 0`"
        );
        Message { rule, text }
    }

    pub fn undecided(&self, rules: &[RuleId]) -> Option<Message> {
        let (&rule, others) = rules.split_first()?;
        let others = match others {
            [] => String::new(),
            _ => format!(" (and likewise {})", self.some_names(others)),
        };
        let text = format!(
            "the check of this rule{others} gave up at its budget (WORK_BUDGET), so another rule may hide \
             it or win its ties unreported; the lexer works all the same, and \
             `#[allow({WARNING_LINT})]` on the enum silences this"
        );
        Some(Message { rule, text })
    }

    /// Why `winner` ranks above `loser`.
    fn reason(&self, winner: RuleId, loser: RuleId) -> &'static str {
        let (winner, loser) = (self.rules.get(winner), self.rules.get(loser));
        if winner.priority > loser.priority {
            "has a higher priority"
        } else if loser.skip && !winner.skip {
            "comes first, as variants do before skips"
        } else {
            "comes first"
        }
    }

    /// The alternatives `fixes`, for a message at the rule `at`. If that has a `subject`, it is called "it".
    fn advice(&self, fixes: &[Fix], at: RuleId, subject: Option<RuleId>) -> String {
        let name = |variant: &Variant| self.written[variant.0.index()].name();
        let words = |fix: &Fix| match fix {
            Fix::Move(variants, destination) => {
                let place = match destination {
                    Destination::Above(other) => format!("just above {}", name(other)),
                    Destination::Below(other) => format!("just below {}", name(other)),
                    Destination::Last => "last".into(),
                };
                let names = listed(variants.iter().map(name).collect());
                match **variants {
                    [only] if Some(only.0) == subject && self.is_only_rule(at) => {
                        format!("move it {place}")
                    }
                    [_] => format!("move {names} {place}"),
                    _ => format!("move {names} {place}, in that order"),
                }
            }
            Fix::Prioritise(list) => {
                let gift = |&Priority { rule, value }: &Priority| {
                    format!("{} `priority = {value}`", self.name_from(at, rule))
                };
                format!("give {}", listed(list.iter().map(gift).collect()))
            }
        };
        Vec::from_iter(fixes.iter().map(words)).join(" or ")
    }

    /// `example`, with what must surround it, for a message about `rule`.
    fn example(&self, example: &Example, rule: RuleId) -> String {
        let unit = self.rules.tree.unit;
        let mut text = quoted(&example.text, unit);
        let before = example.before.map(|symbol| quoted(&[symbol], unit));
        let after = (!example.after.is_empty()).then(|| quoted(&example.after, unit));
        text += &match (before, after) {
            (Some(before), Some(after)) => format!(" between {before} and {after}"),
            (Some(before), None) => format!(" after {before}"),
            (None, Some(after)) => format!(" before {after}"),
            (None, None) => String::new(),
        };
        if self.rules.get(rule).modes.len() > 1 {
            text += &format!(" in the mode {}", self.rules.modes[example.mode.index()]);
        }
        text
    }

    fn is_only_rule(&self, rule: RuleId) -> bool {
        let own = Some(Variant(rule));
        let next = self.described.get(rule.index() + 1);
        self.described[rule.index()].variant == own && next.is_none_or(|next| next.variant != own)
    }

    /// The name of a rule's variant, and its pattern if that is not enough to find it.
    fn name(&self, rule: RuleId) -> String {
        let owned = self.written[rule.index()];
        if self.is_only_rule(rule) {
            return owned.name();
        }
        let mut pattern = owned.rule.pattern.lit.to_token_stream().to_string();
        if let Some((end, _)) = pattern.char_indices().nth(PATTERN) {
            pattern.replace_range(end.., "...");
        }
        match owned.variant {
            Some(_) => format!("{}'s rule {pattern}", owned.name()),
            None => format!("the skip {pattern}"),
        }
    }

    /// The name of `rule` in a message at the rule `at`.
    fn name_from(&self, at: RuleId, rule: RuleId) -> String {
        if rule == at {
            "this rule".into()
        } else {
            self.name(rule)
        }
    }

    fn some_names(&self, rules: &[RuleId]) -> String {
        let shown = if rules.len() > NAMES {
            NAMES - 1
        } else {
            rules.len()
        };
        let mut names: Vec<String> = rules[..shown].iter().map(|&it| self.name(it)).collect();
        if shown < rules.len() {
            names.push(format!("{} more", rules.len() - shown));
        }
        listed(names)
    }
}

/// `A, B and C`.
fn listed(mut items: Vec<String>) -> String {
    let last = items.pop().unwrap_or_default();
    if items.is_empty() {
        last
    } else {
        format!("{} and {last}", items.join(", "))
    }
}
