//! The work of the JavaScript lexer's callbacks, apart from any scanner.

/// A token's field, as a number that a consumer can add up.
pub trait Payload {
    fn payload(self) -> u64;
}

impl Payload for &str {
    #[inline(always)]
    fn payload(self) -> u64 {
        self.len() as u64
    }
}

impl Payload for f64 {
    #[inline(always)]
    fn payload(self) -> u64 {
        self.to_bits()
    }
}

/// The value of an integer with a prefix such as `0x`.
#[inline]
pub fn integer(literal: &str, radix: u32) -> f64 {
    let digits = literal[2..].chars().filter_map(|c| c.to_digit(radix));
    digits.fold(0.0, |sum, digit| sum * f64::from(radix) + f64::from(digit))
}

/// The length of the regex that starts at the `/` at `start`, unless that is a division. Like most
/// lexers that have no parser to ask, this goes by what stands before it.
pub fn regex_length(source: &str, start: usize) -> Option<usize> {
    let before = source[..start].trim_end();
    let follows_operand = before.ends_with(|c: char| c.is_alphanumeric() || "_$)]\"'`".contains(c));
    if follows_operand && !before.ends_with("return") {
        return None;
    }
    let text = &source.as_bytes()[start..];
    let (mut at, mut in_class) = (1, false);
    loop {
        match text.get(at)? {
            b'\n' => return None,
            b'\\' => at += 1,
            b'[' => in_class = true,
            b']' => in_class = false,
            b'/' if !in_class => break,
            _ => {}
        }
        at += 1;
    }
    let flags = text[at + 1..].iter().take_while(|b| b.is_ascii_lowercase());
    Some(at + 1 + flags.count())
}

/// The length of a template after its opening backtick, with the templates nested in it.
pub fn template_length(rest: &str) -> Option<usize> {
    let text = rest.as_bytes();
    let (mut at, mut braces) = (0, 0);
    loop {
        match text.get(at)? {
            b'\\' => at += 1,
            b'`' if braces == 0 => return Some(at + 1),
            b'`' => at += template_length(&rest[at + 1..])?,
            b'{' if braces > 0 || text[..at].ends_with(b"$") => braces += 1,
            b'}' if braces > 0 => braces -= 1,
            _ => {}
        }
        at += 1;
    }
}
