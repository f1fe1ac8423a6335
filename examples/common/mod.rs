//! What the examples share: reading a file as people save it, and printing to a pipe that may close.

pub mod input;

use std::error::Error;
use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

/// Why an example stopped.
pub type Failure = Box<dyn Error>;

/// Runs an example with buffered standard output, and reports its failure on standard error.
///
/// `println!` panics when the reader has gone, as `head` does early. Here that is a quiet success.
pub fn run(example: impl FnOnce(&mut dyn Write) -> Result<(), Failure>) -> ExitCode {
    let mut out = BufWriter::new(io::stdout().lock());
    let outcome = example(&mut out);
    let flushed = out.flush();
    match outcome.and_then(|()| Ok(flushed?)) {
        Err(failure) if !is_closed_pipe(&failure) => {
            // If standard error is closed too, the exit code is all that is left to say it with.
            let _ = writeln!(io::stderr(), "error: {failure}");
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}

fn is_closed_pipe(failure: &Failure) -> bool {
    failure
        .downcast_ref::<io::Error>()
        .is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
}
