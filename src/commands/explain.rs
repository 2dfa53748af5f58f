//! `workbench explain`

use workbench_kernel::Registry;

use crate::error::{Error, Result};

/// Show a program's derivation, elaborated term and steps
#[derive(clap::Args)]
pub struct Args {}

pub fn run(_args: Args, _registry: &Registry) -> Result {
    Err(Error::failed("`explain` is not available yet"))
}
