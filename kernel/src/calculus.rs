//! A system that elaborates to the core language. It gets the machine and the stepper for nothing.

use crate::cast::{CastRules, NoCasts};
use crate::term::{Printer, Strategy, Term};
use crate::text::abridge;
use crate::{
    About, Budget, Datum, Detail, Explanation, Fault, Notebook, Outcome, Program, System, Type, Verdict, World, limits,
    machine, stepper,
};

/// A static check that gives a core term, and what it takes to run one.
pub trait Calculus: Send + Sync {
    /// Its name, its source, and what it supports.
    fn description(&self) -> &About;

    /// Checks a program that uses only the families in its description.
    fn elaborate(&self, program: &Program, notebook: &mut Notebook) -> Result<Elaborated, Fault>;

    /// How its terms run.
    fn dynamics(&self) -> Dynamics<'_>;

    /// Its remarks on a program: on its term, or on its rejection.
    fn notes(&self, _term: Option<&Term>) -> Vec<String> {
        Vec::new()
    }

    /// For an embedding: the source's value, of type `ty`, that the target's value stands for.
    fn read_value<'a>(&self, value: Datum<'a>, _ty: Option<&Type>) -> Datum<'a> {
        value
    }

    /// For an embedding: the source's fault that the target's stands for.
    fn read_fault(&self, fault: Fault) -> Fault {
        fault
    }
}

/// A program that passed its static check.
pub struct Elaborated {
    /// What runs.
    pub term: Term,
    /// The program's type, if the calculus has types.
    pub ty: Option<Type>,
}

/// What a calculus adds to the core language's own reductions.
#[derive(Clone, Copy)]
pub struct Dynamics<'a> {
    /// What its casts do.
    pub casts: &'a dyn CastRules,
    /// When operands are evaluated.
    pub strategy: Strategy,
    /// The paper's names for the stepper's rules.
    pub rule_names: RuleNames,
    /// Whether a `case` counts as a run-time check, as it does where a sum encodes the classes.
    pub cases_are_checks: bool,
}

impl Default for Dynamics<'_> {
    fn default() -> Self {
        Self { casts: &NoCasts, strategy: Strategy::ByValue, rule_names: RuleNames(&[]), cases_are_checks: false }
    }
}

/// The paper's name for each of the kernel's rules that it has. Typing rules are capitalised.
#[derive(Clone, Copy)]
pub struct RuleNames(pub &'static [(&'static str, &'static str)]);

impl RuleNames {
    /// The name for `rule`. A rule's special case, `App/cast`, falls back on the rule's own name.
    pub fn of(self, rule: &'static str) -> &'static str {
        match (self.0.iter().find(|named| named.0 == rule), rule.split_once('/')) {
            (Some(named), _) => named.1,
            (None, Some((general, _))) => self.of(general),
            (None, None) => rule,
        }
    }
}

/// Checks the program and gives its term to `finish`. The outcome gains the type and the notes.
fn judge(
    calculus: &impl Calculus,
    program: &Program,
    notebook: &mut Notebook,
    finish: impl FnOnce(&Elaborated, &mut Notebook) -> Outcome,
) -> Outcome {
    match calculus.description().admit(program).and_then(|()| calculus.elaborate(program, notebook)) {
        Ok(elaborated) => {
            let mut outcome = finish(&elaborated, notebook);
            outcome.ty = elaborated.ty.as_ref().map(|ty| abridge(ty, limits::PRINTED_BYTES));
            outcome.notes = calculus.notes(Some(&elaborated.term));
            outcome
        }
        Err(fault) => {
            let notes = if fault.verdict() == Verdict::Rejected { calculus.notes(None) } else { Vec::new() };
            Outcome { notes, ..Outcome::of_fault(fault, program.source()) }
        }
    }
}

/// How a run ended, in the source's terms.
fn ending(calculus: &impl Calculus, program: &Program, elaborated: &Elaborated, end: Result<Datum, Fault>) -> Outcome {
    match end {
        Ok(value) => Outcome::accepted(calculus.read_value(value, elaborated.ty.as_ref()).print()),
        Err(fault) => Outcome::of_fault(calculus.read_fault(fault), program.source()),
    }
}

fn execute(calculus: &impl Calculus, program: &Program, elaborated: &Elaborated, world: &mut World) -> Outcome {
    let (outcome, cost) =
        machine::run(&elaborated.term, calculus.dynamics(), world, |end| ending(calculus, program, elaborated, end));
    Outcome { output: world.take_output(), steps: Some(cost.steps), checks: Some(cost.checks), ..outcome }
}

impl<C: Calculus> System for C {
    fn about(&self) -> &About {
        self.description()
    }

    fn run(&self, program: &Program, world: &mut World) -> Outcome {
        judge(self, program, &mut Notebook::default(), |elaborated, _| execute(self, program, elaborated, world))
    }

    fn check(&self, program: &Program) -> Outcome {
        judge(self, program, &mut Notebook::default(), |_, _| Outcome::new(Verdict::Accepted))
    }

    fn explain(&self, program: &Program, input: &str, budget: Budget, detail: Detail) -> Explanation {
        const MOST_TERMS_LISTED: usize = 20_000;
        let world = || World::new(budget).with_input(input.as_bytes());
        let (mut notebook, mut trace) = (Notebook::open(detail.judgements), None);
        let outcome = judge(self, program, &mut notebook, |elaborated, notebook| {
            let dynamics = self.dynamics();
            notebook
                .list("Elaborated term", || Printer::new(dynamics.casts, MOST_TERMS_LISTED).program(&elaborated.term));
            trace = Some(stepper::trace(&elaborated.term, dynamics, detail, world, |end| {
                ending(self, program, elaborated, end)
            }));
            execute(self, program, elaborated, &mut world())
        });
        let (derivations, listings) = notebook.close();
        Explanation { outcome, derivations, listings, trace }
    }
}
