//! The example lexers on real code, each against an independent lexer or parser where there is one.

#[path = "../../examples/languages/c.rs"]
mod c;
mod clang;
mod javascript;
#[path = "../../examples/languages/json.rs"]
mod json;
#[path = "../bench/src/packages.rs"]
mod packages;
mod python;
#[path = "../../examples/languages/rust.rs"]
mod rust;

use std::fmt::Debug;
use std::path::Path;
use std::{env, fs};

use posix_lex::{Lexer, Scanner, Span};
use ra_ap_rustc_lexer::{self as rustc, FrontmatterAllowed, LiteralKind, TokenKind};
use serde_json::value::RawValue;
use serde_json::{Map, Value};

/// No more than this is read of any one package: a few are tens of megabytes of generated tables.
const BYTES_PER_PACKAGE: usize = 3_000_000;

/// The tokens of a source that has no error.
fn tokens<'s, T: Lexer<'s, Error = posix_lex::Error>>(scanner: Scanner<'s, T>) -> Vec<T> {
    scanner.collect::<Result<_, _>>().unwrap()
}

/// What both Rust lexers can tell about a token.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Class {
    Word,
    Lifetime,
    Integer,
    Float,
    Char,
    Byte,
    String,
    ByteString,
    CString,
    Comment,
    DocComment,
    Shebang,
    /// One character of punctuation: rustc's lexer leaves joining them to its parser.
    Symbol,
    Error,
}

#[derive(Debug, PartialEq)]
struct Classified {
    class: Class,
    span: Span,
}

fn classified_by_us(source: &str) -> Vec<Classified> {
    use rust::Token;

    let mut all = Vec::new();
    for (token, span) in Token::lexer(source).spanned() {
        let class = match token {
            Ok(Token::Lifetime(_)) => Class::Lifetime,
            Ok(Token::Integer(_)) => Class::Integer,
            Ok(Token::Float(_)) => Class::Float,
            Ok(Token::Char(_)) => Class::Char,
            Ok(Token::Byte(_)) => Class::Byte,
            Ok(Token::String(_)) => Class::String,
            Ok(Token::ByteString(_)) => Class::ByteString,
            Ok(Token::CString(_)) => Class::CString,
            Ok(Token::Comment(_)) => Class::Comment,
            Ok(Token::DocComment(_)) => Class::DocComment,
            Ok(Token::Shebang(_)) => Class::Shebang,
            Ok(_) if source[span.clone()].starts_with(rustc::is_id_start) => Class::Word,
            Ok(_) => Class::Symbol,
            Err(_) => Class::Error,
        };
        match class {
            Class::Symbol => all.extend(span.map(|at| Classified {
                class,
                span: at..at + 1,
            })),
            _ => all.push(Classified { class, span }),
        }
    }
    all
}

fn classified_by_rustc(source: &str) -> Vec<Classified> {
    let mut at = rustc::strip_shebang(source).unwrap_or(0);
    let mut all = Vec::from_iter((at > 0).then_some(Classified {
        class: Class::Shebang,
        span: 0..at,
    }));
    while let Some(token) = rustc::tokenize(&source[at..], FrontmatterAllowed::No).next() {
        // rustc's parser takes `##` and `#"` apart again in the editions that allow them.
        let length = if token.kind == TokenKind::GuardedStrPrefix {
            1
        } else {
            token.len as usize
        };
        let span = at..at + length;
        at = span.end;
        all.extend(class_of(token.kind).map(|class| Classified { class, span }));
    }
    all
}

fn class_of(kind: TokenKind) -> Option<Class> {
    Some(match kind {
        TokenKind::Whitespace => return None,
        TokenKind::Ident | TokenKind::RawIdent | TokenKind::UnknownPrefix => Class::Word,
        TokenKind::Lifetime { .. } | TokenKind::RawLifetime => Class::Lifetime,
        TokenKind::BlockComment {
            terminated: false, ..
        }
        | TokenKind::Unknown => Class::Error,
        TokenKind::LineComment { doc_style } | TokenKind::BlockComment { doc_style, .. } => {
            doc_style.map_or(Class::Comment, |_| Class::DocComment)
        }
        TokenKind::Literal { kind, .. } => match kind {
            LiteralKind::RawStr { n_hashes: None } => Class::Error,
            LiteralKind::Int { .. } => Class::Integer,
            LiteralKind::Float { .. } => Class::Float,
            LiteralKind::Char { .. } => Class::Char,
            LiteralKind::Byte { .. } => Class::Byte,
            LiteralKind::Str { .. } | LiteralKind::RawStr { .. } => Class::String,
            LiteralKind::ByteStr { .. } | LiteralKind::RawByteStr { .. } => Class::ByteString,
            LiteralKind::CStr { .. } | LiteralKind::RawCStr { .. } => Class::CString,
        },
        _ => Class::Symbol,
    })
}

/// Checks that both lexers give the same classes and boundaries, and returns them.
fn assert_lexed_as_by_rustc(name: impl Debug, source: &str) -> Vec<Classified> {
    let (ours, theirs) = (classified_by_us(source), classified_by_rustc(source));
    for (ours, theirs) in ours.iter().zip(&theirs) {
        assert_eq!(
            ours,
            theirs,
            "{name:?}: at {:?}",
            &source[theirs.span.clone()]
        );
    }
    assert_eq!(ours.len(), theirs.len(), "{name:?}");
    ours
}

#[test]
fn rust_dependencies_are_lexed_as_by_rustc_with_no_error() {
    let mut compared = 0;
    for package in packages::dependencies().unwrap() {
        let mut bytes = 0;
        for file in packages::files(&package.folder.join("src"), &["rs"]).unwrap() {
            let source = fs::read_to_string(&file).unwrap();
            bytes += source.len();
            if bytes > BYTES_PER_PACKAGE {
                break;
            }
            let tokens = assert_lexed_as_by_rustc(&file, &source);
            let error = tokens.iter().find(|token| token.class == Class::Error);
            assert_eq!(error, None, "{file:?}");
            compared += tokens.len();
        }
    }
    assert!(compared > 500_000, "only {compared} tokens");
}

#[test]
fn rare_rust_is_lexed_as_by_rustc() {
    for source in [
        "1. 1..2 1.max(2) 1._a 1.e3 1e3 1E-_3_f32 1.5e+7em 1f32 0x1e+1 0b1u8 0o7_ t.0.1 1.",
        r"'a 'a' 'static '\'' '\\' '\u{1F980}' '🦀' b'\x7f' 'r#fn '_ <'a,'b> 'a'b",
        r####"r"\" r#"""# br##"a"#b"## cr"c" c"\"" b"" r"a"suffix "a"suffix r#fn r"####,
        "\"a\\\n  b\nc\"",
        "/**/ /***/ /** a */ /*! a /* b */ */ /*/ */ /* /*/ */ */ /**é*/ //// a\n///\n//!\n/// a",
        "#!/usr/bin/env run\n#![allow(x)] #!a",
        "#![no_std]",
        "größe _ _a __ 变量\u{2028}a\u{200E}b a<-b ..= ... >>= $x ~",
        "a /* /* */ never closed",
        "a r##\"never closed\"#",
    ] {
        assert_lexed_as_by_rustc(source, source);
    }
}

#[test]
fn a_first_line_is_a_shebang_when_it_is_one_for_rustc() {
    let parts = [
        "",
        " ",
        "\n",
        "\r\n",
        "\u{2028}",
        "//usr/bin/env x\n",
        "/// a\n",
        "//! a\n",
        "/* /* a */\n*/",
        "/** a */",
        "/**/",
        "/*",
        "/",
        "[",
        "[a]",
        "#!",
        "=",
        "a",
    ];
    for first in parts {
        for second in parts {
            for third in parts {
                let source = format!("#!{first}{second}{third}");
                assert_lexed_as_by_rustc(&source, &source);
            }
        }
    }
    let first = |source| rust::Token::lexer(source).next().unwrap().unwrap();
    assert_eq!(first("#!\nfn"), rust::Token::Shebang("#!"));
    assert_eq!(first("#!//bin/x\r\nfn"), rust::Token::Shebang("#!//bin/x"));
    assert_eq!(first("#!//bin/x\n[a]"), rust::Token::Pound);
}

#[test]
fn rust_operators_are_joined_and_keywords_are_whole_words() {
    let tokens = tokens(rust::Token::lexer("fn fnord yield ..=>>=::"));
    let expected =
        r#"[Fn, Identifier("fnord"), Reserved("yield"), DotDotEq, ShrEq, PathSeparator]"#;
    assert_eq!(format!("{tokens:?}"), expected);
}

#[test]
fn sqlite_has_no_error_token() {
    let dependencies = packages::dependencies().unwrap();
    let file = packages::path_in(&dependencies, "libsqlite3-sys", "sqlite3/sqlite3.c").unwrap();
    let source = fs::read_to_string(file).unwrap();
    let tokens = tokens(c::Token::lexer(&source));
    assert!(tokens.len() > 1_000_000, "{} tokens", tokens.len());
    // A string or comment that ended in the wrong place would upset these.
    let count = |wanted| tokens.iter().filter(|&&token| token == wanted).count();
    assert_eq!(count(c::Token::OpenBracket), count(c::Token::CloseBracket));
}

#[test]
fn c_numbers_are_told_apart_as_in_the_standard() {
    use c::Token;

    let assert_each = |numbers: &'static str, token: fn(&'static str) -> Token<'static>| {
        assert_eq!(
            tokens(Token::lexer(numbers)),
            Vec::from_iter(numbers.split(' ').map(token))
        );
    };
    assert_each("0 017 1'000 0xFFuLL 0b1'0 12llu 3wb", Token::Integer);
    assert_each("1. .5f 1e9 09.1E-3L 0x1.8p+1 0x.1P2 1.0dd", Token::Floating);
    assert_each(
        "08 1.2.3 0x1e+1 10px 1lL 0x1.8 1..2",
        Token::PreprocessingNumber,
    );
}

#[test]
fn c_has_splices_digraphs_prefixes_and_headers() {
    use c::Token::{self, *};

    let lex = |source| tokens(Token::lexer(source));
    assert_eq!(lex("# include <a/*b>"), [Include { header: "<a/*b>" }]);
    assert_eq!(lex("<% %:%: _Bool"), [OpenBrace, HashHash, Bool]);
    assert_eq!(lex("+++\\\n/***/ // a \\\n b"), [PlusPlus, Plus]);
    assert_eq!(lex(r"\u00e9_1"), [Identifier(r"\u00e9_1")]);
    assert_eq!(lex("u8\"a\\\n\\\"\""), [String("u8\"a\\\n\\\"\"")]);
    assert_eq!(lex(r"L'\''"), [Character(r"L'\''")]);
}

#[test]
fn c_lines_are_spliced_and_ended_as_by_gcc() {
    use c::Token::{self, *};

    assert_eq!(Token::engine(), posix_lex::Engine::Automaton);
    let lex = |source| tokens(Token::lexer(source));
    let declaration = [Int, Identifier("b"), Semicolon];
    assert_eq!(lex("/* c *\\\n/ int b; /* d */"), declaration);
    assert_eq!(lex("/\\\r\n/ c\rin\\ \rt b;"), declaration);
    // On these two clang differs: it splits the name, and takes LF and CR for one line break.
    assert_eq!(lex("gr\\\nöße"), [Identifier("gr\\\nöße")]);
    assert_eq!(lex("// c \\\n\rint b;"), declaration);
    assert_eq!(lex("#include \\\n<a.h>"), [Include { header: "<a.h>" }]);
    assert_eq!(
        lex("#inc\\\nlude/**/\"a\\\n\\\""),
        [Include {
            header: "\"a\\\n\\\""
        }]
    );
    assert_eq!(
        lex("1e\\\n+\\\n3 0\\\nx1"),
        [Floating("1e\\\n+\\\n3"), Integer("0\\\nx1")]
    );
    assert_eq!(lex("u\\\n8'a'"), [Character("u\\\n8'a'")]);
}

#[test]
fn unclosed_c_tokens_are_errors() {
    for source in ["/* a", "/\\\n* a", "\"a\nb", "\"a\rb\"", "'a", "''"] {
        assert!(
            c::Token::lexer(source).next().unwrap().is_err(),
            "{source:?}"
        );
    }
}

type JsonScanner<'s> = Scanner<'s, json::Token<'s>>;

/// The document that our tokens spell, if they spell one.
fn parse_json(source: &str) -> Option<Value> {
    let mut scanner = json::Token::lexer(source);
    let value = json_value(scanner.next()?.ok()?, &mut scanner)?;
    scanner.next().is_none().then_some(value)
}

fn json_value<'s>(first: json::Token<'s>, scanner: &mut JsonScanner<'s>) -> Option<Value> {
    use json::Token;

    // serde_json decodes a scalar. It may find it out of range, but must find it well-formed.
    let scalar = |text: &str| {
        assert!(
            serde_json::from_str::<&RawValue>(text).is_ok(),
            "{text} is no JSON token"
        );
        serde_json::from_str(text).ok()
    };
    match first {
        Token::Null => Some(Value::Null),
        Token::Bool(value) => Some(Value::Bool(value)),
        Token::Number(text) => scalar(text),
        Token::String(text) => scalar(&format!("\"{text}\"")),
        Token::OpenBracket => json_list(Token::CloseBracket, scanner, json_value).map(Value::Array),
        Token::OpenBrace => {
            let members = json_list(Token::CloseBrace, scanner, |first, scanner| {
                let key = json_value(first, scanner)?.as_str()?.to_owned();
                scanner
                    .next()?
                    .ok()
                    .filter(|&token| token == Token::Colon)?;
                Some((key, json_value(scanner.next()?.ok()?, scanner)?))
            });
            Some(Value::Object(Map::from_iter(members?)))
        }
        _ => None,
    }
}

/// Items with commas between them, up to `close`.
fn json_list<'s, T>(
    close: json::Token<'s>,
    scanner: &mut JsonScanner<'s>,
    item: impl Fn(json::Token<'s>, &mut JsonScanner<'s>) -> Option<T>,
) -> Option<Vec<T>> {
    let mut items = Vec::new();
    loop {
        let first = match scanner.next()?.ok()? {
            token if token == close => return Some(items),
            token if items.is_empty() => token,
            json::Token::Comma => scanner.next()?.ok()?,
            _ => return None,
        };
        items.push(item(first, scanner)?);
    }
}

#[test]
fn damaged_json_is_read_or_refused_as_by_serde_json() {
    let sample: Vec<char> = include_str!("../../examples/samples/sample.json")
        .chars()
        .collect();
    let alphabet: Vec<char> = "\"\\/ubnx019aF.eE+-,:[]{} \t\n\r\x0C\0\x7F\u{A0}🦀"
        .chars()
        .collect();
    let mut random = fastrand::Rng::with_seed(1);
    let mut valid = 0;
    for _ in 0..20_000 {
        let mut damaged = sample.clone();
        for _ in 0..random.usize(..3) {
            let at = random.usize(..damaged.len());
            let inserted = random
                .choice(&alphabet)
                .copied()
                .filter(|_| random.u8(..4) > 0);
            damaged.splice(at..at + random.usize(..2), inserted);
        }
        let source = String::from_iter(damaged);
        let expected = serde_json::from_str(&source).ok();
        valid += usize::from(expected.is_some());
        assert_eq!(parse_json(&source), expected, "{source}");
    }
    assert!((5_000..15_000).contains(&valid), "{valid} were valid");
}

#[test]
#[ignore = "needs POSIX_LEX_DATA"]
fn benchmark_json_is_read_as_by_serde_json() {
    let data = env::var_os("POSIX_LEX_DATA").expect("POSIX_LEX_DATA names the data folder");
    let files = packages::files(&Path::new(&data).join("json"), &["json"]).unwrap();
    assert!(!files.is_empty());
    for file in files {
        let source = fs::read_to_string(&file).unwrap();
        assert!(
            parse_json(&source) == Some(serde_json::from_str(&source).unwrap()),
            "{file:?}"
        );
    }
}
