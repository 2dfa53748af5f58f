//! `workbench report`

use workbench_kernel::Registry;

use crate::error::{Error, Result};

/// Write the research report on a corpus
#[derive(clap::Args)]
pub struct Args {}

pub fn run(_args: Args, _registry: &Registry) -> Result {
    Err(Error::failed("`report` is not available yet"))
}
