//! What the laws need to know of a system, found by asking it about tiny programs.

use workbench_kernel::{Outcome, System, Verdict};

use super::References;
use crate::generate::{Forms, read};
use crate::search::trial;

pub(super) struct Subject<'a> {
    pub system: &'a dyn System,
    pub references: References<'a>,
    pub forms: Forms,
    /// Whether a wrong annotation can stop a program.
    pub reads_annotations: bool,
    /// Whether it reports a type other than `Dyn`.
    pub has_types: bool,
    /// Whether a failed cast is blamed by its label.
    pub blames_labels: bool,
}

impl<'a> Subject<'a> {
    pub fn probe(system: &'a dyn System, references: References<'a>) -> Self {
        let run = |text| trial::run(system, &read(text).expect("a probe is a program"));
        let is_stopped = |outcome: Outcome| matches!(outcome.verdict, Verdict::Rejected | Verdict::Failed);
        let reads_annotations = run("((lambda ([x : Int]) x) 0)").verdict == Verdict::Accepted
            && is_stopped(run("((lambda ([x : (Int -> Int)]) x) 0)"));
        Self {
            system,
            references,
            forms: Forms::of(&[system]),
            reads_annotations,
            has_types: run("0").ty.is_some_and(|ty| ty != "Dyn"),
            blames_labels: run("(ann (ann (lambda ([x : Int]) x) Dyn) Int \"l\")").blame.as_deref() == Some("l"),
        }
    }

    /// Why the laws of annotations do not apply, if they do not.
    pub fn is_annotated(&self) -> Result<(), &'static str> {
        self.reads_annotations.then_some(()).ok_or("it ignores annotations")
    }

    /// Why the laws of gradual typing do not apply, if they do not.
    pub fn is_gradual(&self) -> Result<(), &'static str> {
        self.is_annotated()?;
        self.forms.converts_dyn().then_some(()).ok_or("nothing converts to and from Dyn implicitly")
    }
}
