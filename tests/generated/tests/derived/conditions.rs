//! Lexers with `when`, against the oracle of the same grammar without the rules that are off.

#![allow(
    clippy::duplicated_attributes,
    reason = "it takes two skips of one mode for duplicates"
)]

use std::convert::Infallible;
use std::sync::Arc;

use posix_lex::{Engine, Error, Feed, Lexer, Scanner, Span, Streamable};
use posix_lex_patterns::grammar::from_runner;
use support::conditional::{CONDITIONS, Conditional};
use support::lexer::{Item, Naive, Spec};
use support::random::Random;
use support::{corners, programs, seeds};

/// The number of a token's rule or an error, and its span.
type Seen = (Result<usize, Error>, Span);

/// A generated lexer. Its extras have a bit for each condition that fails.
trait Generated:
    for<'s> Lexer<'s, Source = Self::Text, Extras = u8, Error = Error>
    + for<'s> Streamable<Token<'s> = Self, StreamExtras = u8, StreamError = Error>
    + Clone
    + 'static
{
    type Text: ?Sized;

    fn text(input: &[u8]) -> &Self::Text;
    fn rule(self) -> usize;
}

fn seen(item: Result<impl Generated, Error>, span: Span) -> Seen {
    (item.map(Generated::rule), span)
}

/// A scanner or a feed of any of these lexers.
trait Driven {
    fn next(&mut self) -> Option<Seen>;
    fn fail(&mut self, conditions: u8);
}

impl<T: Generated> Driven for Scanner<'_, T> {
    fn next(&mut self) -> Option<Seen> {
        Some(seen(Iterator::next(self)?, self.span()))
    }

    fn fail(&mut self, conditions: u8) {
        self.extras = conditions;
    }
}

impl<T: Generated> Driven for Feed<T> {
    fn next(&mut self) -> Option<Seen> {
        self.next_token().map(|(item, span)| seen(item, span))
    }

    fn fail(&mut self, conditions: u8) {
        *self.extras() = conditions;
    }
}

trait Fed: Driven {
    /// Adds a piece, or ends the input.
    fn add(&mut self, piece: Option<&[u8]>);
}

impl<T: Generated> Fed for Feed<T> {
    fn add(&mut self, piece: Option<&[u8]>) {
        match piece {
            Some(piece) => self.push(piece),
            None => self.finish(),
        }
    }
}

fn rest(driven: &mut dyn Driven) -> Vec<Seen> {
    std::iter::from_fn(|| driven.next()).collect()
}

struct Subject {
    index: u64,
    engine: Engine,
    lexer: for<'s> fn(&'s [u8], u8) -> Box<dyn Driven + 's>,
    tokenize: fn(&[u8], u8) -> Result<Vec<Seen>, Error>,
    feed: fn(u8) -> Box<dyn Fed>,
    read: fn(&[u8], u8) -> Vec<Seen>,
}

impl Subject {
    fn new<T: Generated>(index: u64) -> Self {
        Self {
            index,
            engine: T::engine(),
            lexer: |input, failed| Box::new(T::lexer_with_extras(T::text(input), failed)),
            tokenize: |input, failed| {
                let tokens = T::tokenize_with_extras(T::text(input), failed)?.into_iter();
                Ok(tokens.map(|(token, span)| seen(Ok(token), span)).collect())
            },
            feed: |failed| Box::new(Feed::<T>::with_extras(failed)),
            read: |input, failed| {
                let mut all = Vec::new();
                let Ok(()) =
                    T::reader_with_extras(input, failed).try_for_each_token(|item, span| {
                        all.push(seen(item, span));
                        Ok::<(), Infallible>(())
                    });
                all
            },
        }
    }
}

include!(concat!(env!("OUT_DIR"), "/conditional.rs"));

/// A lexer and an input for it.
struct Case<'a> {
    subject: &'a Subject,
    /// For each set of conditions, the rules that are left when those fail.
    specs: &'a [Spec],
    input: &'a [u8],
}

impl Case<'_> {
    fn any_conditions(&self, random: &mut Random<'_>) -> u8 {
        random.rng.u8(..1 << CONDITIONS)
    }

    fn lex(&self, failed: u8) -> Vec<Seen> {
        rest(&mut *(self.subject.lexer)(self.input, failed))
    }

    fn has_callbacks(&self) -> bool {
        self.specs[0].rules.iter().any(|rule| rule.bump > 0)
    }

    #[track_caller]
    fn assert_eq<V: PartialEq + std::fmt::Debug>(&self, seen: V, expected: V, failed: u8) {
        let (index, spec) = (self.subject.index, &self.specs[usize::from(failed)]);
        let input = self.input.escape_ascii();
        assert_eq!(seen, expected, "grammar {index} on \"{input}\": {spec}");
    }
}

fn item((item, span): Seen) -> Item {
    item.map_or_else(Item::from, |rule| Item::Token { rule, span })
}

/// Calls `check` for each lexer, with `count` inputs of up to `most` bytes.
fn for_each_case(count: u64, most: usize, check: impl Fn(&Case<'_>, &mut Random<'_>)) {
    for subject in &subjects() {
        let grammar = Conditional::new(subject.index);
        let specs = &Vec::from_iter((0..1 << CONDITIONS).map(|failed| grammar.without(failed)));
        for mut rng in seeds(count) {
            let mut rng = support::seeded(rng.u64(..) ^ subject.index ^ (most as u64) << 32);
            let len = rng.usize(most / 2..=most);
            let mut random = Random::new(&mut rng, grammar.spec.utf8);
            let input = match programs::kind(subject.index) {
                programs::Kind::Corner(_) | programs::Kind::Medley => corners::input,
                _ => programs::input,
            };
            let input = &input(&mut random, &grammar.spec, len);
            let case = Case {
                subject,
                specs,
                input,
            };
            check(&case, &mut random);
        }
    }
}

#[test]
fn the_grammars_have_conditions_with_both_engines_bytes_modes_skips_and_lookahead() {
    let mut covered = [[false; 4]; 2];
    for subject in subjects() {
        let Conditional { spec, conditions } = Conditional::new(subject.index);
        let rules = spec.rules.iter().zip(conditions);
        for (rule, _) in rules.filter(|(_, condition)| condition.is_some()) {
            let looks_ahead = !rule.pattern.lookaheads.is_empty();
            let features = [!spec.utf8, spec.modes > 1, rule.skip, looks_ahead];
            let row = &mut covered[usize::from(subject.engine == Engine::Derivatives)];
            (row.iter_mut().zip(features)).for_each(|(seen, has)| *seen |= has);
        }
    }
    assert_eq!(covered[0], [true; 4]);
    assert!(covered[1][0] && covered[1][2], "{covered:?}");
}

#[test]
fn conditions_may_change_at_any_token() {
    let check = |case: &Case<'_>, random: &mut Random<'_>| {
        let mut failed = case.any_conditions(random);
        let mut feed = (case.subject.feed)(failed);
        feed.add(Some(case.input));
        feed.add(None);
        let mut drivers: [Box<dyn Driven>; 2] = [(case.subject.lexer)(case.input, failed), feed];
        let mut naive = Naive::new(&case.specs[0], case.input);
        let rarity = random.pick(&[1, 5, 100]);
        loop {
            naive.spec = &case.specs[usize::from(failed)];
            let expected = naive.next();
            for driver in &mut drivers {
                driver.fail(failed);
                case.assert_eq(&driver.next().map(item), &expected, failed);
            }
            if expected.is_none() {
                return;
            }
            if random.one_in(rarity) {
                failed = case.any_conditions(random);
            }
        }
    };
    for_each_case(60, 40, check);
    for_each_case(6, 2000, check);
}

#[test]
fn errors_name_what_they_would_without_the_rules_that_are_off() {
    for_each_case(12, 100, |case, random| {
        let failed = case.any_conditions(random);
        if case.has_callbacks() {
            return;
        }
        let program = support::compile::program(&case.specs[usize::from(failed)]);
        let mut rules = program.rules.clone();
        let skips = rules.list.iter_mut().filter(|rule| rule.skip);
        skips.for_each(|rule| rule.name = "skip".into());
        if rules.modes.len() == 1 {
            rules.modes[0] = "start".into();
        }
        let grammar = from_runner(Arc::new(posix_lex_derivatives::runner::Runner::new(rules)));
        let expected = grammar.byte_lexer(case.input).filter_map(Result::err);
        let errors = case.lex(failed).into_iter().filter_map(|it| it.0.err());
        case.assert_eq(Vec::from_iter(errors), expected.collect(), failed);
    });
}

#[test]
fn tokenize_splits_by_the_rules_that_are_on() {
    for_each_case(80, 12, |case, random| {
        let failed = case.any_conditions(random);
        let naive = Naive::new(&case.specs[usize::from(failed)], case.input);
        let expected = if case.has_callbacks() {
            let checked = |item| match item {
                Item::Token { .. } => Ok(item),
                error => Err(error),
            };
            naive.map(checked).collect()
        } else {
            naive.tokenize()
        };
        let tokens = (case.subject.tokenize)(case.input, failed).map_err(Item::from);
        let tokens = tokens.map(|tokens| Vec::from_iter(tokens.into_iter().map(item)));
        case.assert_eq(tokens, expected, failed);
    });
}

#[test]
fn streams_give_the_same_items_and_are_no_later_for_small_pieces() {
    for (count, most, len) in [(15, 20, 1), (6, 200, 3), (2, 3000, 150)] {
        for_each_case(count, most, |case, random| {
            let failed = case.any_conditions(random);
            let (mut feed, mut fed, mut taken) = ((case.subject.feed)(failed), Vec::new(), 0);
            for piece in Vec::from_iter(case.input.chunk_by(|_, _| !random.one_in(len))) {
                feed.add(Some(piece));
                fed.extend(rest(&mut *feed));
                taken += piece.len();
                if random.one_in(8) {
                    let mut at_once = (case.subject.feed)(failed);
                    at_once.add(Some(&case.input[..taken]));
                    case.assert_eq(&fed, &rest(&mut *at_once), failed);
                }
            }
            feed.add(None);
            fed.extend(rest(&mut *feed));
            case.assert_eq(&fed, &case.lex(failed), failed);
            case.assert_eq((case.subject.read)(case.input, failed), fed, failed);
        });
    }
}
