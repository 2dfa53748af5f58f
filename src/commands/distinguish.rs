//! `workbench distinguish`

use workbench_kernel::Registry;

use crate::error::{Error, Result};

/// Search for a program on which two systems disagree
#[derive(clap::Args)]
pub struct Args {}

pub fn run(_args: Args, _registry: &Registry) -> Result {
    Err(Error::failed("`distinguish` is not available yet"))
}
