//! What the author of a system needs.

pub use workbench_kernel::{
    About, Budget, Fault, Kind, Location, Outcome, Program, Registry, Source, Span, System, Verdict, World,
};
