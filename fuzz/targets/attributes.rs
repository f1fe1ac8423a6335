//! Runs the derive on the items of any Rust file. A macro crate cannot be linked into a program, so its
//! modules are compiled again here.

#![no_main]

#[path = "../../posix-lex-macros/src/check/mod.rs"]
mod check;
#[path = "../../posix-lex-macros/src/derive.rs"]
mod derive;
#[path = "../../posix-lex-macros/src/errors.rs"]
mod errors;
#[path = "../../posix-lex-macros/src/expand/mod.rs"]
mod expand;
#[path = "../../posix-lex-macros/src/parse/mod.rs"]
mod parse;

use libfuzzer_sys::Corpus;
use syn::{DeriveInput, File, Item};

libfuzzer_sys::fuzz_target!(|source: &str| -> Corpus {
    let Ok(file) = syn::parse_str::<File>(source) else {
        return Corpus::Reject;
    };
    for item in file.items {
        let item: DeriveInput = match item {
            Item::Enum(item) => item.into(),
            Item::Struct(item) => item.into(),
            Item::Union(item) => item.into(),
            _ => continue,
        };
        for expansion in [derive::lexer(&item), derive::logos(item)] {
            if let Err(error) = syn::parse2::<File>(expansion.clone()) {
                panic!("{error} in {expansion}");
            }
        }
    }
    Corpus::Keep
});
