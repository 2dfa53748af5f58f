//! Substitution. Only closed terms and closed types are ever substituted, so none captures.

use std::rc::Rc;

use super::{Running, Stepper};
use crate::term::{Node, Op, Pattern, Statement, Term, Variable};
use crate::{Fault, Name, Type, descend};

/// A term ready to substitute. One that is not yet a value is shared, and not entered again.
pub(super) fn closed(term: Term) -> Running {
    match term.node() {
        Node::Running(running @ (Running::Value(_) | Running::Closed(_))) => running.clone(),
        _ => Running::Closed(Rc::new(term)),
    }
}

impl Stepper<'_, '_> {
    /// Substitutes all the bindings in `term`. Of two with the same name, the later wins.
    pub(super) fn substitute_all<'n>(
        &mut self,
        term: &mut Term,
        bindings: impl DoubleEndedIterator<Item = (&'n Name, Running)>,
    ) -> Result<(), Fault> {
        bindings.rev().try_for_each(|(name, replacement)| {
            self.substitute(term, name, &replacement);
            self.spend(0)
        })
    }

    /// `[name := replacement] term`
    fn substitute(&mut self, term: &mut Term, name: &Name, replacement: &Running) {
        self.work += 1;
        let binds = |bindings: &[(Variable, Term)]| bindings.iter().any(|(variable, _)| variable.name == *name);
        let mut enter = |inner: &mut Term| descend(|| self.substitute(inner, name, replacement));
        match term.node_mut() {
            Node::Var(variable) if variable == name => *term.node_mut() = Node::Running(replacement.clone()),
            Node::Lambda(params, _) if params.iter().any(|param| param.name == *name) => {}
            Node::Fix(variable, _) | Node::New(variable, _) if variable.name == *name => {}
            Node::Repeat(names, bounds, _) if names.contains(name) => bounds.iter_mut().for_each(enter),
            Node::Running(Running::Initialise(_, _, value)) => enter(value),
            Node::Match(subject, arms) => {
                enter(subject);
                for (pattern, body) in arms {
                    if let Pattern::Classified(symbol, _) | Pattern::Class(symbol) = pattern {
                        enter(symbol);
                    }
                    if pattern.variables().all(|variable| variable != name) {
                        enter(body);
                    }
                }
            }
            Node::Block(statements, result) => {
                for statement in statements {
                    match statement {
                        Statement::Do(effect) => enter(effect),
                        Statement::Letrec(bindings) if binds(bindings) => return,
                        Statement::Let(bindings) | Statement::Letrec(bindings) => {
                            bindings.iter_mut().for_each(|(_, value)| enter(value));
                            if binds(bindings) {
                                return;
                            }
                        }
                    }
                }
                enter(result);
            }
            node => node.for_each_child_mut(enter),
        }
    }

    /// `[name := ty] term`. The checker has renamed every type variable that shadows another.
    pub(super) fn substitute_type(&mut self, term: &mut Term, name: &Name, ty: &Type) -> Result<(), Fault> {
        let mut types: Vec<&mut Type> = match term.node_mut() {
            Node::Lambda(params, _) => params.iter_mut().filter_map(|param| param.ty.as_mut()).collect(),
            Node::Fix(variable, _) | Node::New(variable, _) => variable.ty.iter_mut().collect(),
            Node::Op(Op::Dynamic(written) | Op::Inst(written), _) => vec![written],
            Node::Match(_, arms) => arms
                .iter_mut()
                .filter_map(
                    |(pattern, _)| if let Pattern::Guard(_, written, _) = pattern { Some(written) } else { None },
                )
                .collect(),
            _ => Vec::new(),
        };
        for written in &mut types {
            **written = written.substitute(|variable| (variable == name).then(|| ty.clone())).within_limit()?;
        }
        let mut result = self.spend(1);
        term.node_mut().for_each_child_mut(|child| {
            if result.is_ok() {
                result = descend(|| self.substitute_type(child, name, ty));
            }
        });
        result
    }
}
