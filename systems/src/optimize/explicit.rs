//! `dyn` as `hybrid`, with every tag and check written out.
//!
//! `hybrid` cannot test a class without failing. So a form that branches on a class is translated
//! only where the classes that can reach it leave it no choice to make.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use workbench_kernel::syntax::{Binding, Expr, Form, LetKind};
use workbench_kernel::{Fault, Literal, Name, Program, Shape, Span, Type};

use super::reaching;
use super::tails::take;
use crate::embeddings::build::At;
use crate::embeddings::tagging::{self, Encoding};

/// Translates a program that `dyn` accepts.
pub(super) fn translate(program: &Program) -> Result<Program, Fault> {
    let explicit = Explicit { reaching: reaching::classes(program), refusals: RefCell::default() };
    let items = tagging::translate(program, &explicit);
    match explicit.refusals.into_inner().into_iter().min_by_key(|fault| fault.span().map(|span| span.start)) {
        Some(refusal) => Err(refusal),
        None => Ok(Program::new(program.source().clone(), items)),
    }
}

struct Explicit {
    /// The classes that can reach the form at each place.
    reaching: FxHashMap<Span, BTreeSet<Shape>>,
    refusals: RefCell<Vec<Fault>>,
}

/// Whether `expr` is what [`Explicit::class_error`] writes. `dyn` has no `untag` of its own.
fn is_class_error(expr: &Expr) -> bool {
    matches!(expr.form(), Form::Tag(_, check) if matches!(check.form(), Form::Untag(Shape::Tuple(1), _)))
}

impl Explicit {
    fn refuse(&self, at: At, one: Shape, other: Shape) {
        let message = format!(
            "values of class {one} and of class {other} may both get here, and `hybrid` cannot tell them apart \
             without failing on one"
        );
        self.refusals.borrow_mut().push(Fault::unsupported(at.0, message));
    }

    /// Checks `subject` for one class, and goes on with `arm`.
    fn only(&self, at: At, subject: Expr, payload: &Name, (class, mut arm): (Shape, Expr)) -> Expr {
        let value = self.untag(At(subject.span), class, subject);
        match arm.form_mut() {
            Form::Project(tuple, _) if matches!(class, Shape::Tuple(_)) => *tuple = value,
            _ => {
                let binding = Binding { param: at.param(payload, None), value };
                arm = at.expr(Form::Let(LetKind::Parallel, vec![binding], take(&mut arm)));
            }
        }
        arm
    }
}

impl Encoding for Explicit {
    fn universal(&self) -> &Type {
        &Type::Dyn
    }

    fn tag(&self, at: At, class: Shape, payload: Expr) -> Expr {
        at.expr(Form::Tag(class, payload))
    }

    fn untag(&self, at: At, class: Shape, subject: Expr) -> Expr {
        at.expr(Form::Untag(class, subject))
    }

    /// A check that always fails. It is kept only for a `tuple-proj` that no tuple is wide enough for.
    fn class_error(&self, at: At, _expected: &str, _ty: &Type) -> Expr {
        let unit = self.tag(at, Shape::Unit, at.expr(Form::Literal(Literal::Unit)));
        self.tag(at, Shape::Tuple(1), self.untag(at, Shape::Tuple(1), unit))
    }

    fn raised(&self, message: &Arc<str>) -> Arc<str> {
        message.clone()
    }

    fn dispatch(&self, at: At, subject: Expr, payload: &Name, mut arms: Vec<(Shape, Expr)>, otherwise: Expr) -> Expr {
        let reaching = &self.reaching[&at.0];
        // The arms that can be taken come first.
        arms.sort_by_key(|(class, _)| !reaching.contains(class));
        let taken: Vec<Shape> = arms.iter().map(|arm| arm.0).filter(|class| reaching.contains(class)).collect();
        let untaken = reaching.iter().find(|class| !taken.contains(class));
        let chosen = match (&taken[..], untaken) {
            ([] | [_], _) if is_class_error(&otherwise) && !arms.is_empty() => {
                return self.only(at, subject, payload, arms.swap_remove(0));
            }
            ([], _) => otherwise,
            ([_], None) => arms.swap_remove(0).1,
            ([one, other, ..], _) | ([one], Some(other)) => {
                self.refuse(at, *one, *other);
                otherwise
            }
        };
        at.expr(Form::Begin(vec![subject, chosen]))
    }
}
