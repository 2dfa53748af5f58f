//! `uni-typed`: dynamic typing is static typing with one recursive sum type (Harper 2011, §21.4).

use std::collections::BTreeSet;
use std::marker::PhantomData;

use workbench_kernel::syntax::{Expr, Form, Item};
use workbench_kernel::types::Scope;
use workbench_kernel::{Name, Program, Shape, Source, System, Type};

use super::Embedding;
use super::build::At;
use super::classes::{Classes, FromDyn, label, labelled_arms};
use super::tagging::Encoding;
use crate::{dynamic, simple};

pub(crate) fn system() -> impl System {
    Embedding {
        about: dynamic::about(
            "uni-typed",
            "dyn translated into static, over one recursive sum type",
            "Harper 2011, §21.4",
        ),
        source: dynamic::system(),
        translation: FromDyn::<Summands>(PhantomData),
        target: simple::system(),
    }
}

/// `dyn = μt.[num : nat, fun : t → t, …]`, with a summand for each class needed.
struct Summands {
    recursive: Type,
    unfolded: Type,
}

impl Classes for Summands {
    const CASES_ARE_CHECKS: bool = true;

    fn new(needed: &BTreeSet<Shape>) -> Self {
        let scope = Scope::new(
            "X".into(),
            Type::sum(needed.iter().map(|&class| (label(class), class.payload(&Type::Bound(0))))),
        );
        let recursive = Type::Mu(scope.clone());
        Self { unfolded: scope.instantiate(&recursive), recursive }
    }

    fn declare(self, source: Source, items: Vec<Item>) -> Program {
        Program::new(source, items).abbreviating(vec![("D".into(), self.recursive), ("Classes".into(), self.unfolded)])
    }
}

impl Encoding for Summands {
    fn universal(&self) -> &Type {
        &self.recursive
    }

    /// `new[l](e) = fold(l · e)`
    fn tag(&self, at: At, class: Shape, payload: Expr) -> Expr {
        at.expr(Form::Fold(at.ty(&self.recursive), at.expr(Form::Inject(label(class), payload, at.ty(&self.unfolded)))))
    }

    /// `cast[l](e) = case unfold(e) {l · x ⇒ x | … ⇒ error}`
    fn dispatch(&self, at: At, subject: Expr, payload: &Name, arms: Vec<(Shape, Expr)>, otherwise: Expr) -> Expr {
        at.expr(Form::Case(at.expr(Form::Unfold(subject)), labelled_arms(at, payload, arms), Some(otherwise)))
    }
}
