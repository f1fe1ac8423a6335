//! Finds the blanks of a mode: the bytes that the masks pass in runs, besides letters.

use posix_lex_core::direct::action::Action;
use posix_lex_core::support::id::{ModeId, StateId};
use posix_lex_derivatives::tree::ByteSet;

use super::bytes::{MASK_RANGES, members, ranges_to_test, set_of};
use super::edges::Edges;

/// The most states of skip rules that are searched for blanks.
const BLANK_STATES: usize = 32;

/// The blanks of a mode.
#[derive(Clone, Copy)]
pub struct Blanks {
    pub bytes: ByteSet,
    /// The state that loops over them, if they are tokens and not skipped.
    pub token: Option<StateId>,
    /// Whether those that are skipped make one match wherever they stand in a row, in front of an ASCII byte.
    pub are_whole: bool,
}

impl Blanks {
    /// The bytes that are skipped, or else those of the loop that a space enters.
    pub fn new(edges: &Edges, mode: ModeId, letters: ByteSet) -> Self {
        let allowed = letters.or(ByteSet::HIGH).complement();
        let skipped = testable(skipped(edges, mode).and(allowed));
        let token = edges
            .first(mode, edges.class(b' '))
            .filter(|_| skipped.count() == 0);
        let bytes = token.map_or(skipped, |state| testable(edges.run(state).and(allowed)));
        let loops_alone = |byte| {
            edges.first(mode, edges.class(byte)).is_some_and(|state| {
                let going_on =
                    edges.narrow(|class| edges.tables.next(state, class) != StateId::DEAD);
                [going_on, edges.run(state)].map(|set| set.and(ByteSet::HIGH.complement()))
                    == [skipped; 2]
            })
        };
        Self {
            bytes,
            token,
            are_whole: members(skipped).all(loops_alone),
        }
    }
}

/// As many of `blanks` as a mask can test.
fn testable(blanks: ByteSet) -> ByteSet {
    if ranges_to_test(blanks) <= MASK_RANGES {
        return blanks;
    }
    blanks.and(set_of(|byte| byte.is_ascii_whitespace()))
}

/// The bytes that can be dropped one by one wherever a token could start: each starts a plain skip, and
/// so does every symbol with which that skip can go on.
fn skipped(edges: &Edges, mode: ModeId) -> ByteSet {
    let only_skips = |start: StateId| {
        let mut states = vec![start];
        for index in 0..BLANK_STATES {
            let Some(&state) = states.get(index) else {
                return Some(());
            };
            edges
                .matched(state)
                .filter(|&action| action == Action::SKIP)?;
            for class in edges.classes() {
                let next = edges.tables.next(state, class);
                if next != StateId::DEAD {
                    for other in [next, edges.first(mode, class)?] {
                        if !states.contains(&other) {
                            states.push(other);
                        }
                    }
                }
            }
        }
        None
    };
    edges.narrow(|class| edges.first(mode, class).and_then(only_skips).is_some())
}
