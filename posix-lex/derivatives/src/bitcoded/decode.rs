//! The paper's `decode`, on parsed patterns. It loops along sequences and alternatives, so it recurses
//! only as deep as the pattern nests.

use alloc::{boxed::Box, string::String, vec::Vec};
use core::iter;

use posix_lex_core::symbol::Unit;

use super::{Mark, Matched, Walker};
use crate::results::value::{Bit, Value};
use crate::tree::{Node, NodeId, Tree};

/// The POSIX value of `matched`. `walker` must report [`Detail::Code`](super::Detail::Code).
pub(crate) fn value(walker: &mut Walker, matched: &Matched<'_>) -> Option<Value> {
    let mut bits = Vec::new();
    walker.walk(matched, |mark, _| match mark {
        Mark::Z => bits.push(Bit::Z),
        Mark::S => bits.push(Bit::S),
        Mark::Last(rights) => bits.extend(iter::repeat_n(Bit::S, rights as usize)),
        Mark::Branch(rights) => {
            bits.extend(iter::once(Bit::Z).chain(iter::repeat_n(Bit::S, rights as usize)))
        }
        Mark::Iterate(_) | Mark::Open(_) | Mark::Close(_) => {}
    })?;
    let rules = &walker.cache.program.rules;
    let mut decoder = Decoder {
        tree: &rules.tree,
        bits,
        text: &matched.input[matched.span.clone()],
    };
    Some(decoder.decode(rules.get(matched.rule).pattern.body))
}

struct Decoder<'a> {
    tree: &'a Tree,
    /// The code, last bit first.
    bits: Vec<Bit>,
    text: &'a [u8],
}

impl Decoder<'_> {
    fn decode(&mut self, node: NodeId) -> Value {
        match self.tree.node(node) {
            Node::Empty | Node::Assert(_) => Value::Empty,
            Node::Set(_) => Value::Char(self.symbol(self.tree.unit)),
            Node::Encoded(_) => Value::Char(self.symbol(Unit::Char)),
            Node::Seq(..) => self.sequence(node),
            Node::Alt(branches) => self.alternative(branches),
            Node::Rep(body, _) => self.iterations(*body),
            Node::Group(body, _, Some(name)) => {
                Value::Group(name.clone(), Box::new(self.decode(*body)))
            }
            Node::Group(body, _, None) => self.decode(*body),
            Node::And(..) | Node::Not(_) | Node::Project(..) => self.opaque(),
        }
    }

    fn sequence(&mut self, mut node: NodeId) -> Value {
        let mut heads = Vec::new();
        while let Node::Seq(head, tail) = *self.tree.node(node) {
            heads.push(Box::new(self.decode(head)));
            node = tail;
        }
        heads.into_iter().rfold(self.decode(node), |tail, head| {
            Value::Seq(head, Box::new(tail))
        })
    }

    fn alternative(&mut self, branches: &[NodeId]) -> Value {
        let last = branches.len() - 1;
        let rights = (0..last).take_while(|_| !self.next_is_z()).count();
        let chosen = self.decode(branches[rights]);
        let inner = if rights == last {
            chosen
        } else {
            Value::Left(Box::new(chosen))
        };
        (0..rights).fold(inner, |inner, _| Value::Right(Box::new(inner)))
    }

    fn iterations(&mut self, body: NodeId) -> Value {
        let mut values = Vec::new();
        while self.next_is_z() {
            values.push(self.decode(body));
        }
        Value::Stars(values)
    }

    fn opaque(&mut self) -> Value {
        let mut text = String::new();
        while self.next_is_z() {
            text.push(self.symbol(self.tree.unit));
        }
        Value::Text(text)
    }

    fn next_is_z(&mut self) -> bool {
        self.bits.pop() == Some(Bit::Z)
    }

    /// Takes the next symbol of the text. A byte stands for the character with its number.
    fn symbol(&mut self, unit: Unit) -> char {
        let (symbol, len) = match self.text[0] {
            byte if byte.is_ascii() || unit == Unit::Byte => (byte.into(), 1),
            _ => posix_lex_core::automaton::decode_wide(self.text),
        };
        self.text = &self.text[len..];
        char::from_u32(symbol).unwrap_or(char::REPLACEMENT_CHARACTER)
    }
}
