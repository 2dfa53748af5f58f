//! What the laws need to know of a system, found by asking it about tiny programs.

use workbench_kernel::{System, Verdict};

use super::References;
use crate::generate::{Forms, read};
use crate::search::trial;

pub(super) struct Subject<'a> {
    pub system: &'a dyn System,
    pub references: References<'a>,
    pub forms: Forms,
    /// Why a wrong annotation cannot be seen to stop a program, if it cannot.
    annotations: Result<(), &'static str>,
    /// Whether it reports a type other than `Dyn`.
    pub has_types: bool,
    /// Whether a failed cast is blamed by its label.
    pub blames_labels: bool,
}

impl<'a> Subject<'a> {
    pub fn probe(system: &'a dyn System, references: References<'a>) -> Self {
        let run = |text| trial::run(system, &read(text).expect("a probe is a program"));
        let [right, wrong] = ["((lambda ([x : Int]) x) 0)", "((lambda ([x : (Int -> Int)]) x) 0)"].map(run);
        let annotations = match (right.verdict, wrong.verdict) {
            (Verdict::Accepted, Verdict::Rejected | Verdict::Failed) => Ok(()),
            (Verdict::Accepted, Verdict::Accepted) => Err("it ignores annotations"),
            (Verdict::Unsupported, _) => Err("it does not support annotations"),
            (Verdict::Error, _) | (_, Verdict::Error) => Err("it gives `error` on an annotated program"),
            (Verdict::Accepted, Verdict::Unsupported) => Err("it does not support function types in annotations"),
            (Verdict::Accepted, _) => Err("a wrong annotation is neither rejected nor a failure"),
            _ => Err("it does not accept a rightly annotated program"),
        };
        Self {
            system,
            references,
            forms: Forms::of(&[system]),
            annotations,
            has_types: run("0").ty.is_some_and(|ty| ty != "Dyn"),
            blames_labels: run("(ann (ann (lambda ([x : Int]) x) Dyn) Int \"l\")").blame.as_deref() == Some("l"),
        }
    }

    /// Why the laws of annotations do not apply, if they do not.
    pub fn is_annotated(&self) -> Result<(), &'static str> {
        self.annotations
    }

    /// Why the laws of gradual typing do not apply, if they do not.
    pub fn is_gradual(&self) -> Result<(), &'static str> {
        self.is_annotated()?;
        self.forms.converts_dyn().then_some(()).ok_or("nothing converts to and from Dyn implicitly")
    }
}
