//! The top of the command line.

use crate::commands::Command;

const EXAMPLES: &str = "\
Examples:
  workbench init corpus                        write the shipped programs to a folder
  workbench compare corpus                     every program under the default systems
  workbench compare -e '(if #t 1 #f)'          one expression, with each system's reason
  workbench run -e '(+ 1 2)' --system gradual  one program under one system
  workbench test corpus                        check the `expect` headers

Exit status: 0 when the job was done, whatever the verdicts; 1 when a cell is `error`, an
expectation is not met, or `run` gave no value; 2 for a wrong call.";

/// Write a program once and see what each typing discipline makes of it
#[derive(clap::Parser)]
#[command(name = "workbench", version, after_help = EXAMPLES, max_term_width = 100)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}
