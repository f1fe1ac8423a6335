//! The example that introduces the crate, end to end.

use posix_lex::Lexer;

#[derive(Lexer, Debug, PartialEq)]
#[lexer(skip r"\s+", skip r"//.*", skip r"/\*(?~\*/)\*/")]
#[lexer(subpattern name = r"\p{XID_Start}\p{XID_Continue}*")]
enum Token<'s> {
    #[token("let")]
    Let,
    #[regex("(?&name)")]
    Ident(&'s str),
    #[regex("[0-9]+")]
    Int(u64),
    #[regex("0x[0-9a-f]+", |s| u64::from_str_radix(&s.slice()[2..], 16).ok())]
    Hex(u64),
    #[regex(r"@(?<major>[0-9]+)\.(?<minor>[0-9]+)(-(?<tag>[a-z]+))?")]
    Version {
        major: u32,
        minor: u32,
        tag: Option<&'s str>,
    },
    #[regex("(?<parts>(?&name))(::(?<parts>(?&name)))+")]
    Path { parts: Vec<&'s str> },
}

#[test]
fn every_kind_of_field_is_filled_on_short_and_long_input() {
    let line = "let a::é::b @1.2-rc /* * */ größe 0xff 12 @3.4 // note\n";
    let tokens = || {
        [
            Token::Let,
            Token::Path {
                parts: vec!["a", "é", "b"],
            },
            Token::Version {
                major: 1,
                minor: 2,
                tag: Some("rc"),
            },
            Token::Ident("größe"),
            Token::Hex(255),
            Token::Int(12),
            Token::Version {
                major: 3,
                minor: 4,
                tag: None,
            },
        ]
    };
    for lines in [1, 1000] {
        let source = line.repeat(lines);
        let lexed: Result<Vec<Token>, _> = Token::lexer(&source).collect();
        assert_eq!(lexed, Ok((0..lines).flat_map(|_| tokens()).collect()));
    }
}
