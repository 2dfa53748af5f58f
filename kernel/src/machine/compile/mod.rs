//! Core terms to instructions. Registers are handed out like a stack, and a call's operands are
//! placed where the callee will find them.

mod control;
mod operations;
mod variables;

use rustc_hash::FxHashMap;

use super::cast_table::CastTable;
use super::code::{Capture, Code, Function, Instruction, Offset, Register, UNITS_PER_STEP};
use super::value::Sort;
use crate::term::{Node, Strategy, Term};
use crate::{Budget, Dynamics, Fault, Kind, Literal, Name, Scopes, Span, descend};
use variables::{Access, Binding};

/// What compiling one free variable of one function takes, in bytes.
const CAPTURE_BYTES: usize = 64;

/// Where a term's value goes.
#[derive(Clone, Copy, PartialEq)]
enum Destination {
    Register(Register),
    Return,
}

/// A function being compiled.
#[derive(Default)]
struct Unit {
    instructions: Vec<Instruction>,
    spans: Vec<Span>,
    /// The first free register.
    top: Register,
    registers: Register,
    captures: Vec<Capture>,
    /// The position in `captures` of each binding, by its serial number.
    captured: FxHashMap<u32, u32>,
    /// Whether this code runs at most once, so that its variables can be globals.
    runs_once: bool,
}

struct Compiler<'t, 'c, 'r> {
    code: Code<'t>,
    casts: &'c mut CastTable<'r>,
    dynamics: Dynamics<'c>,
    unit: Unit,
    /// The functions around the one being compiled, outermost first.
    enclosing: Vec<Unit>,
    variables: Scopes<Binding>,
    serial: u32,
    /// How many more free variables the memory budget allows. Nested closures can need a square of them.
    captures_left: usize,
}

pub(super) fn compile<'t>(
    term: &'t Term,
    dynamics: Dynamics,
    casts: &mut CastTable,
    budget: &Budget,
) -> Result<Code<'t>, Fault> {
    let mut compiler = Compiler {
        code: Code::default(),
        casts,
        dynamics,
        unit: Unit::new(0, true),
        enclosing: Vec::new(),
        variables: Scopes::default(),
        serial: 0,
        captures_left: budget.memory / CAPTURE_BYTES + 1,
    };
    let main = compiler.declare();
    compiler.compile(term, Destination::Return);
    let unit = std::mem::take(&mut compiler.unit);
    compiler.install(main, 0, unit);
    if compiler.captures_left == 0 { Err(budget.exceeded(Kind::Memory)) } else { Ok(compiler.code) }
}

impl Unit {
    fn new(arity: u32, runs_once: bool) -> Self {
        let (instructions, spans) = (Vec::with_capacity(16), Vec::with_capacity(16));
        Self { instructions, spans, top: 1 + arity, registers: 1 + arity, runs_once, ..Self::default() }
    }
}

impl<'t> Compiler<'t, '_, '_> {
    fn compile(&mut self, term: &'t Term, destination: Destination) {
        let (top, depth, span) = (self.unit.top, self.variables.depth(), term.span);
        descend(|| match term.node() {
            Node::Apply(operator, operands) => self.apply(span, operator, operands, destination),
            Node::Block(statements, result) => {
                statements.iter().for_each(|statement| self.statement(statement));
                self.compile(result, destination);
            }
            Node::Match(subject, arms) => self.branch(span, subject, arms, destination),
            Node::Op(op, operands) => self.operation(span, op, operands, destination),
            Node::Var(name) => self.variable(span, name, destination),
            Node::Fix(variable, body) => self.fix(span, &variable.name, body, destination),
            Node::Repeat(names, bounds, body) => self.repeat(span, names, bounds, body, destination),
            Node::Put(parts) => self.put(span, parts, destination),
            Node::Literal(literal) => {
                self.produce(span, destination, |compiler, target| compiler.constant(target, literal));
            }
            Node::Primitive(primitive) => {
                self.produce(span, destination, |_, target| {
                    Instruction::Immediate(Sort::Primitive, target, *primitive as u64)
                });
            }
            Node::Lambda(..) | Node::TypeLambda(..) | Node::New(..) => self.abstraction(term, None, destination),
            Node::Running(_) => self.emit(span, Instruction::Stuck),
        });
        self.variables.leave(depth);
        self.unit.top = top;
    }

    /// Compiles `term` into a new register at the top.
    fn push(&mut self, term: &'t Term) -> Register {
        let register = self.reserve();
        self.compile(term, Destination::Register(register));
        register
    }

    /// A register that holds the value of `term`: a variable's own, where it has one.
    fn operand(&mut self, term: &'t Term) -> Register {
        match term.node() {
            Node::Var(name) if let Some(register) = self.register_of(name) => register,
            Node::Op(op @ crate::term::Op::Check(_), operands) => descend(|| self.check(term.span, op, &operands[0])),
            _ => self.push(term),
        }
    }

    fn reserve(&mut self) -> Register {
        self.unit.top += 1;
        self.unit.registers = self.unit.registers.max(self.unit.top);
        self.unit.top - 1
    }

    fn emit(&mut self, span: Span, instruction: Instruction) {
        self.unit.instructions.push(instruction);
        self.unit.spans.push(span);
    }

    /// Emits the one instruction that computes a value, given the register to put it in.
    fn produce(&mut self, span: Span, destination: Destination, make: impl FnOnce(&mut Self, Register) -> Instruction) {
        let target = match destination {
            Destination::Register(register) => register,
            Destination::Return => self.reserve(),
        };
        let instruction = make(self, target);
        self.emit(span, instruction);
        self.deliver(span, target, destination);
    }

    /// Sends the value in `register` to its destination.
    fn deliver(&mut self, span: Span, register: Register, destination: Destination) {
        match destination {
            Destination::Register(target) if target == register => {}
            Destination::Register(target) => self.emit(span, Instruction::Move(target, register)),
            Destination::Return => self.emit(span, Instruction::Return(register)),
        }
    }

    fn constant(&mut self, target: Register, literal: &Literal) -> Instruction {
        if let Literal::String(_) = literal {
            return Instruction::Global(target, self.global(Some(literal.clone())), 0);
        }
        let value = super::heap::Heap::new(0).value_of(literal);
        Instruction::Immediate(value.sort(), target, value.bits)
    }

    fn name(&mut self, name: &Name) -> u32 {
        self.code.names.insert_full(name.clone()).0 as u32
    }

    /// The position of the instruction just emitted.
    fn last(&self) -> usize {
        self.unit.instructions.len() - 1
    }

    /// Makes the jump at `position` lead to the next instruction to be emitted.
    fn land(&mut self, position: usize) {
        let distance = (self.last() - position) as Offset;
        if let Instruction::Jump(offset)
        | Instruction::JumpUnless(_, offset)
        | Instruction::JumpUnlessOrdered(.., offset)
        | Instruction::JumpUnlessOrderedConstant(.., offset)
        | Instruction::LoopStart(_, offset) = &mut self.unit.instructions[position]
        {
            *offset = distance;
        }
    }

    /// Numbers a function before it is compiled, so that recursive calls can name it.
    fn declare(&mut self) -> u32 {
        let empty = Function { entry: 0, length: 0, arity: 0, registers: 0, cost: 0, symbol: 0, captures: Vec::new() };
        self.code.functions.push(empty);
        self.code.functions.len() as u32 - 1
    }

    /// Compiles function `id`. If it has a name for `itself`, that is the closure in register 0.
    fn function(&mut self, id: u32, itself: Option<(&Name, Access)>, params: &[Name], body: &'t Term) {
        let (depth, arity) = (self.variables.depth(), params.len() as u32);
        self.enclosing.push(std::mem::replace(&mut self.unit, Unit::new(arity, false)));
        if let Some((name, access)) = itself {
            self.bind(body.span, name, 0, access);
        }
        let access = if self.dynamics.strategy == Strategy::ByName { Access::Thunk } else { Access::Direct };
        (1..).zip(params).for_each(|(register, name)| self.bind(body.span, name, register, access));
        self.compile(body, Destination::Return);
        self.variables.leave(depth);
        let outer = self.enclosing.pop().expect("it was pushed above");
        let unit = std::mem::replace(&mut self.unit, outer);
        self.install(id, arity, unit);
    }

    fn install(&mut self, id: u32, arity: u32, unit: Unit) {
        let (entry, length) = (self.code.instructions.len() as u32, unit.instructions.len());
        let cost = 1 + ((length + unit.captures.len()) / UNITS_PER_STEP) as u32;
        self.code.instructions.extend(unit.instructions);
        self.code.spans.extend(unit.spans);
        self.code.functions[id as usize] = Function {
            entry,
            length: length as u32,
            arity,
            registers: unit.registers,
            cost,
            symbol: 0,
            captures: unit.captures,
        };
    }

    fn abstraction(&mut self, term: &'t Term, itself: Option<&Name>, destination: Destination) {
        let id = self.declare();
        let sort = self.define(id, term, itself);
        self.produce(term.span, destination, |compiler, target| match sort {
            Sort::Closure if compiler.code.functions[id as usize].captures.is_empty() => {
                Instruction::Immediate(Sort::Function, target, id.into())
            }
            _ => Instruction::Close(sort, target, id),
        });
    }

    /// Compiles an abstraction as function `id`, and gives the sort of its closures.
    fn define(&mut self, id: u32, term: &'t Term, itself: Option<&Name>) -> Sort {
        let (sort, params, body): (_, Vec<Name>, _) = match term.node() {
            Node::Lambda(params, body) => {
                (Sort::Closure, params.iter().map(|param| param.name.clone()).collect(), body)
            }
            Node::TypeLambda(variable, body) => (Sort::TypeClosure, vec![variables::type_variable(variable)], body),
            Node::New(symbol, body) => (Sort::SymbolClosure, vec![symbol.name.clone()], body),
            _ => (Sort::Thunk, Vec::new(), term),
        };
        self.function(id, itself.map(|name| (name, Access::Direct)), &params, body);
        if sort == Sort::SymbolClosure {
            self.code.functions[id as usize].symbol = self.name(&params[0].trim_start_matches('#').into());
        }
        sort
    }
}
