//! The byte order mark with which some editors begin a file.
//!
//! A driver skips it by lexing only what follows it, at an offset. So assertions and columns find the start of
//! the input there, and no token pays for it.

use posix_lex_core::scan::Question;

use super::{Cursor, Split, Task};

/// U+FEFF in UTF-8.
pub const BOM: &[u8] = "\u{FEFF}".as_bytes();

/// Whether any rule matches at the start of the input, unless that depends on what follows a partial one.
#[cold]
pub fn matches_at_start(task: &Task<'_>, is_partial: bool) -> Option<bool> {
    let mut cursor = Cursor::new(0);
    cursor.set_partial(is_partial);
    match cursor.split_again(task) {
        Split::Match(_) => Some(true),
        Split::Gap(_) | Split::End => Some(false),
        Split::Starved => {
            let open = cursor.take_looks()?.open_scan(task.spec);
            // A scan that starves with none open is in a gap too.
            let is_gap = open.is_none_or(|open| open.question == Question::GapEnd);
            is_gap.then_some(false)
        }
    }
}
