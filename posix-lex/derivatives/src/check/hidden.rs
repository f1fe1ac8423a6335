//! Rules that never win, the rules that hide them, and one change after which all of them win.
//!
//! A rule can stand last if it matches some text that no other does. Taking such rules away one by one,
//! always the lowest that can go, gives an order in which every rule wins and that is close to the one
//! written. Where none can go, no order helps, and one of the rules must be removed.

use alloc::{collections::BinaryHeap, vec, vec::Vec};
use core::cmp::Reverse;

use hashbrown::{HashMap, HashSet};
use posix_lex_core::support::id::RuleId;

use super::fix::Ranking;
use super::{ContestId, Destination, Fix, Priority, Standings};
use crate::automaton::Example;

/// A rule that hides others.
#[derive(Debug)]
pub struct Hiding {
    /// The rule.
    pub by: RuleId,
    /// The rules that it hides and that a fix lets win.
    pub hidden: Vec<RuleId>,
    /// The rules that it hides and that must be removed, since they could only win by hiding another.
    pub redundant: Vec<RuleId>,
    /// A text that it matches, and so does the first of `hidden`, or else of `redundant`.
    pub example: Example,
}

/// Hidings that are fixed together, because their rules compete. Each tangle can be fixed without regard
/// to the others.
#[derive(Debug)]
pub struct Tangle {
    /// One for each rule that hides others, in the order written.
    pub hidings: Vec<Hiding>,
    /// After any one of these, and with the redundant rules removed, every rule wins some text.
    pub fixes: Vec<Fix>,
}

/// Every hidden rule, under every rule that has to make way for it.
pub(super) fn tangles(standings: &Standings) -> Vec<Tangle> {
    if !standings.rules.ids().any(|rule| is_hidden(standings, rule)) {
        return Vec::new();
    }
    let target = Target::new(standings);
    let mut victims = vec![Vec::new(); standings.written.len()];
    for rule in standings.rules.ids() {
        for hider in target.hiders(rule) {
            victims[hider.index()].push(rule);
        }
    }
    let tangle = |rules: Vec<RuleId>| {
        let hiding = |&rule: &RuleId| target.hiding(rule, &victims[rule.index()]);
        let hidings: Vec<Hiding> = rules.iter().filter_map(hiding).collect();
        (!hidings.is_empty()).then(|| Tangle {
            fixes: target.fixes(&rules, &hidings),
            hidings,
        })
    };
    let groups = competing_groups(standings).into_iter();
    groups.filter_map(tangle).collect()
}

fn is_hidden(standings: &Standings, rule: RuleId) -> bool {
    standings.never_wins(rule) && !standings.entered[rule.index()].is_empty()
}

/// Splits the rules so that no contest and no variant has rules in two groups.
fn competing_groups(standings: &Standings) -> Vec<Vec<RuleId>> {
    fn root(parents: &mut [RuleId], mut rule: RuleId) -> RuleId {
        while parents[rule.index()] != rule {
            parents[rule.index()] = parents[parents[rule.index()].index()];
            rule = parents[rule.index()];
        }
        rule
    }
    let mut parents: Vec<RuleId> = standings.rules.ids().collect();
    for rule in standings.rules.ids() {
        let entered = standings.entered[rule.index()].iter();
        let sibling = standings.variant(rule).map(|variant| variant.0);
        for other in entered.map(|&id| standings.winner(id)).chain(sibling) {
            let (left, right) = (root(&mut parents, rule), root(&mut parents, other));
            parents[left.max(right).index()] = left.min(right);
        }
    }
    let mut groups = vec![Vec::new(); parents.len()];
    for rule in standings.rules.ids() {
        groups[root(&mut parents, rule).index()].push(rule);
    }
    groups
}

/// An order in which every rule wins.
struct Target<'a> {
    standings: &'a Standings<'a>,
    /// For each rule, how many rank below it, or `None` if it is removed.
    heights: Vec<Option<usize>>,
    /// For each rule that needs one, a contest that it wins.
    prizes: Vec<Option<ContestId>>,
}

impl<'a> Target<'a> {
    fn new(standings: &'a Standings<'a>) -> Self {
        let (rules, count) = (standings.rules, standings.written.len());
        let (mut heights, mut prizes) = (vec![None; count], vec![None; count]);
        let lowest_first = |rule| (Reverse(rules.get(rule).priority), rule);
        let is_free = |&rule: &RuleId| {
            !standings.depends_on_contests(rule) || standings.entered[rule.index()].is_empty()
        };
        let mut free: BinaryHeap<_> = rules.ids().filter(is_free).map(lowest_first).collect();
        // The rule with the most contests is the likeliest to be in the way of all the others.
        let hidden = rules.ids().filter(|&rule| is_hidden(standings, rule));
        let widest_first =
            |rule: RuleId| (standings.entered[rule.index()].len(), lowest_first(rule));
        let mut spare: BinaryHeap<_> = hidden.map(widest_first).collect();
        let contests = standings.contests.list.iter();
        let mut left: Vec<usize> = contests.map(|contest| contest.rules.len()).collect();
        let mut is_gone = vec![false; count];
        for height in 0.. {
            let rule = match free.pop() {
                Some((_, rule)) => {
                    heights[rule.index()] = Some(height);
                    rule
                }
                None => match spare.pop() {
                    Some((_, (_, rule))) if is_gone[rule.index()] => continue,
                    Some((_, (_, rule))) => rule,
                    None => break,
                },
            };
            is_gone[rule.index()] = true;
            for &id in &standings.entered[rule.index()] {
                left[id.0] -= 1;
                let mut entrants = standings.contest(id).rules.iter();
                if left[id.0] == 1
                    && let Some(last) = entrants.find(|rule| !is_gone[rule.index()])
                    && !is_free(last)
                    && prizes[last.index()].is_none()
                {
                    prizes[last.index()] = Some(id);
                    free.push(lowest_first(*last));
                }
            }
        }
        Self {
            standings,
            heights,
            prizes,
        }
    }

    fn is_kept(&self, rule: RuleId) -> bool {
        self.heights[rule.index()].is_some()
    }

    /// The rules of a contest that are not removed, as they rank today.
    fn kept(&self, id: ContestId) -> impl Iterator<Item = RuleId> {
        let rules = self.standings.contest(id).rules.iter().copied();
        rules.filter(|&rule| self.is_kept(rule))
    }

    fn winner(&self, id: ContestId) -> RuleId {
        let best = self.kept(id).max_by_key(|rule| self.heights[rule.index()]);
        best.expect("a rule that wins a contest today is never removed")
    }

    /// The contest that shows why a hidden rule never wins.
    fn witness(&self, rule: RuleId) -> ContestId {
        self.prizes[rule.index()].unwrap_or(self.standings.entered[rule.index()][0])
    }

    /// If `rule` is hidden, the rules to blame.
    fn hiders(&self, rule: RuleId) -> Vec<RuleId> {
        if !is_hidden(self.standings, rule) {
            return Vec::new();
        }
        let id = self.witness(rule);
        let rules = self.standings.contest(id).rules.iter().copied();
        let above = rules.take_while(|&other| other != rule);
        let above = above.filter(|&other| self.is_kept(other));
        if self.is_kept(rule) {
            above.collect()
        } else {
            Vec::from_iter(above.max_by_key(|other| self.heights[other.index()]))
        }
    }

    fn hiding(&self, by: RuleId, victims: &[RuleId]) -> Option<Hiding> {
        let (hidden, redundant): (Vec<_>, Vec<_>) =
            victims.iter().partition(|&&rule| self.is_kept(rule));
        let witness = self.witness(*hidden.first().or(redundant.first())?);
        let contests = self.standings.contests;
        Some(Hiding {
            by,
            hidden,
            redundant,
            example: contests.example(self.standings.contest(witness)),
        })
    }

    /// The simplest changes to the `group` of rules that end its `hidings`.
    fn fixes(&self, group: &[RuleId], hidings: &[Hiding]) -> Vec<Fix> {
        let standings = self.standings;
        let mut hidden = hidings.iter().flat_map(|hiding| &hiding.hidden);
        let Some(&first) = hidden.next() else {
            return Vec::new();
        };
        let mut order: Vec<RuleId> = group
            .iter()
            .copied()
            .filter(|&it| self.is_kept(it))
            .collect();
        order.sort_unstable_by_key(|rule| Reverse(self.heights[rule.index()]));
        let entered = group.iter().flat_map(|it| &standings.entered[it.index()]);
        let mut contests: Vec<ContestId> = entered.copied().collect();
        contests.sort_unstable();
        contests.dedup();
        let works = |fix: &Fix| self.works(fix, &order, &contests);
        if hidden.all(|&rule| rule == first) {
            let mut fixes = standings.promotions(first, &self.hiders(first));
            fixes.retain(works);
            if !fixes.is_empty() {
                return fixes;
            }
        }
        let mut fixes = self.moves(&order, &contests).into_iter();
        let fix = fixes.find(works);
        Vec::from_iter(fix.or_else(|| self.priorities(&order, &contests)))
    }

    /// Places for the rules that have to make way, the simplest first.
    fn moves(&self, order: &[RuleId], contests: &[ContestId]) -> Vec<Fix> {
        let standings = self.standings;
        let (mut giving_way, mut needed) = (HashSet::new(), Vec::new());
        for &id in contests {
            let winner = self.winner(id);
            for rule in self.kept(id).take_while(|&rule| rule != winner) {
                giving_way.insert(rule);
                needed.push(winner);
            }
        }
        let movers = order.iter().filter(|rule| giving_way.contains(*rule));
        let Some(variants) = standings.variants(&Vec::from_iter(movers.copied())) else {
            return Vec::new();
        };
        // Passing these too spares the warnings that they lose a tie.
        let mut wanted = needed.clone();
        for &id in contests {
            let old = standings.winner(id);
            if giving_way.contains(&old) {
                wanted.extend(
                    self.kept(id)
                        .filter(|&it| standings.is_more_specific(it, old)),
                );
            }
        }
        let below_last = |rules: Vec<RuleId>| {
            let passed = rules.into_iter().filter_map(|rule| standings.variant(rule));
            let last = passed.filter(|it| !variants.contains(it)).max();
            last.map(Destination::Below)
        };
        let places = [
            Some(Destination::Last),
            below_last(wanted),
            below_last(needed),
        ];
        let fix = |place| Fix::Move(variants.clone(), place);
        places.into_iter().flatten().map(fix).collect()
    }

    /// Lowers each rule just enough to give every contest to its winner in `order`. This always works,
    /// unless the numbers run out.
    fn priorities(&self, order: &[RuleId], contests: &[ContestId]) -> Option<Fix> {
        let standings = self.standings;
        let winners: Vec<RuleId> = contests.iter().map(|&id| self.winner(id)).collect();
        let mut values = HashMap::new();
        let mut lowered = Vec::new();
        for &rule in order {
            let written = standings.rules.get(rule).priority;
            let mut value = written;
            for id in &standings.entered[rule.index()] {
                let winner = winners[contests.binary_search(id).ok()?];
                if let Some(&above) = values.get(&winner) {
                    value = value.min(i32::checked_sub(above, (rule < winner).into())?);
                }
            }
            values.insert(rule, value);
            lowered.extend((value != written).then_some(Priority { rule, value }));
        }
        Some(Fix::Prioritise(lowered))
    }

    /// Whether all of `rules` win after `fix`, and no text changes hands without a reason.
    fn works(&self, fix: &Fix, rules: &[RuleId], contests: &[ContestId]) -> bool {
        let standings = self.standings;
        let (ranking, mut winners) = (Ranking::new(standings, fix), HashSet::new());
        for &id in contests {
            let old = standings.winner(id);
            let new = ranking.winner(self.kept(id)).unwrap_or(old);
            if new != old && new != self.winner(id) && !standings.is_more_specific(new, old) {
                return false;
            }
            winners.insert(new);
        }
        let needs_a_win = |rule: &&RuleId| self.prizes[rule.index()].is_some();
        rules
            .iter()
            .filter(needs_a_win)
            .all(|rule| winners.contains(rule))
    }
}
