//! Inputs made from real ones. Their tokens are found with logos, so a fault of ours cannot shape
//! the text that we are then checked on.

use std::ops::RangeInclusive;

use peers::{Language, Lexeme, Seen, Text, Workload};

/// The lengths of the lines that stand for 40 bytes.
const SHORT_LINE: RangeInclusive<usize> = 32..=48;

/// The first of 26 letters in a row in Cyrillic, hiragana and Han: two and three bytes each.
const ALPHABETS: [char; 3] = ['а', 'ぁ', '一'];

fn tokens(language: Language, source: &str) -> Vec<Lexeme> {
    (peers::logos(Workload::Tokens(language)).record)(&mut Text::from_iter([source])).0
}

/// The offset of the first error token in `source`.
pub fn first_error(language: Language, source: &str) -> Option<usize> {
    let mut tokens = tokens(language, source).into_iter();
    let error = tokens.find(|lexeme| lexeme.seen == Seen::ERROR)?;
    Some(error.span.start)
}

/// The tokens with nothing between them.
pub fn minified(language: Language, text: &Text) -> Text {
    rewrite(language, text, |_| "", |_, token, out| *out += token)
}

/// The text with each gap that holds a comment cut down to a line break.
pub fn without_comments(language: Language, text: &Text) -> Text {
    rewrite(
        language,
        text,
        |gap| if gap.contains('/') { "\n" } else { gap },
        |_, token, out| *out += token,
    )
}

/// The text with the letters of every identifier in another script.
pub fn foreign_names(language: Language, text: &Text) -> Text {
    respelt(language, text, "Ident")
}

/// The text with the letters of every string that has no escape in another script.
pub fn foreign_strings(language: Language, text: &Text) -> Text {
    respelt(language, text, "String")
}

/// A piece for each line of about 40 bytes that has tokens and no error, taken alone.
pub fn short_lines(language: Language, text: &Text) -> Text {
    let lines = text.pieces().flat_map(str::lines);
    lines
        .filter(|line| SHORT_LINE.contains(&line.len()))
        .filter(|line| !tokens(language, line).is_empty() && first_error(language, line).is_none())
        .collect()
}

fn respelt(language: Language, text: &Text, variant: &str) -> Text {
    let wanted = language.grammar().kind(variant);
    let respell = |kind, token: &str, out: &mut String| {
        if kind != wanted || token.contains('\\') {
            return *out += token;
        }
        let alphabet = ALPHABETS[token.len() % ALPHABETS.len()];
        out.extend(token.chars().map(|character| {
            match character.to_ascii_lowercase() {
                letter @ 'a'..='z' => (alphabet..)
                    .nth(letter as usize - 'a' as usize)
                    .unwrap_or(letter),
                _ => character,
            }
        }));
    };
    rewrite(language, text, |gap| gap, respell)
}

/// Copies `text`, passing what lies between tokens through `gap`, and each token with its kind
/// through `token`.
fn rewrite(
    language: Language,
    text: &Text,
    gap: fn(&str) -> &str,
    token: impl Fn(u32, &str, &mut String),
) -> Text {
    let rewrite_piece = |source: &str| {
        let mut out = String::new();
        let mut end = 0;
        for Lexeme { seen, span } in tokens(language, source) {
            out += gap(&source[end..span.start]);
            end = span.end;
            token(seen.kind, &source[span], &mut out);
        }
        out + gap(&source[end..])
    };
    text.pieces().map(rewrite_piece).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn apply(
        reshape: fn(Language, &Text) -> Text,
        language: Language,
        source: &str,
    ) -> Vec<String> {
        reshape(language, &Text::from_iter([source]))
            .pieces()
            .map(String::from)
            .collect()
    }

    #[test]
    fn minifying_keeps_the_spaces_in_strings() {
        assert_eq!(
            apply(minified, Language::Json, "[ \"a b\",\n 1 ]\n"),
            ["[\"a b\",1]"]
        );
    }

    #[test]
    fn only_comments_are_cut() {
        assert_eq!(
            apply(without_comments, Language::C, "a  / /* b */ \"/**/\""),
            ["a  /\n\"/**/\""]
        );
    }

    #[test]
    fn only_names_are_respelt() {
        assert_eq!(
            apply(foreign_names, Language::Rust, "let a_b = \"c\";"),
            ["let а_б = \"c\";"]
        );
    }
}
