//! Patterns in the notations of lexgen, re2c and flex.
//!
//! re2c and flex read bytes, and get the patterns that an expert would write for valid UTF-8: a
//! class that holds every non-ASCII character decodes nothing, and no class holds the NUL sentinel.

use std::ops::RangeInclusive;

use regex_syntax::hir::{Class, ClassUnicode, Hir, HirKind, Repetition};
use regex_syntax::utf8::Utf8Sequences;

use crate::rules::Pattern;

/// The regex syntax of a peer.
#[derive(Clone, Copy)]
pub enum Notation {
    Lexgen,
    /// What re2c and flex have in common: hex escapes, classes, groups and postfix operators.
    Bytes,
}

impl Notation {
    /// `pattern` in this notation.
    pub fn write(self, pattern: &Pattern) -> String {
        let hir = regex_syntax::parse(&pattern.to_regex()).expect("the pattern is valid");
        self.node(&hir, false)
    }

    fn node(self, hir: &Hir, in_loop: bool) -> String {
        let each = |parts: &[Hir]| -> Vec<String> {
            parts.iter().map(|part| self.node(part, in_loop)).collect()
        };
        match hir.kind() {
            HirKind::Literal(literal) => self.literal(&literal.0),
            HirKind::Class(Class::Unicode(class)) => self.class(class, in_loop),
            HirKind::Class(Class::Bytes(class)) => self.class(
                &class.to_unicode_class().expect("the class is ASCII"),
                in_loop,
            ),
            HirKind::Capture(group) => self.node(&group.sub, in_loop),
            HirKind::Concat(parts) => self.sequence(&each(parts)),
            HirKind::Alternation(parts) => choice(&each(parts)),
            HirKind::Repetition(repetition) => self.repetition(repetition, in_loop),
            HirKind::Empty | HirKind::Look(_) => panic!("not every peer can express {hir}"),
        }
    }

    fn sequence(self, parts: &[String]) -> String {
        match self {
            Self::Lexgen => parts.join(" "),
            Self::Bytes => parts.concat(),
        }
    }

    fn literal(self, bytes: &[u8]) -> String {
        match self {
            Self::Lexgen => format!("{:?}", String::from_utf8_lossy(bytes)),
            Self::Bytes => bytes
                .iter()
                .map(|&byte| byte_class([byte..=byte]))
                .collect(),
        }
    }

    fn repetition(self, repetition: &Repetition, in_loop: bool) -> String {
        let &Repetition { min, max, .. } = repetition;
        let body = format!("({})", self.node(&repetition.sub, in_loop || max.is_none()));
        match (min, max) {
            (0, None) => body + "*",
            (1, None) => body + "+",
            (0, Some(1)) => body + "?",
            _ if max == Some(min) => self.sequence(&vec![body; min as usize]),
            _ => panic!("lexgen has no ranges of repetitions"),
        }
    }

    fn class(self, class: &ClassUnicode, in_loop: bool) -> String {
        match self {
            Self::Lexgen => character_class(class),
            Self::Bytes => utf8_class(class, in_loop),
        }
    }
}

fn choice(alternatives: &[String]) -> String {
    format!("({})", alternatives.join("|"))
}

/// The characters outside `class`, if they are all ASCII.
fn ascii_complement(class: &ClassUnicode) -> Option<ClassUnicode> {
    let mut complement = class.clone();
    complement.negate();
    complement.is_ascii().then_some(complement)
}

fn character_class(class: &ClassUnicode) -> String {
    let set = |class: &ClassUnicode| -> String {
        class
            .iter()
            .map(|range| format!("{:?}-{:?} ", range.start(), range.end()))
            .collect()
    };
    match ascii_complement(class) {
        Some(excluded) if excluded.ranges().is_empty() => "_".to_owned(),
        Some(excluded) => format!("(_ # [{}])", set(&excluded)),
        None => format!("[{}]", set(class)),
    }
}

fn utf8_class(class: &ClassUnicode, in_loop: bool) -> String {
    let ascii = class
        .iter()
        .filter(|range| range.start().is_ascii())
        .map(|range| range.start().max('\x01') as u8..=range.end().min('\x7F') as u8);
    if ascii_complement(class).is_some() {
        return if in_loop {
            byte_class(ascii.chain([0x80..=0xFF]))
        } else {
            choice(&[byte_class(ascii), r"[\xc0-\xff][\x80-\xbf]*".to_owned()])
        };
    }
    let multi_byte = class
        .iter()
        .flat_map(|range| Utf8Sequences::new(range.start(), range.end()))
        .filter(|sequence| sequence.len() > 1)
        .map(|sequence| {
            sequence
                .into_iter()
                .map(|byte| byte_class([byte.start..=byte.end]))
                .collect()
        });
    choice(
        &[byte_class(ascii)]
            .into_iter()
            .chain(multi_byte)
            .collect::<Vec<_>>(),
    )
}

fn byte_class(ranges: impl IntoIterator<Item = RangeInclusive<u8>>) -> String {
    let write = |range: RangeInclusive<u8>| match range.into_inner() {
        (first, last) if first == last => format!(r"\x{first:02x}"),
        (first, last) => format!(r"\x{first:02x}-\x{last:02x}"),
    };
    format!("[{}]", ranges.into_iter().map(write).collect::<String>())
}
