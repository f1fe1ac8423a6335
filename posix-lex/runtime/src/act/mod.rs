//! The middle layer, where a piece becomes an item. It is written once, for whatever drives a lexer.
//!
//! The derive emits tables, states and calls. The logic is here, where it is tested.

pub(crate) mod callback;
mod carry;
mod convert;
mod fields;
mod host;
mod queue;
mod sight;

pub(crate) use self::carry::Copied;
pub use self::carry::{Texts, carried, saved, shape};
pub use self::convert::{DigitProbe, Field, FromStrOrGivenByTheTypeOption, Probe};
pub use self::fields::{Fields, Many, Text, borrowed, sift};
pub use self::host::{
    Derived, Host, Next, Step, failed, located, next, take_a_symbol, with_effect,
};
pub(crate) use self::host::{finish_apart, glance, is_plain};
pub(crate) use self::queue::{Before, Queue};
pub use self::sight::Sight;
