//! The published lexers: what of each crate is compiled, and the files that it is run on.

/// The version of logos for every lexer that compiles on it.
const LOGOS: &str = "0.16.2";

/// A crate's lexer. Its driver is the file of its name in `drivers`.
pub struct Subject {
    pub name: &'static str,
    pub version: &'static str,
    pub logos: &'static str,
    /// What the driver has of the crate's source.
    pub parts: &'static [Part],
    /// The other dependencies of those parts, as lines of a manifest.
    pub dependencies: &'static [&'static str],
    pub features: &'static [&'static str],
    /// For a lexer that is written for logos 0.12: each text to be replaced, and its replacement.
    pub port: &'static [(&'static str, &'static str)],
    pub input: Input,
}

/// Source that is copied beside the driver.
pub enum Part {
    /// A whole file, and the name of its module.
    Module(&'static str, &'static str),
    /// A file, and the top-level items that are taken from it, each into a file of its name.
    Items(&'static str, &'static [&'static str]),
}

pub enum Input {
    /// Extensions, and the packages whose files with those are lexed.
    Packages(&'static [&'static str], &'static [&'static str]),
    PostgresScripts,
}

pub const SUBJECTS: &[Subject] = &[
    Subject {
        name: "protox-parse",
        version: "0.10.0",
        logos: LOGOS,
        parts: &[
            Part::Module("src/lex/mod.rs", "lex"),
            Part::Module("src/error.rs", "error"),
            Part::Items("src/lib.rs", &["MAX_MESSAGE_FIELD_NUMBER"]),
            Part::Items("src/parse/mod.rs", &["MAX_MESSAGE_NESTING_DEPTH"]),
        ],
        dependencies: &[r#"miette = "7""#, r#"thiserror = "2""#],
        features: &[],
        port: &[],
        input: Input::Packages(
            &["proto"],
            &[
                "etcd-client@0.21.1",
                "opentelemetry-proto@0.33.1",
                "protoc-bin-vendored-linux-x86_64@3.3.0",
            ],
        ),
    },
    Subject {
        name: "wgsl-parse",
        version: "0.4.0",
        logos: LOGOS,
        parts: &[
            Part::Module("src/lexer.rs", "lexer"),
            Part::Items("src/error.rs", &["ParseError"]),
        ],
        dependencies: &[
            r#"itertools = "0.14""#,
            r#"lexical = { version = "7", features = ["format", "power-of-two"] }"#,
            r#"wgsl-types = "=0.4.0""#,
        ],
        // The shaders use both extensions.
        features: &["imports", "naga-ext"],
        port: &[],
        input: Input::Packages(&["wesl"], &["bevy_pbr@0.20.1"]),
    },
    Subject {
        name: "nickel-lang-parser",
        version: "0.4.0",
        logos: LOGOS,
        parts: &[
            Part::Module("src/lexer.rs", "lexer"),
            Part::Items("src/ast/mod.rs", &["Number"]),
            Part::Items("src/error.rs", &["LexicalError"]),
            Part::Items(
                "src/utils.rs",
                &["ParseNumberError", "parse_number_base", "parse_number_sci"],
            ),
        ],
        // The last two get the features that they have beside wgsl-parse. Otherwise `--only` would
        // build malachite a second time, which takes minutes.
        dependencies: &[
            r#"malachite = "0.9""#,
            r#"itertools = "0.14""#,
            r#"libm = "0.2""#,
        ],
        features: &[],
        port: &[],
        input: Input::Packages(&["ncl"], &["nickel-lang-core@0.19.0"]),
    },
    Subject {
        name: "lelwel",
        version: "0.10.4",
        logos: LOGOS,
        parts: &[
            Part::Module("src/frontend/lexer.rs", "lexer"),
            Part::Items("src/frontend/parser.rs", &["Diagnostic"]),
            Part::Items("src/frontend/generated.rs", &["Span"]),
        ],
        dependencies: &[r#"codespan-reporting = "0.13""#],
        features: &[],
        port: &[],
        input: Input::Packages(&["llw"], &["lelwel@0.10.4"]),
    },
    Subject {
        name: "wac-parser",
        version: "0.12.0",
        // Later versions refuse its rule for comments.
        logos: "0.14.4",
        parts: &[Part::Module("src/lexer.rs", "lexer")],
        dependencies: &[r#"miette = "7""#, r#"thiserror = "2""#],
        features: &[],
        port: &[],
        // Later WIT has attributes with version numbers, which are not in this language.
        input: Input::Packages(
            &["wac", "wit"],
            &[
                "spin-sdk@3.0.1",
                "wac-parser@0.12.0",
                "wasmtime-wasi@20.0.2",
            ],
        ),
    },
    Subject {
        name: "taplo",
        version: "0.14.0",
        logos: LOGOS,
        parts: &[Part::Items(
            "src/syntax.rs",
            &[
                "SyntaxKind",
                "lex_multi_line_string",
                "lex_multi_line_string_literal",
                "lex_string",
                "lex_string_literal",
            ],
        )],
        dependencies: &[],
        features: &[],
        port: &[
            ("#[error]", ""),
            (r#"\r]*")"#, r#"\r]*", allow_greedy = true)"#),
            (
                r#"[*?A-Za-z0-9_-]+")"#,
                r#"[*?A-Za-z0-9_-]+", priority = 1)"#,
            ),
        ],
        input: Input::Packages(
            &["toml", "orig"],
            &["bevy@0.20.1", "nickel-lang-core@0.19.0"],
        ),
    },
    Subject {
        name: "databend-common-ast",
        version: "0.2.5",
        logos: LOGOS,
        parts: &[Part::Items(
            "src/parser/token.rs",
            &[
                "TokenKind",
                "bump_ident_continue",
                "is_ident_continue",
                "is_ident_start",
                "lex_ascii_ident",
                "lex_comment_block",
                "lex_unicode_ident",
            ],
        )],
        dependencies: &[r#"memchr = "2""#],
        features: &[],
        port: &[
            ("#[error]", ""),
            ("EnumIter, ", ""),
            (r##"\\)+"#"##, r##"\\)+"#, priority = 3"##),
            ("ignore(ascii_case)", "ignore(case)"),
            ("FilterResult<()>", "FilterResult<(), ()>"),
            ("FilterResult::Error", "FilterResult::Error(())"),
        ],
        input: Input::PostgresScripts,
    },
];
