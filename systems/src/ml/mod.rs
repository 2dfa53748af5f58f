//! `ml`: Hindley–Milner inference (Damas and Milner 1982) with the value restriction (Wright 1995).

mod infer;
mod unify;

use workbench_kernel::{About, Calculus, Dynamics, Elaborated, Fault, Notebook, Program};

use crate::untyped::{self, Eliminations};

pub(crate) struct Ml(About);

pub(crate) fn system() -> Ml {
    Ml(About::new(
        "ml",
        "missing annotations are inferred, and let is polymorphic",
        "Damas and Milner 1982; Wright 1995",
    ))
}

impl Calculus for Ml {
    fn description(&self) -> &About {
        &self.0
    }

    /// A well-typed program cannot go wrong, so it runs with no checks.
    fn elaborate(&self, program: &Program, notebook: &mut Notebook) -> Result<Elaborated, Fault> {
        let ty = infer::program(program, notebook)?;
        Ok(Elaborated {
            term: untyped::elaborate(program, Eliminations::Trusted, &mut Notebook::default())?,
            ty: Some(ty),
        })
    }

    fn dynamics(&self) -> Dynamics<'_> {
        Dynamics::default()
    }
}
