//! `workbench migrate`

use workbench_kernel::Registry;

use crate::error::{Error, Result};

/// Explore the ways to add or remove a program's annotations
#[derive(clap::Args)]
pub struct Args {}

pub fn run(_args: Args, _registry: &Registry) -> Result {
    Err(Error::failed("`migrate` is not available yet"))
}
