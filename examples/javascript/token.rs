//! The tokens of ECMAScript 2025, with the comments that browsers accept in scripts.

use posix_lex::{Lexer, Scanner};

/// What the rules depend on.
#[derive(Clone)]
pub struct Place {
    pub goal: Goal,
    /// Whether no token precedes on this line. The skips set it, and whoever takes a token clears it.
    pub starts_line: bool,
}

/// What a source is read as.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Goal {
    Script,
    Module,
}

/// The two other modes are never entered. A parser asks for them with `relex`, at a `/` where it expects an
/// operand and at the `}` that ends a substitution.
#[derive(Lexer, Clone, Copy, Debug, PartialEq)]
#[lexer(extras = Place, modes(Code, Regex, Template))]
#[lexer(
    subpattern blank = r"[\t\v\f\u{FEFF}\p{Zs}]",
    subpattern line_end = r"[\n\r\u{2028}\u{2029}]",
    subpattern in_line = r"[^\n\r\u{2028}\u{2029}]",
    subpattern hex = "[0-9a-fA-F]",
    subpattern unicode = r"\\u((?&hex){4}|\{0*((?&hex){1,5}|10(?&hex){4})\})",
    subpattern escape = r"\\([^xu]|\r\n|x(?&hex){2})|(?&unicode)",
    subpattern start = r"[$_\p{ID_Start}]",
    subpattern part = r"[$\u{200C}\u{200D}\p{ID_Continue}]",
    subpattern name = "(?&start)(?&part)*",
    subpattern escaped_name = "(?&name)?(?&unicode)((?&part)|(?&unicode))*",
    subpattern digits = "[0-9](_?[0-9])*",
    subpattern integer = "0|[1-9](_?[0-9])*",
    subpattern radix = "0([xX](?&hex)(_?(?&hex))*|[oO][0-7](_?[0-7])*|[bB][01](_?[01])*)",
    subpattern number = concat!(
        r"(((?&integer)|0[0-9]*[89][0-9]*)(\.(?&digits)?)?|\.(?&digits))([eE][+-]?(?&digits))?",
        "|(?&radix)|0[0-7]+",
    ),
    subpattern text = r"([^`\\$]|\\(?s:.)|\$+([^`\\${]|\\(?s:.)))*\$*",
    subpattern(in_class = r"(?&in_line)", except = r"[\]\\]"),
    subpattern(in_regex = r"(?&in_line)", except = r"[/\[\\]"),
)]
#[lexer(
    skip "(?&blank)+",
    skip("(?&line_end)((?&line_end)|(?&blank))*", |s| s.extras.starts_line = true),
    skip r"(//|\A#!)(?&in_line)*",
    skip(r"/\*(?~\*/)\*/", |s| s.extras.starts_line |= has_line_end(s.slice())),
    skip(r"/\*", |_| Err::<(), _>("this comment is not closed")),
    skip("<!--(?&in_line)*", when = |place| place.goal == Goal::Script),
    skip("-->(?&in_line)*", when = |place| place.goal == Goal::Script && place.starts_line),
)]
pub enum Token {
    /// A word that is reserved everywhere. Others, such as `let` and `yield`, are names.
    #[regex(concat!(
        "break|case|catch|class|const|continue|debugger|default|delete|do|else|export|extends|false|",
        "finally|for|function|if|import|in|instanceof|new|null|return|super|switch|this|throw|true|try|",
        "typeof|var|void|while|with",
    ))]
    Keyword,
    #[regex("(?&name)")]
    #[regex("(?&escaped_name)", check_escapes)]
    Name,
    #[regex("#(?&name)")]
    #[regex("#(?&escaped_name)", check_escapes)]
    PrivateName,
    #[regex("((?&integer)|(?&radix))n")]
    BigInt,
    #[regex("(?&number)")]
    #[regex("(?&number)(?&part)+", |_| Err::<(), _>("this number runs into a name or a digit"), priority = -1)]
    Number,
    #[regex(r#""([^"\\\n\r]|(?&escape))*"|'([^'\\\n\r]|(?&escape))*'"#)]
    String,
    #[regex(
        r"/((?&in_regex)|\\(?&in_line)|\[((?&in_class)|\\(?&in_line))*\])+/(?&part)*",
        mode = Regex
    )]
    Regex,

    /// A template without substitutions.
    #[regex("`(?&text)`")]
    Template,
    #[regex(r"`(?&text)\$\{")]
    TemplateHead,
    #[regex(r"\}(?&text)\$\{", mode = Template)]
    TemplateMiddle,
    #[regex(r"\}(?&text)`", mode = Template)]
    TemplateTail,

    #[token("(")]
    OpenParen,
    #[token(")")]
    CloseParen,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token(",")]
    Comma,
    #[token(";")]
    Semicolon,
    #[token(":")]
    Colon,
    /// In `a?.5:1`, the dot belongs to the number.
    #[token("?")]
    #[regex(r"\?\.[0-9]", |s| s.shorten(1))]
    Question,
    #[regex(r"\??\.")]
    Dot,
    #[token("=>")]
    Arrow,
    #[token("*")]
    Star,
    #[regex("/=?")]
    Slash,
    #[regex(r"\+\+|--")]
    Increment,
    #[regex(r"([-+%&|^<>]|\*\*|<<|>>>?|&&|\|\||\?\?)=?|\*=|[=!]={0,2}|~|\.\.\.")]
    Operator,
}

pub fn has_line_end(text: &str) -> bool {
    text.contains(['\n', '\r', '\u{2028}', '\u{2029}'])
}

/// An escape must stand for a character that could be written in its place.
fn check_escapes(scanner: &mut Scanner<Token>) -> Result<(), &'static str> {
    const MISTAKE: &str = "this name has an escape for a character that cannot stand there";
    let mut parts = scanner.slice().trim_start_matches('#').split("\\u");
    let mut name = String::from(parts.next().unwrap_or_default());
    for part in parts {
        let braced = part.strip_prefix('{').and_then(|part| part.split_once('}'));
        let (digits, rest) = braced.unwrap_or_else(|| part.split_at(4));
        let letter = u32::from_str_radix(digits, 16)
            .ok()
            .and_then(char::from_u32);
        name.push(letter.filter(|&letter| letter != '\\').ok_or(MISTAKE)?);
        name.push_str(rest);
    }
    let mut plain = Token::lexer_with_extras(&name, scanner.extras.clone());
    let is_word = matches!(plain.next(), Some(Ok(Token::Name | Token::Keyword)));
    (is_word && plain.slice() == name)
        .then_some(())
        .ok_or(MISTAKE)
}
