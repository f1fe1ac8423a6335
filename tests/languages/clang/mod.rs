//! The C lexer of the examples against clang's: the kind, start and end of every token and error.
//!
//! By default a spread of sqlite3.c and of the system's headers is compared. For all of them:
//!
//! ```text
//! POSIX_LEX_C_ALL=1 cargo test --release --test languages clang -- --nocapture
//! ```

mod dump;

use std::collections::HashSet;
use std::path::Path;
use std::{env, fs};

use posix_lex::{Lexer, Span};

use crate::c::Token;
use crate::packages;
use dump::{Raw, raw_tokens};

/// The variants that each of clang's kinds stands for, but for words.
const KINDS: &str = "numeric_constant:Integer numeric_constant:Floating \
    numeric_constant:PreprocessingNumber char_constant:Character string_literal:String include:Include \
    unknown:Error slash:Slash l_square:OpenBracket r_square:CloseBracket l_paren:OpenParen \
    r_paren:CloseParen l_brace:OpenBrace r_brace:CloseBrace period:Dot arrow:Arrow plusplus:PlusPlus \
    minusminus:MinusMinus amp:And star:Star plus:Plus minus:Minus tilde:Tilde exclaim:Not \
    percent:Percent lessless:Shl greatergreater:Shr less:Lt greater:Gt lessequal:Le greaterequal:Ge \
    equalequal:EqEq exclaimequal:Ne caret:Caret pipe:Or ampamp:AndAnd pipepipe:OrOr question:Question \
    colon:Colon coloncolon:ColonColon semi:Semicolon ellipsis:Ellipsis equal:Eq starequal:StarEq \
    slashequal:SlashEq percentequal:PercentEq plusequal:PlusEq minusequal:MinusEq lesslessequal:ShlEq \
    greatergreaterequal:ShrEq ampequal:AndEq caretequal:CaretEq pipeequal:OrEq comma:Comma hash:Hash \
    hashhash:HashHash";

const SPLICES: [&str; 5] = ["\\\n", "\\\r\n", "\\\r", "\\ \t\n", "\\\n\\\r\n"];

/// What follows the splices at the start of `text`.
fn after_splices(mut text: &str) -> &str {
    while let Some(rest) = text.strip_prefix('\\') {
        let rest = rest.trim_start_matches([' ', '\t', '\x0B', '\x0C']);
        match rest
            .strip_prefix("\r\n")
            .or(rest.strip_prefix(['\r', '\n']))
        {
            Some(rest) => text = rest,
            None => break,
        }
    }
    text
}

/// The characters of a span that are no part of a splice, with their offsets.
fn characters(source: &str, span: Span) -> impl Iterator<Item = (usize, char)> {
    let mut rest = &source[span.start..];
    let all = std::iter::from_fn(move || {
        let mut after = after_splices(rest).chars();
        let next = (source.len() - after.as_str().len(), after.next()?);
        rest = after.as_str();
        Some(next)
    });
    all.take_while(move |&(at, _)| at < span.end)
}

fn spelling(source: &str, span: &Span) -> String {
    characters(source, span.clone()).map(|(_, c)| c).collect()
}

/// The span without splices at its ends, where clang counts them as part of the token.
fn trimmed(source: &str, span: Span) -> Span {
    let spans = characters(source, span).map(|(at, c)| at..at + c.len_utf8());
    spans.reduce(|first, last| first.start..last.end).unwrap()
}

/// clang's tokens without white space and comments, and with each `#include` and its header as one.
fn expected(name: &str, source: &str) -> Vec<Raw> {
    let mut all = raw_tokens(name, source);
    for raw in all.iter_mut().filter(|raw| raw.kind == "unknown") {
        let text = spelling(source, &raw.span);
        if text
            .trim_matches([' ', '\t', '\x0B', '\x0C', '\r', '\n'])
            .is_empty()
        {
            raw.kind = if text.contains(['\r', '\n']) {
                "line"
            } else {
                "comment"
            }
            .into();
        }
    }
    all.retain(|raw| raw.kind != "comment");
    let (mut rest, mut tokens) = (&all[..], Vec::new());
    while let [first, ..] = rest {
        let (kind, len) = match include_len(source, rest) {
            Some(len) => ("include", len),
            None => (&*first.kind, 1),
        };
        if kind != "line" {
            let prefixes = ["wide_", "utf8_", "utf16_", "utf32_"];
            let bare = prefixes.iter().find_map(|prefix| kind.strip_prefix(prefix));
            tokens.push(Raw {
                kind: bare.unwrap_or(kind).into(),
                span: trimmed(source, first.span.start..rest[len - 1].span.end),
            });
        }
        rest = &rest[len..];
    }
    tokens
}

/// How many of `tokens` make an `#include` and its header, if they start with one.
fn include_len(source: &str, tokens: &[Raw]) -> Option<usize> {
    let [hash, word, header, rest @ ..] = tokens else {
        return None;
    };
    if hash.kind != "hash" || spelling(source, &word.span) != "include" {
        return None;
    }
    let mut line = rest.iter().take_while(|raw| raw.kind != "line");
    match &*header.kind {
        "string_literal" => Some(3),
        "less" => Some(4 + line.position(|raw| raw.kind == "greater")?),
        _ => None,
    }
}

fn variant(item: &Result<Token, posix_lex::Error>) -> String {
    let mut name = item
        .as_ref()
        .map_or("Error".into(), |token| format!("{token:?}"));
    name.truncate(name.find(['(', ' ']).unwrap_or(name.len()));
    name
}

/// Compares the two lexers, and returns the number of tokens.
fn compare(name: &str, source: &str) -> usize {
    let kinds: HashSet<_> = KINDS
        .split(' ')
        .flat_map(|pair| pair.split_once(':'))
        .collect();
    let mut theirs = expected(name, source);
    let mut ours = Vec::from_iter(Token::lexer(source).spanned());
    // Errors that touch count as one, since clang has one for each stray character.
    let touch = |first: &mut Span, second: &Span| {
        (first.end == second.start)
            .then(|| first.end = second.end)
            .is_some()
    };
    theirs.dedup_by(|next, last| {
        next.kind == "unknown" && last.kind == "unknown" && touch(&mut last.span, &next.span)
    });
    ours.dedup_by(|(next, span), (last, whole)| {
        next.is_err() && last.is_err() && touch(whole, span)
    });
    let mut ours = ours.into_iter();
    for Raw { kind, span } in &theirs {
        let (item, our_span) = ours.next().expect("a token for each of clang's");
        let context = || {
            let text = source.as_bytes()[span.start.saturating_sub(40)..span.end].escape_ascii();
            format!("{name}: {item:?} for {kind} at the end of {text}")
        };
        assert_eq!(trimmed(source, our_span), *span, "{}", context());
        let variant = variant(&item);
        let is_word = kind == "raw_identifier" && !kinds.iter().any(|&(_, other)| other == variant);
        assert!(
            is_word || kinds.contains(&(kind, &variant)),
            "{}",
            context()
        );
        // clang tells neither keywords nor numbers apart yet, but a splice must not change them.
        if item.is_ok() && source[span.clone()].contains('\\') {
            let joined = spelling(source, span);
            let plain = Token::lexer(&joined).next().unwrap();
            assert_eq!(variant, self::variant(&plain), "{}", context());
        }
    }
    assert_eq!(ours.next(), None, "{name}");
    println!("{name}: {} bytes, {} tokens", source.len(), theirs.len());
    theirs.len()
}

/// Every `stride`-th of `parts`, or all if that is asked for.
fn spread<T>(parts: impl IntoIterator<Item = T>, stride: usize) -> impl Iterator<Item = T> {
    let all = env::var_os("POSIX_LEX_C_ALL").is_some();
    parts.into_iter().step_by(if all { 1 } else { stride })
}

#[test]
fn sqlite_is_lexed_as_by_clang() {
    let dependencies = packages::dependencies().unwrap();
    let file = packages::path_in(&dependencies, "libsqlite3-sys", "sqlite3/sqlite3.c").unwrap();
    let source = fs::read_to_string(file).unwrap();
    let functions = String::from_iter(spread(source.split_inclusive("\n}\n"), 20));
    assert!(compare("sqlite", &functions) > 30_000);
}

#[test]
#[cfg(target_os = "linux")]
fn system_headers_are_lexed_as_by_clang() {
    let entries = fs::read_dir(Path::new("/usr/include")).unwrap();
    let mut files = Vec::from_iter(entries.map(|entry| entry.unwrap().path()));
    files.retain(|file| file.extension().is_some_and(|extension| extension == "h"));
    files.sort();
    // A few old headers are not in UTF-8.
    let texts = spread(files, 6).flat_map(fs::read_to_string);
    assert!(compare("headers", &Vec::from_iter(texts).join("\n")) > 5000);
}

/// The text of each `#[token]` of the lexer.
fn fixed_tokens() -> Vec<&'static str> {
    let lines = include_str!("../../../examples/languages/c.rs").lines();
    let texts =
        lines.filter_map(|line| line.trim().strip_prefix("#[token(\"")?.strip_suffix("\")]"));
    texts.collect()
}

const OTHER_TOKENS: [&str; 26] = [
    "x",
    "é1",
    r"a\u00e9",
    r"\U000000e9b",
    "0",
    "017",
    "1'000uLL",
    "0x1.8p+1",
    ".5e-3f",
    "1.2.3",
    "0x1e+1",
    "'a'",
    r"L'\''",
    r"U'\\'",
    r#""a\"b\\""#,
    r#"u8"é""#,
    r#""/*""#,
    "/**/",
    "/* a * / **/",
    "/*/ */",
    "// a */\n",
    "\n#include <a/b.h>\n",
    "\n%: include\"a.h\"\n",
    "\n#/**/include /**/ <a>\n",
    " @ ",
    "\n''\n",
];

#[test]
fn a_splice_at_any_place_in_any_token_is_read_as_by_clang() {
    let mut source = String::new();
    for token in fixed_tokens().into_iter().chain(OTHER_TOKENS) {
        for (at, _) in token.char_indices() {
            source.extend(
                SPLICES.map(|splice| format!("{}{splice}{} \n", &token[..at], &token[at..])),
            );
        }
    }
    assert!(compare("spliced", &source) > 2500);
}

#[test]
fn seeded_texts_with_splices_and_line_ends_anywhere_are_lexed_as_by_clang() {
    let (mut random, fixed) = (fastrand::Rng::with_seed(1), fixed_tokens());
    let signs = Vec::from_iter(fixed.iter().copied().filter(|text| text.len() < 4));
    let mut source = String::new();
    for _ in 0..15_000 {
        let pool = [&fixed[..], &signs, &OTHER_TOKENS, &[" "]][random.usize(..4)];
        for c in pool[random.usize(..pool.len())].chars() {
            // clang ends a name at a splice in front of a letter that is not ASCII. gcc does not.
            if !c.is_ascii() {
                source.push('_');
            }
            source.push(c);
            match random.u8(..40) {
                0..6 => source += SPLICES[random.usize(..SPLICES.len())],
                // After a backslash clang takes LF and CR for one line break, and gcc for two.
                6 if c != '\n' => source += ["\n", "\r\n", "\r"][random.usize(..3)],
                _ => {}
            }
        }
    }
    assert!(compare("seeded", &source) > 5000);
}
