//! `workbench merge`

use workbench_kernel::Registry;

use crate::error::{Error, Result};

/// Join the shards of a run
#[derive(clap::Args)]
pub struct Args {}

pub fn run(_args: Args, _registry: &Registry) -> Result {
    Err(Error::failed("`merge` is not available yet"))
}
