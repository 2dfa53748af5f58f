//! A source of programs for any system: every small program, then random ones, and a shrinker.
//!
//! Programs are numbered, and each is a function of the seed and its number alone. So a search
//! gives the same answer on any platform, with any number of threads or shards.

mod dice;
mod enumerate;
mod forms;
pub mod precision;
mod random;
mod shrink;
mod tree;

pub(crate) use dice::Dice;
pub use enumerate::Enumeration;
pub use forms::{Feature, Forms};
pub use random::{Dialect, Generator};
pub use shrink::shrink;
pub(crate) use shrink::without_labels;
pub use tree::{read, size};
