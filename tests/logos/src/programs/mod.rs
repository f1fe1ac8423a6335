//! Code written for logos, which is built once with it and once with posix-lex-logos.

#[cfg(test)]
mod callbacks;
#[cfg(test)]
mod generics;
#[cfg(test)]
mod lexer;
#[cfg(test)]
mod rules;
pub mod seeded;

/// Asserts that `$source` lexes to exactly these items, at these spans.
#[cfg(test)]
#[macro_export]
macro_rules! assert_items {
    ($token:ty, $source:expr, $($item:expr => $span:expr),* $(,)?) => {{
        let items: Vec<_> = <$token as logos::Logos>::lexer($source).spanned().collect();
        assert_eq!(items, [$(($item, $span)),*]);
    }};
}
