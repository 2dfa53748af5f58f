//! `erasure`: types are checked and then erased, as in TypeScript.

use workbench_kernel::check::Checker;
use workbench_kernel::{About, Calculus, Dynamics, Elaborated, Fault, Notebook, Program};

use crate::blame::{self, BlameCalculus};
use crate::dynamic;
use crate::untyped::{self, Eliminations};

pub(crate) struct Erasure(About);

pub(crate) fn system() -> Erasure {
    Erasure(blame::about("erasure", "checked by consistency, then run as dyn", "Bierman, Abadi and Torgersen 2014"))
}

impl Calculus for Erasure {
    fn description(&self) -> &About {
        &self.0
    }

    fn elaborate(&self, program: &Program, notebook: &mut Notebook) -> Result<Elaborated, Fault> {
        let ty = Checker::check_program(&BlameCalculus::STATICS, program, notebook)?.ty;
        Ok(Elaborated {
            term: untyped::elaborate(program, Eliminations::Checked, &mut Notebook::default())?,
            ty: Some(ty),
        })
    }

    fn dynamics(&self) -> Dynamics<'_> {
        Dynamics { rule_names: dynamic::RULE_NAMES, ..Dynamics::default() }
    }
}
