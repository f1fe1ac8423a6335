//! The run-time engines against the brute-force oracle, the papers' algorithms and published cases.
//! `POSIX_LEX_SCALE=100 cargo test --release --test engines` tries a hundred times as many seeds.

mod automata;
mod contests;
mod dot;
mod fields;
mod grammars;
mod reference_patterns;
mod regexes;
mod searches;
mod sieves;
mod suite;
mod sweeps;
mod values;

use std::sync::Arc;

use fastrand::Rng;
use posix_lex::Grammar;
use posix_lex_derivatives::automaton::Program;
use posix_lex_derivatives::runner::Runner;
use support::lexer::Spec;
use support::random::Random;

/// The default, one that is cleared every few symbols, and one that is cleared at every symbol.
const BUDGETS: [usize; 3] = [posix_lex::limits::CACHE_BUDGET, 2000, 0];

/// A random grammar, and inputs for it. The longest is long enough for failed scans to be remembered.
struct Trial {
    spec: Spec,
    program: Arc<Program>,
    inputs: [Vec<u8>; 4],
}

impl Trial {
    fn new(mut rng: Rng) -> Self {
        let utf8 = rng.u8(..4) > 0;
        let mut random = Random::new(&mut rng, utf8);
        let spec = random.spec();
        Self {
            program: support::compile::program(&spec),
            inputs: [3, 8, 20, 120].map(|len| random.input(&spec, len)),
            spec,
        }
    }

    fn engine(&self, budget: usize) -> Runner {
        Runner::with_budget(self.program.clone(), budget)
    }

    fn grammar(&self, budget: usize) -> Grammar {
        posix_lex_patterns::grammar::from_runner(self.engine(budget).into())
    }

    /// Says what failed.
    fn on(&self, input: &[u8]) -> String {
        format!("{}on \"{}\"", self.spec, input.escape_ascii())
    }
}
