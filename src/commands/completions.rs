//! `workbench completions`

use std::process::ExitCode;

use clap::CommandFactory;
use clap_complete::Shell;

use crate::cli::Cli;
use crate::error::Result;
use crate::output;

/// Write a shell's completion script
#[derive(clap::Args)]
#[command(after_help = "Example:\n  source <(workbench completions bash)")]
pub struct Args {
    /// The shell
    shell: Shell,
}

pub fn run(args: Args) -> Result {
    // The generator panics if it cannot write, so it is kept away from a pipe.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "workbench", &mut script);
    output::plain(|out| out.write_all(&script))?;
    Ok(ExitCode::SUCCESS)
}
