//! Small derived lexers, each of which pins one behaviour.

mod cases;
mod error_types;
mod forms;
