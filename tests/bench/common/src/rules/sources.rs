//! A grammar as the source that lexgen, re2c or flex takes.
//!
//! The C scanners have the consumer inside their loop, which is their fastest form. They define
//! the function `SCAN` of `peers/src/others/scan.h`, and report each token through its `EMIT`.

use crate::rules::Grammar;
use crate::rules::notation::Notation;

/// A module with lexgen's `Lexer`, whose tokens are kinds.
pub fn lexgen(grammar: &Grammar) -> String {
    let rules = rules(grammar, Notation::Lexgen, |kind| match kind {
        Some(kind) => format!("= {kind},"),
        None => ",".to_owned(),
    });
    format!(
        "pub mod {} {{ lexgen::lexer! {{\npub Lexer -> u32;\n{rules}}} }}\n",
        grammar.name
    )
}

/// A re2c scanner that stops at a NUL sentinel, and so checks no bounds.
pub fn re2c(grammar: &Grammar) -> String {
    let rules = rules(grammar, Notation::Bytes, |kind| match kind {
        Some(kind) => format!("{{ EMIT({kind}, start - text, YYCURSOR - text); continue; }}"),
        None => "{ continue; }".to_owned(),
    });
    format!(
        r#"#include "scan.h"
uint64_t SCAN(unsigned char *text, size_t length, uint64_t digest, Recorder *recorder) {{
    const unsigned char *YYCURSOR = text, *YYMARKER;
    for (;;) {{
        const unsigned char *start = YYCURSOR;
/*!re2c
re2c:define:YYCTYPE = "unsigned char";
re2c:yyfill:enable = 0;
{rules}
[\x00] {{ return digest; }}
* {{ EMIT(ERROR, start - text, YYCURSOR - text); continue; }}
*/
    }}
}}
"#
    )
}

/// A flex scanner that works in place, without copying its input.
pub fn flex(grammar: &Grammar) -> String {
    let emit = |kind: &str| format!("EMIT({kind}, yytext - text, yytext - text + yyleng);");
    let rules = rules(grammar, Notation::Bytes, |kind| match kind {
        Some(kind) => emit(&kind.to_string()),
        None => ";".to_owned(),
    });
    let error = emit("ERROR");
    format!(
        r#"%option noyywrap nounput noinput never-interactive batch 8bit
%{{
#include "scan.h"
#define YY_DECL static uint64_t scan(char *text, uint64_t digest, Recorder *recorder)
%}}
%%
{rules}
.|\n {error}
<<EOF>> return digest;
%%
uint64_t SCAN(unsigned char *text, size_t length, uint64_t digest, Recorder *recorder) {{
    YY_BUFFER_STATE buffer = yy_scan_buffer((char *)text, length + 2);
    digest = scan((char *)text, digest, recorder);
    yy_delete_buffer(buffer);
    return digest;
}}
"#
    )
}

/// A line for each rule: its pattern, then the `action` for its kind, which a skip lacks.
fn rules(
    grammar: &Grammar,
    notation: Notation,
    action: impl Fn(Option<usize>) -> String,
) -> String {
    let tokens = grammar
        .rules
        .iter()
        .enumerate()
        .map(|(kind, rule)| (&rule.pattern, Some(kind)));
    let skips = grammar.skips.iter().map(|pattern| (pattern, None));
    tokens
        .chain(skips)
        .map(|(pattern, kind)| format!("{} {}\n", notation.write(pattern), action(kind)))
        .collect()
}
