//! What users are handed of a match.

pub mod captures;
pub mod value;
