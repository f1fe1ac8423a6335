//! Inputs for the corners: tokens, near misses of tokens, and runs about as long as the window.

use crate::lexer::Spec;
use crate::random::Random;

/// Letters of every length in UTF-8, their neighbours that are none, and the ends of ASCII's ranges.
const CHARS: &str =
    "abekqszAKSZ0179__$'-@[`{/:!#<>=.\" \t\n\r\0\x10\x7FéÞ×ßſЖ\u{212A}中€\u{FFFD}𐐀🦀";

/// An input of about `len` bytes, which may end inside a token.
pub fn input(random: &mut Random<'_>, spec: &Spec, len: usize) -> Vec<u8> {
    let is_ascii = random.one_in(3);
    random.chars = CHARS
        .chars()
        .filter(|c| c.is_ascii() || !is_ascii)
        .collect();
    let rarity = random.pick(&[2, 5, 50]);
    let mut out = Vec::new();
    while out.len() < len {
        // Names, numbers and blanks come last, and get a second chance.
        let count = spec.rules.len();
        let from = random.pick(&[0, count.saturating_sub(14)]);
        let rule = &spec.rules[random.rng.usize(from..count)];
        let spare = random.pick(&[2, 2, 4, 4, 10, 10, 24, 80]);
        let mut token = Vec::new();
        random.sample_pattern(&rule.pattern, spare, &mut token);
        if random.one_in(rarity) {
            spoil(random, &mut token);
        }
        out.extend(token);
        match random.rng.u8(..60) {
            0 => out.extend(vec![random.pick(b" \na1"); random.rng.usize(56..140)]),
            1..30 => out.push(random.pick(b"   \n")),
            _ => {}
        }
    }
    random.chars.clear();
    random.cut(out, len)
}

/// Makes `token` a near miss.
fn spoil(random: &mut Random<'_>, token: &mut Vec<u8>) {
    let at = random.rng.usize(..=token.len());
    match (random.rng.u8(..4), token.get_mut(at)) {
        (0, Some(byte)) if byte.is_ascii() => *byte ^= 0x20,
        (1, Some(byte)) if byte.is_ascii() => *byte = random.rng.u8(..0x80),
        (2, _) => *token = random.cut(std::mem::take(token), at),
        _ => random.noise(2, token),
    }
}
