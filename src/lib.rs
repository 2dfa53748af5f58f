//! Write a program once and see what each typing discipline makes of it.
//!
//! [`main`] is the whole command line, over any [`Registry`] of [`System`]s. [`registry`] has the built-in ones.
//!
//! ```
//! use workbench::{Budget, Program, Source, Verdict, World};
//!
//! let program = Program::parse(&Source::new("((lambda (x) (succ x)) #t)"))?;
//! let registry = workbench::registry();
//! let verdict = |name| registry.get(name).unwrap().run(&program, &mut World::new(Budget::default())).verdict;
//! assert_eq!(verdict("static"), Verdict::Rejected);
//! assert_eq!(verdict("gradual"), Verdict::Failed);
//! # Ok::<(), workbench::Fault>(())
//! ```

mod api;
mod cli;
mod commands;
mod error;
mod options;
mod output;
mod progress;
mod selection;

use std::process::ExitCode;

pub use api::*;

/// The built-in systems.
pub fn registry() -> Registry {
    workbench_systems::registry()
}

/// Runs the command line on this process's arguments, with the systems of `registry`.
pub fn main(registry: Registry) -> ExitCode {
    let command = <cli::Cli as clap::Parser>::parse().command;
    selection::check_names(registry.all()).and_then(|()| command.run(&registry)).unwrap_or_else(error::Error::report)
}
