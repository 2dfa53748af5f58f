//! The kernel of the workbench: the language, the [`System`] trait, the checker for the core forms,
//! and the machine. It names no particular system.
//!
//! Users depend on the `workbench` crate, which exports the part of this one that is kept for good.

mod budget;
mod calculus;
pub mod cast;
pub mod check;
mod datum;
mod deep;
mod explanation;
mod fault;
pub mod limits;
mod literal;
mod machine;
mod notebook;
mod outcome;
mod primitive;
mod results;
mod scopes;
mod source;
mod stepper;
pub mod syntax;
mod system;
pub mod term;
pub mod text;
pub mod types;

pub use budget::Budget;
pub use calculus::{Calculus, Dynamics, Elaborated, RuleNames};
pub use datum::{Datum, Layer};
pub use deep::{Deep, descend};
pub use explanation::{Derivation, Detail, Explanation, Listing, Step, Trace};
pub use fault::Fault;
pub use literal::Literal;
pub use notebook::Notebook;
pub use outcome::{Kind, Outcome, Verdict};
pub use primitive::{Primitive, World};
pub use results::{Results, Row};
pub use scopes::Scopes;
pub use source::{Location, Source, Span};
pub use syntax::Program;
pub use system::{About, Registry, System};
pub use types::{Shape, Type};

/// The name of a variable, label, symbol or system. Short ones need no allocation.
pub type Name = smol_str::SmolStr;
