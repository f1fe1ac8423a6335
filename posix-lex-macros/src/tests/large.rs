//! The source of lexers too large to write out. `tests/generated` compiles and runs the same ones.

/// How many words the wide lexers have.
pub const WORDS: usize = 5000;

/// A different word for each `index`, scattered so that the words share few states.
pub fn word(index: usize) -> String {
    let number = index * 7919 % 26_usize.pow(4);
    (0..4)
        .map(|place| char::from(b'a' + (number / 26_usize.pow(place) % 26) as u8))
        .collect()
}

/// A text of 10,000 characters.
pub fn long_text() -> String {
    (0..2500).map(word).collect()
}

/// A lexer whose one token is [`long_text`].
pub fn long_literal() -> String {
    format!("enum Long {{ #[token({:?})] Text }}", long_text())
}

/// A lexer with all the words in one alternation, which fills a field.
pub fn wide_alternation() -> String {
    let words: Vec<String> = (0..WORDS).map(word).collect();
    format!(
        "enum Wide<'s> {{ #[regex(\"(?<word>{}) \")] Word(&'s str) }}",
        words.join("|")
    )
}

/// A lexer with a variant for each word, and then one for all other words.
pub fn many_variants() -> String {
    let variant = |index| format!("#[token({:?})] V{index},", word(index));
    let variants: String = (0..WORDS).map(variant).collect();
    format!("#[lexer(skip \" \")] enum Many {{ {variants} #[regex(\"[a-z]+\")] Other }}")
}
