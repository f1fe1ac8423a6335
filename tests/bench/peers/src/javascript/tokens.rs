//! The rules of the JavaScript lexer, written once for both derives and for each way to lex strings.

/// Defines the modules `whole`, whose `Token` takes a string in one piece, and `code`, `in_double`
/// and `in_single`, between whose `Token`s a scanner morphs. The arguments are the derive, its
/// attribute, its scanner, and what it wants said of a rule that runs to the end of the line.
#[macro_export]
macro_rules! javascript_lexers {
    ($derive:path, $options:ident, $($scanner:ident)::+ $(, $($greedy:tt)+)?) => {
        $crate::javascript_code! {
            whole, $derive, $options, $($scanner)::+, [$(, $($greedy)+)?], [],
            #[regex(r#""([^"\\\n]|\\(.|\n))*""#, |s| &s.slice()[1..s.slice().len() - 1])]
            #[regex(r"'([^'\\\n]|\\(.|\n))*'", |s| &s.slice()[1..s.slice().len() - 1])]
            Str(text: &'s str),
        }
        $crate::javascript_code! {
            code, $derive, $options, $($scanner)::+, [$(, $($greedy)+)?], [],
            #[token("\"")] OpenDouble,
            #[token("'")] OpenSingle,
        }
        $crate::javascript_string!(in_double, $derive, "\"", r#"[^"\\\n]+"#);
        $crate::javascript_string!(in_single, $derive, "'", r"[^'\\\n]+");
    };
}

/// Defines a module whose `Token` lexes the inside of a string. Its kinds follow those of `code`.
#[macro_export]
macro_rules! javascript_string {
    ($module:ident, $derive:path, $quote:tt, $chars:tt) => {
        mod $module {
            $crate::observed_enum! {
                super::code::KINDS,
                #[derive($derive, Clone)]
                Token {
                    #[regex($chars)] Chars(text: &'s str),
                    #[regex(r"\\(.|\n)")] Escape(text: &'s str),
                    #[token($quote)] Close,
                }
            }
        }
    };
}

/// Defines a module whose `Token` has every rule but those for strings, and then `$strings`.
#[macro_export]
macro_rules! javascript_code {
    (
        $module:ident, $derive:path, $options:ident, $($scanner:ident)::+,
        [$($greedy:tt)*], [$($option:tt)*], $($strings:tt)*
    ) => {
        mod $module {
            use $crate::javascript::{integer, regex_length, template_length};

            type Scanner<'s> = $($scanner)::+<'s, Token<'s>>;

            $crate::observed_enum! {
                0,
                #[derive($derive, Clone)]
                #[$options(skip r"[ \t\r\n]+" $($option)*)]
                #[$options(skip(r"//[^\n]*" $($greedy)*))]
                #[$options(skip r"/\*[^*]*\*+([^*/][^*]*\*+)*/")]
                Token {
                    #[token("async")] Async,
                    #[token("await")] Await,
                    #[token("break")] Break,
                    #[token("case")] Case,
                    #[token("catch")] Catch,
                    #[token("class")] Class,
                    #[token("const")] Const,
                    #[token("continue")] Continue,
                    #[token("debugger")] Debugger,
                    #[token("default")] Default,
                    #[token("delete")] Delete,
                    #[token("do")] Do,
                    #[token("else")] Else,
                    #[token("export")] Export,
                    #[token("extends")] Extends,
                    #[token("false")] False,
                    #[token("finally")] Finally,
                    #[token("for")] For,
                    #[token("function")] Function,
                    #[token("if")] If,
                    #[token("import")] Import,
                    #[token("in")] In,
                    #[token("instanceof")] Instanceof,
                    #[token("let")] Let,
                    #[token("new")] New,
                    #[token("null")] Null,
                    #[token("return")] Return,
                    #[token("static")] Static,
                    #[token("super")] Super,
                    #[token("switch")] Switch,
                    #[token("this")] This,
                    #[token("throw")] Throw,
                    #[token("true")] True,
                    #[token("try")] Try,
                    #[token("typeof")] Typeof,
                    #[token("var")] Var,
                    #[token("void")] Void,
                    #[token("while")] While,
                    #[token("with")] With,
                    #[token("yield")] Yield,
                    #[token("{")] LBrace,
                    #[token("}")] RBrace,
                    #[token("(")] LParen,
                    #[token(")")] RParen,
                    #[token("[")] LBracket,
                    #[token("]")] RBracket,
                    #[token(";")] Semi,
                    #[token(",")] Comma,
                    #[token(".")] Dot,
                    #[token("...")] Ellipsis,
                    #[token("?.")] QuestionDot,
                    #[token("?")] Question,
                    #[token(":")] Colon,
                    #[token("=>")] Arrow,
                    #[token("=")] Assign,
                    #[token("==")] Eq,
                    #[token("===")] StrictEq,
                    #[token("!=")] NotEq,
                    #[token("!==")] StrictNotEq,
                    #[token("<")] Less,
                    #[token("<=")] LessEq,
                    #[token(">")] Greater,
                    #[token(">=")] GreaterEq,
                    #[token("+")] Plus,
                    #[token("-")] Minus,
                    #[token("*")] Star,
                    #[token("**")] Power,
                    #[token("%")] Percent,
                    #[token("++")] Increment,
                    #[token("--")] Decrement,
                    #[token("<<")] Shl,
                    #[token(">>")] Shr,
                    #[token(">>>")] UnsignedShr,
                    #[token("&")] And,
                    #[token("|")] Or,
                    #[token("^")] Xor,
                    #[token("!")] Not,
                    #[token("~")] Tilde,
                    #[token("&&")] AndAnd,
                    #[token("||")] OrOr,
                    #[token("??")] Nullish,
                    #[token("+=")] PlusAssign,
                    #[token("-=")] MinusAssign,
                    #[token("*=")] StarAssign,
                    #[token("**=")] PowerAssign,
                    #[token("%=")] PercentAssign,
                    #[token("<<=")] ShlAssign,
                    #[token(">>=")] ShrAssign,
                    #[token(">>>=")] UnsignedShrAssign,
                    #[token("&=")] AndAssign,
                    #[token("|=")] OrAssign,
                    #[token("^=")] XorAssign,
                    #[token("&&=")] AndAndAssign,
                    #[token("||=")] OrOrAssign,
                    #[token("??=")] NullishAssign,
                    #[token("/", |s| regex_or(s, Token::Slash))] Slash,
                    #[token("/=", |s| regex_or(s, Token::SlashAssign))] SlashAssign,
                    Regex(text: &'s str),
                    #[token("`", template)] Template(text: &'s str),
                    #[regex(r"[\p{XID_Start}_$][\p{XID_Continue}$]*")] Name(text: &'s str),
                    #[regex(r"#[\p{XID_Start}_$][\p{XID_Continue}$]*")] Private(text: &'s str),
                    #[regex(r"([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?", decimal)]
                    #[regex("0[xX][0-9a-fA-F_]+", |s| integer(s.slice(), 16))]
                    #[regex("0[oO][0-7_]+", |s| integer(s.slice(), 8))]
                    #[regex("0[bB][01_]+", |s| integer(s.slice(), 2))]
                    Number(value: f64),
                    #[regex("[0-9]+n")] BigInt(text: &'s str),
                    $($strings)*
                }
            }

            fn decimal(s: &mut Scanner) -> Option<f64> {
                s.slice().parse().ok()
            }

            fn template<'s>(s: &mut Scanner<'s>) -> Option<&'s str> {
                s.bump(template_length(s.remainder())?);
                Some(s.slice())
            }

            fn regex_or<'s>(s: &mut Scanner<'s>, operator: Token<'s>) -> Token<'s> {
                let Some(length) = regex_length(s.source(), s.span().start) else {
                    return operator;
                };
                s.bump(length - s.span().len());
                Token::Regex(s.slice())
            }
        }
    };
}

/// Defines an enum that implements `Observe`, with kinds from `$first` up to `KINDS`.
#[macro_export]
macro_rules! observed_enum {
    (
        $first:expr,
        $(#$attribute:tt)*
        $name:ident { $($(#$rule:tt)* $variant:ident $(($field:ident: $($type:tt)+))?,)* }
    ) => {
        $(#$attribute)*
        pub enum $name<'s> {
            $($(#$rule)* $variant $(($($type)+))?,)*
        }

        enum Kind {
            $($variant,)*
        }

        #[allow(dead_code, reason = "only some enums are followed by another")]
        pub const KINDS: u32 = $first + [$(Kind::$variant),*].len() as u32;

        impl $crate::Observe for $name<'_> {
            #[inline(always)]
            fn observe(self) -> $crate::Seen {
                match self {
                    $(Self::$variant $(($field))? => {
                        $crate::Seen::new($first + Kind::$variant as u32, 0)
                            $(.plus($crate::javascript::Payload::payload($field)))?
                    })*
                }
            }
        }
    };
}
