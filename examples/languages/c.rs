//! The tokens of C23, before preprocessing: `#define` is a `Hash` and an `Identifier`.
//!
//! A splice, which is a backslash and a line break, may stand anywhere, and `(?&_)` marks the places
//! for them. As in gcc, blanks may follow the backslash, and a line ends in LF, CRLF or CR. Fields hold
//! their text as it is written. Trigraphs are gone from C23.

use posix_lex::{Lexer, Scanner};

/// A C token.
#[derive(Lexer, Clone, Copy, Debug, PartialEq)]
#[lexer(kind = Kind)]
#[lexer(subpattern splice = r"\\[ \t\v\f]*(\r\n?|\n)", subpattern _ = "(?&splice)*")]
#[lexer(subpattern open = r"/(?&_)\*", subpattern close = r"\*(?&_)/")]
#[lexer(subpattern comment = "(?&open)(?~(?&close))(?&close)")]
#[lexer(skip r"([ \t\n\r\v\f]|(?&splice))+")]
#[lexer(skip r"/(?&_)/([^\r\n]|(?&splice))*", skip "(?&comment)")]
#[lexer(subpattern universal = r"\\(?&_)(u((?&_)[0-9a-fA-F]){4}|U((?&_)[0-9a-fA-F]){8})")]
#[lexer(subpattern name_start = r"[\p{XID_Start}_$]|(?&universal)")]
#[lexer(subpattern name_part = r"[\p{XID_Continue}$]|(?&universal)")]
#[lexer(subpattern digits = "[0-9]('?[0-9])*")]
#[lexer(subpattern hex = "[0-9a-fA-F]('?[0-9a-fA-F])*")]
#[lexer(subpattern width = "l|L|ll|LL|wb|WB")]
#[lexer(subpattern integer_suffix = "[uU](?&width)?|(?&width)[uU]?")]
#[lexer(subpattern exponent = "[+-]?(?&digits)")]
#[lexer(subpattern float_suffix = "[flFL]|d[fdl]|D[FDL]")]
#[lexer(subpattern encoding = "(u(?&_)8|[uUL])(?&_)")]
#[lexer(subpattern escape = r"\\(?&_)[^\r\n]")]
#[lexer(subpattern in_character = r"(?&_)([^'\\\r\n]|(?&escape))")]
#[lexer(subpattern in_string = r#"(?&_)([^"\\\r\n]|(?&escape))"#)]
#[lexer(subpattern gap = r"([ \t\v\f]|(?&splice)|(?&comment))*")]
pub enum Token<'s> {
    // Keywords come before `Identifier`, which matches them too.
    #[token("alignas")]
    #[token("_Alignas")]
    Alignas,
    #[token("alignof")]
    #[token("_Alignof")]
    Alignof,
    #[token("_Atomic")]
    Atomic,
    #[token("auto")]
    Auto,
    #[token("_BitInt")]
    BitInt,
    #[token("bool")]
    #[token("_Bool")]
    Bool,
    #[token("break")]
    Break,
    #[token("case")]
    Case,
    #[token("char")]
    Char,
    #[token("_Complex")]
    Complex,
    #[token("const")]
    Const,
    #[token("constexpr")]
    Constexpr,
    #[token("continue")]
    Continue,
    #[token("_Decimal32")]
    Decimal32,
    #[token("_Decimal64")]
    Decimal64,
    #[token("_Decimal128")]
    Decimal128,
    #[token("default")]
    Default,
    #[token("do")]
    Do,
    #[token("double")]
    Double,
    #[token("else")]
    Else,
    #[token("enum")]
    Enum,
    #[token("extern")]
    Extern,
    #[token("false")]
    False,
    #[token("float")]
    Float,
    #[token("for")]
    For,
    #[token("_Generic")]
    Generic,
    #[token("goto")]
    Goto,
    #[token("if")]
    If,
    #[token("_Imaginary")]
    Imaginary,
    #[token("inline")]
    Inline,
    #[token("int")]
    Int,
    #[token("long")]
    Long,
    #[token("_Noreturn")]
    Noreturn,
    #[token("nullptr")]
    Nullptr,
    #[token("register")]
    Register,
    #[token("restrict")]
    Restrict,
    #[token("return")]
    Return,
    #[token("short")]
    Short,
    #[token("signed")]
    Signed,
    #[token("sizeof")]
    Sizeof,
    #[token("static")]
    Static,
    #[token("static_assert")]
    #[token("_Static_assert")]
    StaticAssert,
    #[token("struct")]
    Struct,
    #[token("switch")]
    Switch,
    #[token("thread_local")]
    #[token("_Thread_local")]
    ThreadLocal,
    #[token("true")]
    True,
    #[token("typedef")]
    Typedef,
    #[token("typeof")]
    Typeof,
    #[token("typeof_unqual")]
    TypeofUnqual,
    #[token("union")]
    Union,
    #[token("unsigned")]
    Unsigned,
    #[token("void")]
    Void,
    #[token("volatile")]
    Volatile,
    #[token("while")]
    While,

    #[regex("(?&name_start)(?&name_part)*")]
    Identifier(&'s str),

    #[regex("([1-9]('?[0-9])*|0('?[0-7])*)(?&integer_suffix)?")]
    #[regex("(0[xX](?&hex)|0[bB][01]('?[01])*)(?&integer_suffix)?")]
    Integer(&'s str),
    #[regex(r"((?&digits)?\.(?&digits)|(?&digits)\.)([eE](?&exponent))?(?&float_suffix)?")]
    #[regex("(?&digits)[eE](?&exponent)(?&float_suffix)?")]
    #[regex(r"0[xX]((?&hex)?\.(?&hex)|(?&hex)\.?)[pP](?&exponent)(?&float_suffix)?")]
    Floating(&'s str),
    /// A number to the preprocessor but no constant, such as `1.2.3` or `10px`.
    #[regex(r"\.?[0-9]((?&name_part)|'[0-9a-zA-Z_]|[eEpP][+-]|\.)*")]
    PreprocessingNumber(&'s str),
    #[regex("(?&encoding)?'(?&in_character)+(?&_)'")]
    #[regex("(?&encoding)?'((?&in_character)*|(?&_)')", |_| Err::<&str, _>("unclosed or empty character"))]
    Character(&'s str),
    #[regex(r#"(?&encoding)?"(?&in_string)*(?&_)""#)]
    #[regex(r#"(?&encoding)?"(?&in_string)*"#, |_| Err::<&str, _>("unclosed string"))]
    String(&'s str),
    /// One token, because a header's name follows other rules than the text around it.
    #[regex(
        r#"(?x) (\# | %(?&_):) (?&gap) i(?&_)n(?&_)c(?&_)l(?&_)u(?&_)d(?&_)e (?&gap)
        (?<header> < ((?&_)[^>\r\n])+ (?&_) > | " ((?&_)[^"\r\n])+ (?&_) ")"#
    )]
    Include { header: &'s str },

    #[token("/")]
    #[regex("(?&open)(?~(?&close))", |_| Err::<(), _>("unclosed comment"))]
    Slash,
    #[token("[")]
    #[token("<:")]
    OpenBracket,
    #[token("]")]
    #[token(":>")]
    CloseBracket,
    #[token("(")]
    OpenParen,
    #[token(")")]
    CloseParen,
    #[token("{")]
    #[token("<%")]
    OpenBrace,
    #[token("}")]
    #[token("%>")]
    CloseBrace,
    #[token(".")]
    Dot,
    #[token("->")]
    Arrow,
    #[token("++")]
    PlusPlus,
    #[token("--")]
    MinusMinus,
    #[token("&")]
    And,
    #[token("*")]
    Star,
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("~")]
    Tilde,
    #[token("!")]
    Not,
    #[token("%")]
    Percent,
    #[token("<<")]
    Shl,
    #[token(">>")]
    Shr,
    #[token("<")]
    Lt,
    #[token(">")]
    Gt,
    #[token("<=")]
    Le,
    #[token(">=")]
    Ge,
    #[token("==")]
    EqEq,
    #[token("!=")]
    Ne,
    #[token("^")]
    Caret,
    #[token("|")]
    Or,
    #[token("&&")]
    AndAnd,
    #[token("||")]
    OrOr,
    #[token("?")]
    Question,
    #[token(":")]
    Colon,
    #[token("::")]
    ColonColon,
    #[token(";")]
    Semicolon,
    #[token("...")]
    Ellipsis,
    #[token("=")]
    Eq,
    #[token("*=")]
    StarEq,
    #[token("/=")]
    SlashEq,
    #[token("%=")]
    PercentEq,
    #[token("+=")]
    PlusEq,
    #[token("-=")]
    MinusEq,
    #[token("<<=")]
    ShlEq,
    #[token(">>=")]
    ShrEq,
    #[token("&=")]
    AndEq,
    #[token("^=")]
    CaretEq,
    #[token("|=")]
    OrEq,
    #[token(",")]
    Comma,
    #[token("#")]
    #[token("%:")]
    Hash,
    #[token("##")]
    #[token("%:%:")]
    HashHash,

    /// Never yielded. These rules are the longest match only for a word, a number or an operator with a
    /// splice inside, and give the token that it is without.
    #[regex("(?&name_start)((?&_)(?&name_part))*", join)]
    #[regex(
        r"(\.(?&_))?[0-9]((?&_)((?&name_part)|'(?&_)[0-9a-zA-Z_]|[eEpP](?&_)[+-]|\.))*",
        join
    )]
    #[regex(r"([-+*/%&|^<>=!]|<(?&_)<|>(?&_)>)(?&_)=|\.(?&_)\.(?&_)\.", join)]
    #[regex(
        r"\+(?&_)\+|-(?&_)[->]|&(?&_)&|\|(?&_)\||<(?&_)[<:%]|[>:%](?&_)>",
        join
    )]
    #[regex(":(?&_):|#(?&_)#|%(?&_):((?&_)%(?&_):)?", join)]
    Spliced,
}

/// What is left of a text without its splices.
#[derive(Lexer)]
#[lexer(skip r"\\[ \t\v\f]*(\r\n?|\n)")]
enum Unspliced<'s> {
    #[regex(r"[^\\]+|\\")]
    Part(&'s str),
}

/// The keywords and longer operators. A token cannot outlive the text that it was read from, even if it
/// borrows nothing, so [`join`] reads these from here.
const FIXED: &str = "alignas _Alignas alignof _Alignof _Atomic auto _BitInt bool _Bool break case char \
    _Complex const constexpr continue _Decimal32 _Decimal64 _Decimal128 default do double else enum \
    extern false float for _Generic goto if _Imaginary inline int long _Noreturn nullptr register \
    restrict return short signed sizeof static static_assert _Static_assert struct switch thread_local \
    _Thread_local true typedef typeof typeof_unqual union unsigned void volatile while \
    <: :> <% %> -> ++ -- << >> <= >= == != && || :: ... *= /= %= += -= <<= >>= &= ^= |= %: ## %:%:";

/// The token that the current text is once its splices are gone.
fn join<'s>(scanner: &mut Scanner<'s, Token<'s>>) -> Option<Token<'s>> {
    let written = scanner.slice();
    let parts = Unspliced::lexer(written).flatten();
    let joined: String = parts.map(|Unspliced::Part(part)| part).collect();
    match Token::lexer(&joined).next()?.ok()? {
        Token::Identifier(_) => Some(Token::Identifier(written)),
        Token::Integer(_) => Some(Token::Integer(written)),
        Token::Floating(_) => Some(Token::Floating(written)),
        Token::PreprocessingNumber(_) => Some(Token::PreprocessingNumber(written)),
        _ => {
            let fixed = FIXED.split(' ').find(|fixed| *fixed == joined)?;
            Token::lexer(fixed).next()?.ok()
        }
    }
}
