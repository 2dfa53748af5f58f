//! The reference stepper: small steps by substitution, each by a named rule. It gives the traces,
//! and is what the machine is tested against. It never composes casts.

mod casts;
mod reduce;
mod show;
mod storage;
mod substitute;
mod value;

pub use value::Running;

use crate::term::{Node, Statement, Strategy, Term};
use crate::{Datum, Detail, Dynamics, Fault, Kind, Outcome, Step, Trace, World};
use storage::Cell;
use value::Value;

/// Substitution copies terms, so the stepper bounds all its work as well as its steps.
const MOST_WORK: usize = 20_000_000;

/// A rule's name, and what the redex becomes.
type Reduction = Result<(&'static str, Term), (&'static str, Fault)>;

struct Stepper<'a, 'w> {
    dynamics: Dynamics<'a>,
    world: World<'w>,
    /// The evaluation context, outermost first: each term has a hole at that operand.
    context: Vec<(Term, usize)>,
    store: Vec<Cell>,
    /// The values of `letrec` variables.
    slots: Vec<Option<Value>>,
    /// How many symbols and abstract types have been made.
    fresh: u64,
    work: usize,
    steps: u64,
    detail: Detail,
    /// How many steps the run takes, once that is known; and the steps kept.
    recording: Option<(u64, Vec<Step>)>,
}

/// Runs `term` twice: to count its steps, then to keep the first and the last.
pub(crate) fn trace<'w>(
    term: &Term,
    dynamics: Dynamics,
    detail: Detail,
    world: impl Fn() -> World<'w>,
    read: impl FnOnce(Result<Datum, Fault>) -> Outcome,
) -> Trace {
    let mut stepper = Stepper::new(dynamics, world(), detail);
    let end = read(stepper.evaluate(term.clone()).map(Value::datum));
    let (total, end) = (stepper.steps, Outcome { output: stepper.world.take_output(), ..end });
    if detail.steps > 0 {
        stepper = Stepper { recording: Some((total, Vec::new())), ..Stepper::new(dynamics, world(), detail) };
        stepper.evaluate(term.clone()).ok();
    }
    Trace::new(stepper.recording.map(|(_, steps)| steps).unwrap_or_default(), total, end)
}

impl<'a, 'w> Stepper<'a, 'w> {
    fn new(dynamics: Dynamics<'a>, world: World<'w>, detail: Detail) -> Self {
        let (context, store, slots) = Default::default();
        Self { dynamics, world, context, store, slots, fresh: 0, work: 0, steps: 0, detail, recording: None }
    }

    /// Reduces `focus` to a value, within the present context.
    fn evaluate(&mut self, mut focus: Term) -> Result<Value, Fault> {
        let (floor, mut first) = (self.context.len(), 0);
        loop {
            let span = focus.span;
            self.spend(1)?;
            if let Some(value) = focus.value().cloned() {
                let has_frame = self.context.len() > floor;
                let Some((mut frame, hole)) = self.context.pop_if(|_| has_frame) else { return Ok(value) };
                *self.operand(&mut frame, hole).expect("a frame has its hole") = focus;
                (focus, first) = (frame, hole + 1);
            } else if let Some(operand) = self.operand(&mut focus, first) {
                let operand = std::mem::replace(operand, Term::new(span, Node::Running(Running::Hole)));
                self.context.push((focus, first));
                (focus, first) = (operand, 0);
            } else {
                focus = match self.as_value(focus) {
                    Ok(value) => value,
                    Err(redex) => self.step(redex).map_err(|fault| fault.at(span))?,
                };
                first = 0;
            }
        }
    }

    /// The evaluation contexts: the operands that are reduced, in order, before the term itself.
    fn operand<'t>(&self, term: &'t mut Term, index: usize) -> Option<&'t mut Term> {
        let by_value = self.dynamics.strategy == Strategy::ByValue;
        match term.node_mut() {
            Node::Apply(first, _) | Node::Match(first, _) if index == 0 => Some(first),
            Node::Apply(_, operands) if by_value => operands.get_mut(index - 1),
            Node::Op(_, operands) => operands.get_mut(index),
            Node::Repeat(_, operands, _) | Node::Put(operands) => operands.get_mut(index),
            Node::Running(Running::Initialise(_, _, value)) if index == 0 => Some(value),
            Node::Block(statements, _) => match statements.first_mut()? {
                Statement::Do(effect) if index == 0 => Some(effect),
                Statement::Let(bindings) if by_value => Some(&mut bindings.get_mut(index)?.1),
                _ => None,
            },
            _ => None,
        }
    }

    fn step(&mut self, redex: Term) -> Result<Term, Fault> {
        if self.steps >= self.detail.stepper_fuel {
            return Err(Fault::timeout(Kind::Fuel, format!("the reference stepper stops after {} steps", self.steps)));
        }
        self.steps += 1;
        let is_kept = self.recording.as_ref().is_some_and(|(total, _)| self.detail.keeps(self.steps, *total));
        let shown = is_kept.then(|| self.show(&redex));
        let (rule, reduct) = match self.reduce(redex) {
            Ok((rule, reduct)) => (rule, Ok(reduct)),
            Err((rule, fault)) => (rule, Err(fault)),
        };
        if let (Some(step), Some((_, kept))) = (shown, &mut self.recording) {
            kept.push(Step { rule: self.dynamics.rule_names.of(rule).into(), ..step });
        }
        reduct
    }

    /// Evaluates `term` as part of the present step.
    fn evaluate_aside(&mut self, term: Term) -> Result<Value, Fault> {
        let (steps, recording) = (self.steps, self.recording.take());
        let value = crate::descend(|| self.evaluate(term));
        (self.steps, self.recording) = (steps, recording);
        value
    }

    fn spend(&mut self, work: usize) -> Result<(), Fault> {
        self.work += work;
        if self.work > MOST_WORK {
            return Err(Fault::timeout(Kind::Memory, "the terms are too large for the reference stepper"));
        }
        Ok(())
    }
}
