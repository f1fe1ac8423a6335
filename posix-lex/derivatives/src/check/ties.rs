//! Rules with no priority of their own that lose a tie to a less specific rule.

use alloc::{vec, vec::Vec};

use hashbrown::HashMap;
use posix_lex_core::support::id::RuleId;

use super::fix::Ranking;
use super::{ContestId, Destination, Fix, Priority, Standings};
use crate::automaton::Example;

/// A rule that loses a tie to a less specific one.
#[derive(Debug)]
pub struct LostTie {
    /// The rule.
    pub loser: RuleId,
    /// The less specific rule.
    pub winner: RuleId,
    /// A text that both match, and that `winner` gets.
    pub example: Example,
    /// Each of these ends all such ties of `loser`, hides no rule, and gives texts only to more
    /// specific rules than have them now.
    pub fixes: Vec<Fix>,
}

/// One tie for each rule that loses any, except for hidden rules.
pub(super) fn lost_ties(standings: &Standings) -> Vec<LostTie> {
    let tie = |loser: RuleId| {
        let mut lost = standings.entered[loser.index()].clone();
        lost.retain(|&id| is_upset(standings, loser, standings.winner(id)));
        let &first = lost.first()?;
        Some(LostTie {
            loser,
            winner: standings.winner(first),
            example: standings.contests.example(standings.contest(first)),
            fixes: fixes(standings, loser, &lost),
        })
    };
    let rules = standings.rules.ids();
    let unhidden = rules.filter(|&rule| !standings.never_wins(rule));
    unhidden.filter_map(tie).collect()
}

/// For each rule, whether it is not among `ties` but might be if the budget had lasted.
pub(super) fn open_ties(standings: &Standings, ties: &[LostTie]) -> Vec<bool> {
    let mut is_open = vec![false; standings.written.len()];
    for rules in &standings.contests.unexplored {
        let Some(mut vaguest) = rules.first().copied() else {
            continue;
        };
        for &rule in rules {
            let is_exposed = !standings.written[rule.index()].has_priority;
            is_open[rule.index()] |= is_exposed && standings.is_more_specific(rule, vaguest);
            if standings.is_more_specific(vaguest, rule) {
                vaguest = rule;
            }
        }
    }
    for tie in ties {
        is_open[tie.loser.index()] = false;
    }
    is_open
}

/// Whether it is worth a warning that `loser` loses a tie to `winner`.
fn is_upset(standings: &Standings, loser: RuleId, winner: RuleId) -> bool {
    let (lost, won) = (
        &standings.written[loser.index()],
        &standings.written[winner.index()],
    );
    let effect = |rule| standings.rules.get(rule).effect;
    let gives_the_same = || {
        lost.variant == won.variant
            && !(lost.is_distinct || won.is_distinct)
            && effect(loser) == effect(winner)
    };
    // A rule that can be turned off by itself is put first to take the place of others while it is on.
    let overrides = !won.condition.is_within(lost.condition);
    !lost.has_priority && lost.specificity > won.specificity && !overrides && !gives_the_same()
}

/// The ways to raise `loser` that work, or else those to lower the winners of the contests it has `lost`.
fn fixes(standings: &Standings, loser: RuleId, lost: &[ContestId]) -> Vec<Fix> {
    let mut winners: Vec<RuleId> = lost.iter().map(|&id| standings.winner(id)).collect();
    winners.sort_unstable();
    winners.dedup();
    let mut fixes = standings.promotions(loser, &winners);
    fixes.retain(|fix| works(standings, loser, fix));
    if !fixes.is_empty() {
        return fixes;
    }
    let mut rivals = Vec::new();
    for &id in lost {
        let rules = standings.contest(id).rules.iter().copied();
        let above = rules.take_while(|&rule| rule != loser);
        rivals.extend(above.filter(|&rule| is_upset(standings, loser, rule)));
    }
    rivals.sort_unstable();
    rivals.dedup();
    if let (Some(own), Some(variants)) = (standings.variant(loser), standings.variants(&rivals))
        && !variants.contains(&own)
    {
        fixes.push(Fix::Move(variants, Destination::Below(own)));
    }
    let lowered = |&rule: &RuleId| Priority {
        rule,
        value: if rule < loser { -1 } else { 0 },
    };
    fixes.push(Fix::Prioritise(rivals.iter().map(lowered).collect()));
    fixes.retain(|fix| works(standings, loser, fix));
    fixes
}

fn works(standings: &Standings, loser: RuleId, fix: &Fix) -> bool {
    let ranking = Ranking::new(standings, fix);
    let mut affected = standings.entered[loser.index()].clone();
    for rule in standings.touched(fix) {
        affected.extend(&standings.entered[rule.index()]);
    }
    affected.sort_unstable();
    affected.dedup();
    let mut won: HashMap<RuleId, usize> = HashMap::new();
    for id in affected {
        let (rules, old) = (&standings.contest(id).rules, standings.winner(id));
        let new = ranking.winner(rules.iter().copied()).unwrap_or(old);
        if rules.contains(&loser) && is_upset(standings, loser, new) {
            return false;
        }
        if new != old {
            if !standings.is_more_specific(new, old) {
                return false;
            }
            *won.entry(old).or_insert(standings.won[old.index()]) -= 1;
            *won.entry(new).or_insert(standings.won[new.index()]) += 1;
        }
    }
    let mut counts = won.into_iter();
    counts.all(|(rule, count)| count > 0 || !standings.depends_on_contests(rule))
}
