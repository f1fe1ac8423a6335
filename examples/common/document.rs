//! The input of an example whose only argument is a file, and which has a sample to fall back on.

use std::path::Path;

use crate::common::{Failure, input};

/// A text, and what to call it in messages.
pub struct Document {
    pub name: String,
    pub text: String,
}

impl Document {
    /// The file named on the command line, or `sample` if there is none.
    pub fn from_arguments(sample: &str) -> Result<Self, Failure> {
        Self::read_by(input::read, sample)
    }

    /// The same, with another way to `read` the file.
    pub fn read_by<E: Into<Failure>>(
        read: fn(&Path) -> Result<String, E>,
        sample: &str,
    ) -> Result<Self, Failure> {
        match &std::env::args_os().skip(1).collect::<Vec<_>>()[..] {
            // A checkout on Windows may have changed the sample's line ends.
            [] => Ok(Self {
                name: "sample".into(),
                text: sample.replace("\r\n", "\n"),
            }),
            [file] if !file.as_encoded_bytes().starts_with(b"-") => Ok(Self {
                name: file.display().to_string(),
                text: read(Path::new(file)).map_err(Into::into)?,
            }),
            _ => Err("give one file to read, or no argument to use the bundled sample".into()),
        }
    }
}
