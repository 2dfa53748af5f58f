//! What the searches must find unaided, and their commands.

#[path = "../../benches/planted_bugs/bugs.rs"]
mod bugs;
mod commands;
mod distinguish;
mod laws;
#[path = "../../benches/planted_bugs/patch.rs"]
mod patch;
mod planted;

use std::sync::Arc;

use workbench_kernel::System;

fn system(name: &str) -> Arc<dyn System> {
    workbench::registry().get(name).unwrap().clone()
}
