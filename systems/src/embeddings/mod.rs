//! Systems that are translations: the source's static check, then the target's check of the
//! translated program, which the target runs.

pub(crate) mod build;
pub(crate) mod classes;
pub(crate) mod classified_as_exists;
pub(crate) mod dyn_as_classes;
pub(crate) mod dyn_as_typecase;
pub(crate) mod lambda_as_mu;
pub(crate) mod tagging;
pub(crate) mod uni_typed;

use workbench_kernel::text::abridge;
use workbench_kernel::{About, Calculus, Datum, Dynamics, Elaborated, Fault, Notebook, Program, Type, Verdict, limits};

/// The way from a source language to a target, and back for results.
pub(crate) trait Translation: Send + Sync {
    /// Whether each `case` of the target stands for a check of the source's.
    const CASES_ARE_CHECKS: bool = false;

    /// Translates a program that the source has accepted.
    fn translate(&self, program: &Program) -> Result<Program, Fault>;

    /// The source's value, of type `ty`, that the target's stands for.
    fn read_value<'a>(&self, value: Datum<'a>, _ty: Option<&Type>) -> Datum<'a> {
        value
    }

    /// The source's fault that the target's stands for.
    fn read_fault(&self, fault: Fault) -> Fault {
        fault
    }
}

pub(crate) struct Embedding<Source, Way, Target> {
    about: About,
    source: Source,
    translation: Way,
    target: Target,
}

impl<Source: Calculus, Way: Translation, Target: Calculus> Calculus for Embedding<Source, Way, Target> {
    fn description(&self) -> &About {
        &self.about
    }

    fn elaborate(&self, program: &Program, notebook: &mut Notebook) -> Result<Elaborated, Fault> {
        // The derivation shown is the target's, unless the source refuses the program.
        let ty = match self.source.elaborate(program, &mut Notebook::default()) {
            Ok(elaborated) => elaborated.ty,
            Err(_) => return self.source.elaborate(program, notebook),
        };
        let (translated, target) = (self.translation.translate(program)?, self.target.description());
        notebook.list(&format!("Translation into {}", target.name), || {
            abridge(&translated, limits::FILE_BYTES).trim_end().into()
        });
        match target.admit(&translated).and_then(|()| self.target.elaborate(&translated, notebook)) {
            Ok(Elaborated { term, .. }) => Ok(Elaborated { term, ty }),
            Err(fault) if fault.verdict() == Verdict::Timeout => Err(fault),
            Err(fault) => Err(Fault::error(format!("`{}` refuses the translation: {fault}", target.name))),
        }
    }

    fn dynamics(&self) -> Dynamics<'_> {
        Dynamics {
            strategy: self.source.dynamics().strategy,
            cases_are_checks: Way::CASES_ARE_CHECKS,
            ..self.target.dynamics()
        }
    }

    fn read_value<'a>(&self, value: Datum<'a>, ty: Option<&Type>) -> Datum<'a> {
        self.translation.read_value(value, ty)
    }

    fn read_fault(&self, fault: Fault) -> Fault {
        self.translation.read_fault(fault)
    }
}
