//! Programs in which a lexer can go wrong.

/// These are valid as scripts and as modules.
pub const ANYWHERE: &[&str] = &[
    "",
    "#!/bin/sh '\n1",
    "\u{FEFF}a\u{A0}=\u{3000}1\u{2028}b\u{2029}\t\x0B\x0C// c\u{2028}d /* * / **/ /**/",
    "a = b / c / d; a /= 2; a = /=/g; a = /[/\\]]\\/[[]/dgimsuy.source / 2",
    "if (a) /b/.test(c); else /d/; while ((a) / 1) /b/g; do /a/; while (0) /b/",
    "for (;/a/;{} / 1) /b/; for (a of /b/) ; for (let of of /b/) of / 2 / 3; for (const {a} of /b/) ;",
    "a.if(b) / 1 / 2; a?.return / 1 / 2; a.class / 1 / {} / 2; this / 1 / null / 2",
    "{} /a/; ({} / 1 / 2); x: {} /a/; a ? {} / 1 : {} / 2 / 3; ({a: {} / 1 / 2})",
    "switch (a) { case b ? c : {} / 1: {} /a/; default: {} /b/ } /c/",
    "function f() {} /a/; (function () {} / 1 / 2); a = function* g(b = function () {} / 1) {} / 1 / 2",
    "async function f() {} /a/; a = async function () {} / 1 / 2; async\nfunction g() {} /a/",
    "class A {} /a/; a = class {} / 1 / 2; a = class B extends {}.b {} / 1 / 2; class C extends class {} {} /a/",
    "a = { class: 1, function: 2, if() { {} /a/ }, get class() { return 1 } } / 1 / 2; {} /a/",
    "var a\n/a/; let b = 1, c\n/b/; var d = 1\na, b / 1 / 2; var e = a\nin b, f\n/c/; const g = a / 1 / 2",
    "class A { class; function = 1; static { /a/ } static async *#b() { await /b/ } } /a/",
    "a++ / 1 / 2; a\n++/b/.c; a = ++/b/.c; a[0]-- / 1 / 2",
    "function f() { return /a/; return {} / 1 / 2; return\n{} /a/ }",
    "function* f() { yield /a/; yield* /b/; (yield {} / 1 / 2); yield\n{} /a/; if (a) { yield /c/ } }",
    "async () => await /a/; async a => [await /a/]; async () => { for await (a of /b/) /c/ }",
    "a: for (;;) { break\n/a/; continue a\n/b/; break\nb / 1 / 2; debugger\n/c/ }",
    "try {} catch {} /a/; try {} catch (e) {} finally {} /b/; a = () => {}; a = () => /b/",
    "a = typeof /a/ in /b/ instanceof /c/, [.../d/], new /e/, void /f/",
    "`a`; ``; `$`; `$$${a}$`; `\\`\\${`; `${a}${b}`; `${{}}${`${{a: `}`}.a}`}` / 1 / 2; `${/}/}\r\n`",
    "f`\\u{ \\xx \\01`; `${() => { return `${{} / 1 / 2}` }}`",
    "a >> b >>> c >= d > e << f <= g; a >>= 1; a >>>= 1; a <<= 1; a **= b ** c * d % e; a *= 1; a %= 1",
    "a &&= b && c & d; a ||= b || c | d ^ ~e; a ??= b ?? c; a === b !== c == d != !e; a &= a |= a ^= a += a -= 1",
    "a?.b?.[0]?.(1); a?.5:1; a ?.1e3 : b",
    "0; 0.; .0; 1.e1; 1_0.0_1E+1_0; 0xA_f; 0O1_7; 0b1_0; 1..a; 1.5.a; 0n; 1_0n; 0xFn; 0xe+1",
    "'\\''; \"\\\"\"; '\\\r\n\\\n\\x41\\u0041\\u{000041}\\u{10FFFF}\\0\u{2028}🦀'",
    "größe; 变量; $_; a\u{200C}\u{200D}; ℘; 𠮷; \\u0061b; a\\u{62}\\u0030; \\u{20BB7}; a.\\u0069f; iffy",
    "class A { #a; #\\u0062; #if; f() { return #a in this.#b / this.#if / 2 } }",
    "a-->b",
];

pub const SCRIPTS: &[&str] = &[
    "--> a '\nb <!-- c '\n --> d '\n/* */ --> e '\nf /*\n*/ --> g '\nh /* */ --> i",
    "function f() { return\n--> a '\n/b/ }",
    "017; 017.a; 089; 08.5e1; 00; '\\07\\8'",
    "yield / 1 / 2; await / 1 / 2; let / 1 / 2; of / 1 / 2; async / 1 / 2; with (a) /b/",
    "function* f() { function g() { yield / 1 / 2 } } async function h() { function i() { await / 1 / 2 } }",
];

pub const MODULES: &[&str] = &[
    "a <!--b",
    "await /a/; import.meta / 1 / 2; import('a') / 1 / 2; import a, { b as c } from 'a'; export { c as class }; /a/",
    "export default function () {} /a/; export class A {} /b/; export async function f() {} /c/",
    "export default {} / 1 / 2",
    "export default /a/",
    "import 'a'\n/a/; import a from\n'a'\n/b/; export * from 'a' with { type: 'b' }\n/c/; from\n'a' / 1 / 2",
];

/// What acorn refuses, each with our error.
pub const MISTAKES: &[(&str, &str)] = &[
    ("a = 'b\n'", "1:5: unfinished String"),
    ("'\\u{110000}'", "1:1: unfinished String"),
    ("a = /b\n/", "1:5: unfinished Regex"),
    ("`a${b}c", "1:6: unfinished TemplateMiddle"),
    ("a /* b", "1:3: this comment is not closed"),
    ("3in a", "1:1: this number runs into a name or a digit"),
    ("1__0", "1:1: this number runs into a name or a digit"),
    ("0b12", "1:1: this number runs into a name or a digit"),
    ("1.5n", "1:1: this number runs into a name or a digit"),
    (
        "\\u0030a",
        "1:1: this name has an escape for a character that cannot stand there",
    ),
    (
        "a\\u{20}",
        "1:1: this name has an escape for a character that cannot stand there",
    ),
    (" #!a", "1:2: unfinished PrivateName"),
    ("a @ b", "1:3: unexpected input"),
];
