//! The store: plain boxes and vectors, their wrappers, and monotonic storage.

use super::casts::under;
use super::reduce::{by, stuck};
use super::value::{Content, Value};
use super::{Reduction, Stepper};
use crate::cast::{Blame, Cast, failure};
use crate::syntax::{Store, StoreOp};
use crate::term::{Op, Term, index_within, vector_length};
use crate::{Fault, Literal, Span, Type};

/// What is at one location.
pub(super) struct Cell {
    pub store: Store,
    pub values: Vec<Value>,
    /// For monotonic storage, the type of the values; it only ever gets more precise.
    pub held: Type,
    /// Whether the values are being cast to `held` now. A cycle in the heap can come back here.
    settling: bool,
}

fn rule(op: StoreOp, store: Store) -> &'static str {
    match op {
        _ if store != Store::Box => op.keyword(store),
        StoreOp::Make => "ref",
        StoreOp::Write => "assign",
        _ => "deref",
    }
}

impl Stepper<'_, '_> {
    pub(super) fn plain_storage(&mut self, span: Span, op: StoreOp, store: Store, operands: &[Value]) -> Reduction {
        if op != StoreOp::Make
            && let Content::Wrapped(cast, inner) = operands[0].content()
            && let Some(Ok([writing, reading])) = cast.parts().map(<[Cast; 2]>::try_from)
        {
            let mut operands: Vec<Term> =
                [inner].into_iter().chain(&operands[1..]).map(|value| value.at(span)).collect();
            if op == StoreOp::Write {
                let written = operands.pop().map(|value| under(writing, value));
                operands.extend(written);
            }
            let unwrapped = Term::op(span, Op::Store(op, store), operands);
            return Ok(("proxy", if op == StoreOp::Read { under(reading, unwrapped) } else { unwrapped }));
        }
        self.access(span, op, store, &Type::Dyn, operands, |stepper, location, index| {
            if op == StoreOp::Write {
                stepper.store[location].values[index] = operands[operands.len() - 1].clone();
                return Ok(Term::literal(span, Literal::Unit));
            }
            Ok(stepper.store[location].values[index].at(span))
        })
    }

    /// A value is cast between the static type `content` and the type that the storage holds.
    pub(super) fn monotonic_storage(
        &mut self,
        span: Span,
        op: StoreOp,
        store: Store,
        content: &Type,
        operands: &[Value],
    ) -> Reduction {
        self.access(span, op, store, content, operands, |stepper, location, index| {
            let cell = &mut stepper.store[location];
            let writing = Cast { from: content.clone(), to: cell.held.clone(), blame: Blame::at(span) };
            if op == StoreOp::Read {
                return Ok(cell.values[index].at(span).cast(&cell.held, content, &writing.blame));
            }
            cell.settling = true;
            let written = under(writing.clone(), operands[operands.len() - 1].at(span));
            stepper.store[location].values[index] = stepper.evaluate_aside(written)?;
            stepper.settle(location, writing.to, &writing.blame)?;
            Ok(Term::literal(span, Literal::Unit))
        })
    }

    /// Allocates, gives a length, or finds the element that `read_or_write` is to work on.
    fn access(
        &mut self,
        span: Span,
        op: StoreOp,
        store: Store,
        content: &Type,
        operands: &[Value],
        read_or_write: impl FnOnce(&mut Self, usize, usize) -> Result<Term, Fault>,
    ) -> Reduction {
        let number =
            |position: usize, default| if store.is_vector() { operands[position].integer() } else { Some(default) };
        let reduct = match (op, operands[0].content()) {
            (StoreOp::Make, _) if let Some(length) = number(0, 1) => {
                self.allocate(store, length, &operands[operands.len() - 1], content).map(|location| location.at(span))
            }
            (StoreOp::Length, &Content::Location(found, location)) if found == store => {
                Ok(Term::literal(span, Literal::Int(self.store[location].values.len() as i64)))
            }
            (StoreOp::Read | StoreOp::Write, &Content::Location(found, location))
                if found == store
                    && let Some(index) = number(1, 0) =>
            {
                index_within(index, self.store[location].values.len())
                    .and_then(|index| read_or_write(self, location, index))
            }
            _ => return stuck("the operand is not the storage that the operation needs"),
        };
        by(rule(op, store), reduct)
    }

    fn allocate(&mut self, store: Store, length: i64, value: &Value, held: &Type) -> Result<Value, Fault> {
        let length = vector_length(length, &self.world.budget())?;
        self.spend(length)?;
        self.store.push(Cell { store, values: vec![value.clone(); length], held: held.clone(), settling: false });
        Ok(Value::new(Content::Location(store, self.store.len() - 1)))
    }

    /// Makes the storage at least as precise as the target of `cast`.
    pub(super) fn refine(&mut self, location: usize, cast: &Cast) -> Result<(), Fault> {
        let (rules, cell) = (self.dynamics.casts, &mut self.store[location]);
        let refined = rules.refine(&cell.held, &cast.to.parts()[0]);
        let refined =
            refined.ok_or_else(|| failure(rules, &cast.between(&cell.store.of(cell.held.clone()), &cast.to)))?;
        let held = std::mem::replace(&mut cell.held, refined.within_limit()?);
        if cell.settling { Ok(()) } else { self.settle(location, held, &cast.blame) }
    }

    /// Casts the values from `held` until they have the type that the storage now holds.
    fn settle(&mut self, location: usize, mut held: Type, blame: &Blame) -> Result<(), Fault> {
        self.store[location].settling = true;
        while held != self.store[location].held {
            let cast = Cast { from: held, to: self.store[location].held.clone(), blame: blame.clone() };
            for index in 0..self.store[location].values.len() {
                let value = self.store[location].values[index].at(blame.span);
                self.store[location].values[index] = self.evaluate_aside(under(cast.clone(), value))?;
            }
            held = cast.to;
        }
        self.store[location].settling = false;
        Ok(())
    }
}
