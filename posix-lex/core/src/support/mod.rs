//! Small tools that know nothing of patterns.

pub mod id;
pub mod pool;
pub mod sorted;
pub mod sync;
pub(crate) mod table;
