//! Whether the input could end where it has got to.

use posix_lex_core::automaton::Verdict;
use posix_lex_core::conditions::Conditions;
use posix_lex_core::support::id::RuleId;

use super::buffer::Buffer;
use super::lexing::{Lexing, Phase};
use crate::AnyStreamable;
use crate::split::{Action, Cursor, Spec, Split};

/// Whether all that has arrived is yielded or would be skipped, and no mode is pushed.
pub(super) fn is_complete<T: AnyStreamable>(
    lexing: &Lexing<T>,
    buffer: &Buffer<T::StreamSource>,
) -> bool {
    let position = &lexing.position;
    let failed = lexing.failed(Conditions::ALL);
    let (start, verdict) = match &lexing.phase {
        _ if !lexing.kept.is_empty() => return false,
        Phase::Over => return true,
        Phase::Starting | Phase::Lexing => (position.span().end, None),
        Phase::Resuming(at) => (*at, None),
        Phase::Waiting(wait, None) => (position.span().start, wait.verdict(position, failed)),
        Phase::Waiting(_, Some(_)) | Phase::Due(_) => (position.span().start, None),
        Phase::Doubting(..) | Phase::Stopping(..) => return false,
    };
    if position.modes.is_pushed() || position.view.end < buffer.received() {
        return false;
    }
    let task = lexing.task(buffer);
    // The watch spares a scan of all of a long string for each of its lines.
    match verdict {
        Some(Verdict::Rule(rule)) => return is_skip(task.spec, rule),
        Some(Verdict::None) => return false,
        Some(Verdict::Check(_)) | None => {}
    }
    let mut cursor = Cursor::new(start - position.view.start);
    loop {
        match cursor.split_again(&task) {
            // An empty match changes the mode, and is no step towards the end.
            Split::Match(_) if cursor.piece.start == cursor.piece.end => return false,
            Split::Match(Action::SKIP) => {}
            Split::Match(action)
                if task
                    .spec
                    .rule(action)
                    .is_some_and(|rule| is_skip(task.spec, rule)) => {}
            Split::End => return true,
            _ => return false,
        }
        cursor.piece.start = cursor.piece.end;
    }
}

/// Whether `rule` makes no token. One that has no callback and does more than skip changes the mode.
fn is_skip(spec: &Spec, rule: RuleId) -> bool {
    let action = spec.action(rule);
    spec.only_skips(rule) || rule.index() >= spec.first_skip && action >= spec.first_callback
}
