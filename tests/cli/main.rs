//! The command line, end to end.

mod calls;
mod expectations;
mod files;
mod results;
mod support;
mod tables;
