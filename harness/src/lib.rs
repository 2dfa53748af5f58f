//! Corpus loading, parallel runs, plugins and searches for the workbench.
//!
//! [`discover`] lists the programs, [`map_programs`] loads each on a worker, and [`Loaded::row`] runs it under
//! every system.

mod corpus;
mod expectation;
mod file;
pub mod generate;
mod guard;
mod headers;
mod load;
pub mod plugin;
mod run;
pub mod search;
mod shard;

pub use corpus::{Corpus, CorpusError, Entry, Notation, discover};
pub use expectation::{Expectation, Wanted};
pub use file::decode;
pub use guard::{guard, guard_outcome};
pub use headers::{HeaderProblem, Headers};
pub use load::Loaded;
pub use run::{Budgets, map_programs};
pub use shard::{Shard, ShardStamp};
