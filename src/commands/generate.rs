//! `workbench generate`

use workbench_kernel::Registry;

use crate::error::{Error, Result};

/// Write random programs
#[derive(clap::Args)]
pub struct Args {}

pub fn run(_args: Args, _registry: &Registry) -> Result {
    Err(Error::failed("`generate` is not available yet"))
}
