//! Regular expressions and strings to test with: all the small ones, and seeded larger ones.

use fastrand::Rng;
use posix_lex_patterns::reference::{Bounds, Rexp};

/// An expression and the strings to try it on.
pub struct Case {
    pub rexp: Rexp,
    pub inputs: Vec<String>,
}

/// The letters of the exhaustive runs.
pub const AB: [char; 2] = ['a', 'b'];

/// The letters of the seeded runs. Few letters make for many ambiguous matches, and one of them
/// takes two bytes so that a length in bytes shows up.
pub const LETTERS: [char; 3] = ['a', 'b', 'é'];

/// The counted repetitions of the exhaustive runs: padded, unbounded and optional.
const BOUNDS: [Bounds; 3] = [
    Bounds::exactly(2),
    Bounds::at_least(1),
    Bounds::between(0, 2),
];

/// Every string over `letters` of at most `max_len` characters, shortest first.
pub fn all_strings(letters: &[char], max_len: usize) -> Vec<String> {
    let mut all = vec![String::new()];
    let mut longest = all.clone();
    for _ in 0..max_len {
        let extend = |s| letters.iter().map(move |c| format!("{s}{c}"));
        longest = longest.iter().flat_map(extend).collect();
        all.extend_from_slice(&longest);
    }
    all
}

/// Every expression over [`AB`] and [`BOUNDS`] of at most `max_size` nodes, smallest first.
pub fn all_rexps(max_size: usize) -> Vec<Rexp> {
    let leaves = [Rexp::Zero, Rexp::One]
        .into_iter()
        .chain(AB.map(Rexp::Char));
    let mut by_size: Vec<Vec<Rexp>> = vec![vec![], leaves.collect()];
    for size in 2..=max_size {
        let mut rexps = Vec::new();
        for r in &by_size[size - 1] {
            rexps.push(Rexp::star(r.clone()));
            rexps.extend(BOUNDS.map(|bounds| Rexp::rep(r.clone(), bounds)));
        }
        for first in 1..size - 1 {
            for r1 in &by_size[first] {
                for r2 in &by_size[size - 1 - first] {
                    rexps.push(Rexp::alt(r1.clone(), r2.clone()));
                    rexps.push(Rexp::seq(r1.clone(), r2.clone()));
                }
            }
        }
        by_size.push(rexps);
    }
    by_size[..=max_size].concat()
}

/// Every expression of at most `max_size` nodes, on every string of at most `max_len` letters.
pub fn small_cases(max_size: usize, max_len: usize) -> impl Iterator<Item = Case> {
    let inputs = all_strings(&AB, max_len);
    all_rexps(max_size).into_iter().map(move |rexp| Case {
        rexp,
        inputs: inputs.clone(),
    })
}

fn random_letter(rng: &mut Rng) -> char {
    // Skewed towards the first letter, so that branches overlap.
    LETTERS[rng.usize(..LETTERS.len()).min(rng.usize(..LETTERS.len()))]
}

fn random_bounds(rng: &mut Rng) -> Bounds {
    let lower = rng.usize(..=3);
    match rng.u8(..3) {
        0 => Bounds::exactly(lower),
        1 => Bounds::at_least(lower),
        _ => Bounds::between(lower, lower + rng.usize(1..=2)),
    }
}

/// An expression over [`LETTERS`] of exactly `size` nodes, which must be at least one.
pub fn random_rexp(rng: &mut Rng, size: usize) -> Rexp {
    if size == 1 {
        return match rng.u8(..20) {
            0 => Rexp::Zero,
            1..=4 => Rexp::One,
            _ => Rexp::Char(random_letter(rng)),
        };
    }
    if size == 2 || rng.u8(..6) == 0 {
        let body = random_rexp(rng, size - 1);
        return if rng.bool() {
            Rexp::star(body)
        } else {
            Rexp::rep(body, random_bounds(rng))
        };
    }
    let first = rng.usize(1..size - 1);
    let r1 = random_rexp(rng, first);
    let r2 = random_rexp(rng, size - 1 - first);
    if rng.bool() {
        Rexp::alt(r1, r2)
    } else {
        Rexp::seq(r1, r2)
    }
}

/// A string over [`LETTERS`] of at most `max_len` characters.
pub fn random_string(rng: &mut Rng, max_len: usize) -> String {
    (0..rng.usize(..=max_len))
        .map(|_| random_letter(rng))
        .collect()
}

/// A string that `r` matches, or `None` if the random choices led to a `Zero`.
pub fn random_match(rng: &mut Rng, r: &Rexp) -> Option<String> {
    match r {
        Rexp::Zero => None,
        Rexp::One => Some(String::new()),
        Rexp::Char(c) => Some(c.to_string()),
        Rexp::Alt(r1, _) if rng.bool() => random_match(rng, r1),
        Rexp::Alt(_, r2) => random_match(rng, r2),
        Rexp::Seq(r1, r2) => Some(random_match(rng, r1)? + &random_match(rng, r2)?),
        Rexp::Star(r) => (0..rng.usize(..=3)).map(|_| random_match(rng, r)).collect(),
        Rexp::Rep(r, bounds) => {
            let most = bounds.upper().unwrap_or(bounds.lower() + 2);
            let count = rng.usize(bounds.lower()..=most);
            (0..count).map(|_| random_match(rng, r)).collect()
        }
        _ => unreachable!("{r} is never generated"),
    }
}

/// An endless, repeatable supply of expressions of `max_size / 2 + 1` to `max_size` nodes. Each
/// comes with up to eight distinct strings of at most `max_len` characters, most of which match.
pub fn random_cases(seed: u64, max_size: usize, max_len: usize) -> impl Iterator<Item = Case> {
    let mut rng = Rng::with_seed(seed);
    std::iter::repeat_with(move || {
        let size = rng.usize(max_size / 2 + 1..=max_size);
        let rexp = random_rexp(&mut rng, size);
        let mut inputs: Vec<_> = (0..6)
            .filter_map(|_| random_match(&mut rng, &rexp))
            .collect();
        inputs.extend((0..2).map(|_| random_string(&mut rng, max_len)));
        inputs.retain(|s| s.chars().count() <= max_len);
        inputs.sort();
        inputs.dedup();
        Case { rexp, inputs }
    })
}
