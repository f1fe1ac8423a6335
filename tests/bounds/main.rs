//! The bounds on time, stack and memory, measured in steps and bytes and never in seconds.
//! With `--release` the inputs have their full size.

mod budgets;
mod driving;
mod heap;
mod limits;
mod memory;
mod patterns;
mod stack;
mod steering;
mod streams;
mod time;
mod tokens;

/// The length of a large input.
const LARGE: usize = if cfg!(debug_assertions) {
    200_000
} else {
    10_000_000
};

/// Runs `work` on a thread with a stack of 256 KB.
fn on_small_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(256 << 10);
        thread.spawn_scoped(scope, work).unwrap().join().unwrap()
    })
}
