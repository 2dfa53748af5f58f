//! Searches that work on any system, through the trait alone.
//!
//! Each is bounded by a count of programs, never by time, so that it gives the same result for any
//! number of threads. Each can be split into shards, which [`merge`] joins into that same result.

mod breakdown;
mod corpus;
mod distinguish;
mod finding;
mod lattice;
mod laws;
mod merge;
mod migrate;
mod scan;
mod subtyping;
pub mod trial;

pub use breakdown::Breakdown;
pub use corpus::{Generated, Recipe, generate};
pub use distinguish::{Distinction, Narrowing, distinguish};
pub use finding::Finding;
pub use lattice::Loosenings;
pub use laws::{Law, LawCell, LawRow, Laws, References, Status, laws};
pub use merge::{Heading, Whole, merge};
pub use migrate::{Degree, Effect, Fared, Migration, Site, migrate};
pub use scan::{Plan, Progress, Tally};
pub use subtyping::{Subtyping, safe_labels};
