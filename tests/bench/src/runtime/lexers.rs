//! `Grammar` and `engine = derivatives` beside the derived lexer of the same rules.

use std::hint::black_box;
use std::rc::Rc;

use anyhow::Result;
use common::timing;
use peers::{Contender, Language, Seen, Sink, Text, Workload};
use posix_lex::{Grammar, Lexer as _};

use crate::speed::{corpus, ours};
use crate::table::{self, Table};
use crate::{Options, agreement};

mod deriving {
    use posix_lex::Lexer as _;

    include!(concat!(env!("OUT_DIR"), "/derivatives.rs"));
    peers::contenders!("derivatives", posix_lex::Scanner);
}

#[inline(never)]
fn lexemes<S: Sink>(grammar: &Grammar, text: &Text) -> S {
    let mut sink = S::default();
    for piece in text.pieces() {
        for item in grammar.lexer(piece) {
            match item {
                Ok(lexeme) => sink.push(Seen::new(lexeme.rule as u32, 0), lexeme.span),
                Err(error) => sink.push(Seen::ERROR, error.span()),
            }
        }
    }
    sink
}

fn grammar(language: Language) -> Contender {
    let timed = Rc::new(match language {
        Language::C => ours::c::Token::grammar(),
        Language::Rust => ours::rust::Token::grammar(),
        Language::Python => ours::python::Token::grammar(),
        Language::Sql => ours::sql::Token::grammar(),
        Language::Json => ours::json::Token::grammar(),
    });
    let compared = timed.clone();
    Contender {
        name: "Grammar",
        digest: Box::new(move |text| lexemes(&timed, text)),
        record: Box::new(move |text| lexemes(&compared, text)),
    }
}

pub fn run(options: &Options) -> Result<()> {
    let caption = "Speeds are in MB/s. A column \"of derive\" is the speed on its left over the derived lexer's.";
    let head = [
        "input",
        "size",
        "derive",
        "Grammar",
        "of derive",
        "derivatives",
        "of derive",
    ];
    let table = Table::start(caption, 26, &head)?;
    for language in Language::ALL {
        let corpus = corpus::standard(language);
        let name = format!("{}: {}", language.name(), corpus.name);
        if !options.wants(&name) {
            continue;
        }
        let mut text = match corpus.read() {
            Ok(text) => text,
            Err(error) => {
                eprintln!("skipped {name}: {error:#}");
                continue;
            }
        };
        let workload = Workload::Tokens(language);
        let contenders = [
            ours::contender(workload),
            grammar(language),
            deriving::contender(workload),
        ];
        agreement::check(&contenders, &mut text)?;
        let rounds = options.rounds.unwrap_or(timing::ROUNDS);
        let samples = timing::alternate(contenders.len(), rounds, |runner| {
            black_box((contenders[runner].digest)(&mut text));
        });
        let speed = |samples: &timing::Samples| table::throughput(text.bytes(), samples.median());
        let mut cells = vec![name, table::size(text.bytes()), speed(&samples[0])];
        for own in &samples[1..] {
            cells.extend([speed(own), table::ratio(own.speedup_over(&samples[0]))]);
        }
        table.row(&cells)?;
    }
    Ok(())
}
