//! The grammars. They are purely regular, with no lookahead or modes, so that every generator can
//! take the same rules; the complete lexers are in `examples/languages`.

use crate::rules::{Grammar, Pattern, Payload};

const BLOCK_COMMENT: &str = r"/\*[^*]*\*+([^/*][^*]*\*+)*/";
const XID_NAME: &str = r"[_\p{XID_Start}]\p{XID_Continue}*";

/// The grammars without payloads, which every peer is built for.
pub fn plain() -> [Grammar; 5] {
    [c(), rust(), python(), sql(), json()]
}

/// C before preprocessing, with dollar signs in names as compilers allow.
pub fn c() -> Grammar {
    let exponent = "[eE][+-]?[0-9]+";
    Grammar::new("c")
        .keywords(
            "auto break case char const continue default do double else enum extern float for goto
             if inline int long register restrict return short signed sizeof static struct switch
             typedef union unsigned void volatile while _Alignas _Alignof _Atomic _Bool _Complex
             _Generic _Noreturn _Static_assert _Thread_local",
            Pattern::Literal,
        )
        .regex("Ident", "[A-Za-z_$][A-Za-z0-9_$]*")
        .regex("Int", "(0[xX][0-9a-fA-F]+|[0-9]+)[uUlL]*")
        .regex(
            "Float",
            format!(r"(([0-9]+\.[0-9]*|\.[0-9]+)({exponent})?|[0-9]+{exponent})[fFlL]?"),
        )
        .regex("Char", r"[LuU]?'([^'\\\n]|\\.)+'")
        .regex("String", r#"(u8|[LuU])?"([^"\\\n]|\\(?s:.))*""#)
        .punctuation(
            "[ ] ( ) { } . -> ++ -- & * + - ~ ! / % << >> < > <= >= == != ^ | && || ? : ; ...
             = *= /= %= += -= <<= >>= &= ^= |= , # ##",
        )
        .skip(r"[ \t\r\n\x0B\x0C]+")
        .skip(r"\\\r?\n")
        .skip(r"//[^\n]*")
        .skip(BLOCK_COMMENT)
}

/// C whose names and literals carry a field: borrowed text, or what a callback makes of it.
pub fn c_payloads() -> Grammar {
    let text = |callback| Payload {
        field: "&'s str",
        callback,
        number: "field.len() as u64",
    };
    let integer = Payload {
        field: "u64",
        callback: Some("|lexer| peers::c_integer(lexer.slice())"),
        number: "field",
    };
    Grammar {
        name: "c_payloads",
        ..c()
    }
    .payload("Ident", text(None))
    .payload("Float", text(None))
    .payload("Int", integer)
    .payload("Char", text(Some("|lexer| peers::unquoted(lexer.slice())")))
    .payload(
        "String",
        text(Some("|lexer| peers::unquoted(lexer.slice())")),
    )
}

/// Rust, except that comments do not nest and raw strings have at most two hashes.
pub fn rust() -> Grammar {
    let digits = "[0-9][0-9_]*";
    let exponent = "[eE][+-]?[0-9_]+";
    let raw = [
        r#""[^"]*""#,
        r##"#"[^"]*"+([^"#][^"]*"+)*#"##,
        r###"##"[^"]*"(#?"|#?[^"#][^"]*")*##"###,
    ];
    Grammar::new("rust")
        .keywords(
            "as async await break const continue crate dyn else enum extern false fn for if impl in
             let loop match mod move mut pub ref return self Self static struct super trait true
             type unsafe use where while",
            Pattern::Literal,
        )
        .regex("Ident", XID_NAME)
        .regex("RawIdent", "r#[A-Za-z_][A-Za-z0-9_]*")
        .regex("Lifetime", format!("'{XID_NAME}"))
        .regex(
            "Int",
            format!("(0x[0-9a-fA-F_]+|0o[0-7_]+|0b[01_]+|{digits})([iu](8|16|32|64|128|size))?"),
        )
        .regex(
            "Float",
            format!(r"{digits}(\.{digits}({exponent})?|{exponent})(f32|f64)?"),
        )
        .regex(
            "Char",
            r"b?'([^'\\\n]|\\(.|x[0-9a-fA-F]{2}|u\{[0-9a-fA-F_]+\}))'",
        )
        .regex("String", r#"[bc]?"([^"\\]|\\(?s:.))*""#)
        .regex("RawString", format!("[bc]?r({})", raw.join("|")))
        .punctuation(
            "+ - * / % ^ ! & | && || << >> += -= *= /= %= ^= &= |= <<= >>= = == != > < >= <= @ . ..
             ... ..= , ; : :: -> => # $ ? ~ { } [ ] ( )",
        )
        .skip(r"[ \t\r\n]+")
        .skip(r"//[^\n]*")
        .skip(BLOCK_COMMENT)
}

/// Python with a token for each line break, and none for indentation.
pub fn python() -> Grammar {
    let digits = "[0-9][0-9_]*";
    let exponent = format!("[eE][+-]?{digits}");
    let prefix = "([rRbBuUfF]|[bBfF][rR]|[rR][bBfF])?";
    let short = |q: char| format!(r"{q}([^{q}\\\n]|\\(?s:.))*{q}");
    let long = |q: char| format!(r"{q}{q}{q}({q}?{q}?([^{q}\\]|\\(?s:.)))*{q}{q}{q}");
    Grammar::new("python")
        .keywords(
            "False None True and as assert async await break class continue def del elif else
             except finally for from global if import in is lambda nonlocal not or pass raise
             return try while with yield",
            Pattern::Literal,
        )
        .regex("Ident", XID_NAME)
        .regex("Int", format!("0[xX][0-9a-fA-F_]+|0[oO][0-7_]+|0[bB][01_]+|{digits}"))
        .regex(
            "Float",
            format!(r"(({digits}\.({digits})?|\.{digits})({exponent})?|{digits}{exponent})[jJ]?|{digits}[jJ]"),
        )
        .regex("String", format!("{prefix}({}|{})", short('"'), short('\'')))
        .regex("LongString", format!("{prefix}({}|{})", long('"'), long('\'')))
        .regex("Newline", r"\r?\n")
        .punctuation(
            "+ - * ** / // % @ << >> & | ^ ~ := < > <= >= == != ( ) [ ] { } , : . ... ; = ->
             += -= *= /= //= %= @= &= |= ^= >>= <<= **=",
        )
        .skip(r"[ \t\x0C]+")
        .skip(r"\\\r?\n")
        .skip(r"#[^\r\n]*")
}

/// SQL in PostgreSQL's dialect, with 500 keywords in any case. A dollar quote is a token of its
/// own, so function bodies are lexed as code.
pub fn sql() -> Grammar {
    let exponent = "[eE][+-]?[0-9]+";
    Grammar::new("sql")
        .keywords(include_str!("sql_keywords.txt"), Pattern::AnyCase)
        .regex(
            "Ident",
            r"[A-Za-z_\x{80}-\x{10FFFF}][A-Za-z0-9_\x{80}-\x{10FFFF}]*",
        )
        .regex("QuotedIdent", r#""([^"]|"")*""#)
        .regex("Int", "[0-9]+")
        .regex(
            "Float",
            format!(r"([0-9]+\.[0-9]*|\.[0-9]+)({exponent})?|[0-9]+{exponent}"),
        )
        .regex("String", "'([^']|'')*'")
        .regex("Parameter", r"\$[0-9]+")
        .regex("DollarQuote", r"\$[A-Za-z_]*\$")
        .regex("Command", r"\\[a-z][^\n]*")
        .punctuation(
            "( ) [ ] { } , ; : :: := . + - * / % ^ < > = <= >= <> != => -> ->> || && << >> @> <@
             ~ ! @ # & | ?",
        )
        .skip(r"[ \t\r\n\x0C]+")
        .skip(r"--[^\n]*")
        .skip(BLOCK_COMMENT)
}

/// JSON, exactly.
pub fn json() -> Grammar {
    Grammar::new("json")
        .keywords("true false null", Pattern::Literal)
        .regex("Number", r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")
        .regex(
            "String",
            r#""([^"\\\x00-\x1F]|\\(["\\/bfnrt]|u[0-9a-fA-F]{4}))*""#,
        )
        .punctuation("{ } [ ] : ,")
        .skip(r"[ \t\r\n]+")
}

/// Unicode identifiers alone, for build times.
pub fn identifiers() -> Grammar {
    Grammar::new("identifiers")
        .regex("Ident", XID_NAME)
        .skip(r"[ \t\r\n]+")
}

/// A large class under a counted repetition, for build times.
pub fn letters() -> Grammar {
    Grammar::new("letters").regex("Word", r"\p{L}{1,10}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sql_has_500_keywords() {
        let is_keyword = |rule: &&crate::rules::Rule| matches!(rule.pattern, Pattern::AnyCase(_));
        assert_eq!(sql().rules.iter().filter(is_keyword).count(), 500);
    }
}
