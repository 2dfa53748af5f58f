//! Calls, branches and loops.

use super::variables::{Access, type_variable};
use super::{Compiler, Destination};
use crate::machine::code::{Instruction, Offset, Orderings, Register, Test, UNITS_PER_STEP};
use crate::machine::value::Sort;
use crate::term::{Check, Expected, Node, Op, Pattern, Term};
use crate::{Literal, Name, Primitive, Shape, Span};

/// The value of a small integer constant.
pub(super) fn small_integer(term: &Term) -> Option<i32> {
    if let Node::Literal(Literal::Int(number)) = term.node() { i32::try_from(*number).ok() } else { None }
}

impl<'t> Compiler<'t, '_, '_> {
    pub(super) fn apply(&mut self, span: Span, operator: &'t Term, operands: &'t [Term], destination: Destination) {
        if let Node::Primitive(primitive) = operator.node()
            && primitive.params().len() == operands.len()
        {
            return self.primitive(span, *primitive, operands, destination);
        }
        let at = match destination {
            Destination::Register(target) if target + 1 == self.unit.top => target,
            _ => self.reserve(),
        };
        let known = self.known_function(operator, operands.len());
        if known.is_none() {
            self.compile(operator, Destination::Register(at));
        }
        operands.iter().for_each(|operand| _ = self.push_argument(operand));
        match (known, destination) {
            (None, _) => self.call(span, Sort::Closure, at, destination),
            (Some(id), Destination::Return) => self.emit(span, Instruction::TailCallKnown(at, id)),
            (Some(id), _) => {
                self.emit(span, Instruction::CallKnown(at, id));
                self.deliver(span, at, destination);
            }
        }
    }

    /// Calls the closure in `at`, on the registers between it and the top.
    pub(super) fn call(&mut self, span: Span, sort: Sort, at: Register, destination: Destination) {
        let operands = self.unit.top - at - 1;
        if destination == Destination::Return {
            return self.emit(span, Instruction::TailCall(sort, at, operands));
        }
        self.emit(span, Instruction::Call(sort, at, operands));
        self.deliver(span, at, destination);
    }

    pub(super) fn branch(
        &mut self,
        span: Span,
        subject: &'t Term,
        arms: &'t [(Pattern, Term)],
        destination: Destination,
    ) {
        let mut exits = Vec::new();
        if let [(Pattern::Bool(true), then), (Pattern::Bool(false), otherwise)] = arms {
            let jump = self.jump_unless(subject);
            self.arm(span, then, destination, &mut exits);
            self.land(jump);
            self.compile(otherwise, destination);
        } else {
            let subject = self.operand(subject);
            for (index, (pattern, body)) in arms.iter().enumerate() {
                let (top, depth) = (self.unit.top, self.variables.depth());
                let jump = self.test(span, subject, pattern, index == 0);
                self.arm(span, body, destination, &mut exits);
                self.land(jump);
                self.variables.leave(depth);
                self.unit.top = top;
            }
            self.emit(span, Instruction::Stuck);
        }
        exits.into_iter().for_each(|exit| self.land(exit));
    }

    fn arm(&mut self, span: Span, body: &'t Term, destination: Destination, exits: &mut Vec<usize>) {
        self.compile(body, destination);
        if destination != Destination::Return {
            self.emit(span, Instruction::Jump(0));
            exits.push(self.last());
        }
    }

    /// Emits a jump that is taken when `test` is false, and gives its position.
    fn jump_unless(&mut self, test: &'t Term) -> usize {
        let top = self.unit.top;
        let compared = match test.node() {
            Node::Op(Op::Check(Check { expected: Expected::Shape(Shape::Bool), .. }), operands) => {
                comparison(&operands[0]).map(|(orderings, left, right)| (orderings.counting_a_check(), left, right))
            }
            _ => comparison(test),
        };
        let jump = match compared {
            Some((orderings, left, right)) => {
                let left = self.operand(left);
                match right.map_or(Some(0), small_integer) {
                    Some(constant) => Instruction::JumpUnlessOrderedConstant(orderings, left, constant, 0),
                    None => Instruction::JumpUnlessOrdered(
                        orderings,
                        left,
                        right.map_or(left, |right| self.operand(right)),
                        0,
                    ),
                }
            }
            None => Instruction::JumpUnless(self.operand(test), 0),
        };
        self.emit(test.span, jump);
        self.unit.top = top;
        self.last()
    }

    /// Emits a jump that is taken unless the pattern matches, and binds its variables after it.
    fn test(&mut self, span: Span, subject: Register, pattern: &'t Pattern, is_first: bool) -> usize {
        let (at, mut id, mut inputs) = (self.unit.top, 0, Vec::new());
        match pattern {
            Pattern::Ints(keys)
                if let &[key] = &keys[..]
                    && let Ok(key) = i32::try_from(key) =>
            {
                self.emit(span, Instruction::JumpUnlessOrderedConstant(Orderings(0b010), subject, key, 0));
                return self.last();
            }
            Pattern::Label(label, _) => id = self.name(label),
            Pattern::Classified(symbol, _) | Pattern::Class(symbol) => _ = self.push(symbol),
            Pattern::Guard(variables, ty, _) => inputs = self.push_type_variables(span, ty, variables),
            _ => {}
        }
        let is_check = match pattern {
            Pattern::Guard(..) | Pattern::Classified(..) | Pattern::Class(_) | Pattern::Nil | Pattern::Cons(..) => {
                is_first
            }
            Pattern::Label(..) => is_first && self.dynamics.cases_are_checks,
            _ => false,
        };
        self.code.tests.push(Test { pattern, id, inputs, is_check });
        self.emit(span, Instruction::Test(subject, at, self.code.tests.len() as u32 - 1));
        self.emit(span, Instruction::Jump(0));
        let jump = self.last();
        self.unit.top = at;
        for name in pattern.variables().cloned().chain(pattern.type_variables().iter().map(|name| type_variable(name)))
        {
            let register = self.reserve();
            self.bind(span, &name, register, Access::Direct);
        }
        jump
    }

    pub(super) fn repeat(
        &mut self,
        span: Span,
        names: &[Name; 2],
        bounds: &'t [Term; 3],
        body: &'t Term,
        destination: Destination,
    ) {
        let [index, _, accumulator] = bounds.each_ref().map(|bound| self.push(bound));
        self.emit(span, Instruction::LoopStart(index, 0));
        let (start, runs_once) = (self.last(), std::mem::replace(&mut self.unit.runs_once, false));
        self.bind(span, &names[0], index, Access::Direct);
        self.bind(span, &names[1], accumulator, Access::Direct);
        let next = self.operand(body);
        self.deliver(span, next, Destination::Register(accumulator));
        let length = self.last() - start + 1;
        self.emit(span, Instruction::LoopAgain(index, 1 + (length / UNITS_PER_STEP) as u32, -(length as Offset)));
        self.land(start);
        self.unit.runs_once = runs_once;
        self.deliver(span, accumulator, destination);
    }

    /// The symbol's outer binding waits in a register while the body runs.
    pub(super) fn put(&mut self, span: Span, [symbol, value, body]: &'t [Term; 3], destination: Destination) {
        let symbol = self.push(symbol);
        self.push(value);
        self.emit(span, Instruction::SwapFluid(symbol));
        let result = self.push(body);
        self.emit(span, Instruction::SwapFluid(symbol));
        self.deliver(span, result, destination);
    }
}

/// The comparison of integers that `test` is, perhaps negated. `zero?` has no second operand.
fn comparison(mut test: &Term) -> Option<(Orderings, &Term, Option<&Term>)> {
    let mut negation = 0;
    loop {
        let Node::Apply(operator, operands) = test.node() else { return None };
        let Node::Primitive(primitive) = operator.node() else { return None };
        match (primitive, &operands[..]) {
            (Primitive::Not, [negated]) => (test, negation) = (negated, negation ^ 0b111),
            (Primitive::IsZero, [number]) => return Some((Orderings(0b010 ^ negation), number, None)),
            (_, [left, right]) => return Some((Orderings(Orderings::of(*primitive)?.0 ^ negation), left, Some(right))),
            _ => return None,
        }
    }
}
