//! Why a command stopped, and the exit status that says so.

use std::fmt::Display;
use std::io;
use std::process::ExitCode;

use workbench_reports::escape::terminal_lines;

use crate::output;

/// The result of a command, or of a step of one.
pub type Result<T = ExitCode> = std::result::Result<T, Error>;

/// Why a command could not do its job.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// A wrong call: exit status 2.
    #[error("{0}")]
    Usage(String),
    /// The call was right and the job could not be done: exit status 1.
    #[error("{0}")]
    Failed(String),
    /// The results could not be written: exit status 1, or 0 if the reader has closed the pipe.
    #[error("cannot write the output: {0}")]
    Output(#[from] io::Error),
}

impl Error {
    /// A wrong call.
    pub fn usage(message: impl Display) -> Self {
        Self::Usage(message.to_string())
    }

    /// A job that could not be done.
    pub fn failed(message: impl Display) -> Self {
        Self::Failed(message.to_string())
    }

    /// Says what went wrong on standard error, and gives the exit status.
    pub fn report(self) -> ExitCode {
        if matches!(&self, Self::Output(error) if error.kind() == io::ErrorKind::BrokenPipe) {
            return ExitCode::SUCCESS;
        }
        let style = anstyle::AnsiColor::Red.on_default().bold();
        output::diagnose(&format!("{style}error{style:#}: {}\n", terminal_lines(&self.to_string())));
        ExitCode::from(if matches!(self, Self::Usage(_)) { 2 } else { 1 })
    }
}

/// Exit status 0 if all is well, and otherwise 1.
pub fn status(all_is_well: bool) -> ExitCode {
    if all_is_well { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
