//! Calls and returns, through proxies and past the casts that wait for a result.

use super::cast_table::ChainId;
use super::code::Register;
use super::value::{Sort, Value};
use super::{Frame, Machine, stuck};
use crate::term::Op;
use crate::text::count;
use crate::{Fault, Literal, Primitive, Shape};

impl Machine<'_, '_> {
    /// Makes the closure in `at`, and the operands after it, the first registers of a call.
    pub(super) fn open_frame(&mut self, at: Register, operands: u32, is_tail: bool) {
        let first = self.base + at as usize;
        if is_tail {
            self.stack.copy_within(first..=first + operands as usize, self.base);
        } else {
            self.frames.push(Frame { pc: self.pc as u32, base_or_id: self.base as u32 });
            self.base = first;
        }
    }

    /// Starts the function of this number in the open frame.
    pub(super) fn enter(&mut self, id: u32) -> Result<(), Fault> {
        let function = &self.code.functions[id as usize];
        self.burn(function.cost.into())?;
        let needed = self.base + function.registers as usize;
        if needed > self.stack.len() {
            let grown = needed + (needed / 8).max(16);
            if u32::try_from(grown).is_err() {
                return Err(self.budget.exceeded(crate::Kind::Memory));
            }
            self.require((grown - self.stack.len()) * size_of::<Value>())?;
            self.stack.resize(grown, Value::EMPTY);
        }
        self.pc = function.entry as usize;
        Ok(())
    }

    /// Calls what is in the open frame. It gives the program's result if that ends the run.
    pub(super) fn call(&mut self, sort: Sort, operands: u32) -> Result<Option<Value>, Fault> {
        let mut callee = self.stack[self.base];
        if sort != Sort::Closure {
            let id = callee.is(sort).then(|| self.heap.info(callee)).ok_or_else(|| stuck("an abstraction", callee))?;
            return self.enter(id as u32).map(|()| None);
        }
        loop {
            if self.shape(callee) != Some(Shape::Fun(operands)) {
                return Err(stuck(&format!("a function of {}", count(operands as usize, "operand")), callee));
            }
            match callee.sort() {
                Sort::Proxy => callee = self.unwrap(callee)?,
                Sort::Primitive => {
                    let operand = |index| self.stack.get(self.base + index).copied().unwrap_or(Value::EMPTY);
                    let result = self.primitive(Primitive::ALL[callee.bits as usize], [operand(1), operand(2)])?;
                    return self.give_back(result);
                }
                _ => {
                    self.stack[self.base] = callee;
                    let id = if callee.is(Sort::Function) { callee.bits } else { self.heap.info(callee) };
                    return self.enter(id as u32).map(|()| None);
                }
            }
        }
    }

    /// Does what a proxy's wrappers would, outermost first: casts the operands now, and the result later.
    fn unwrap(&mut self, proxy: Value) -> Result<Value, Fault> {
        self.burn(1)?;
        for &wrapper in self.casts.chain(self.heap.info(proxy) as ChainId).iter().rev() {
            let parts = self.casts.parts(wrapper);
            self.pay_for_casts(parts.len())?;
            for (position, &cast) in (self.base + 1..).zip(&parts[..parts.len() - 1]) {
                self.stack[position] = self.cast(self.stack[position], cast)?;
            }
            let result = self.casts.singleton(parts[parts.len() - 1]);
            self.defer(result);
        }
        Ok(self.heap.field(proxy, 0))
    }

    /// Leaves casts waiting for the running call's result. Where casts compose, they take no new frame.
    pub(super) fn defer(&mut self, chain: ChainId) {
        match self.frames.last_mut() {
            Some(waiting) if waiting.pc == Frame::CASTS && self.casts.composes() => {
                waiting.base_or_id = self.casts.join(chain, waiting.base_or_id);
            }
            _ => self.frames.push(Frame { pc: Frame::CASTS, base_or_id: chain }),
        }
    }

    /// Leaves a check waiting for the running call's result. It stands in for a like check that
    /// was waiting, which could only repeat it.
    pub(super) fn defer_check(&mut self, operation: u32) {
        let expected = |operation: u32| match self.code.operations[operation as usize].op {
            Op::Check(check) => Some(check.expected),
            _ => None,
        };
        let repeated =
            self.frames.pop_if(|frame| frame.pc == Frame::CHECK && expected(frame.base_or_id) == expected(operation));
        self.checks += u64::from(repeated.is_some());
        self.frames.push(Frame { pc: Frame::CHECK, base_or_id: operation });
    }

    /// Returns from the running call. It gives the program's result if that ends the run.
    pub(super) fn give_back(&mut self, mut value: Value) -> Result<Option<Value>, Fault> {
        while let Some(Frame { pc, base_or_id }) = self.frames.pop() {
            self.stack[self.base] = value;
            value = match pc {
                Frame::CASTS => self.cast_by_chain(value, base_or_id)?,
                Frame::CHECK => self
                    .operate(base_or_id, 0)
                    .map_err(|fault| fault.at(self.code.operations[base_or_id as usize].span))?,
                _ => {
                    (self.pc, self.base) = (pc as usize, base_or_id as usize);
                    return Ok(None);
                }
            };
        }
        Ok(Some(value))
    }

    /// δ, on as many of `operands` as the primitive takes.
    pub(super) fn primitive(&mut self, primitive: Primitive, operands: [Value; 2]) -> Result<Value, Fault> {
        let (arity, mut literals) = (primitive.params().len(), [Literal::Unit, Literal::Unit]);
        for index in 0..arity {
            let wanted = &primitive.params()[index];
            literals[index] = match self.heap.literal_of(operands[index]) {
                Some(literal) if literal.ty().same_constructor(wanted) => literal,
                _ => return Err(stuck(&format!("{wanted} for `{}`", primitive.name()), operands[index])),
            };
            if let Literal::String(text) = &literals[index] {
                self.exert(text.len() / 16)?;
            }
        }
        let result = primitive.apply(&literals[..arity], self.world)?;
        Ok(self.heap.value_of(&result))
    }
}
