//! The operations that have no instruction of their own.

use super::code::{Operation, Register};
use super::value::{Sort, TypeId, Value};
use super::{Machine, stuck};
use crate::syntax::StoreOp;
use crate::term::{Check, Expected, Op, unbound_symbol};
use crate::{Fault, Name, Type};

/// A symbol is a serial number above the number of its written name, which takes this many bits.
const NAME_BITS: u32 = 24;

impl Machine<'_, '_> {
    pub(super) fn operate(&mut self, operation: u32, at: Register) -> Result<Value, Fault> {
        let Operation { op, operands: count, id, .. } = self.code.operations[operation as usize];
        let mut registers = [Value::EMPTY; 3];
        registers[..count as usize].copy_from_slice(&self.stack[self.base + at as usize..][..count as usize]);
        let (operands, first) = (&registers[..count as usize], registers[0]);
        Ok(match op {
            Op::Fail(kind, message) => return Err(Fault::failed(*kind, &**message)),
            Op::Nil => Value::new(Sort::Nil, 0),
            Op::Cons => self.heap.object(Sort::Cons, 0, operands),
            Op::Inject(_) => self.heap.object(Sort::Inject, id.into(), operands),
            Op::Fold => self.heap.object(Sort::Fold, 0, operands),
            Op::Dynamic(_) => self.heap.object(Sort::Dynamic, 0, operands),
            Op::Pack => self.heap.object(Sort::Package, 0, operands),
            Op::Classify => self.heap.object(Sort::Classified, 0, operands),
            Op::Tag(_) => self.heap.object(Sort::Classed, id.into(), operands),
            Op::Fresh(_) => self.fresh_symbol(id),
            Op::Unfold if first.is(Sort::Fold) => self.heap.field(first, 0),
            Op::PairPart(index) if first.is(Sort::Cons) => self.heap.field(first, *index as usize),
            Op::Get if first.is(Sort::Symbol) => {
                *self.fluids.get(&first.bits).ok_or_else(|| unbound_symbol(self.symbol_name(first)))?
            }
            Op::Check(check) => {
                self.checks += 1;
                check.judge(self.shape(first)).map(|()| first)?
            }
            Op::Untag(wanted) if first.is(Sort::Classed) => {
                self.checks += 1;
                Check::class(Expected::Shape(*wanted))
                    .judge(Some(self.code.classes[self.heap.info(first) as usize]))?;
                self.heap.field(first, 0)
            }
            Op::ProjectTagged(index, blame) => self.project_tagged(first, *index, blame)?,
            Op::Store(StoreOp::Make, store) | Op::Monotonic(StoreOp::Make, store, _) => {
                self.allocate(*store, id, operands)?
            }
            Op::Store(StoreOp::Length, store) | Op::Monotonic(StoreOp::Length, store, _) => {
                self.length(*store, first)?
            }
            Op::Monotonic(_, store, _) => self.access_monotonic(*store, id, operands)?,
            _ => return Err(stuck("a value of the type that the operation needs", first)),
        })
    }

    pub(super) fn project(&self, tuple: Value, index: u32) -> Result<Value, Fault> {
        if !tuple.is(Sort::Tuple) || index as usize >= self.heap.length(tuple) {
            return Err(stuck(&Expected::Part(index).to_string(), tuple));
        }
        Ok(self.heap.field(tuple, index as usize))
    }

    pub(super) fn fresh_symbol(&mut self, name: u32) -> Value {
        self.fresh += 1;
        Value::new(Sort::Symbol, self.fresh << NAME_BITS | u64::from(name))
    }

    pub(super) fn symbol_name(&self, symbol: Value) -> &Name {
        &self.code.names[symbol.bits as usize % (1 << NAME_BITS)]
    }

    /// The type that a value of sort `Type` or `Opened` stands for.
    pub(super) fn type_of(&self, value: Value) -> Type {
        if value.is(Sort::Type) { self.casts.ty(value.bits as TypeId).clone() } else { Type::opened(value.bits) }
    }

    /// `template`, with the types in the registers from `at` on for `variables`.
    pub(super) fn instantiate(&mut self, template: &Type, variables: &[Name], at: Register) -> Result<Type, Fault> {
        let position = |name: &Name| variables.iter().position(|variable| variable == name);
        let ty = template.substitute(|name| Some(self.type_of(self.get(at + position(name)? as Register))));
        // Comparing the type, or applying an operator in it, takes time in proportion to its size.
        let ty = ty.within_limit()?;
        self.exert(ty.size() as usize).map(|()| ty)
    }
}
