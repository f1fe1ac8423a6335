//! Rules as bytes, so that a derived lexer can carry them without carrying the pattern parser.
//!
//! This is no stored format: the derive that writes it and the runtime that reads it are pinned to
//! the same version. Numbers are LEB128, and a list is its length followed by its items.

use alloc::{boxed::Box, sync::Arc, vec::Vec};

use posix_lex_core::scan::Effect;
use posix_lex_core::support::id::{GroupId, ModeId};
use posix_lex_core::symbol::Unit;

use crate::rules::{Pattern, Rule, Rules};
use crate::tree::{Contexts, Count, Interval, Node, NodeId, Preimage, Set, SetId, Tree};

/// Writes `rules` for [`decode`].
pub fn encode(rules: &Rules) -> Vec<u8> {
    let mut out = Vec::new();
    rules.write(&mut out);
    out
}

/// Reads what [`encode`] wrote, or returns `None` if `bytes` end too soon or hold an unknown tag.
pub fn decode(mut bytes: &[u8]) -> Option<Rules> {
    Rules::read(&mut bytes)
}

trait Encoded: Sized {
    fn write(&self, out: &mut Vec<u8>);
    fn read(input: &mut &[u8]) -> Option<Self>;
}

impl Encoded for u64 {
    fn write(&self, out: &mut Vec<u8>) {
        let mut rest = *self;
        while rest >= 0x80 {
            out.push(rest as u8 | 0x80);
            rest >>= 7;
        }
        out.push(rest as u8);
    }

    fn read(input: &mut &[u8]) -> Option<Self> {
        let len = input.iter().position(|&byte| byte < 0x80)? + 1;
        Some(
            input
                .split_off(..len)?
                .iter()
                .rfold(0, |high, &byte| high << 7 | u64::from(byte & 0x7F)),
        )
    }
}

/// Encodes each type as one number.
macro_rules! numbers {
    ($($type:ty: $to:expr, $from:expr;)*) => {$(
        impl Encoded for $type {
            fn write(&self, out: &mut Vec<u8>) {
                let to: fn(Self) -> u64 = $to;
                to(*self).write(out);
            }

            fn read(input: &mut &[u8]) -> Option<Self> {
                u64::read(input).map($from)
            }
        }
    )*};
}

numbers! {
    u32: u64::from, |n| n as u32;
    i32: |n| n as u64, |n| n as i32;
    bool: u64::from, |n| n != 0;
    Unit: |unit| u64::from(unit == Unit::Byte), |n| if n == 0 { Unit::Char } else { Unit::Byte };
    Contexts: |contexts| contexts.0, Contexts;
    NodeId: |id| id.0.into(), |n| NodeId(n as u32);
    SetId: |id| id.0.into(), |n| SetId(n as u32);
    GroupId: |id| id.0.into(), |n| GroupId(n as u32);
    ModeId: |id| id.0.into(), |n| ModeId(n as u32);
}

/// Encodes each struct as its fields.
macro_rules! structs {
    ($($type:ident { $($field:ident),* })*) => {$(
        impl Encoded for $type {
            fn write(&self, out: &mut Vec<u8>) {
                $(self.$field.write(out);)*
            }

            fn read(input: &mut &[u8]) -> Option<Self> {
                Some(Self { $($field: Encoded::read(input)?),* })
            }
        }
    )*};
}

structs! {
    Interval { first, last }
    Count { min, max }
    Preimage { image, source }
    Pattern { body, language, follow, groups, shortest }
    Rule { pattern, name, priority, skip, modes, effect }
    Rules { tree, list, modes }
}

/// Encodes each enum as a tag and the variant's fields.
macro_rules! enums {
    ($($type:ident { $($tag:literal => $variant:ident $(($($field:ident),*))?,)* })*) => {$(
        impl Encoded for $type {
            fn write(&self, out: &mut Vec<u8>) {
                match self {$(
                    Self::$variant $(($($field),*))? => {
                        out.push($tag);
                        $($($field.write(out);)*)?
                    }
                )*}
            }

            fn read(input: &mut &[u8]) -> Option<Self> {
                match input.split_off_first()? {
                    $($tag => {
                        $($(let $field = Encoded::read(input)?;)*)?
                        Some(Self::$variant $(($($field),*))?)
                    })*
                    _ => None,
                }
            }
        }
    )*};
}

enums! {
    Effect {
        0 => Push(mode),
        1 => Switch(mode),
        2 => Pop,
    }
    Node {
        0 => Empty,
        1 => Set(set),
        2 => Assert(contexts),
        3 => Seq(head, tail),
        4 => Alt(branches),
        5 => Rep(body, count),
        6 => Group(body, id, name),
        7 => And(left, right),
        8 => Not(body),
        9 => Project(body, parts),
        10 => Encoded(body),
    }
}

fn write_list<T: Encoded>(items: &[T], out: &mut Vec<u8>) {
    (items.len() as u64).write(out);
    for item in items {
        item.write(out);
    }
}

impl<T: Encoded> Encoded for Vec<T> {
    fn write(&self, out: &mut Vec<u8>) {
        write_list(self, out);
    }

    fn read(input: &mut &[u8]) -> Option<Self> {
        (0..u64::read(input)?).map(|_| T::read(input)).collect()
    }
}

impl<T: Encoded> Encoded for Box<[T]> {
    fn write(&self, out: &mut Vec<u8>) {
        write_list(self, out);
    }

    fn read(input: &mut &[u8]) -> Option<Self> {
        Vec::read(input).map(Self::from)
    }
}

impl<T: Encoded> Encoded for Option<T> {
    fn write(&self, out: &mut Vec<u8>) {
        write_list(self.as_slice(), out);
    }

    fn read(input: &mut &[u8]) -> Option<Self> {
        if bool::read(input)? {
            T::read(input).map(Some)
        } else {
            Some(None)
        }
    }
}

impl Encoded for Arc<str> {
    fn write(&self, out: &mut Vec<u8>) {
        (self.len() as u64).write(out);
        out.extend_from_slice(self.as_bytes());
    }

    fn read(input: &mut &[u8]) -> Option<Self> {
        let len = u64::read(input)? as usize;
        str::from_utf8(input.split_off(..len)?).ok().map(Self::from)
    }
}

impl Encoded for Set {
    fn write(&self, out: &mut Vec<u8>) {
        write_list(self.intervals(), out);
    }

    fn read(input: &mut &[u8]) -> Option<Self> {
        Vec::read(input).map(Self::new)
    }
}

impl Encoded for Tree {
    fn write(&self, out: &mut Vec<u8>) {
        self.unit.write(out);
        self.word.write(out);
        write_list(self.sets(), out);
        write_list(self.nodes(), out);
    }

    fn read(input: &mut &[u8]) -> Option<Self> {
        let mut tree = Self::new(Unit::read(input)?);
        tree.word = Encoded::read(input)?;
        for set in Vec::read(input)? {
            tree.intern(set);
        }
        for node in Vec::read(input)? {
            tree.add(node);
        }
        Some(tree)
    }
}
