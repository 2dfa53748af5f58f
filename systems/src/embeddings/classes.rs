//! What the three embeddings of `dyn` share: the classes that a program needs, their labels, and
//! the way back from the target's values and failures.

use std::cell::RefCell;
use std::collections::BTreeSet;

use workbench_kernel::syntax::{Arm, Expr, Item};
use workbench_kernel::{Datum, Fault, Kind, Layer, Name, Program, Shape, Source, Type};

use super::Translation;
use super::build::At;
use super::tagging::{self, CLASS, Encoding, RAISED};

/// An encoding that is made for the classes that one program needs.
pub(crate) trait Classes: Encoding + Sized {
    /// Whether each `case` of the target is a class check.
    const CASES_ARE_CHECKS: bool = false;

    fn new(needed: &BTreeSet<Shape>) -> Self;

    /// The translated program, with whatever the encoding must declare first.
    fn declare(self, source: Source, items: Vec<Item>) -> Program {
        Program::new(source, items)
    }
}

/// The translation of `dyn` by the classes `C`.
pub(crate) struct FromDyn<C>(pub(super) std::marker::PhantomData<fn() -> C>);

impl<C: Classes> Translation for FromDyn<C> {
    const CASES_ARE_CHECKS: bool = C::CASES_ARE_CHECKS;

    fn translate(&self, program: &Program) -> Result<Program, Fault> {
        let census = Census::default();
        tagging::translate(program, &census);
        let classes = C::new(&census.0.borrow());
        let items = tagging::translate(program, &classes);
        Ok(classes.declare(program.source().clone(), items))
    }

    fn read_value<'a>(&self, value: Datum<'a>, _: Option<&Type>) -> Datum<'a> {
        unlabelled(value)
    }

    fn read_fault(&self, fault: Fault) -> Fault {
        let meant = [(CLASS, Kind::Class), (RAISED, Kind::Raised)].into_iter().find_map(|(prefix, kind)| {
            Some((kind, fault.message().strip_prefix(prefix)?.to_owned()))
                .filter(|_| fault.kind() == Some(Kind::Raised))
        });
        match meant {
            Some((kind, message)) => fault.recast(Some(kind), message),
            None => fault,
        }
    }
}

/// The label or symbol for a class: `num`, `fun`, `fun2`, `tuple3`.
pub(super) fn label(class: Shape) -> Name {
    class.to_string().replace(['(', ' ', ')'], "").into()
}

/// `[(class payload) body] ...`
pub(super) fn labelled_arms(at: At, payload: &Name, arms: Vec<(Shape, Expr)>) -> Vec<Arm> {
    arms.into_iter().map(|(class, body)| Arm { label: at.symbol(label(class)), name: payload.clone(), body }).collect()
}

fn unlabelled(value: Datum) -> Datum {
    Datum::new(|| match value.open() {
        Layer::Inject(name, payload) | Layer::Classified(name, payload) => {
            match [Shape::Nil, Shape::Cons].into_iter().find(|&class| label(class) == name) {
                Some(class) => Layer::classed(class, payload).map(unlabelled),
                None => Layer::Around(unlabelled(payload)),
            }
        }
        layer => layer.map(unlabelled),
    })
}

/// An encoding that only notes which classes are used.
#[derive(Default)]
struct Census(RefCell<BTreeSet<Shape>>);

impl Encoding for Census {
    fn universal(&self) -> &Type {
        &Type::Dyn
    }

    fn tag(&self, _: At, class: Shape, payload: Expr) -> Expr {
        self.0.borrow_mut().insert(class);
        payload
    }

    fn dispatch(&self, _: At, subject: Expr, _: &Name, arms: Vec<(Shape, Expr)>, _: Expr) -> Expr {
        self.0.borrow_mut().extend(arms.into_iter().map(|(class, _)| class));
        subject
    }
}
