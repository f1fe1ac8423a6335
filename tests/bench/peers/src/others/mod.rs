//! lexgen, re2c and flex as contenders. They run the plain token loop only, and lexgen has no
//! SQL lexer: `build/others.rs` says why.

use std::ffi::c_void;
use std::ptr;

use crate::{Contender, Digest, Recording, Seen, Sink, Text, Workload};

/// The lexers that can run `workload`. A name occurs once for each of its settings.
pub fn contenders(workload: Workload) -> Vec<Contender> {
    let Workload::Tokens(language) = workload else {
        return Vec::new();
    };
    let grammar = language.grammar().name;
    let native = NATIVE.iter().filter(|native| native.grammar == grammar);
    let contenders = native.map(Native::contender);
    #[cfg(feature = "lexgen")]
    let contenders = contenders.chain(lexgen(language));
    contenders.collect()
}

#[cfg(feature = "lexgen")]
#[allow(clippy::all)]
mod generated {
    include!(concat!(env!("OUT_DIR"), "/lexgen.rs"));
}

#[cfg(feature = "lexgen")]
fn lexgen(language: crate::Language) -> Option<Contender> {
    use crate::Language;

    macro_rules! lexgen {
        ($grammar:ident) => {{
            #[inline(never)]
            fn tokens<S: Sink>(text: &Text) -> S {
                let mut sink = S::default();
                for piece in text.pieces() {
                    for token in generated::$grammar::Lexer::new(piece) {
                        match token {
                            Ok((start, kind, end)) => {
                                sink.push(Seen::new(kind, 0), start.byte_idx..end.byte_idx);
                            }
                            Err(error) => {
                                let at = error.location.byte_idx;
                                sink.push(Seen::ERROR, at..at);
                            }
                        }
                    }
                }
                sink
            }
            Some(crate::contender!("lexgen", tokens))
        }};
    }
    match language {
        Language::C => lexgen!(c),
        Language::Rust => lexgen!(rust),
        Language::Python => lexgen!(python),
        Language::Sql => None,
        Language::Json => lexgen!(json),
    }
}

/// `SCAN` of `scan.h`.
type Scan = unsafe extern "C" fn(*mut u8, usize, u64, *mut c_void) -> u64;

/// A C scanner, compiled once for each sink.
struct Native {
    program: &'static str,
    grammar: &'static str,
    digest: Scan,
    record: Scan,
}

#[allow(unused_macros, reason = "neither re2c nor flex may be installed")]
macro_rules! native {
    ($program:literal, $grammar:literal, $digest:ident, $record:ident) => {{
        unsafe extern "C" {
            fn $digest(text: *mut u8, length: usize, digest: u64, recorder: *mut c_void) -> u64;
            fn $record(text: *mut u8, length: usize, digest: u64, recorder: *mut c_void) -> u64;
        }
        Native {
            program: $program,
            grammar: $grammar,
            digest: $digest,
            record: $record,
        }
    }};
}

const NATIVE: &[Native] = include!(concat!(env!("OUT_DIR"), "/native.rs"));

impl Native {
    fn contender(&self) -> Contender {
        let &Self {
            program,
            digest,
            record,
            ..
        } = self;
        Contender {
            name: program,
            digest: Box::new(move |text| run(digest, text, None)),
            record: Box::new(move |text| {
                let mut recording = Recording::default();
                run(record, text, Some(&mut recording));
                recording
            }),
        }
    }
}

fn run(scan: Scan, text: &mut Text, recording: Option<&mut Recording>) -> Digest {
    let recorder = recording.map_or(ptr::null_mut(), ptr::from_mut).cast();
    let mut digest = Digest::default();
    // SAFETY: two NULs follow each piece. flex writes a NUL after each token and puts the byte
    // back, so the text is UTF-8 again on return. Its globals are used by one thread only.
    text.each_in_place(|piece, length| {
        digest.0 = unsafe { scan(piece, length, digest.0, recorder) }
    });
    digest
}

/// Called by the scanners that record, with the `Recording` that `run` gave them.
#[unsafe(no_mangle)]
extern "C" fn record_token(recording: &mut Recording, kind: u32, start: usize, end: usize) {
    recording.push(Seen::new(kind, 0), start..end);
}
