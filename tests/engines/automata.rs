//! The tables that the derive emits, against derivatives taken on demand.

use std::collections::BTreeMap;

use posix_lex_core::automaton::{Machine, Tables, Verdict};
use posix_lex_core::scan::{Gap, Match, Memo, Scan};
use posix_lex_core::support::id::{ClassId, ModeId, StateId};
use posix_lex_derivatives::automaton::{Dense, Lazy};
use support::language::Text;
use support::seeds;

use crate::{BUDGETS, Trial};

/// What starts at each position of `input` in each mode.
fn tokens(trial: &Trial, machine: &mut impl Machine, input: &[u8]) -> Vec<Result<Match, Gap>> {
    let mut memo = Memo::default();
    let mut scan = Scan::new(input, &mut memo);
    let starts = Text::new(input, trial.spec.utf8).positions(0);
    let modes = (0..trial.spec.modes).map(ModeId::new).cycle();
    let places = starts.filter(|&at| at < input.len()).take(60).zip(modes);
    places
        .map(|(at, mode)| scan.token(machine, mode, at))
        .collect()
}

#[test]
fn tables_give_the_tokens_and_the_errors_of_derivatives() {
    for trial in seeds(300).map(Trial::new) {
        let Some(dense) = Dense::build(&trial.program) else {
            continue;
        };
        let mut lazy = Lazy::new(trial.program.clone(), BUDGETS[0]);
        for input in &trial.inputs {
            let expected = tokens(&trial, &mut lazy, input);
            assert_eq!(
                tokens(&trial, &mut &dense.tables(), input),
                expected,
                "{}",
                trial.on(input)
            );
            let mut winners = expected.iter().flatten();
            assert!(
                winners.all(|found| dense.wins[found.rule.index()]),
                "{}",
                trial.on(input)
            );
        }
    }
}

/// Gives equal keys equal numbers.
fn numbered<K: Ord>(keys: impl Iterator<Item = K>) -> Vec<usize> {
    let mut numbers = BTreeMap::new();
    keys.map(|key| {
        let next = numbers.len();
        *numbers.entry(key).or_insert(next)
    })
    .collect()
}

/// How many states can be told apart, by Moore's algorithm. The rule that an error would name counts.
fn distinct_states(tables: &Tables<'_>) -> usize {
    let states = || (0..tables.states()).map(StateId::new);
    let classes = || (0..tables.classifier.columns()).map(ClassId::new);
    let mut blocks = numbered(states().map(|state| {
        let verdicts: Vec<Verdict> = classes()
            .map(|class| tables.verdict(state, class))
            .collect();
        let pending = (state != StateId::DEAD).then(|| tables.pending.get(state.index()));
        format!("{pending:?} {verdicts:?}")
    }));
    loop {
        let refined = numbered(states().map(|state| {
            let reached = classes()
                .map(|class| tables.next(state, class))
                .chain([state]);
            reached.map(|next| blocks[next.index()]).collect::<Vec<_>>()
        }));
        if refined == blocks {
            return blocks.into_iter().max().unwrap() + 1;
        }
        blocks = refined;
    }
}

#[test]
fn no_two_states_of_the_tables_are_equivalent() {
    let mut built = 0;
    for trial in seeds(300).map(Trial::new) {
        if let Some(dense) = Dense::build(&trial.program) {
            let tables = dense.tables();
            assert_eq!(distinct_states(&tables), tables.states(), "{}", trial.spec);
            built += 1;
        }
    }
    assert!(built > 290, "only {built} grammars are within the budgets");
}
