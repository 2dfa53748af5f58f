//! A variable whose scope starts by checking it need not be checked for that class again.

use rustc_hash::FxHashMap;
use workbench_kernel::syntax::{Binding, Expr, Form, Item, Param};
use workbench_kernel::{Name, descend};

use super::effects::{Check, Effects};
use super::names::Names;
use super::retype::bind;
use super::{Log, Rule};
use crate::embeddings::build::At;

pub(super) fn share_checks(items: &mut [Item], names: &mut Names, log: &mut Log) {
    let mut counts = FxHashMap::default();
    let mut count = |expr: &Expr| check_of(expr).into_iter().for_each(|check| *counts.entry(check).or_default() += 1);
    items.iter().flat_map(Item::expressions).for_each(|expr| expr.walk(&mut count));
    let mut share = Share { effects: Effects::of(items), counts, payloads: FxHashMap::default(), names, log };
    items.iter_mut().flat_map(Item::expressions_mut).for_each(|expr| share.expr(expr));
}

fn check_of(expr: &Expr) -> Option<Check> {
    match expr.form() {
        Form::Untag(class, value) if let Form::Var(name) = value.form() => Some((name.clone(), *class)),
        _ => None,
    }
}

struct Share<'a> {
    effects: Effects,
    /// How often each check is written.
    counts: FxHashMap<Check, usize>,
    /// The variable that holds what a check gave.
    payloads: FxHashMap<Check, Name>,
    names: &'a mut Names,
    log: &'a mut Log,
}

impl Share<'_> {
    fn expr(&mut self, expr: &mut Expr) {
        if let Some(payload) = check_of(expr).and_then(|check| self.payloads.get(&check)) {
            *expr = At(expr.span).var(payload);
        }
        descend(|| match expr.form_mut() {
            Form::Lambda(lambda) => self.scope(lambda.params.iter().collect(), &mut lambda.body),
            Form::Let(_, bindings, body) => {
                bindings.iter_mut().for_each(|binding| self.expr(&mut binding.value));
                self.scope(bindings.iter().map(|binding| &binding.param).collect(), body);
            }
            form => form.for_each_child_mut(|child| self.expr(child)),
        });
    }

    fn scope(&mut self, params: Vec<&Param>, body: &mut Expr) {
        let (at, mut bindings) = (At(body.span), Vec::<Binding>::new());
        let mut shared: Vec<Check> = Vec::new();
        for check @ (name, class) in &self.effects.first_checks(body) {
            let is_new = params.iter().any(|param| param.name == *name) && !shared.iter().any(|other| other.0 == *name);
            if is_new && self.counts[check] > 1 {
                let payload = self.names.fresh(name);
                bindings.push(Binding {
                    param: at.param(&payload, None),
                    value: at.expr(Form::Untag(*class, at.var(name))),
                });
                self.payloads.insert(check.clone(), payload);
                shared.push(check.clone());
                self.log.note(Rule::ShareCheck);
            }
        }
        self.expr(body);
        bind(bindings, body);
    }
}
