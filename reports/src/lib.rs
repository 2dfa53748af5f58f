//! Tables, explanations and research reports for the workbench.

mod cell;
pub mod csv;
pub mod diagnostic;
pub mod diff;
pub mod escape;
pub mod explain;
pub mod json;
pub mod report;
pub mod search;
pub mod systems;
pub mod table;
