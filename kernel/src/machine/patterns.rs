//! Matching a value against a pattern.

use super::code::{Register, Test};
use super::value::{Sort, Value};
use super::{Machine, stuck};
use crate::term::Pattern;
use crate::{Fault, Primitive};

impl Machine<'_, '_> {
    /// Whether `subject` matches. The test's inputs start at `at`, and a match puts its bindings there.
    pub(super) fn test(&mut self, subject: Value, at: Register, test: &Test) -> Result<bool, Fault> {
        self.checks += u64::from(test.is_check);
        let (matches, fields) = match test.pattern {
            Pattern::Any => (true, 0..0),
            Pattern::Nil => (subject.is(Sort::Nil), 0..0),
            Pattern::Cons(..) => (subject.is(Sort::Cons), 0..2),
            Pattern::Bool(wanted) if subject.is(Sort::Bool) => (subject.bits == u64::from(*wanted), 0..0),
            Pattern::Ints(keys) if let Some(number) = subject.as_int() => {
                self.exert(keys.len() / 8)?;
                (keys.contains(&number), 0..0)
            }
            Pattern::Label(..) if subject.is(Sort::Inject) => (self.heap.info(subject) == u64::from(test.id), 0..1),
            Pattern::Class(_) if subject.is(Sort::Symbol) => (subject.bits == self.get(at).bits, 0..0),
            Pattern::Classified(..) if subject.is(Sort::Classified) => {
                (self.heap.field(subject, 0).bits == self.get(at).bits, 1..2)
            }
            Pattern::Successor(_) => {
                let predecessor = self.primitive(Primitive::Pred, [subject, Value::EMPTY])?;
                self.set(at, predecessor);
                (true, 0..0)
            }
            Pattern::Package(..) if subject.is(Sort::Package) => {
                self.fresh += 1;
                self.set(at + 1, Value::new(Sort::Opened, self.fresh));
                (true, 0..1)
            }
            Pattern::Guard(variables, pattern, _) if subject.is(Sort::Dynamic) => {
                let pattern = self.instantiate(pattern, &test.inputs, at)?;
                let solutions = pattern.match_tag(variables, &self.type_of(self.heap.field(subject, 1)));
                for (register, ty) in (at + 1..).zip(solutions.iter().flatten()) {
                    self.exert(ty.size() as usize)?;
                    let id = self.casts.type_id(ty);
                    self.set(register, Value::new(Sort::Type, id.into()));
                }
                (solutions.is_some(), 0..1)
            }
            _ => return Err(stuck("a value of the type that the branches need", subject)),
        };
        if matches {
            (at..).zip(fields).for_each(|(register, field)| self.set(register, self.heap.field(subject, field)));
        }
        Ok(matches)
    }
}
