//! Builds a text and cuts it, and streams it through lexers whose callbacks bump, peek and emit.

#![no_main]

#[path = "../../tests/streams/scripted.rs"]
mod scripted;

use arbitrary::{Result, Unstructured};
use scripted::{Case, WORDS};

libfuzzer_sys::fuzz_target!(|choices: &[u8]| {
    let _ = check(&mut Unstructured::new(choices));
});

fn check(choices: &mut Unstructured) -> Result<()> {
    let seed = choices.arbitrary::<u16>()?.into();
    let lookahead = *choices.choose(&[None, Some(0), Some(1), Some(9)])?;
    let limit = *choices.choose(&[None, None, Some(4), Some(13), Some(70)])?;
    let mut lens = Vec::new();
    for _ in 0..choices.int_in_range(1..=8)? {
        lens.push(*choices.choose(&[1, 1, 2, 3, 7, 33, 100])?);
    }
    let mut input = String::new();
    while !choices.is_empty() {
        let times = *choices.choose(&[1, 1, 1, 1, 1, 2, 3, 40])?;
        input += &choices.choose(&WORDS)?.repeat(times);
    }
    let mut rest = input.len();
    let lens = lens.into_iter().cycle().map_while(|len: usize| {
        let len = len.min(rest);
        rest -= len;
        (len > 0).then_some(len)
    });
    let case = Case {
        input: &input,
        lens: lens.collect(),
        seed,
        lookahead,
        limit,
    };
    case.check();
    Ok(())
}
