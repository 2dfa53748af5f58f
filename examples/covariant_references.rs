//! A workbench with one more column: Siek and Taha's calculus, with the covariant references that
//! their §4 warns against. The table shows the paper's counter-example as `stuck`:
//!
//! ```text
//! cargo run --example covariant_references -- compare corpus/siek-taha/ref-aliasing.wb --systems gradual,covariant
//! ```

use std::process::ExitCode;

use workbench::gradual::{self, Variation};
use workbench::{About, Registry, Type};

struct Covariant;

impl Variation for Covariant {
    fn consistent(&self, left: &Type, right: &Type) -> bool {
        match (left, right) {
            // The one new rule: ref σ ~ ref τ if σ ~ τ. The cast between them is still ECSTR, which
            // hands over the same cell, so the cell now has two types.
            (Type::Ref(_), Type::Ref(_)) => left.all_parts(right, |left, right| self.consistent(left, right)),
            _ => gradual::consistent(self, left, right),
        }
    }
}

/// The built-in systems, and `covariant`.
pub fn registry() -> Registry {
    let about = About::new("covariant", "`gradual`, but consistency goes through references", "Siek and Taha 2006, §4");
    workbench::registry().with(gradual::vary(about, Covariant))
}

fn main() -> ExitCode {
    workbench::main(registry())
}
