//! One lexer for each shape of emitted code. They stand in a macro so that [`crate::names`] can repeat
//! them among hostile names.

/// Declares the lexers, with the options given, and their tests.
macro_rules! every_shape {
    ($($option:tt)*) => {
        /// No skips, and only unit variants.
        #[derive(::posix_lex::Lexer, Clone, Copy, Debug, PartialEq)]
        #[lexer($($option)*)]
        #[lexer(kind = SingleKind)]
        pub enum Single {
            /// One state.
            #[token("a")]
            A,
        }

        /// No states at all.
        #[derive(::posix_lex::Lexer, Clone, Copy, Debug, PartialEq)]
        #[lexer($($option)*)]
        #[lexer(kind = OnlyEndKind)]
        pub enum OnlyEnd {
            /// The end.
            #[eof]
            End,
        }

        /// No variants.
        #[derive(::posix_lex::Lexer, Clone, Copy, Debug, PartialEq)]
        #[lexer(skip " +", $($option)*)]
        #[lexer(kind = OnlySkipsKind)]
        pub enum OnlySkips {}

        /// States in cycles, and states left to the tables.
        #[derive(::posix_lex::Lexer, Clone, Copy, Debug, PartialEq)]
        #[lexer(skip r"\s+", skip r"/\*(?~\*/)\*/", skip ";", $($option)*)]
        #[lexer(kind = StatesKind)]
        pub enum States<'s> {
            /// A cycle with one entry.
            #[regex(r#""([^"\\]|\\.)*""#)]
            Text(&'s str),
            /// A cycle with two.
            #[regex("(<|>1)(21)*!")]
            Cycle,
            /// Characters outside ASCII.
            #[regex(r"\p{XID_Start}\p{XID_Continue}*")]
            Word(&'s str),
            /// Lookahead.
            #[regex(r"[0-9]+\.(?!\.\.)")]
            Float,
        }

        /// No plain rules.
        #[derive(::posix_lex::Lexer, Debug, PartialEq)]
        #[lexer($($option)*)]
        #[lexer(kind = GroupsKind)]
        pub enum Groups<'s> {
            /// The whole match.
            #[regex("[0-9]+")]
            Whole(u8),
            /// Groups by a plan.
            #[regex(r"@(?<first>.)(?<pair>(xy){2})(-(?<tag>[acegikm]+))?(,(?<rest>[0-9]+))*;")]
            Planned(char, ::posix_lex::Span, ::core::option::Option<&'s str>, ::alloc::vec::Vec<u8>),
            /// Groups by a plan that counts, and that looks for many bytes at once.
            #[regex("%(?<runs>x[0-9]+y){2}(?<odd>[acegikm]+)[bdfhjln][0-9]+!")]
            Counted(::alloc::vec::Vec<&'s str>, &'s str),
            /// Groups by a plan that holds only for ASCII.
            #[regex(r"#(?<left>\w+)\s(?<right>\w+)")]
            Ascii(&'s str, ::alloc::borrow::Cow<'s, str>),
            /// Groups by search, one of which fills nothing.
            #[regex("=(?<left>a|ab)(?<spare>x)?(?<right>bc|c)+")]
            Searched {
                /// The longer alternative.
                left: &'s str,
                /// The rest.
                right: ::alloc::vec::Vec<&'s str>,
            },
            /// Groups by search that do not repeat, and a part that ends at the last separator.
            #[regex("&(?<left>a|ab)(?<flag>x)?(?<right>bc|c)")]
            #[regex("~(?<left>[a-z.]+)(?<flag>[.])(?<right>[a-z]+)")]
            Once(::alloc::boxed::Box<str>, ::core::primitive::bool, &'s str),
            /// Tuples, of which one can never fail.
            #[regex("<(?<one>(?<x>[0-9]))(?<maybe>,(?<x>[0-9]))?(?<all>;(?<x>!)?)*")]
            Tuples((u8,), ::core::option::Option<(u8,)>, ::alloc::vec::Vec<(::core::primitive::bool,)>),
        }

        /// Callbacks and modes.
        #[derive(::posix_lex::Lexer, Clone, Copy, Debug, PartialEq)]
        #[lexer(extras = u8, modes(Outer, Inner), skip("\n", |s| s.extras += 1), $($option)*)]
        #[lexer(kind = NestedKind)]
        pub enum Nested {
            /// Enters a mode.
            #[token("(", push = Inner)]
            Open,
            /// Leaves it.
            #[token(")", mode = Inner, pop, |_| true)]
            Close,
            /// One field.
            #[regex("[0-9]+", mode = Inner, |s| s.slice().parse())]
            Number(u8),
            /// Two fields.
            #[token("!", switch = Outer, |s| (s.extras, s.span().start))]
            Place(u8, usize),
        }

        /// Bytes, and an error type.
        #[derive(::posix_lex::Lexer, Clone, Copy, Debug, PartialEq)]
        #[lexer(utf8 = false, error = crate::shapes::Failure, $($option)*)]
        #[lexer(kind = BytesKind)]
        pub enum Bytes<'s> {
            /// The whole match.
            #[regex(b"[\x80-\xFF]+")]
            High(&'s [u8]),
            /// A group.
            #[regex(b"\0(?<length>[0-9]+)")]
            Length(u8),
            /// A callback.
            #[regex("[a-z]", |s| s.slice()[0])]
            Letter(u8),
        }

        #[test]
        fn the_smallest_lexers_lex() {
            assert_lexes!("aa", Single::A, Single::A);
            assert_lexes!("", OnlyEnd::End);
            let mut skips = <OnlySkips as ::posix_lex::Lexer<'_>>::lexer("  ");
            ::core::assert!(::core::iter::Iterator::next(&mut skips).is_none());
        }

        #[test]
        fn states_lex() {
            use States::{Cycle, Float, Text, Word};
            assert_lexes!(r#""\"" /**/ >121!;é 1."#, Text(r#""\"""#), Cycle, Word("é"), Float);
        }

        #[test]
        fn groups_fill_fields() {
            assert_lexes!(
                "7@éxyxy-ace,1,2;#é b=abc%x1yx23yaceb4!&abc~a.b.c<1;!",
                Groups::Whole(7),
                Groups::Planned('é', 4..8, ::core::option::Option::Some("ace"), ::alloc::vec![1, 2]),
                Groups::Ascii("é", ::alloc::borrow::Cow::Borrowed("b")),
                Groups::Searched { left: "ab", right: ::alloc::vec!["c"] },
                Groups::Counted(::alloc::vec!["x1y", "x23y"], "ace"),
                Groups::Once(::core::convert::From::from("ab"), false, "c"),
                Groups::Once(::core::convert::From::from("a.b"), true, "c"),
                Groups::Tuples((1,), ::core::option::Option::None, ::alloc::vec![(true,)]),
            );
        }

        #[test]
        fn callbacks_run_in_modes() {
            assert_lexes!("(1)\n!", Nested::Open, Nested::Number(1), Nested::Close, Nested::Place(1, 4));
        }

        #[test]
        fn bytes_lex() {
            assert_lexes!(&b"\xFF\x0012a"[..], Bytes::High(b"\xFF"), Bytes::Length(12), Bytes::Letter(b'a'));
        }
    };
}

pub(crate) use every_shape;

/// An error type of the user's.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Failure;

impl From<posix_lex::Error> for Failure {
    fn from(_: posix_lex::Error) -> Self {
        Self
    }
}

/// States emitted as code.
pub mod automaton {
    every_shape!(crate = ::posix_lex);
}

/// Derivatives taken at run time.
pub mod derivatives {
    every_shape!(engine = derivatives);
}
