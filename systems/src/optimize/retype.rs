//! Changes the types of variables and functions, as §21.2 does for `p`.
//!
//! What is made bare gets an `untag` where its value comes from and a `tag` where it is used. The
//! algebra then cancels them against those that were there.

use workbench_kernel::syntax::{Binding, Expr, Form, Item, Lambda, LetKind, Param};
use workbench_kernel::{Shape, Type, descend};

use super::effects::Effects;
use super::flow::{Flow, Function};
use super::names::Names;
use super::tails::{for_each_tail_mut, has_tails, take, wrap};
use super::{Log, Rule};
use crate::embeddings::build::At;

/// Says whether it changed anything.
pub(super) fn retype(items: &mut [Item], names: &mut Names, log: &mut Log) -> bool {
    let effects = Effects::of(items);
    let flow = Flow::of(items, &effects);
    let mut retype = Retype { flow: &flow, effects: &effects, names, log };
    for item in items {
        match item {
            Item::Define(binding) => retype.binding(binding),
            Item::Functions(group) => group.iter_mut().for_each(|binding| retype.binding(binding)),
            _ => item.expressions_mut().for_each(|expr| retype.expr(expr)),
        }
    }
    flow.finds_any()
}

struct Retype<'a> {
    flow: &'a Flow<'a>,
    effects: &'a Effects,
    names: &'a mut Names,
    log: &'a mut Log,
}

fn payload(class: Shape) -> Type {
    class.payload(&Type::Dyn)
}

/// Checks each part that gives the value. A tail call's tag then cancels whatever the e-graph's
/// budget, so it stays a tail call.
fn untag_tails(expr: &mut Expr, class: Shape) {
    if has_tails(expr.form()) {
        descend(|| for_each_tail_mut(expr.form_mut(), |tail| untag_tails(tail, class)));
    } else {
        wrap(expr, Form::Untag, class);
    }
}

impl Retype<'_> {
    fn expr(&mut self, expr: &mut Expr) {
        if let Some(function) = self.flow.function(expr) {
            self.function(function, expr);
            return self.escape(function, expr);
        }
        let class = descend(|| match expr.form_mut() {
            Form::Var(name) => self.flow.bare_variable(name),
            Form::Fix(param, body) => self.variable(param, body),
            Form::Repeat(_, from, to, start, body) => {
                let Binding { param, value } = &mut **start;
                [from, to, &mut *body].into_iter().for_each(|part| self.expr(part));
                self.variable(param, value).inspect(|class| untag_tails(body, *class))
            }
            Form::Let(_, bindings, body) => {
                bindings.iter_mut().for_each(|binding| self.binding(binding));
                self.expr(body);
                None
            }
            Form::Apply(operator, _) if let Some(function) = self.flow.function(operator) => {
                self.call(function, expr);
                self.flow.bare_result(function)
            }
            form => {
                form.for_each_child_mut(|child| self.expr(child));
                None
            }
        });
        class.into_iter().for_each(|class| wrap(expr, Form::Tag, class));
    }

    fn binding(&mut self, Binding { param, value }: &mut Binding) {
        match self.flow.named(&param.name) {
            Some(function) => {
                self.signature(function, param);
                self.function(function, value);
            }
            None => _ = self.variable(param, value),
        }
    }

    /// Retypes a variable with its value, and gives its class if it is now bare.
    fn variable(&mut self, param: &mut Param, value: &mut Expr) -> Option<Shape> {
        self.expr(value);
        let class = self.flow.bare_variable(&param.name)?;
        param.annotation = Some(At(param.span).ty(&payload(class)));
        untag_tails(value, class);
        self.log.note(Rule::RetypeVariable);
        Some(class)
    }

    /// The classes of the parameters and then the result, for those that are to be bare.
    fn classes(&self, function: &Function) -> Vec<Option<Shape>> {
        let params = function.params.iter().map(|param| self.flow.bare_variable(&param.name));
        params.chain([self.flow.bare_result(function)]).collect()
    }

    /// Updates the written type of a variable that names `function`.
    fn signature(&self, function: &Function, param: &mut Param) {
        if let Some(annotation) = &mut param.annotation {
            let parts = annotation.ty.parts().iter().zip(self.classes(function));
            let parts = parts.map(|(old, class)| class.map_or_else(|| old.clone(), payload)).collect();
            annotation.ty = annotation.ty.with_parts(parts);
        }
    }

    /// Retypes an expression that is known to be `function`.
    fn function(&mut self, function: &Function, expr: &mut Expr) {
        match expr.form_mut() {
            Form::Fix(itself, body) => {
                self.signature(function, itself);
                self.function(function, body);
            }
            Form::Lambda(Lambda { params, result, body }) => {
                descend(|| self.expr(body));
                for param in params {
                    if let Some(class) = self.flow.bare_variable(&param.name) {
                        param.annotation = Some(At(param.span).ty(&payload(class)));
                        self.log.note(if self.flow.is_hoisted(param) {
                            Rule::HoistCheck
                        } else {
                            Rule::RetypeParameter
                        });
                    }
                }
                if let Some(class) = self.flow.bare_result(function) {
                    *result = Some(At(body.span).ty(&payload(class)));
                    untag_tails(body, class);
                    self.log.note(Rule::RetypeResult);
                }
            }
            _ => {}
        }
    }

    /// A hoisted check that can fail must wait for the effects of the later operands, as it did.
    fn call(&mut self, function: &Function, call: &mut Expr) {
        let Form::Apply(operator, operands) = call.form_mut() else { return };
        let classes = self.classes(function);
        let last_effect = operands.iter().rposition(|operand| !self.effects.is_quiet(operand)).unwrap_or(0);
        let must_wait = |(position, operand): (usize, &Expr)| {
            position < last_effect
                && self.flow.is_hoisted(&function.params[position])
                && classes[position].is_some_and(|class| !self.flow.always_has(operand, class))
        };
        let waiting: Vec<bool> = operands.iter().enumerate().map(must_wait).collect();
        let any_waits = waiting.contains(&true);
        let mut bindings = Vec::new();
        self.function(function, operator);
        if any_waits && !self.effects.is_quiet(operator) {
            bindings.push(self.name("f", operator));
        }
        for (position, operand) in operands.iter_mut().enumerate() {
            self.expr(operand);
            let (now, later) = if waiting[position] { (None, classes[position]) } else { (classes[position], None) };
            now.into_iter().for_each(|class| untag_tails(operand, class));
            if any_waits && position <= last_effect {
                bindings.push(self.name(&function.params[position].name, operand));
            }
            later.into_iter().for_each(|class| wrap(operand, Form::Untag, class));
        }
        bind(bindings, call);
    }

    /// Where a retyped function is used as a value, a wrapper of its old type stands for it.
    fn escape(&mut self, function: &Function, expr: &mut Expr) {
        let (at, classes) = (At(expr.span), self.classes(function));
        if classes.iter().all(Option::is_none) {
            return;
        }
        let bindings = match expr.form() {
            Form::Var(_) if self.effects.is_quiet(expr) => Vec::new(),
            Form::Var(name) | Form::Fix(Param { name, .. }, _) => vec![self.name(&name.clone(), expr)],
            _ => Vec::new(),
        };
        let fresh = |param: &Param| Param { name: self.names.fresh(&param.name), ..param.clone() };
        let params: Vec<Param> = function.params.iter().map(fresh).collect();
        let operands = params.iter().zip(&classes).map(|(param, class)| match class {
            Some(class) => at.expr(Form::Untag(*class, at.var(&param.name))),
            None => at.var(&param.name),
        });
        let mut body = at.expr(Form::Apply(take(expr), operands.collect()));
        self.flow.bare_result(function).into_iter().for_each(|class| wrap(&mut body, Form::Tag, class));
        *expr = at.expr(Form::Lambda(Lambda { params, result: None, body }));
        bind(bindings, expr);
        self.log.note(Rule::Wrap);
    }

    /// Replaces `expr` by a new variable, and gives the binding for it.
    fn name(&mut self, like: &str, expr: &mut Expr) -> Binding {
        let (at, name) = (At(expr.span), self.names.fresh(like));
        Binding { param: at.param(&name, None), value: std::mem::replace(expr, at.var(&name)) }
    }
}

/// Puts `body` under a `let`, unless there is nothing to bind.
pub(super) fn bind(bindings: Vec<Binding>, body: &mut Expr) {
    if !bindings.is_empty() {
        *body = Expr::new(body.span, Form::Let(LetKind::Parallel, bindings, take(body)));
    }
}
