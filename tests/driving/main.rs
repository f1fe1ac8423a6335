//! Random sequences of all that a parser can do to a scanner, against a [`Model`].

mod model;
mod peeks;
mod tokenize;

use fastrand::Rng;
use model::{Item, Mode, Model, locations};
use posix_lex::__private::steps;
use posix_lex::{Error, Lexer, Location, Scanner, Skip};
use support::seeds;

/// A lexer with the rules of the model.
trait Modelled<'s>: Lexer<'s, Source = str, Extras = bool, Error = Error> + Clone {
    type Other: Modelled<'s>;
    const EMITTED: Self;

    fn name(&self) -> &'static str;
    fn mode(mode: Mode) -> Self::Mode;
}

macro_rules! lexer {
    ($name:ident, $mode:ident, $other:ident $(, $engine:meta)?) => {
        #[derive(Lexer, Clone)]
        #[lexer(modes(Code, Markup), skip "[ \n]+" $(, $engine)?)]
        #[lexer(extras = bool, skip("_+", mode(Code, Markup), when = |quotes| !quotes))]
        enum $name {
            #[regex("[a-zé🦀]+")]
            #[regex("[a-zé🦀-]+", mode = Markup)]
            Word,
            #[regex("[ \n]+", mode = Markup)]
            Blank,
            #[regex("<[^>]*>", mode = Markup)]
            Tag,
            #[regex("'[^']*'", mode(Code, Markup), when = |quotes| *quotes)]
            Quoted,
            #[token("-")]
            #[token("'", mode(Code, Markup))]
            #[token("~", |s| s.extras ^= true, mode(Code, Markup))]
            #[regex("=+", |s| s.shorten(2), mode(Code, Markup))]
            #[token("^", |s| s.relex($mode::Markup).unwrap())]
            #[regex(r"\^+", mode = Markup)]
            #[regex("[<>\r]", mode(Code, Markup))]
            #[token("{", mode(Code, Markup), push = Markup)]
            #[token("}", mode(Code, Markup), pop)]
            #[token("!", |s| s.emit(Self::Emitted), mode(Code, Markup))]
            #[token("%", |s| { s.emit(Self::Emitted); Skip }, mode(Code, Markup))]
            #[token("#", |s| s.bump(2), mode(Code, Markup))]
            #[token("?", |s| { s.peek(); }, mode(Code, Markup))]
            Sign,
            #[eof]
            End,
            Emitted,
        }

        impl Modelled<'_> for $name {
            type Other = $other;
            const EMITTED: Self = Self::Emitted;

            fn name(&self) -> &'static str {
                ["Word", "Blank", "Tag", "Quoted", "Sign", "End", "Emitted"][self.clone() as usize]
            }

            fn mode(mode: Mode) -> $mode {
                [$mode::Code, $mode::Markup][mode as usize]
            }
        }
    };
}

lexer!(Tabled, TabledMode, Derived);
lexer!(Derived, DerivedMode, Tabled, engine = derivatives);

fn text(rng: &mut Rng, len: usize) -> String {
    const PARTS: [&str; 25] = [
        "ab", "x", " ", " ", "<", "é", "🦀", "\n", "\r", "\r\n", "-", "{", "}", "}", "!", "%", "#",
        "?", "$", "<a>", "'", "~", "=", "^", "_",
    ];
    // Without some of the parts, lines are long, tags are never closed, or there is only ASCII.
    let mut parts = Vec::from(PARTS);
    parts.retain(|&part| part == "x" || rng.u8(..3) > 0);
    let mut text = String::new();
    while text.len() < len {
        let part = parts[rng.usize(..parts.len())];
        let is_long = rng.u8(..100) == 0 && !"?{".contains(part);
        text += &part.repeat(if is_long {
            rng.usize(..len.min(700))
        } else {
            1
        });
    }
    text
}

fn item<'s>(item: &Result<impl Modelled<'s>, Error>) -> Item {
    item.as_ref().map(Modelled::name).map_err(Error::kind)
}

/// A scanner, and the model of it.
#[derive(Clone)]
struct Pair<'s, T: Modelled<'s>> {
    scanner: Scanner<'s, T>,
    model: Model<'s>,
    locations: &'s [[usize; 3]],
}

impl<'s, T: Modelled<'s>> Pair<'s, T> {
    fn new(text: &'s str, locations: &'s [[usize; 3]]) -> Self {
        Self {
            scanner: T::lexer(text),
            model: Model::new(text),
            locations,
        }
    }

    fn next(&mut self) -> bool {
        let seen = self.scanner.next().as_ref().map(item);
        assert_eq!(seen, self.model.next(), "at {:?}", self.model.span);
        seen.is_some()
    }

    fn morph<U: Modelled<'s>>(mut self) -> Pair<'s, U> {
        self.model.morph();
        Pair {
            scanner: self.scanner.morph(),
            model: self.model,
            locations: self.locations,
        }
    }

    fn locate(&self, is_end: bool) {
        let (location, at): (Location, _) = if is_end {
            (self.scanner.end_location(), self.model.span.end)
        } else {
            (self.scanner.location(), self.model.span.start)
        };
        let seen = [location.line, location.column, location.utf16_column];
        assert_eq!(seen, self.locations[at], "at {at}");
    }

    /// Makes `calls` calls at random, on this and on clones that fall far behind. Returns the steps.
    fn drive(mut self, rng: &mut Rng, calls: usize) -> usize {
        let mut saved = self.clone();
        let habits = [(); 6].map(|()| rng.u8(..19));
        for _ in 0..calls {
            let Self { scanner, model, .. } = &mut self;
            let mode = [Mode::Code, Mode::Markup][rng.usize(..2)];
            match habits.get(rng.usize(..10)) {
                None => _ = self.next(),
                Some(0 | 1) => assert_eq!(scanner.peek().map(item), model.peek()),
                Some(2) => {
                    let len = [0, 1, 1, 2, 3, 70][rng.usize(..6)];
                    scanner.bump(len);
                    model.bump(len);
                }
                Some(3) if rng.bool() => {
                    scanner.emit(T::EMITTED);
                    model.emit();
                }
                Some(4) if rng.u8(..4) == 0 => {
                    scanner.push_mode(T::mode(mode));
                    model.push(mode);
                }
                Some(3 | 4) => assert_eq!(scanner.pop_mode().is_some(), model.pop()),
                Some(5) => {
                    scanner.switch_mode(T::mode(mode));
                    model.switch(mode);
                }
                Some(6) => {
                    let mut other = self.morph::<T::Other>();
                    if rng.bool() {
                        other.next();
                    }
                    self = other.morph();
                }
                Some(7) => saved = self.clone(),
                Some(8) => std::mem::swap(&mut self, &mut saved),
                Some(9) => saved.locate(rng.bool()),
                Some(10) => {
                    let mut ahead = self.clone();
                    ahead.next();
                    ahead.locate(rng.bool());
                }
                Some(11 | 12) => {
                    let len = [0, 1, 1, 2, 3, 70][rng.usize(..6)];
                    scanner.shorten(len);
                    model.shorten(len);
                }
                Some(13) => {
                    let seen = scanner.relex(T::mode(mode));
                    assert_eq!(seen.as_ref().map(item), model.relex(mode));
                }
                Some(14) => assert_eq!(scanner.peek_span(), model.peek_span()),
                Some(15) => (scanner.extras, model.quotes) = (!model.quotes, !model.quotes),
                Some(_) => self.locate(rng.bool()),
            }
            assert_eq!(self.scanner.span(), self.model.span);
            assert_eq!(self.scanner.extras, self.model.quotes);
            assert!(self.scanner.mode() == T::mode(self.model.mode()));
        }
        steps(&self.scanner)
    }
}

#[test]
fn any_sequence_of_calls_on_a_short_text_agrees_with_the_model() {
    for mut rng in seeds(1500) {
        let len = [0, 3, 10, 70, 140, 600][rng.usize(..6)];
        let text = text(&mut rng, len);
        let locations = locations(&text);
        Pair::<Tabled>::new(&text, &locations).drive(&mut rng, len + 30);
        Pair::<Derived>::new(&text, &locations).drive(&mut rng, len + 30);
    }
}

#[test]
fn any_sequence_of_calls_on_a_long_text_agrees_with_the_model_in_linear_time() {
    const LEN: usize = 30_000;
    const CALLS: usize = 10_000;
    for mut rng in seeds(40) {
        let text = text(&mut rng, LEN);
        let locations = locations(&text);
        let steps = Pair::<Tabled>::new(&text, &locations).drive(&mut rng, CALLS);
        // A location is counted from at most 512 bytes away, and most calls ask for none.
        assert!(steps < 4 * LEN + 200 * CALLS, "{steps} steps");
    }
}

#[test]
fn threads_may_locate_on_one_scanner_while_they_drive_clones_of_it() {
    for mut rng in seeds(10) {
        let text = text(&mut rng, 10_000);
        let locations = locations(&text);
        let mut pair = Pair::<Tabled>::new(&text, &locations);
        (0..rng.usize(..500)).for_each(|_| _ = pair.next());
        std::thread::scope(|scope| {
            for _ in 0..4 {
                let (pair, mut rng) = (&pair, rng.fork());
                scope.spawn(move || {
                    pair.clone().drive(&mut rng, 3000);
                    let mut own = pair.clone();
                    while own.next() {
                        own.locate(rng.bool());
                        pair.locate(rng.bool());
                    }
                });
            }
        });
    }
}
