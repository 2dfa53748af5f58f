//! `dyn-as-classes`: `dyn` translated into `classified`, with a symbol for each class.

use std::collections::BTreeSet;
use std::marker::PhantomData;

use workbench_kernel::syntax::{Expr, Form, Item};
use workbench_kernel::{Name, Program, Shape, Source, Span, System, Type};

use super::Embedding;
use super::build::At;
use super::classes::{Classes, FromDyn, label, labelled_arms};
use super::tagging::Encoding;
use crate::{classified, dynamic};

pub(crate) fn system() -> impl System {
    Embedding {
        about: dynamic::about(
            "dyn-as-classes",
            "dyn translated into classified",
            "Harper 2011, ch. 20; Harper 2009, ch. 36",
        ),
        source: dynamic::system(),
        translation: FromDyn::<Symbols>(PhantomData),
        target: classified::system(),
    }
}

/// `Clsfd` is open, so it needs no recursive type: a symbol's type can simply mention it.
struct Symbols(BTreeSet<Shape>);

impl Classes for Symbols {
    fn new(needed: &BTreeSet<Shape>) -> Self {
        Self(needed.clone())
    }

    fn declare(self, source: Source, items: Vec<Item>) -> Program {
        let at = At(Span::default());
        let symbols = self
            .0
            .into_iter()
            .map(|class| Item::DefineSymbol(at.symbol(label(class)), at.ty(&class.payload(&Type::Clsfd))));
        Program::new(source, symbols.chain(items).collect())
    }
}

impl Encoding for Symbols {
    fn universal(&self) -> &Type {
        &Type::Clsfd
    }

    fn tag(&self, at: At, class: Shape, payload: Expr) -> Expr {
        at.expr(Form::Classify(at.symbol(label(class)), payload))
    }

    fn dispatch(&self, at: At, subject: Expr, payload: &Name, arms: Vec<(Shape, Expr)>, otherwise: Expr) -> Expr {
        at.expr(Form::Ccase(subject, labelled_arms(at, payload, arms), otherwise))
    }
}
