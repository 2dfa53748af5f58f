//! `hop-untyped` and `hop`: the λN calculus, the language HOP by translation into it, and inference
//! with recursively constrained types (Dami, *Functional Programming with Dynamic Binding*).

mod cause;
mod infer;
mod machine;
mod notation;
mod stepper;
mod term;
mod translate;

use workbench_kernel::syntax::Family;
use workbench_kernel::text::abridge;
use workbench_kernel::{About, Budget, Detail, Explanation, Fault, Notebook, Outcome, Program, System, Verdict, World};

use cause::{Failure, Wording};
use term::{Names, Term};

pub(crate) struct Hop {
    about: About,
    is_typed: bool,
}

pub(crate) fn untyped() -> Hop {
    Hop::new("hop-untyped", "λN and HOP: lazy, with names looked up at run time", false)
}

pub(crate) fn typed() -> Hop {
    Hop::new("hop", "HOP with inferred constraint types, which rule out failed look-ups", true)
}

impl Hop {
    fn new(name: &str, summary: &str, is_typed: bool) -> Self {
        let about =
            About::new(name, summary, "Dami, Functional Programming with Dynamic Binding").with_core("pure core forms");
        Self { about: about.reading(&[Family::LambdaN, Family::Hop]).ignoring_annotations(), is_typed }
    }

    /// Translates and checks the program, and gives its term to `finish`. The outcome gains the type.
    fn judge(
        &self,
        program: &Program,
        budget: Budget,
        notebook: &mut Notebook,
        finish: impl FnOnce(&Term, &mut Names) -> Outcome,
    ) -> Outcome {
        let judged = self.about.admit(program).and_then(|()| {
            let (term, mut names) = translate::program(program).inspect_err(|fault| {
                // The one premise that a translation has is that each variable is bound.
                if let Some(span) = fault.span().filter(|_| fault.verdict() == Verdict::Rejected) {
                    notebook.condition(false, || {
                        format!("{} is bound", abridge(&program.source().text()[span.range()], 100))
                    });
                }
            })?;
            notebook.list("Translation into λN", || names.listing(&term));
            let wording = Wording { names: &names, source: program.source() };
            let ty = self.is_typed.then(|| infer::program(&term, wording, budget, notebook)).transpose()?;
            let mut outcome = finish(&term, &mut names);
            outcome.ty = ty;
            Ok(outcome)
        });
        judged.unwrap_or_else(|fault| Outcome::of_fault(fault, program.source()))
    }

    fn execute(&self, program: &Program, term: &Term, names: &mut Names, world: &mut World) -> Outcome {
        let (end, steps) = machine::run(term, names, world);
        let mut outcome = self.ending(program, end, names);
        outcome.steps = Some(steps);
        outcome
    }

    fn ending(&self, program: &Program, end: Result<String, Failure>, names: &Names) -> Outcome {
        let wording = Wording { names, source: program.source() };
        let fault = match end {
            Ok(value) => return Outcome::accepted(value),
            // The soundness theorem says that this cannot happen.
            Err(Failure::Err(cause)) if self.is_typed => {
                let (span, message) = wording.describe(&cause);
                Fault::stuck(format!("a program with a type gave err: {message}")).at(span)
            }
            Err(failure) => wording.fault(failure),
        };
        Outcome::of_fault(fault, program.source())
    }
}

impl System for Hop {
    fn about(&self) -> &About {
        &self.about
    }

    fn run(&self, program: &Program, world: &mut World) -> Outcome {
        self.judge(program, world.budget(), &mut Notebook::default(), |term, names| {
            self.execute(program, term, names, world)
        })
    }

    fn check(&self, program: &Program) -> Outcome {
        self.judge(program, Budget::default(), &mut Notebook::default(), |_, _| Outcome::new(Verdict::Accepted))
    }

    fn explain(&self, program: &Program, _input: &str, budget: Budget, detail: Detail) -> Explanation {
        let (mut notebook, mut trace) = (Notebook::open(detail.judgements), None);
        let mut explanation = Explanation::new(self.judge(program, budget, &mut notebook, |term, names| {
            trace = Some(stepper::trace(term, names, budget, detail, |end, names| self.ending(program, end, names)));
            self.execute(program, term, names, &mut World::new(budget))
        }));
        (explanation.derivations, explanation.listings) = notebook.close();
        explanation.trace = trace;
        explanation
    }
}
