//! The example lexers, on their samples and on this project's own source.

#![allow(dead_code, reason = "the examples have more than their lexers")]

#[path = "../../examples/languages/c.rs"]
mod c;
#[path = "../../examples/python/lexer.rs"]
mod python;
#[path = "../../examples/languages/rust.rs"]
mod rust;

use posix_lex::__private::{Kernel, Tuning, tuned};
use posix_lex::Lexer;
use support::seeds;

use crate::{assert_edits, assert_items, small_chunks};

/// What opens and closes comments, strings and blocks.
const KEYS: [&str; 22] = [
    "/*", "*/", "//", "#", "\"", "'", "\"\"\"", "r#\"", "\"#", "\\", "\n", "\r\n", "\n    ", " ",
    "(", ")", ".", "e", "1", "é", "🦀", "\u{FEFF}",
];

macro_rules! language {
    ($name:ident, $lexer:ident, $($file:literal),+) => {
        #[test]
        fn $name() {
            let sample = [$(include_str!($file)),+];
            let long = sample.concat().repeat(30_000 / sample.concat().len() + 1);
            for kernel in Kernel::available().map(Some).chain([None]) {
                let tokens = tuned::<$lexer::Kind>(&long, Tuning { kernel, insists: true, ..Tuning::default() });
                let items = $lexer::Token::lexer(&long).spanned();
                assert_items(&tokens, &long, items.map(|(item, span)| (item.ok().map(|token| token.kind()), span)));
            }
            for mut rng in seeds(20) {
                let tuning = small_chunks(&mut rng);
                assert_edits::<$lexer::Kind>(&mut rng, &sample[0].repeat(3), tuning, &KEYS, 15);
            }
            for mut rng in seeds(2) {
                assert_edits::<$lexer::Kind>(&mut rng, &long, Tuning::default(), &KEYS, 15);
            }
        }
    };
}

language!(
    c_is_kept_up_to_date,
    c,
    "../../examples/samples/sample.c",
    "../bench/peers/src/others/scan.h"
);
language!(
    rust_is_kept_up_to_date,
    rust,
    "../../examples/samples/sample.rs",
    "callbacks.rs"
);
language!(
    python_is_kept_up_to_date,
    python,
    "../../examples/samples/sample.py",
    "../languages/python/tokens.py"
);
