//! The tokens of C23, before preprocessing: `#define` is a `Hash` and an `Identifier`.
//!
//! A backslash and a line break may stand between tokens, and inside strings, characters and
//! comments. One in the middle of any other token splits it, and trigraphs are gone from C23.

use posix_lex::Lexer;

/// A C token.
#[derive(Lexer, Clone, Copy, Debug, PartialEq)]
#[lexer(kind = Kind)]
#[lexer(subpattern splice = r"\\\r?\n")]
#[lexer(skip r"([ \t\n\r\v\f]|(?&splice))+")]
#[lexer(skip r"//(.|(?&splice))*", skip r"/\*(?~\*/)\*/")]
#[lexer(subpattern universal = r"\\u[0-9a-fA-F]{4}|\\U[0-9a-fA-F]{8}")]
#[lexer(subpattern name_part = r"[\p{XID_Continue}$]|(?&universal)")]
#[lexer(subpattern digits = "[0-9]('?[0-9])*")]
#[lexer(subpattern hex = "[0-9a-fA-F]('?[0-9a-fA-F])*")]
#[lexer(subpattern width = "l|L|ll|LL|wb|WB")]
#[lexer(subpattern integer_suffix = "[uU](?&width)?|(?&width)[uU]?")]
#[lexer(subpattern exponent = "[+-]?(?&digits)")]
#[lexer(subpattern float_suffix = "[flFL]|d[fdl]|D[FDL]")]
#[lexer(subpattern encoding = "u8|[uUL]")]
#[lexer(subpattern escape = r"\\(?&splice)*[^\r\n]")]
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

    #[regex(r"([\p{XID_Start}_$]|(?&universal))(?&name_part)*")]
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
    #[regex(r"(?&encoding)?'(?&splice)*(([^'\\\n]|(?&escape))(?&splice)*)+'")]
    Character(&'s str),
    #[regex(r#"(?&encoding)?"([^"\\\n]|(?&escape)|(?&splice))*""#)]
    String(&'s str),
    /// One token, because a header's name follows other rules than the text around it.
    #[regex(r#"(#|%:)[ \t]*include[ \t]*(?<header><[^>\n]+>|"[^"\n]+")"#)]
    Include { header: &'s str },

    /// Not before a star, so that a comment which is never closed is an error.
    #[regex(r"/(?!\*)")]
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
}
