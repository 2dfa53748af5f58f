//! Systems that run in another process.

use std::sync::Arc;
use std::time::Duration;

use workbench_kernel::System;

/// Starts the plugin that `command` runs. It has `timeout` for each answer.
pub fn start(command: &str, _timeout: Duration) -> Result<Arc<dyn System>, String> {
    Err(format!("the plugin `{command}` cannot be started: plugins are not available yet"))
}
