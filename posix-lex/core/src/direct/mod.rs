//! The formats of the tables that the derive writes and the runtime's fast paths read.

pub mod action;
pub mod entry;
pub mod keywords;
pub mod label;
