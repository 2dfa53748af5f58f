//! Primitives, casts, checks and the other operations.

use indexmap::IndexSet;

use super::control::small_integer;
use super::variables::type_variable;
use super::{Compiler, Destination};
use crate::cast::Cast;
use crate::machine::code::{Instruction, Operation, Orderings, Register};
use crate::machine::value::Sort;
use crate::machine::views::Site;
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
            (Op::Store(StoreOp::Read, Store::Box), [storage]) => {
                let storage = self.operand(storage);
                self.produce(span, destination, |_, target| Instruction::Unbox(target, storage));
            }
            (Op::Store(StoreOp::Read, Store::Vector), [vector, index]) => {
                let ((site, vector), index) = (self.vector(vector), self.operand(index));
                self.produce(span, destination, |_, target| Instruction::VectorRef(site, target, vector, index));
            }
            (Op::Store(StoreOp::Write, _), [storage, index @ .., value]) => {
                let write = match index {
                    [index] => {
                        let (site, vector) = self.vector(storage);
                        Instruction::VectorSet(site, vector, self.operand(index), self.operand(value))
                    }
                    _ => Instruction::SetBox(self.operand(storage), self.operand(value)),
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

    /// The register of a vector that is about to be read or written, and its site if it comes out of `Dyn`.
    fn vector(&mut self, vector: &'t Term) -> (Site, Register) {
        match (vector.node(), Site::try_from(self.code.sites.len() + 1)) {
            (Node::Op(Op::Cast(cast), operands), Ok(site)) if cast.from == Type::Dyn => {
                self.code.sites.push(self.casts.cast_id(cast));
                let (source, target) = (self.operand(&operands[0]), self.reserve());
                self.emit(vector.span, Instruction::View(site, target, source));
                (site, target)
            }
            _ => (0, self.operand(vector)),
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

    /// Whether casting or checking the value of `term` at once could spoil a tail call. It looks only
    /// so far, so that compiling takes linear time.
    fn may_end_in_a_call(&self, term: &Term) -> bool {
        let mut ends = vec![term];
        for _ in 0..32 {
            let Some(end) = ends.pop() else { return false };
            match end.node() {
                Node::Op(Op::Cast(_) | Op::Check(_), operands) => ends.push(&operands[0]),
                Node::Block(_, result) => ends.push(result),
                Node::Match(_, arms) => ends.extend(arms.iter().take(32).map(|(_, body)| body)),
                Node::Apply(operator, _) if !matches!(operator.node(), Node::Primitive(_)) => break,
                Node::Var(name) if self.is_thunk(name) => break,
                Node::Fix(..) => break,
                _ => {}
            }
        }
        true
    }
}
