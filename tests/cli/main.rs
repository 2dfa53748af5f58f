//! The command line, end to end.

mod calls;
mod expectations;
mod files;
mod pairs;
mod results;
mod support;
mod tables;
