//! Tables, explanations and research reports for the workbench.

pub mod cell;
pub mod diagnostic;
pub mod escape;
pub mod explain;
pub mod json;
pub mod report;
pub mod search;
