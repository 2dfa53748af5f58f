//! The lazy machine: graph reduction to weak head normal form, with each argument evaluated once at most.
//!
//! Every frame of its stack is strict in `err`, so an `err` that is needed ends the evaluation.

mod heap;
mod result;

use workbench_kernel::{Fault, Kind, Literal, Primitive, World};

use super::cause::{Cause, Class, Failure};
use super::term::{Label, Node, Term, Var};
use heap::{Cell, EMPTY, Heap, Ref};
pub use result::{FUNCTION, run};

/// This much work without a call costs a step too, so that fuel bounds time.
const WORK_PER_STEP: usize = 256;
/// The least that is allocated between collections, in bytes.
const NURSERY: usize = 1 << 18;
/// Cells are numbered in 32 bits, whatever the budget.
const MOST_CELLS: usize = 1 << 31;

#[derive(Clone, Copy)]
enum Control<'t> {
    Evaluate(&'t Term, Ref),
    Force(Ref),
    Return(Ref),
}

/// What waits for a value.
#[derive(Clone, Copy)]
enum Pending<'t> {
    Update(Ref),
    /// A bind, close, projection or primitive. `first` is a primitive's first operand, once it is known.
    Eliminate {
        term: &'t Term,
        env: Ref,
        first: Option<Ref>,
    },
}

/// Why an evaluation gave no value.
enum Halt {
    Failure(Failure),
    /// Under an abstraction of the result, its `x_l` is needed.
    Free(Var, Label),
}

impl From<Fault> for Halt {
    fn from(fault: Fault) -> Self {
        Self::Failure(fault.into())
    }
}

impl From<Cause> for Halt {
    fn from(cause: Cause) -> Self {
        Self::Failure(Failure::Err(cause))
    }
}

struct Machine<'t, 'a, 'w> {
    world: &'a mut World<'w>,
    heap: Heap<'t>,
    stack: Vec<Pending<'t>>,
    /// The parts of the result that are still to be printed. `None` is a closing bracket.
    unprinted: Vec<Option<Ref>>,
    /// The abstractions that are `#f` and `#t`.
    booleans: &'t [Term; 2],
    fuel: u64,
    /// The work done since the last step.
    work: usize,
    /// How many bytes may be in use before the next collection.
    room: usize,
}

impl<'t> Machine<'t, '_, '_> {
    fn evaluate(&mut self, mut control: Control<'t>) -> Result<Ref, Halt> {
        loop {
            self.work += 1;
            if self.work > WORK_PER_STEP {
                self.step()?;
            }
            if self.bytes() > self.room {
                self.collect(control)?;
            }
            control = match control {
                Control::Evaluate(term, env) => self.enter(term, env)?,
                Control::Force(place) => self.force(place)?,
                Control::Return(value) => match self.stack.pop() {
                    None => return Ok(value),
                    Some(Pending::Update(thunk)) => {
                        self.heap[thunk] = Cell::Same(value);
                        control
                    }
                    Some(Pending::Eliminate { term, env, first }) => self.eliminate(term, env, first, value)?,
                },
            };
        }
    }

    fn enter(&mut self, term: &'t Term, mut env: Ref) -> Result<Control<'t>, Halt> {
        let subject = match term.node() {
            Node::At(var, label) => {
                let frame = self.heap.find(env, *var);
                return match (self.look_up(frame.content, *label), frame.closer) {
                    (Some(value), _) => Ok(Control::Force(value)),
                    (None, Some(closer)) => {
                        Err(Cause::Missing { label: *label, asked: term.span(), closed: closer.span() }.into())
                    }
                    (None, None) => Err(Halt::Free(*var, *label)),
                };
            }
            Node::Var(_) | Node::Abs(..) | Node::Literal(_) => return Ok(Control::Force(self.delay(term, env))),
            Node::Tuple(parts) => {
                self.work += parts.len();
                let parts = parts.iter().map(|part| self.delay(part, env)).collect();
                return Ok(Control::Return(self.heap.add(Cell::Tuple(parts))));
            }
            Node::Let(var, value, body) => {
                let value = self.delay(value, env);
                return Ok(Control::Evaluate(body, self.heap.extend(env, *var, value, None)));
            }
            Node::Letrec(group, body) => {
                self.work += group.len();
                let places: Vec<Ref> = group.iter().map(|_| self.heap.add(Cell::Empty)).collect();
                for ((var, _), &place) in group.iter().zip(&places) {
                    env = self.heap.extend(env, *var, place, None);
                }
                for ((_, term), place) in group.iter().zip(places) {
                    self.heap[place] = Cell::Thunk { term, env, entered: false };
                }
                return Ok(Control::Evaluate(body, env));
            }
            Node::Err(cause) => return Err(cause.clone().into()),
            Node::Raise(message) => return Err(Fault::failed(Kind::Raised, &**message).at(term.span()).into()),
            Node::Bind(subject, ..) | Node::Close(subject) | Node::Project(subject, _) => subject,
            Node::Primitive(_, operands) => &operands[0],
            Node::Defined(..) | Node::Free(..) => unreachable!("only the stepper makes these"),
        };
        self.stack.push(Pending::Eliminate { term, env, first: None });
        Ok(Control::Evaluate(subject, env))
    }

    /// A cell for the term's value, which is not computed yet.
    fn delay(&mut self, term: &'t Term, env: Ref) -> Ref {
        let cell = match term.node() {
            Node::Var(var) => return self.heap.find(env, *var).content,
            Node::At(var, label) if let Some(value) = self.look_up(self.heap.find(env, *var).content, *label) => {
                return value;
            }
            Node::Abs(..) => Cell::Closure { abs: term, env, bound: EMPTY },
            Node::Literal(literal) => Cell::Constant(literal.clone()),
            _ => Cell::Thunk { term, env, entered: false },
        };
        self.heap.add(cell)
    }

    /// The first binding of a name wins, and that is the last in the list.
    fn look_up(&mut self, mut bound: Ref, wanted: Label) -> Option<Ref> {
        let mut found = None;
        while let Cell::Bound { label, value, earlier } = self.heap[bound] {
            self.work += 1;
            found = if label == wanted { Some(value) } else { found };
            bound = earlier;
        }
        found
    }

    fn force(&mut self, place: Ref) -> Result<Control<'t>, Fault> {
        Ok(match self.heap[place] {
            Cell::Same(other) => Control::Force(other),
            Cell::Thunk { term, entered: true, .. } => {
                return Err(Fault::timeout(Kind::Fuel, "no result: this needs its own value").at(term.span()));
            }
            Cell::Thunk { term, env, .. } => {
                // A thunk forced in tail position shares the update that waits, so that loops need no stack.
                if let Some(&Pending::Update(waiting)) = self.stack.last() {
                    self.heap[place] = Cell::Same(waiting);
                } else {
                    self.heap[place] = Cell::Thunk { term, env, entered: true };
                    self.stack.push(Pending::Update(place));
                }
                Control::Evaluate(term, env)
            }
            _ => Control::Return(place),
        })
    }

    fn eliminate(&mut self, term: &'t Term, env: Ref, first: Option<Ref>, value: Ref) -> Result<Control<'t>, Halt> {
        let wanted = match (term.node(), &self.heap[value]) {
            // lambda-bind
            (Node::Bind(_, label, argument), &Cell::Closure { abs, env: own, bound: earlier }) => {
                let value = self.delay(argument, env);
                let bound = self.heap.add(Cell::Bound { label: *label, value, earlier });
                return Ok(Control::Return(self.heap.add(Cell::Closure { abs, env: own, bound })));
            }
            // lambda-close
            (Node::Close(_), &Cell::Closure { abs, env, bound }) => {
                let (body, env) = self.open(abs, env, bound, Some(term));
                // Taking one of several parameters, or choosing a branch, is not a call: it starts no new work.
                if !matches!(body.node(), Node::Abs(..) | Node::At(..)) {
                    self.step()?;
                }
                return Ok(Control::Evaluate(body, env));
            }
            (Node::Project(_, index), Cell::Tuple(parts)) if let Some(&part) = parts.get(*index as usize) => {
                return Ok(Control::Force(part));
            }
            (Node::Project(_, index), _) => Class::Part(*index),
            (Node::Primitive(primitive, operands), cell) => {
                let position = usize::from(first.is_some());
                let wanted = &primitive.params()[position];
                match (cell, operands.get(position + 1)) {
                    (Cell::Constant(literal), Some(second)) if literal.ty() == *wanted => {
                        self.stack.push(Pending::Eliminate { term, env, first: Some(value) });
                        return Ok(Control::Evaluate(second, env));
                    }
                    (Cell::Constant(literal), None) if literal.ty() == *wanted => {
                        return Ok(self.delta(*primitive, first, value).map_err(|fault| fault.at(term.span()))?);
                    }
                    _ => Class::Constant(wanted.clone()),
                }
            }
            _ => Class::Abstraction,
        };
        let found = match &self.heap[value] {
            Cell::Constant(literal) => Class::Constant(literal.ty()),
            Cell::Tuple(parts) => Class::Tuple(parts.len()),
            _ => Class::Abstraction,
        };
        Err(Cause::Misuse { found, wanted, place: term.span() }.into())
    }

    /// The body of an abstraction, and its environment.
    fn open(&mut self, abs: &'t Term, env: Ref, bound: Ref, closer: Option<&'t Term>) -> (&'t Term, Ref) {
        let Node::Abs(var, body) = abs.node() else { unreachable!("a closure is made of an abstraction") };
        (body, self.heap.extend(env, *var, bound, closer))
    }

    fn delta(&mut self, primitive: Primitive, first: Option<Ref>, last: Ref) -> Result<Control<'t>, Fault> {
        const BYTES_PER_WORK: usize = 16;
        let operands = [first.unwrap_or(last), last].map(|operand| match &self.heap[operand] {
            Cell::Constant(literal) => literal.clone(),
            _ => unreachable!("each operand was checked"),
        });
        let operands = &operands[..primitive.params().len()];
        for operand in operands {
            self.work += if let Literal::String(text) = operand { text.len() / BYTES_PER_WORK } else { 0 };
        }
        let cell = match primitive.apply(operands, self.world)? {
            Literal::Bool(truth) => Cell::Closure { abs: &self.booleans[usize::from(truth)], env: EMPTY, bound: EMPTY },
            literal => Cell::Constant(literal),
        };
        Ok(Control::Return(self.heap.add(cell)))
    }

    fn step(&mut self) -> Result<(), Fault> {
        let cost = (std::mem::take(&mut self.work) / WORK_PER_STEP).max(1) as u64;
        let is_enough = self.fuel >= cost;
        self.fuel = self.fuel.saturating_sub(cost);
        if is_enough { Ok(()) } else { Err(self.world.budget().exceeded(Kind::Fuel)) }
    }

    fn bytes(&self) -> usize {
        self.heap.bytes + size_of_val(&self.stack[..]) + size_of_val(&self.unprinted[..])
    }

    fn collect(&mut self, control: Control<'t>) -> Result<(), Fault> {
        let (Control::Evaluate(_, current) | Control::Force(current) | Control::Return(current)) = control;
        let mut roots: Vec<Ref> = self.unprinted.iter().flatten().copied().chain([current]).collect();
        for pending in &self.stack {
            match *pending {
                Pending::Update(thunk) => roots.push(thunk),
                Pending::Eliminate { env, first, .. } => roots.extend(first.into_iter().chain([env])),
            }
        }
        self.heap.collect(roots);
        let (live, budget) = (self.bytes(), self.world.budget());
        if live > budget.memory || self.heap.extent() > MOST_CELLS {
            return Err(budget.exceeded(Kind::Memory));
        }
        // The next collection must be far enough off to pay for its sweep.
        let sweep = self.heap.extent() * size_of::<Cell>() / 4;
        self.room = live + live.max(sweep).max(NURSERY).min(budget.memory / 4);
        Ok(())
    }
}
