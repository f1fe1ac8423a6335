//! Programs that compile against the first release, and lean on more than its signatures: on bounds,
//! inference, auto traits and drop check.

use std::fmt::{Debug, Display};
use std::io::Read;
use std::marker::PhantomData;
use std::str::FromStr;

use posix_lex::{Error, ErrorKind, Lexer, Reader, Scanner, Source, Spanned, SpannedReader};
use posix_lex::{Streamable, Triples};

#[derive(Lexer, Clone, Debug, PartialEq)]
#[lexer(skip " ")]
enum Owned {
    #[regex("[0-9]+")]
    Number(u8),
}

#[derive(Lexer, Clone, Debug, PartialEq)]
enum Borrowed<'s> {
    #[regex("[a-z]+")]
    Word(&'s str),
}

#[derive(Clone, Debug)]
struct Parser<'s, T: Lexer<'s>>(Option<T>, PhantomData<&'s T::Source>);

struct Wrapper<'s, T: Lexer<'s>>(Scanner<'s, T>);

impl<'s, T: Lexer<'s>> Iterator for Wrapper<'s, T> {
    type Item = Result<T, <T as Lexer<'s>>::Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let _: (&T::Extras, &'s T::Source, T::Mode) =
            (&self.0.extras, self.0.slice(), self.0.mode());
        let _: Option<&Result<T, T::Error>> = self.0.peek();
        self.0.next()
    }
}

trait Text<'s>: Lexer<'s, Source = str, Extras: Default, Error: Display> {
    #[allow(clippy::ptr_arg, reason = "the coercion is what is tested")]
    fn count(text: &'s String) -> usize {
        Self::lexer(text).count()
    }
}

impl<'s, T: Lexer<'s, Source = str, Extras: Default, Error: Display>> Text<'s> for T {}

fn for_any_lifetime<T>(text: &str) -> Vec<T>
where
    T: for<'s> Lexer<'s, Source = str, Extras = (), Error = Error> + Clone,
{
    let own = text.to_owned();
    let scanner: Scanner<'_, T> = T::lexer(&own);
    scanner.clone().flatten().collect()
}

fn morphed<'s, T, U>(scanner: Scanner<'s, T>) -> (Spanned<'s, U>, Triples<'s, T>)
where
    T: Lexer<'s, Extras: Clone + Debug, Error: Clone> + Clone,
    U: Lexer<'s, Source = T::Source, Extras = T::Extras>,
{
    assert!(format!("{scanner:?}").starts_with("Scanner"));
    (scanner.clone().morph().spanned(), scanner.triples())
}

fn of_any_source<'s, S: Source + ?Sized, T: Lexer<'s, Source = S>>(
    source: &'s S,
    extras: T::Extras,
) -> impl Iterator<Item = Result<T, T::Error>> {
    posix_lex::skip::<T>(&mut Scanner::<'s, T>::with_extras(source, extras));
    std::iter::once(Err(Error::new(ErrorKind::Rejected, 0..0).into()))
}

#[test]
fn generic_code_needs_no_bound_but_lexer() {
    assert!(Parser::<Owned>(None, PhantomData).0.is_none());
    assert_eq!(Wrapper(Owned::lexer("1 2")).count(), 2);
    assert_eq!(<Borrowed<'_> as Text<'_>>::count(&"a".into()), 1);
    assert_eq!(for_any_lifetime::<Owned>("1"), [Owned::Number(1)]);
    let (words, numbers) = morphed::<_, Borrowed<'_>>(Owned::lexer("a"));
    assert_eq!((words.count(), numbers.count()), (1, 1));
    assert_eq!(of_any_source::<_, Owned>("", ()).count(), 1);
}

fn read_all<'s, T>(input: impl Read) -> Vec<Result<T, T::StreamError>>
where
    T: Lexer<'s> + for<'a> Streamable<Token<'a> = T, StreamExtras: Default>,
{
    T::reader(input).collect()
}

fn visit<R: Read, T: Streamable>(mut reader: Reader<R, T>) -> Result<usize, T::StreamError> {
    let (_, mut count): (&T::StreamExtras, _) = (reader.extras(), 0);
    reader.try_for_each_token(|item: Result<T::Token<'_>, T::StreamError>, _| {
        item.map(|_| count += 1)
    })?;
    Ok(count)
}

fn relex<'a, T: Streamable<StreamSource = str, StreamExtras = ()>>(
    text: &'a str,
) -> Scanner<'a, T::Token<'a>> {
    <T::Token<'a>>::lexer(text)
}

#[test]
fn generic_code_over_streams_needs_no_bound_but_streamable() {
    assert_eq!(read_all::<Owned>(&b"1"[..]), [Ok(Owned::Number(1))]);
    assert_eq!(visit(Borrowed::reader(&b"a"[..])), Ok(1));
    assert_eq!(relex::<Borrowed<'static>>("a").count(), 1);
}

#[test]
fn the_lexer_is_inferred_from_any_use() {
    let text = String::from("1");
    let scanner: Scanner<'_, Owned> = Lexer::lexer(text.as_str());
    let tokens: Vec<(Owned, _)> = Lexer::tokenize("1").unwrap();
    let functions = [Owned::lexer, <Owned as Lexer>::lexer, Scanner::new];
    assert!(
        functions
            .iter()
            .all(|lexer| lexer(&text).eq(scanner.clone()))
    );
    assert_eq!(Owned::lexer(&text).next().unwrap().unwrap(), tokens[0].0);
    assert_eq!(Owned::lexer("!").next().unwrap().unwrap_err().span(), 0..1);
}

#[test]
fn scanners_and_readers_have_their_auto_traits() {
    fn assert_auto<T: Send + Sync + Unpin>() {}
    fn for_any_lexer<'s, T>()
    where
        T: Lexer<'s, Source = str, Extras = (), Error = Error> + Send + Sync + Unpin,
    {
        assert_auto::<(Scanner<'s, T>, Spanned<'s, T>, Triples<'s, T>)>();
    }
    for_any_lexer::<Borrowed<'_>>();
    assert_auto::<(Reader<&[u8], Owned>, SpannedReader<&[u8], Owned>)>();
}

#[test]
fn a_scanner_may_be_dropped_after_its_input() {
    let mut scanner;
    let text = String::from("a");
    scanner = Borrowed::lexer(&text);
    assert!(scanner.peek().is_some());
}

#[derive(Lexer, Debug, PartialEq)]
#[lexer(extras = Vec<&'s str>, error = Box<dyn std::error::Error + 's>)]
enum Implicit {
    #[token("a", |s| s.extras.push(s.slice()))]
    Letter,
}

#[derive(Lexer, Debug, PartialEq)]
enum Odd<'a, 'b, Cause, const N: usize = 1>
where
    'a: 'b,
    Cause: FromStr + 'b,
    Self: Sized,
{
    #[regex("[a-z]")]
    Long(&'a str),
    #[regex("[A-Z]")]
    Short(&'b str),
    #[regex("[0-9]")]
    Parsed(Cause),
    #[token("!", |_| [0; N])]
    Array([u8; N]),
}

#[test]
fn lifetimes_may_be_implicit_or_many() {
    assert_eq!(Implicit::lexer("aa").flatten().count(), 2);
    let expected = [
        Odd::Long("a"),
        Odd::Short("B"),
        Odd::Parsed(1),
        Odd::Array([0]),
    ];
    assert!(Odd::<u8>::lexer("aB1!").flatten().eq(expected));
}

/// The files that wait for an included one.
#[derive(Default)]
struct Includers<'s>(Vec<Scanner<'s, Including<'s, Owned>>>);

#[derive(Lexer)]
#[lexer(extras = Includers<'s>)]
enum Including<'s, T: Lexer<'s, Source = str, Extras = ()>> {
    #[regex("[0-9]+", |s| Box::new(T::lexer(s.slice())))]
    Inner(Box<Scanner<'s, T>>),
    #[token("#", |s| s.extras.0.push(Lexer::lexer("")))]
    Include,
}

#[test]
fn tokens_and_extras_may_hold_scanners() {
    fn sent<T: Send>(value: T) -> T {
        value
    }
    let mut scanner = sent(Including::<Owned>::lexer("#7"));
    let Some(Ok(Including::Inner(inner))) = scanner.nth(1) else {
        panic!("no inner scanner");
    };
    assert!(inner.eq([Ok(Owned::Number(7))]) && scanner.extras.0.len() == 1);
}

/// What is left of a move from logos.
mod logos {
    pub fn skip(scanner: &mut posix_lex::Scanner<'_, super::Counting>) -> posix_lex::Skip {
        scanner.extras += 1;
        posix_lex::Skip
    }
}

#[derive(Lexer)]
#[lexer(extras = u8)]
enum Counting {
    #[token(" ", logos::skip)]
    Space,
}

#[test]
fn a_callback_of_the_users_own_runs_whatever_its_name() {
    let mut scanner = Counting::lexer("  ");
    assert_eq!((scanner.by_ref().count(), scanner.extras), (0, 2));
}

/// A second `From` impl for `()` would leave the error of the inner `Ok` open.
#[test]
fn a_question_mark_still_infers_an_error_that_is_the_unit_type() {
    fn passed_on(value: u8) -> Result<u8, ()> {
        let value = Ok(value)?;
        Ok(value + 1)
    }
    assert_eq!(passed_on(1), Ok(2));
}

#[test]
fn a_callback_names_the_lifetime_of_the_input_beside_an_item_that_binds_its_own() {
    #[derive(Lexer, Debug, PartialEq)]
    enum Token {
        #[regex("[a-z]+", |scanner| {
            fn apply(measure: for<'s> fn(&'s str) -> usize, text: &str) -> usize {
                measure(text)
            }
            let text: &'s str = scanner.slice();
            apply(str::len, text)
        })]
        Length(usize),
    }

    assert!(Token::lexer("abc").eq([Ok(Token::Length(3))]));
}
