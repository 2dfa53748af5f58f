//! `dyn-as-typecase`: `dyn` translated into `typecase`, with a payload's type as its class.

use std::collections::BTreeSet;
use std::marker::PhantomData;

use workbench_kernel::syntax::{Expr, Form, Guard};
use workbench_kernel::{Name, Shape, System, Type};

use super::Embedding;
use super::build::At;
use super::classes::{Classes, FromDyn, label, labelled_arms};
use super::tagging::Encoding;
use crate::{dynamic, typecase};

pub(crate) fn system() -> impl System {
    Embedding {
        about: dynamic::about(
            "dyn-as-typecase",
            "dyn translated into typecase",
            "Harper 2011, ch. 20; Abadi et al. 1991",
        ),
        source: dynamic::system(),
        translation: FromDyn::<Tags>(PhantomData),
        target: typecase::system(),
    }
}

struct Tags;

impl Classes for Tags {
    fn new(_: &BTreeSet<Shape>) -> Self {
        Self
    }
}

/// `nil` and `cons` have the payloads of `()` and of a pair, so a sum of one label tells them apart.
fn needs_label(class: Shape) -> bool {
    matches!(class, Shape::Nil | Shape::Cons)
}

fn tag_of(class: Shape) -> Type {
    let payload = class.payload(&Type::Dyn);
    if needs_label(class) { Type::sum([(label(class), payload)]) } else { payload }
}

impl Encoding for Tags {
    fn universal(&self) -> &Type {
        &Type::Dyn
    }

    fn tag(&self, at: At, class: Shape, payload: Expr) -> Expr {
        let tag = at.ty(&tag_of(class));
        let value =
            if needs_label(class) { at.expr(Form::Inject(label(class), payload, tag.clone())) } else { payload };
        at.expr(Form::Dynamic(value, tag))
    }

    fn dispatch(&self, at: At, subject: Expr, payload: &Name, arms: Vec<(Shape, Expr)>, otherwise: Expr) -> Expr {
        let guards = arms.into_iter().map(|(class, mut body)| {
            if needs_label(class) {
                body = at.expr(Form::Case(at.var(payload), labelled_arms(at, payload, vec![(class, body)]), None));
            }
            Guard { variables: Vec::new(), name: payload.clone(), pattern: at.ty(&tag_of(class)), body }
        });
        at.expr(Form::Typecase(subject, guards.collect(), otherwise))
    }
}
