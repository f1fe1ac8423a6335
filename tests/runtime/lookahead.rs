//! A lookahead has states of its own, which accept for no rule. The fast path that long inputs take
//! reads every state, and must pass over those.

use posix_lex::Lexer;

#[derive(Lexer, Clone, Debug, PartialEq)]
enum Token {
    #[regex("a(?=b)")]
    BeforeB,
    #[regex("[ab]")]
    Letter,
    /// Only a lexer with a loop over words takes that path.
    #[regex("_[a-z]*")]
    Word,
}

#[test]
fn a_rule_with_a_lookahead_lexes_long_input() {
    let lexed: Result<Vec<Token>, _> = Token::lexer(&"aab".repeat(50_000)).collect();
    let expected = vec![[Token::Letter, Token::BeforeB, Token::Letter]; 50_000];
    assert!(lexed == Ok(expected.concat()));
}
