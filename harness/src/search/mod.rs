//! Searches that work on any system, through the trait alone.

mod subtyping;
pub mod trial;

pub use subtyping::{Subtyping, safe_labels};
