//! `workbench laws`

use workbench_kernel::Registry;

use crate::error::{Error, Result};

/// Test the systems against the laws of gradual typing
#[derive(clap::Args)]
pub struct Args {}

pub fn run(_args: Args, _registry: &Registry) -> Result {
    Err(Error::failed("`laws` is not available yet"))
}
