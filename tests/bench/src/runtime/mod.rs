//! The `runtime` benchmark: patterns whose derivatives are taken at run time. Their caches are warm, as are those of
//! the regex crate.

mod lexers;
mod searches;

use anyhow::Result;

use crate::Options;

pub fn run(options: &Options) -> Result<()> {
    lexers::run(options)?;
    searches::run(options)
}
