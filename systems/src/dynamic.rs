//! `dyn`: dynamically typed PCF with Lisp data (Harper 2011, ch. 20), by value.

use workbench_kernel::syntax::Family;
use workbench_kernel::{About, Calculus, Dynamics, Elaborated, Fault, Notebook, Program, RuleNames, Type};

use crate::untyped::{self, Eliminations};

/// Annotations are ignored, every result has type `Dyn`, and each elimination checks a class.
pub struct Dynamic(About);

/// The `dyn` column.
pub fn system() -> Dynamic {
    Dynamic(about("dyn", "annotations are ignored, and each elimination checks a class", "Harper 2011, ch. 20"))
}

/// What a system says of itself if it reads the programs that `dyn` reads.
pub(crate) fn about(name: &str, summary: &str, source: &str) -> About {
    About::new(name, summary, source).reading(&[Family::Lisp]).ignoring_annotations()
}

pub(crate) const RULE_NAMES: RuleNames =
    RuleNames(&[("check", "20.2"), ("check-fails", "20.3"), ("zero", "20.4f"), ("successor", "20.4g")]);

impl Calculus for Dynamic {
    fn description(&self) -> &About {
        &self.0
    }

    fn elaborate(&self, program: &Program, notebook: &mut Notebook) -> Result<Elaborated, Fault> {
        Ok(Elaborated { term: untyped::elaborate(program, Eliminations::Checked, notebook)?, ty: Some(Type::Dyn) })
    }

    fn dynamics(&self) -> Dynamics<'_> {
        Dynamics { rule_names: RULE_NAMES, ..Dynamics::default() }
    }
}
