//! The lowest layer, where bytes become pieces. It knows no token type, so it is compiled once.
//!
//! There are two paths to the next piece:
//!
//! 1. The *direct* path is emitted for each lexer. It takes words and one-byte tokens from [`masks`], and
//!    runs the states as code for the rest, with the searches of [`runs`] and a table [`walk`].
//! 2. The [`simple`] path runs the core's scan. It takes errors, long lookahead and all else on which the
//!    direct path gives up, and it alone has to keep the time linear.
//!
//! For a whole text, the [`lanes`] find most pieces ahead of those two.

mod ahead;
mod back;
mod block;
pub(crate) mod bom;
mod cursor;
mod lanes;
mod lines;
mod location;
mod masks;
mod partial;
mod patterns;
mod piece;
mod rests;
mod runs;
mod seen;
mod shared;
mod simple;
mod spec;
mod vector;
mod walk;
mod window;

pub use posix_lex_core::direct::action::Action;

pub use self::cursor::{Cursor, Direct};
pub(crate) use self::lanes::{BLOCK, Guess, Lanes, Run, Table};
pub use self::lanes::{Kernel, Store};
pub use self::location::Location;
pub use self::masks::Masks;
pub(crate) use self::partial::{Look, Looks, Watch};
pub use self::patterns::Patterns;
pub use self::piece::{Piece, piece};
pub(crate) use self::rests::Rests;
pub use self::runs::{Chars, mask, pass_unpaired, search, skip_table, width};
pub(crate) use self::seen::{Glimpse, NEAR, Seen};
pub use self::simple::{Split, Task};
pub use self::spec::{Automaton, Names, Room, Spec};
pub use self::walk::{back_up, walk};
pub use self::window::Window;
