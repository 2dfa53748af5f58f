//! Where variables live, and the forms that bind them.

use super::{Compiler, Destination};
use crate::machine::code::{Capture, Instruction, Register};
use crate::machine::value::Sort;
use crate::term::{Node, Statement, Strategy, Term, Variable};
use crate::{Literal, Name, Span};

#[derive(Clone, Copy)]
pub(super) struct Binding {
    place: Place,
    access: Access,
}

#[derive(Clone, Copy)]
enum Place {
    /// A register of the function at this depth. Functions inside it capture the value.
    Register {
        depth: usize,
        register: Register,
        serial: u32,
    },
    Global(u32),
    /// A function with no free variables, and its arity.
    Known(u32, usize),
}

/// How to get from what a variable's place holds to its value.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Access {
    Direct,
    Cell,
    Thunk,
}

/// The variable that holds a type at run time. No program can write its name.
pub(super) fn type_variable(name: &str) -> Name {
    smol_str::format_smolstr!("[{name}]")
}

fn is_lambda(term: &Term) -> bool {
    matches!(term.node(), Node::Lambda(..))
}

impl<'t> Compiler<'t, '_, '_> {
    pub(super) fn global(&mut self, constant: Option<Literal>) -> u32 {
        self.code.globals.push(constant);
        self.code.globals.len() as u32 - 1
    }

    /// Binds `name` to what is in `register`.
    pub(super) fn bind(&mut self, span: Span, name: &Name, register: Register, access: Access) {
        let place = if self.unit.runs_once {
            let global = self.global(None);
            self.emit(span, Instruction::SetGlobal(global, register));
            Place::Global(global)
        } else {
            self.serial += 1;
            Place::Register { depth: self.enclosing.len(), register, serial: self.serial }
        };
        self.variables.bind(name.clone(), Binding { place, access });
    }

    /// The register that holds the variable's value, if one of this function's does.
    pub(super) fn register_of(&self, name: &Name) -> Option<Register> {
        match *self.variables.get(name)? {
            Binding { place: Place::Register { depth, register, .. }, access: Access::Direct } => {
                (depth == self.enclosing.len()).then_some(register)
            }
            _ => None,
        }
    }

    pub(super) fn is_thunk(&self, name: &Name) -> bool {
        self.variables.get(name).is_some_and(|binding| binding.access == Access::Thunk)
    }

    /// The function that `operator` is known to be, if it takes `arity` operands.
    pub(super) fn known_function(&self, operator: &Term, arity: usize) -> Option<u32> {
        let Node::Var(name) = operator.node() else { return None };
        match self.variables.get(name)?.place {
            Place::Known(id, known_arity) if known_arity == arity => Some(id),
            _ => None,
        }
    }

    pub(super) fn variable(&mut self, span: Span, name: &Name, destination: Destination) {
        let Some(&Binding { place, access }) = self.variables.get(name) else {
            return self.emit(span, Instruction::Stuck);
        };
        match access {
            Access::Direct if let Some(register) = self.register_of(name) => self.deliver(span, register, destination),
            Access::Direct => self.produce(span, destination, |compiler, target| compiler.load(target, name, place)),
            Access::Cell => {
                let cell = self.push_place(span, name, place);
                self.produce(span, destination, |compiler, target| {
                    Instruction::ReadCell(target, cell, compiler.name(name))
                });
            }
            Access::Thunk => {
                let thunk = self.push_place(span, name, place);
                self.call(span, Sort::Thunk, thunk, destination);
            }
        }
    }

    fn push_place(&mut self, span: Span, name: &Name, place: Place) -> Register {
        let register = self.reserve();
        let instruction = self.load(register, name, place);
        self.emit(span, instruction);
        register
    }

    fn load(&mut self, target: Register, name: &Name, place: Place) -> Instruction {
        match place {
            Place::Global(global) => Instruction::Global(target, global, self.name(name)),
            Place::Known(id, _) => Instruction::Immediate(Sort::Function, target, id.into()),
            Place::Register { depth, register, serial } => match self.capture(depth, register, serial) {
                Capture::Register(register) => Instruction::Move(target, register),
                Capture::Captured(index) => Instruction::Captured(target, index),
            },
        }
    }

    /// Passes a register of the function at `depth` down through each closure inside it.
    fn capture(&mut self, depth: usize, register: Register, serial: u32) -> Capture {
        if depth == self.enclosing.len() || self.captures_left == 0 {
            return Capture::Register(register);
        }
        let mut source = Capture::Register(register);
        let mut lacking = Vec::new();
        for unit in self.enclosing[depth + 1..].iter_mut().chain([&mut self.unit]).rev() {
            if let Some(&index) = unit.captured.get(&serial) {
                source = Capture::Captured(index);
                break;
            }
            lacking.push(unit);
        }
        self.captures_left = self.captures_left.saturating_sub(lacking.len());
        lacking.into_iter().rfold(source, |source, unit| {
            let index = unit.captures.len() as u32;
            unit.captured.insert(serial, index);
            unit.captures.push(source);
            Capture::Captured(index)
        })
    }

    /// Puts an operand or a `let`'s value in a new register: by name, a thunk of it.
    pub(super) fn push_argument(&mut self, term: &'t Term) -> Register {
        match term.node() {
            _ if self.dynamics.strategy == Strategy::ByValue => self.push(term),
            Node::Var(name) if let Some(&Binding { place, access: Access::Thunk }) = self.variables.get(name) => {
                self.push_place(term.span, name, place)
            }
            _ => self.push_thunk(term, None),
        }
    }

    fn push_thunk(&mut self, term: &'t Term, itself: Option<&Name>) -> Register {
        let (id, register) = (self.declare(), self.reserve());
        self.function(id, itself.map(|name| (name, Access::Thunk)), &[], term);
        self.emit(term.span, Instruction::Close(Sort::Thunk, register, id));
        register
    }

    /// Unrolling a function gives the same function. Any other body runs again at each use.
    pub(super) fn fix(&mut self, span: Span, name: &Name, body: &'t Term, destination: Destination) {
        if is_lambda(body) {
            return self.abstraction(body, Some(name), destination);
        }
        let thunk = self.push_thunk(body, Some(name));
        self.call(span, Sort::Thunk, thunk, destination);
    }

    pub(super) fn statement(&mut self, statement: &'t Statement) {
        let (top, runs_once) = (self.unit.top, self.unit.runs_once);
        let by_value = self.dynamics.strategy == Strategy::ByValue;
        let all_known =
            |bindings: &[(Variable, Term)]| runs_once && by_value && bindings.iter().all(|(_, value)| is_lambda(value));
        match statement {
            Statement::Do(effect) => {
                self.push(effect);
                self.unit.top = top;
            }
            Statement::Let(bindings) if all_known(bindings) => self.known_functions(bindings, false),
            Statement::Letrec(bindings) if all_known(bindings) => self.known_functions(bindings, true),
            Statement::Let(bindings) => {
                bindings.iter().for_each(|(_, value)| _ = self.push_argument(value));
                let access = if by_value { Access::Direct } else { Access::Thunk };
                for (register, (variable, value)) in (top..).zip(bindings) {
                    self.bind(value.span, &variable.name, register, access);
                }
            }
            Statement::Letrec(bindings) => self.letrec(bindings),
        }
        if runs_once {
            self.unit.top = top;
        }
    }

    /// Functions in code that runs once see only globals, so they need no closures.
    fn known_functions(&mut self, bindings: &'t [(Variable, Term)], is_recursive: bool) {
        let ids: Vec<u32> = bindings.iter().map(|_| self.declare()).collect();
        let bind_all = |compiler: &mut Self| {
            for (&id, (variable, value)) in ids.iter().zip(bindings) {
                let arity = if let Node::Lambda(params, _) = value.node() { params.len() } else { 0 };
                compiler
                    .variables
                    .bind(variable.name.clone(), Binding { place: Place::Known(id, arity), access: Access::Direct });
            }
        };
        if is_recursive {
            bind_all(self);
        }
        ids.iter().zip(bindings).for_each(|(&id, (_, value))| _ = self.define(id, value, None));
        if !is_recursive {
            bind_all(self);
        }
    }

    fn letrec(&mut self, bindings: &'t [(Variable, Term)]) {
        let first = self.unit.top;
        for (variable, value) in bindings {
            let cell = self.reserve();
            self.emit(value.span, Instruction::NewCell(cell));
            self.bind(value.span, &variable.name, cell, Access::Cell);
        }
        let scratch = self.reserve();
        for (cell, (variable, value)) in (first..).zip(bindings) {
            // Only `_` can be bound twice, and then the last binding is the one that is seen.
            if is_lambda(value) && variable.name != "_" {
                self.abstraction(value, Some(&variable.name), Destination::Register(scratch));
            } else {
                self.compile(value, Destination::Register(scratch));
            }
            self.emit(value.span, Instruction::FillCell(cell, scratch));
        }
        self.unit.top = scratch;
    }
}
