//! The parser of nickel-lang-parser takes the crate's own `Lexer`, which morphs between three enums
//! at strings and their interpolations.

mod lexer;

mod ast {
    include!("Number.rs");
}

mod error {
    use std::ops::Range;

    include!("LexicalError.rs");
}

mod utils {
    use malachite::Integer;
    use malachite::base::num::conversion::traits::{FromSciString, FromStringBase};

    use crate::ast::Number;

    include!("ParseNumberError.rs");
    include!("parse_number_base.rs");
    include!("parse_number_sci.rs");
}

common::side!(drive);

fn drive(source: &str, sink: &mut impl common::race::Sink) {
    for item in lexer::Lexer::new(source) {
        let span = item.as_ref().map_or(0..0, |&(start, _, end)| start..end);
        sink.push(item, span);
    }
}
