//! Which variables and results of type `Dyn` always have one class, and are better off bare.
//!
//! Each has a slot, and values flow between slots. A function is *known* where its name says which
//! `lambda` it is; it *escapes* if it is used other than by a call or by naming it again.

use rustc_hash::FxHashMap;
use workbench_kernel::syntax::{Binding, Expr, Form, Item, Lambda, LetKind, Param};
use workbench_kernel::{Name, Shape, descend};

use super::effects::Effects;
use super::tails::{has_tails, lambda_of, tail_test};

/// A wider function is left as it is, since each of its wrappers would be as wide.
const MOST_PARAMS: usize = 64;

#[derive(Clone, Copy, Default, PartialEq)]
enum Class {
    /// No value gets here.
    #[default]
    Never,
    Always(Shape),
    /// Values of several classes may, or the type is not `Dyn`.
    Any,
}

impl Class {
    fn join(self, other: Class) -> Class {
        match (self, other) {
            (Self::Never, class) | (class, Self::Never) => class,
            _ if self == other => self,
            _ => Self::Any,
        }
    }
}

type SlotId = usize;
/// Where a value goes to be checked.
const CHECKED: SlotId = 0;
/// Where a value goes to be used in any other way, and where an unknown value comes from.
const ELSEWHERE: SlotId = 1;

#[derive(Default)]
struct Slot {
    class: Class,
    targets: Vec<SlotId>,
    sources: Vec<SlotId>,
    /// A parameter whose callers will check it, so that it has its class whatever they pass.
    is_hoisted: bool,
    is_bare: bool,
}

/// A known function.
pub(super) struct Function {
    pub params: Vec<Param>,
    result: SlotId,
    /// The class that it checks each parameter for before any effect.
    first_checks: Vec<Option<Shape>>,
    /// Whether the group of bindings that defines it is being walked.
    is_being_defined: bool,
    is_recursive: bool,
    escapes: bool,
}

pub(super) struct Flow<'a> {
    effects: &'a Effects,
    slots: Vec<Slot>,
    variables: FxHashMap<Name, SlotId>,
    functions: Vec<Function>,
    known: FxHashMap<Name, usize>,
}

impl<'a> Flow<'a> {
    /// Analyses a program whose variables have unique names.
    pub fn of(items: &[Item], effects: &'a Effects) -> Self {
        let slots = [CHECKED, ELSEWHERE].map(|_| Slot { class: Class::Any, ..Slot::default() }).into();
        let (variables, functions, known) = Default::default();
        let mut flow = Self { effects, slots, variables, functions, known };
        for item in items {
            match item {
                Item::Expr(expr) => flow.expr(expr, ELSEWHERE),
                Item::Functions(group) => flow.bindings(LetKind::Recursive, group),
                _ => flow.bindings(LetKind::Parallel, item.bindings()),
            }
        }
        flow.solve();
        flow
    }

    /// Whether anything is to be made bare.
    pub fn finds_any(&self) -> bool {
        self.slots.iter().any(|slot| slot.is_bare)
    }

    /// The class of a variable that is to be made bare.
    pub fn bare_variable(&self, name: &Name) -> Option<Shape> {
        self.bare(*self.variables.get(name)?)
    }

    /// The class of a result that is to be made bare.
    pub fn bare_result(&self, function: &Function) -> Option<Shape> {
        self.bare(function.result)
    }

    /// Whether callers are to make a check of this parameter that can fail.
    pub fn is_hoisted(&self, param: &Param) -> bool {
        self.variables.get(&param.name).is_some_and(|&slot| self.slots[slot].is_hoisted)
    }

    /// The function that a variable is known to be.
    pub fn named(&self, name: &Name) -> Option<&Function> {
        self.known.get(name).map(|&index| &self.functions[index])
    }

    /// The function that an expression is known to be.
    pub fn function(&self, expr: &Expr) -> Option<&Function> {
        match expr.form() {
            Form::Var(name) | Form::Fix(Param { name, .. }, _) => self.named(name),
            _ => None,
        }
    }

    /// Whether every value of `expr` has this class.
    pub fn always_has(&self, expr: &Expr, class: Shape) -> bool {
        match expr.form() {
            Form::Tag(tagged, _) => *tagged == class,
            Form::Var(name) => self.bare_variable(name) == Some(class),
            Form::Apply(operator, _) => {
                self.function(operator).and_then(|known| self.bare_result(known)) == Some(class)
            }
            form => {
                let (mut is_tail, mut always) = (tail_test(form), has_tails(form));
                form.for_each_child(|child| {
                    always = always && (!is_tail() || descend(|| self.always_has(child, class)))
                });
                always
            }
        }
    }

    fn bare(&self, slot: SlotId) -> Option<Shape> {
        match self.slots[slot] {
            Slot { class: Class::Always(class), is_bare: true, .. } => Some(class),
            _ => None,
        }
    }

    fn slot(&mut self) -> SlotId {
        self.slots.push(Slot::default());
        self.slots.len() - 1
    }

    fn declare(&mut self, name: &Name) -> SlotId {
        let slot = self.slot();
        self.variables.insert(name.clone(), slot);
        slot
    }

    /// Makes `value` known under `name`, if it is a `lambda`, perhaps inside a `fix`.
    fn declare_function(&mut self, name: &Name, value: &Expr) -> Option<usize> {
        let Lambda { params, body, .. } = lambda_of(value).filter(|lambda| lambda.params.len() <= MOST_PARAMS)?;
        let checks = self.effects.first_checks(body);
        let first_check = |param: &Param| checks.iter().find(|check| check.0 == param.name).map(|check| check.1);
        params.iter().for_each(|param| _ = self.declare(&param.name));
        let (index, result) = (self.functions.len(), self.slot());
        self.functions.push(Function {
            params: params.clone(),
            result,
            first_checks: params.iter().map(first_check).collect(),
            is_being_defined: true,
            is_recursive: false,
            escapes: false,
        });
        self.known.insert(name.clone(), index);
        if let Form::Fix(itself, _) = value.form() {
            self.known.insert(itself.name.clone(), index);
        }
        Some(index)
    }

    /// Walks a declared function.
    fn define_function(&mut self, index: usize, value: &Expr) {
        lambda_of(value).into_iter().for_each(|lambda| self.expr(&lambda.body, self.functions[index].result));
    }

    /// Walks `expr` if it is a known function, which does not escape by being here.
    fn callee(&mut self, expr: &Expr) -> Option<usize> {
        match expr.form() {
            Form::Var(name) => self.known.get(name).copied(),
            Form::Fix(itself, _) => {
                let index = self.declare_function(&itself.name, expr)?;
                self.define_function(index, expr);
                self.functions[index].is_being_defined = false;
                Some(index)
            }
            _ => None,
        }
    }

    fn bindings(&mut self, kind: LetKind, bindings: &[Binding]) {
        for group in bindings.chunks(if kind == LetKind::Recursive { bindings.len().max(1) } else { 1 }) {
            let declare = |Binding { param, value }: &Binding| {
                self.declare_function(&param.name, value).ok_or_else(|| self.declare(&param.name))
            };
            let declared: Vec<Result<usize, SlotId>> = group.iter().map(declare).collect();
            for (Binding { param, value }, &declared) in group.iter().zip(&declared) {
                match declared {
                    Ok(function) => self.define_function(function, value),
                    Err(_)
                        if kind != LetKind::Recursive
                            && let Some(function) = self.callee(value) =>
                    {
                        self.variables.remove(&param.name);
                        self.known.insert(param.name.clone(), function);
                    }
                    Err(slot) => self.expr(value, slot),
                }
            }
            declared.into_iter().flatten().for_each(|function| self.functions[function].is_being_defined = false);
        }
    }

    fn connect(&mut self, source: SlotId, target: SlotId) {
        self.slots[source].targets.push(target);
        self.slots[target].sources.push(source);
    }

    /// Notes that the value of `expr` goes to `target`.
    fn expr(&mut self, expr: &Expr, target: SlotId) {
        let source = descend(|| match self.callee(expr) {
            Some(function) => {
                self.functions[function].escapes = true;
                Some(ELSEWHERE)
            }
            None => self.form(expr.form(), target),
        });
        source.into_iter().for_each(|source| self.connect(source, target));
    }

    /// The slot that the form's value comes from, unless this has dealt with `target` itself.
    fn form(&mut self, form: &Form, target: SlotId) -> Option<SlotId> {
        match form {
            Form::Var(name) => return Some(self.variables.get(name).copied().unwrap_or(ELSEWHERE)),
            Form::Error(..) => return None,
            Form::Tag(class, value) => {
                self.expr(value, ELSEWHERE);
                self.slots[target].class = self.slots[target].class.join(Class::Always(*class));
                return None;
            }
            Form::Untag(_, value) => self.expr(value, CHECKED),
            Form::Let(kind, bindings, body) => {
                self.bindings(*kind, bindings);
                self.expr(body, target);
                return None;
            }
            Form::Fix(param, body) => {
                let slot = self.declare(&param.name);
                self.expr(body, slot);
                return Some(slot);
            }
            Form::Repeat(_, from, to, start, body) => {
                let Binding { param, value } = &**start;
                let slot = self.declare(&param.name);
                for (part, target) in [(from, ELSEWHERE), (to, ELSEWHERE), (value, slot), (body, slot)] {
                    self.expr(part, target);
                }
                return Some(slot);
            }
            Form::Apply(operator, operands) if let Some(index) = self.callee(operator) => {
                for (position, operand) in operands.iter().enumerate() {
                    self.expr(operand, self.variables[&self.functions[index].params[position].name]);
                }
                let function = &mut self.functions[index];
                function.is_recursive |= function.is_being_defined;
                return Some(function.result);
            }
            _ => {
                let mut is_tail = tail_test(form);
                form.for_each_child(|child| self.expr(child, if is_tail() { target } else { ELSEWHERE }));
            }
        }
        (!has_tails(form)).then_some(ELSEWHERE)
    }

    fn solve(&mut self) {
        let (mut wanted, mut params) = (Vec::new(), Vec::new());
        for function in &self.functions {
            for (param, check) in function.params.iter().zip(&function.first_checks) {
                let id = self.variables[&param.name];
                params.push(id);
                match check {
                    Some(class) if function.is_recursive => {
                        (self.slots[id].class, self.slots[id].is_hoisted) = (Class::Always(*class), true);
                    }
                    _ if function.escapes => self.slots[id].class = Class::Any,
                    _ => {}
                }
            }
            // Only a loop repays the wrapper that an escaping function would need.
            if function.is_recursive {
                wanted.push(function.result);
            } else if function.escapes {
                self.slots[function.result].class = Class::Any;
            }
        }
        self.propagate();
        // A function that nothing calls yet is left fit for any operand.
        for param in params {
            if self.slots[param].class == Class::Never {
                self.slots[param].class = Class::Any;
            }
        }
        self.propagate();
        self.make_bare(wanted);
    }

    fn propagate(&mut self) {
        let mut changed: Vec<SlotId> = (0..self.slots.len()).collect();
        while let Some(source) = changed.pop() {
            for index in 0..self.slots[source].targets.len() {
                let target = self.slots[source].targets[index];
                let joined = self.slots[target].class.join(self.slots[source].class);
                if joined != self.slots[target].class && !self.slots[target].is_hoisted {
                    self.slots[target].class = joined;
                    changed.push(target);
                }
            }
        }
    }

    /// Makes bare each slot of one class that leads to a wanted one. Any other would only gain tags.
    fn make_bare(&mut self, mut wanted: Vec<SlotId>) {
        wanted.extend(std::mem::take(&mut self.slots[CHECKED].sources));
        while let Some(id) = wanted.pop() {
            let slot = &mut self.slots[id];
            if matches!(slot.class, Class::Always(_)) {
                slot.is_bare = true;
                wanted.append(&mut slot.sources);
            }
        }
    }
}
