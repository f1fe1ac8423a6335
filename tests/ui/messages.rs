//! Each file in the folders here makes one mistake, and the `.stderr` beside it is all that the user
//! sees. To accept new messages, run `TRYBUILD=overwrite cargo test -p posix-lex-ui` and read the diff.
//!
//! trybuild compares the output of failing builds only, so each file in `warnings` ends with an error
//! that has nothing to do with its lexer.

#[test]
fn mistakes_are_explained() {
    // With no passing case among them, trybuild checks all the files in one run of Cargo.
    trybuild::TestCases::new().compile_fail("*/*.rs");
}

#[test]
fn the_readme_shows_a_real_message() {
    let message = include_str!("useless/keyword_after_identifier.stderr");
    // The README breaks the first line, or its advice would be out of sight.
    let readme = include_str!("../../README.md").replace(";\n       move", "; move");
    assert!(readme.contains(message));
}
