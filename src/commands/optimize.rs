//! `workbench optimize`

use workbench_kernel::Registry;

use crate::error::{Error, Result};

/// Remove the run-time checks that cannot fail
#[derive(clap::Args)]
pub struct Args {}

pub fn run(_args: Args, _registry: &Registry) -> Result {
    Err(Error::failed("`optimize` is not available yet"))
}
