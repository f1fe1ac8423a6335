//! What users are handed, and the types of input that it refers to.

pub mod captures;
pub mod error;
pub mod source;
pub mod value;
