//! Primitives, casts, checks and the other operations.

use indexmap::IndexSet;

use super::control::small_integer;
use super::variables::type_variable;
use super::{Compiler, Destination};
use crate::cast::Cast;
use crate::machine::code::{Instruction, Operation, Orderings, Register};
use crate::machine::value::Sort;
use crate::syntax::{Store, StoreOp};
use crate::term::{Check, Expected, Node, Op, Term};
use crate::{Name, Primitive, Shape, Span, Type};

impl<'t> Compiler<'t, '_, '_> {
    pub(super) fn primitive(
        &mut self,
        span: Span,
        primitive: Primitive,
        operands: &'t [Term],
        destination: Destination,
    ) {
        let addend = match (primitive, operands) {
            (Primitive::Succ, _) => Some(1),
            (Primitive::Pred, _) => Some(-1),
            (Primitive::Add, [_, right]) => small_integer(right),
            (Primitive::Subtract, [_, right]) => small_integer(right).and_then(i32::checked_neg),
            _ => None,
        };
        let left = operands.first().map_or(0, |operand| self.operand(operand));
        if let Some(addend) = addend {
            return self
                .produce(span, destination, |_, target| Instruction::AddConstant(primitive, target, left, addend));
        }
        let right = operands.get(1).map_or(0, |operand| self.operand(operand));
        self.produce(span, destination, |_, target| match primitive {
            Primitive::Add => Instruction::Add(target, left, right),
            Primitive::Subtract => Instruction::Subtract(target, left, right),
            Primitive::Multiply => Instruction::Multiply(target, left, right),
            Primitive::FlAdd => Instruction::FlAdd(target, left, right),
            Primitive::FlSubtract => Instruction::FlSubtract(target, left, right),
            Primitive::FlMultiply => Instruction::FlMultiply(target, left, right),
            Primitive::FlDivide => Instruction::FlDivide(target, left, right),
            _ if let Some(orderings) = Orderings::of(primitive) => Instruction::Compare(orderings, target, left, right),
            _ => Instruction::Primitive(primitive, target, left, right),
        });
    }

    pub(super) fn operation(&mut self, span: Span, op: &'t Op, operands: &'t [Term], destination: Destination) {
        let at = self.unit.top;
        match (op, operands) {
            (Op::Cast(cast), [subject]) => self.cast(span, cast, subject, destination),
            (Op::Check(_), [subject]) if destination == Destination::Return && self.may_end_in_a_call(subject) => {
                let operation = self.operation_id(span, op, 1);
                self.emit(span, Instruction::DeferCheck(operation));
                self.compile(subject, destination);
            }
            (Op::Check(_), [subject]) => {
                let checked = self.check(span, op, subject);
                self.deliver(span, checked, destination);
            }
            (Op::Project(index), [tuple]) => {
                let tuple = self.operand(tuple);
                self.produce(span, destination, |_, target| Instruction::Project(target, tuple, *index));
            }
            (Op::Store(StoreOp::Read, store), _) => {
                let (storage, index) = (self.operand(&operands[0]), operands.get(1).map(|index| self.operand(index)));
                self.produce(span, destination, |_, target| match (store, index) {
                    (Store::Vector, Some(index)) => Instruction::VectorRef(target, storage, index),
                    _ => Instruction::Unbox(target, storage),
                });
            }
            (Op::Store(StoreOp::Write, _), _) => {
                let write = match operands.iter().map(|operand| self.operand(operand)).collect::<Vec<_>>()[..] {
                    [vector, index, value] => Instruction::VectorSet(vector, index, value),
                    [storage, value] => Instruction::SetBox(storage, value),
                    _ => Instruction::Stuck,
                };
                self.emit(span, write);
                self.produce(span, destination, |_, target| Instruction::Immediate(Sort::Unit, target, 0));
            }
            (Op::Inst(ty), [abstraction]) => {
                self.push(abstraction);
                self.push_type(span, ty);
                self.call(span, Sort::TypeClosure, at, destination);
            }
            (Op::Gen, [abstraction]) => {
                self.push(abstraction);
                let symbol = self.reserve();
                self.emit(span, Instruction::FreshFor(symbol));
                self.call(span, Sort::SymbolClosure, at, destination);
            }
            _ => {
                operands.iter().for_each(|operand| _ = self.push(operand));
                if let Op::Dynamic(ty) = op {
                    self.push_type(span, ty);
                }
                let count = self.unit.top - at;
                self.produce(span, destination, |compiler, target| match op {
                    Op::Tuple => Instruction::Tuple(target, at, count),
                    _ => Instruction::Operate(target, at, compiler.operation_id(span, op, count)),
                });
            }
        }
    }

    fn operation_id(&mut self, span: Span, op: &'t Op, operands: u32) -> u32 {
        let id = match op {
            Op::Inject(name) | Op::Fresh(name) => self.name(name),
            Op::Tag(class) | Op::Untag(class) => self.code.classes.insert_full(*class).0 as u32,
            Op::Monotonic(_, _, content) => self.casts.type_id(content),
            _ => 0,
        };
        self.code.operations.push(Operation { op, span, operands, id });
        self.code.operations.len() as u32 - 1
    }

    /// Checks `subject` where it lies, and gives that register.
    pub(super) fn check(&mut self, span: Span, op: &'t Op, subject: &'t Term) -> Register {
        let (register, operation) = (self.operand(subject), self.operation_id(span, op, 1));
        let shape =
            if let Op::Check(Check { expected: Expected::Shape(shape), .. }) = op { Some(*shape) } else { None };
        let sort = match shape {
            Some(Shape::Fun(arity)) => {
                self.emit(span, Instruction::CheckFunction(register, arity, operation));
                return register;
            }
            Some(Shape::Num) => Sort::Int,
            Some(Shape::Bool) => Sort::Bool,
            Some(Shape::Float) => Sort::Float,
            Some(Shape::Unit) => Sort::Unit,
            Some(Shape::Box) => Sort::Box,
            Some(Shape::Vector) => Sort::Vector,
            Some(Shape::Cons) => Sort::Cons,
            _ => Sort::Empty,
        };
        self.emit(span, Instruction::Check(sort, register, operation));
        register
    }

    fn cast(&mut self, span: Span, cast: &Cast, subject: &'t Term, destination: Destination) {
        let id = self.casts.cast_id(cast);
        if destination == Destination::Return && self.casts.composes() && self.may_end_in_a_call(subject) {
            self.emit(span, Instruction::Defer(id));
            return self.compile(subject, destination);
        }
        let source = self.operand(subject);
        let tag = self.casts.plain_tag(id).and_then(|tag| u16::try_from(tag).ok());
        self.produce(span, destination, |_, target| match tag {
            Some(tag) if cast.from == Type::Dyn => Instruction::Untag(tag, target, source, id),
            Some(tag) => Instruction::Tag(tag, target, source, id),
            None => Instruction::Cast(target, source, id),
        });
    }

    /// Puts a type in a new register, building it at run time if it has variables.
    fn push_type(&mut self, span: Span, ty: &'t Type) {
        let target = self.reserve();
        if let Type::Var(name) = ty {
            self.variable(span, &type_variable(name), Destination::Register(target));
        } else if ty.has_free_variables() {
            let variables = self.push_type_variables(span, ty, &[]);
            self.code.templates.push((ty, variables));
            self.emit(span, Instruction::BuildType(target, target + 1, self.code.templates.len() as u32 - 1));
        } else {
            let id = self.casts.type_id(ty);
            self.emit(span, Instruction::Immediate(Sort::Type, target, id.into()));
        }
        self.unit.top = target + 1;
    }

    /// Puts the value of each free variable of `ty`, but for `except`, in a new register.
    pub(super) fn push_type_variables(&mut self, span: Span, ty: &Type, except: &[Name]) -> Vec<Name> {
        let names: IndexSet<&Name> = ty.free_variables().into_iter().filter(|name| !except.contains(name)).collect();
        for name in &names {
            let register = self.reserve();
            self.variable(span, &type_variable(name), Destination::Register(register));
        }
        names.into_iter().cloned().collect()
    }

    /// Whether casting or checking the value of `term` at once could spoil a tail call.
    fn may_end_in_a_call(&self, mut term: &Term) -> bool {
        // A longer run of casts is deferred unseen, so that compiling it takes linear time.
        for _ in 0..4 {
            match term.node() {
                Node::Op(Op::Cast(_) | Op::Check(_), operands) => term = &operands[0],
                Node::Apply(operator, _) => return !matches!(operator.node(), Node::Primitive(_)),
                Node::Var(name) => return self.is_thunk(name),
                Node::Block(..) | Node::Match(..) | Node::Fix(..) => break,
                _ => return false,
            }
        }
        true
    }
}
