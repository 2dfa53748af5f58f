//! What each instruction does, in every case that `sprint` leaves.

use super::code::{Capture, Instruction, Register};
use super::value::{Sort, Value};
use super::{Machine, stuck};
use crate::term::uninitialised;
use crate::{Fault, Kind, Primitive};

impl Machine<'_, '_> {
    pub(super) fn get(&self, register: Register) -> Value {
        self.stack[self.base + register as usize]
    }

    pub(super) fn set(&mut self, register: Register, value: Value) {
        self.stack[self.base + register as usize] = value;
    }

    /// Executes one instruction, `pc` being past it. It gives the program's result if that ends the run.
    pub(super) fn execute(&mut self, instruction: Instruction) -> Result<Option<Value>, Fault> {
        use Instruction as I;
        match instruction {
            I::Call(sort, at, operands) | I::TailCall(sort, at, operands) => {
                self.open_frame(at, operands, matches!(instruction, I::TailCall(..)));
                return self.call(sort, operands);
            }
            I::CallKnown(at, id) | I::TailCallKnown(at, id) => {
                self.open_frame(
                    at,
                    self.code.functions[id as usize].arity,
                    matches!(instruction, I::TailCallKnown(..)),
                );
                self.enter(id)?;
            }
            I::Return(result) => return self.give_back(self.get(result)),
            I::Defer(cast) => {
                let chain = self.casts.singleton(cast);
                self.defer(chain);
                self.pay_for_casts(0)?;
            }
            I::DeferCheck(operation) => self.defer_check(operation),
            I::Test(subject, at, test) => {
                self.pc += usize::from(self.test(self.get(subject), at, &self.code.tests[test as usize])?)
            }
            I::Check(_, subject, operation) | I::CheckFunction(subject, _, operation) => {
                _ = self.operate(operation, subject)?
            }
            I::SetBox(storage, value) => self.write(Sort::Box, self.get(storage), Value::int(0), self.get(value))?,
            I::VectorSet(site, vector, index, value) => {
                let vector = self.materialise(site, self.get(vector))?;
                self.write(Sort::Vector, vector, self.get(index), self.get(value))?;
            }
            I::SwapFluid(symbol) => {
                let (key, binding) = (self.get(symbol).bits, self.get(symbol + 1));
                let outer =
                    if binding.is(Sort::Empty) { self.fluids.remove(&key) } else { self.fluids.insert(key, binding) };
                self.set(symbol + 1, outer.unwrap_or(Value::EMPTY));
            }
            _ => {
                let (target, value) = self.compute(instruction)?;
                self.set(target, value);
            }
        }
        Ok(None)
    }

    /// The value of an instruction that has one, and its destination.
    fn compute(&mut self, instruction: Instruction) -> Result<(Register, Value), Fault> {
        use Instruction as I;
        let mut binary = |primitive, left, right| self.primitive(primitive, [self.get(left), self.get(right)]);
        Ok(match instruction {
            I::Add(target, left, right) => (target, binary(Primitive::Add, left, right)?),
            I::Subtract(target, left, right) => (target, binary(Primitive::Subtract, left, right)?),
            I::Multiply(target, left, right) => (target, binary(Primitive::Multiply, left, right)?),
            I::FlAdd(target, left, right) => (target, binary(Primitive::FlAdd, left, right)?),
            I::FlSubtract(target, left, right) => (target, binary(Primitive::FlSubtract, left, right)?),
            I::FlMultiply(target, left, right) => (target, binary(Primitive::FlMultiply, left, right)?),
            I::FlDivide(target, left, right) => (target, binary(Primitive::FlDivide, left, right)?),
            I::Primitive(primitive, target, left, right) => (target, binary(primitive, left, right)?),
            I::AddConstant(primitive, target, left, addend) => {
                let right = if primitive == Primitive::Subtract { -i64::from(addend) } else { addend.into() };
                (target, self.primitive(primitive, [self.get(left), Value::int(right)])?)
            }
            I::Cast(target, source, cast) | I::Tag(_, target, source, cast) | I::Untag(_, target, source, cast) => {
                (target, self.cast(self.get(source), cast)?)
            }
            I::NewCell(target) => (target, self.heap.object(Sort::Cell, 0, &[Value::EMPTY])),
            I::Close(sort, target, id) => (target, self.close(sort, id)?),
            I::Tuple(target, at, count) => {
                (target, self.heap.object(Sort::Tuple, 0, &self.stack[self.base + at as usize..][..count as usize]))
            }
            I::Project(target, tuple, index) => (target, self.project(self.get(tuple), index)?),
            I::Unbox(target, storage) => (target, self.read(Sort::Box, self.get(storage), Value::int(0))?),
            I::View(site, target, vector) => (target, self.view(site, self.get(vector))?),
            I::VectorRef(site, target, vector, index) => {
                let vector = self.materialise(site, self.get(vector))?;
                (target, self.read(Sort::Vector, vector, self.get(index))?)
            }
            I::Operate(target, at, operation) => (target, self.operate(operation, at)?),
            I::BuildType(target, at, template) => {
                let (ty, variables) = &self.code.templates[template as usize];
                let ty = self.instantiate(ty, variables, at)?;
                (target, Value::new(Sort::Type, self.casts.type_id(&ty).into()))
            }
            I::FreshFor(target) => match self.get(target - 1) {
                closure if closure.is(Sort::SymbolClosure) => {
                    (target, self.fresh_symbol(self.code.functions[self.heap.info(closure) as usize].symbol))
                }
                other => return Err(stuck("a symbol abstraction", other)),
            },
            _ => return Err(self.fault_of(instruction)),
        })
    }

    /// Why `sprint` could not finish an instruction that it otherwise always does.
    fn fault_of(&self, instruction: Instruction) -> Fault {
        use Instruction as I;
        let not_integer = |left: Register, right: Register| {
            stuck("an integer", self.get(if self.get(left).is(Sort::Int) { right } else { left }))
        };
        match instruction {
            I::Global(_, _, name) | I::ReadCell(_, _, name) => uninitialised(&self.code.names[name as usize]),
            I::JumpUnless(test, _) => stuck("a boolean", self.get(test)),
            I::Compare(_, _, left, right) | I::JumpUnlessOrdered(_, left, right, _) => not_integer(left, right),
            I::JumpUnlessOrderedConstant(_, left, ..) => not_integer(left, left),
            I::LoopStart(index, _) => not_integer(index, index + 1),
            I::LoopAgain(..) => self.budget.exceeded(Kind::Fuel),
            _ => Fault::stuck("no rule applies: no branch matches, or a variable is free"),
        }
    }

    fn close(&mut self, sort: Sort, id: u32) -> Result<Value, Fault> {
        let captures = &self.code.functions[id as usize].captures;
        let closure = self.heap.allocate(sort, id.into(), std::iter::repeat_n(Value::EMPTY, captures.len()));
        for (index, capture) in captures.iter().enumerate() {
            let value = match *capture {
                Capture::Register(register) => self.get(register),
                Capture::Captured(index) => self.heap.field(self.get(0), index as usize),
            };
            self.heap.set_field(closure, index, value);
        }
        self.exert(captures.len() / 8).map(|()| closure)
    }
}
