//! Code that the derive really emitted, against the oracle, on inputs long enough for every fast path.
//! `POSIX_LEX_SCALE` multiplies the inputs, and `POSIX_LEX_GRAMMARS` chooses the grammars.

mod conditions;
mod nested;
mod subject;
mod tokens;

use std::io::{self, Read};
use std::sync::LazyLock;

use fastrand::Rng;
use posix_lex::{Engine, Error};
use subject::{Described, Paths, Seen, Subject};
use support::corners::{self, Corner};
use support::language::Text;
use support::lexer::{Effect, Item, Naive, Spec};
use support::parse::Parse;
use support::programs::Kind;
use support::random::Random;
use support::{programs, seeds};

/// A generated lexer with the oracle's form of its grammar.
struct Pair {
    subject: Subject,
    spec: Spec,
}

static PAIRS: LazyLock<Vec<Pair>> = LazyLock::new(|| {
    let pair = |subject: Subject| Pair {
        spec: programs::spec(subject.index),
        subject,
    };
    subject::subjects().into_iter().map(pair).collect()
});

/// Calls `check` for each lexer, with `count` inputs whose lengths lie between `most / 2` and `most`.
fn for_each_input(count: u64, most: usize, check: impl Fn(&Pair, &[u8], &mut Random<'_>)) {
    for pair in &*PAIRS {
        for mut rng in seeds(count) {
            let mut rng = support::seeded(rng.u64(..) ^ pair.subject.index ^ (most as u64) << 32);
            // Random rules can match on and on, which takes the oracle quadratic time.
            let most = if matches!(
                programs::kind(pair.subject.index),
                Kind::Wild | Kind::WildWithWords
            ) {
                most.min(4000)
            } else {
                most
            };
            let len = rng.usize(most / 2..=most);
            let mut random = Random::new(&mut rng, pair.spec.utf8);
            let input = match programs::kind(pair.subject.index) {
                Kind::Corner(_) | Kind::Medley => corners::input,
                Kind::WildWithWords if random.rng.bool() => corners::input,
                _ => programs::input,
            };
            check(pair, &input(&mut random, &pair.spec, len), &mut random);
        }
    }
}

impl Pair {
    fn lex(&self, input: &[u8]) -> Vec<Seen> {
        let mut scanner = (self.subject.lexer)(input);
        std::iter::from_fn(|| scanner.next()).collect()
    }

    fn assert_same(
        &self,
        input: &[u8],
        seen: Option<Result<Described, Error>>,
        expected: Option<Item>,
    ) {
        let case = || {
            format!(
                "grammar {}, {} bytes: {}",
                self.subject.index,
                input.len(),
                self.spec
            )
        };
        let (Some(Ok(token)), Some(Item::Token { rule, span })) = (&seen, &expected) else {
            let seen = seen.map(|item| item.map_err(Item::from));
            return assert_eq!(seen, expected.map(Err), "{}", case());
        };
        assert_eq!(token.rule, *rule, "at {span:?} of {}", case());
        assert!(
            token
                .text
                .as_ref()
                .is_none_or(|text| *text == input[span.clone()]),
            "{}",
            case()
        );
        let rule = &self.spec.rules[*rule];
        // The oracle's parse takes cubic time.
        if rule.bump == 0 && rule.pattern.body.groups() > 0 && span.len() < 40 {
            let text = Text::new(&input[..input.len().min(span.end + 4)], self.spec.utf8);
            let mut fields = Parse::new(text, &rule.pattern.body, span.clone()).fields;
            fields.sort_by_key(|field| field.name);
            assert_eq!(token.fields, fields, "at {span:?} of {}", case());
        }
    }

    fn assert_lexes(&self, input: &[u8]) {
        let mut naive = Naive::new(&self.spec, input);
        for Seen { item, span } in self.lex(input) {
            self.assert_same(input, Some(item), naive.next());
            assert_eq!(
                span, naive.span,
                "grammar {}: {}",
                self.subject.index, self.spec
            );
        }
        self.assert_same(input, None, naive.next());
    }
}

#[test]
fn the_grammars_cover_both_engines_bytes_modes_and_callbacks() {
    let some = |test: fn(&Pair) -> bool| {
        [Engine::Automaton, Engine::Derivatives].map(|engine| {
            PAIRS
                .iter()
                .any(|pair| pair.subject.engine == engine && test(pair))
        })
    };
    assert_eq!(some(|pair| !pair.spec.utf8), [true; 2]);
    assert_eq!(some(|pair| pair.spec.modes > 1), [true; 2]);
    assert_eq!(some(|pair| pair.spec.rules.len() > 50), [true; 2]);
    assert!(some(|pair| pair.spec.rules.iter().any(|rule| rule.bump > 0))[0]);
}

/// The lexers that have an automaton and run it on `paths`.
fn taking(paths: Paths) -> impl Iterator<Item = &'static Pair> {
    PAIRS
        .iter()
        .filter(move |pair| pair.subject.engine == Engine::Automaton && pair.subject.paths == paths)
}

#[test]
fn the_grammars_cover_every_choice_of_paths() {
    for paths in [Paths::Masks, Paths::States, Paths::InlinedStates] {
        assert!(taking(paths).next().is_some(), "none takes {paths:?}");
    }
}

#[test]
fn half_of_the_grammars_have_masks_with_bytes_modes_lookahead_and_bumps_among_them() {
    let specs = || taking(Paths::Masks).map(|pair| &pair.spec);
    let rules = || specs().flat_map(|spec| &spec.rules);
    assert!(2 * specs().count() >= PAIRS.len());
    assert!(specs().any(|spec| !spec.utf8));
    assert!(specs().any(|spec| spec.modes > 1));
    assert!(rules().any(|rule| !rule.pattern.lookaheads.is_empty()));
    assert!(rules().any(|rule| rule.bump > 0));
}

#[test]
fn each_corner_gets_the_paths_that_it_is_made_for() {
    let mut missed = Vec::new();
    for Pair { subject, spec } in &*PAIRS {
        let Kind::Corner(corner) = programs::kind(subject.index) else {
            continue;
        };
        let paths = match corner {
            Corner::NoWords => Paths::States,
            _ => Paths::Masks,
        };
        let probes = corner.probes().into_iter();
        let wrong = probes.filter(|probe| (subject.path)(probe) != probe.path);
        missed.extend(wrong.map(|probe| (corner, probe)));
        assert_eq!(
            (subject.engine, subject.paths),
            (Engine::Automaton, paths),
            "{spec}"
        );
    }
    assert!(missed.is_empty(), "{missed:?}");
}

#[test]
fn short_inputs_give_the_tokens_and_fields_of_the_oracle() {
    for most in [4, 8, 16, 40, 70, 300] {
        for_each_input(15, most, |pair, input, _| pair.assert_lexes(input));
    }
}

#[test]
fn long_inputs_give_the_tokens_and_fields_of_the_oracle() {
    for_each_input(3, 20_000, |pair, input, _| pair.assert_lexes(input));
}

#[test]
fn an_input_may_start_and_end_at_any_offset_of_a_window() {
    for_each_input(1, 200, |pair, input, _| {
        for at in Text::new(input, pair.spec.utf8).positions(0).take(80) {
            pair.assert_lexes(&input[at..]);
            pair.assert_lexes(&input[..at]);
        }
    });
}

/// A stream that is cut at random, and now and then interrupted.
struct Choppy<'a> {
    rest: &'a [u8],
    most: usize,
    rng: Rng,
}

impl Read for Choppy<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.rng.u8(..10) == 0 {
            return Err(io::ErrorKind::Interrupted.into());
        }
        let len = self.rng.usize(1..=self.most).min(buffer.len());
        self.rest.read(&mut buffer[..len])
    }
}

#[test]
fn a_stream_gives_the_same_items_however_its_reads_are_cut() {
    for (count, most, reads) in [(15, 60, 1), (4, 1000, 5), (1, 140_000, 3000)] {
        for_each_input(count, most, |pair, input, random| {
            let mut stream = Choppy {
                rest: input,
                most: reads,
                rng: random.rng.fork(),
            };
            let (read, lexed) = ((pair.subject.read)(&mut stream), pair.lex(input));
            let first_difference = read.iter().zip(&lexed).find(|(read, lexed)| read != lexed);
            assert_eq!(first_difference, None, "{}", pair.spec);
            assert_eq!(read.len(), lexed.len(), "{}", pair.spec);
        });
    }
}

#[test]
fn a_feed_gives_the_same_items_and_is_no_later_for_being_fed_in_small_pieces() {
    for (count, most, len) in [(12, 12, 1), (5, 120, 2), (2, 3000, 150)] {
        for_each_input(count, most, |pair, input, random| {
            let pieces = Vec::from_iter(input.chunk_by(|_, _| !random.one_in(len)));
            let fed = (pair.subject.feed)(&pieces);
            assert!(fed.concat() == pair.lex(input), "{pieces:?}: {}", pair.spec);
            for _ in 0..pieces.len().min(6) {
                let taken = random.rng.usize(1..=pieces.len());
                let at_once = (pair.subject.feed)(&[&pieces[..taken].concat()]);
                assert!(
                    fed[..taken].concat() == at_once[0],
                    "{taken} of {pieces:?}: {}",
                    pair.spec
                );
            }
        });
    }
}

#[test]
fn tokenize_gives_the_split_of_the_oracle() {
    for_each_input(60, 16, |pair, input, _| {
        if pair.spec.rules.iter().any(|rule| rule.bump > 0) {
            return;
        }
        match (
            (pair.subject.tokenize)(input),
            Naive::new(&pair.spec, input).tokenize(),
        ) {
            (Ok(tokens), Ok(expected)) if tokens.len() == expected.len() => {
                for (Seen { item, span }, expected) in tokens.into_iter().zip(expected) {
                    assert!(matches!(&expected, Item::Token { span: at, .. } if *at == span));
                    pair.assert_same(input, Some(item), Some(expected));
                }
            }
            (Err(error), Err(expected)) => assert_eq!(Item::from(error), expected, "{}", pair.spec),
            (tokens, expected) => panic!("{tokens:?} is not {expected:?}: {}", pair.spec),
        }
    });
}

/// Does what a parser might, at random, to a scanner and to the oracle.
fn meddle(mut pair: &Pair, input: &[u8], random: &mut Random<'_>) {
    let (mut scanner, mut naive) = ((pair.subject.lexer)(input), Naive::new(&pair.spec, input));
    let rarity = random.pick(&[2, 20, 400]);
    // Which of the things below this parser does.
    let habits = [(); 3].map(|()| random.rng.u8(..7));
    loop {
        let mut has_peeked = false;
        while random.one_in(rarity) {
            match random.pick(&habits) {
                0 => {
                    let len = random.pick(&[1, 1, 2, 3, 30]);
                    scanner.bump(len);
                    naive.bump(len);
                    has_peeked = false;
                }
                1 => {
                    pair.assert_same(input, scanner.peek(), naive.clone().next());
                    has_peeked = true;
                }
                2 => {
                    let mut other = scanner.cloned();
                    if random.rng.bool() {
                        std::mem::swap(&mut scanner, &mut other);
                    }
                    for expected in naive.clone().take(2) {
                        pair.assert_same(input, other.next().map(|it| it.item), Some(expected));
                    }
                }
                3 => {
                    pair = PAIRS
                        .iter()
                        .find(|it| it.subject.index == pair.subject.next)
                        .unwrap();
                    scanner = scanner.morphed();
                    let span = std::mem::replace(&mut naive, Naive::new(&pair.spec, input)).span;
                    (naive.span, has_peeked) = (span, false);
                }
                4 => {
                    let len = random.pick(&[0, 1, 2, 3, 30]);
                    scanner.shorten(len);
                    has_peeked &= !naive.shorten(len);
                }
                5 => {
                    let mode = random.rng.usize(..pair.spec.modes);
                    pair.assert_same(input, scanner.relex(mode), naive.relex(mode));
                    has_peeked = false;
                }
                _ if has_peeked => {}
                _ => {
                    let mode = random.rng.usize(..pair.spec.modes);
                    let effect =
                        random.pick(&[Effect::Push(mode), Effect::Switch(mode), Effect::Pop]);
                    assert_eq!(scanner.apply(effect), naive.apply(effect));
                }
            }
            assert_eq!(scanner.span(), naive.span);
        }
        let seen = scanner.next();
        pair.assert_same(input, seen.clone().map(|seen| seen.item), naive.next());
        assert_eq!(
            (scanner.span(), scanner.mode()),
            (naive.span.clone(), naive.mode)
        );
        if seen.is_none() {
            return;
        }
    }
}

#[test]
fn bumps_peeks_clones_morphs_changes_of_mode_and_second_readings_may_come_at_any_token() {
    for_each_input(20, 40, meddle);
    for_each_input(4, 20_000, meddle);
}
