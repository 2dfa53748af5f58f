//! The research report.
//!
//! A [`Study`] gives statistics, these give one document of prose, tables and drawings, and a template for each format
//! sets that document.

mod document;
mod dossier;
mod figures;
mod matrix;
mod publish;
mod render;
mod sections;
mod statistics;
mod study;

pub use publish::{File, PublishError, publish};
pub use study::{Method, Specimen, Study};
