//! `workbench equiv`

use workbench_kernel::Registry;

use crate::error::{Error, Result};

/// Decide whether two programs are definitionally equivalent
#[derive(clap::Args)]
pub struct Args {}

pub fn run(_args: Args, _registry: &Registry) -> Result {
    Err(Error::failed("`equiv` is not available yet"))
}
