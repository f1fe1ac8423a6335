//! Bitcoded regular expressions, in the form that derivatives take.
//!
//! In a derivative only the left spine, through `ALTs` and the left side of `SEQ`, holds bits that
//! depend on the input. Those are pushed down to the spine's leaves, the *threads*. All else is a
//! part of the pattern, whose bits are implied by its shape.

use alloc::{boxed::Box, vec::Vec};

use posix_lex_core::support::id::GroupId;

use crate::terms::TermId;
use crate::tree::NodeId;

/// A regular expression that holds no bits of the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Rest {
    /// The empty string.
    One,
    /// A node of the pattern. For a repetition, `done` iterations are behind it; the count stops
    /// once it no longer matters.
    Node { node: NodeId, done: u32 },
    /// The empty string at the end of a group.
    Close(GroupId),
    /// The derivative of opaque text, which codes like `.*`.
    Text(TermId),
    /// The derivative of a character spelled in bytes, which has no code.
    Char(TermId),
}

impl Rest {
    pub fn new(node: NodeId) -> Self {
        Self::Node { node, done: 0 }
    }

    /// The term that has to be kept when the arena of terms is cleared.
    pub fn term_mut(&mut self) -> Option<&mut TermId> {
        match self {
            Self::Text(term) | Self::Char(term) => Some(term),
            _ => None,
        }
    }
}

/// A sequence of bits, as a list that shares its front with others: the bits of a thread of the
/// previous state, then some notes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Bits {
    /// The bits of the thread with this index.
    Thread(u32),
    /// The bits that end with the [`Link`] at this index.
    Link(u32),
}

/// The last note of some [`Bits`], and those before it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Link {
    pub before: Bits,
    pub note: Note,
}

/// A few bits, or what they mean for groups.
#[derive(Clone, Copy, Debug)]
pub(super) enum Note {
    Mark(Mark),
    /// `bmkeps` of a [`Rest::Node`]. It can be long and few threads win, so it is worked out late.
    Empty {
        node: NodeId,
        done: u32,
    },
}

/// One step of a match. The first four are the bit code; the others are about groups.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    /// The bit `Z`.
    Z,
    /// The bit `S`.
    S,
    /// So many bits `S`, which choose the last alternative.
    Last(u32),
    /// So many bits `S` and a `Z`, which choose another.
    Branch(u32),
    /// An iteration of this repetition starts.
    Iterate(NodeId),
    /// A group starts.
    Open(GroupId),
    /// A group ends.
    Close(GroupId),
}

/// The left spine of a derivative that is not `ZERO`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Spine {
    Thread(Bits, Rest),
    /// Two or more, none of them `Alts` itself.
    Alts(Vec<Spine>),
    Seq(Box<Spine>, Rest),
}

impl Spine {
    /// Calls `visit` on the bits of each thread, from left to right.
    pub fn each_bits(&mut self, visit: &mut impl FnMut(&mut Bits)) {
        match self {
            Self::Thread(bits, _) => visit(bits),
            Self::Alts(spines) => {
                for spine in spines {
                    spine.each_bits(visit);
                }
            }
            Self::Seq(left, _) => left.each_bits(visit),
        }
    }

    /// Calls `visit` on each expression without bits.
    pub fn each_rest(&mut self, visit: &mut impl FnMut(&mut Rest)) {
        match self {
            Self::Thread(_, rest) => visit(rest),
            Self::Alts(spines) => {
                for spine in spines {
                    spine.each_rest(visit);
                }
            }
            Self::Seq(left, rest) => {
                left.each_rest(visit);
                visit(rest);
            }
        }
    }
}
