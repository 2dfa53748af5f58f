//! Corpus loading, parallel runs, plugins and searches for the workbench.

pub mod generate;
pub mod search;
