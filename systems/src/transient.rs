//! `transient`: no wrappers, but a check of the outermost shape wherever a typed value arrives
//! (Vitousek, Kent, Siek and Baker 2014).

use workbench_kernel::cast::Blame;
use workbench_kernel::check::{Checker, Discipline, Disciplined, Typed, Wording};
use workbench_kernel::term::{Check, Expected, Node, Op, Statement, Term};
use workbench_kernel::{Kind, Literal, Shape, Type, descend};

use crate::blame::{self, BlameCalculus, types::consistent};
use crate::untyped::guarded_primitive;

pub(crate) struct Transient;

pub(crate) fn system() -> Disciplined<Transient> {
    let summary = "no wrappers: shapes are checked at casts, function entries and results";
    Disciplined {
        about: blame::about("transient", summary, "Vitousek, Kent, Siek and Baker 2014"),
        discipline: Transient,
    }
}

impl Discipline for Transient {
    fn wording(&self) -> &Wording {
        BlameCalculus::STATICS.wording()
    }

    fn meaning(&self, written: Type) -> Result<Type, &'static str> {
        BlameCalculus::STATICS.meaning(written)
    }

    fn join(&self, left: &Type, right: &Type) -> Option<Type> {
        BlameCalculus::STATICS.join(left, right)
    }

    fn eliminates_dyn(&self) -> bool {
        true
    }

    /// A cast checks only the shape of its target.
    fn fit(&self, _: &mut Checker, typed: Typed, wanted: &Type, blame: &Blame) -> Option<Term> {
        consistent(&typed.ty, wanted).then(|| match Shape::of(wanted) {
            Some(shape) => check(typed.term, Expected::Shape(shape), blame),
            None => typed.term,
        })
    }

    fn project_dyn(&self, tuple: Term, index: u32, blame: Blame) -> Term {
        Term::op(blame.span, Op::Project(index), [check(tuple, Expected::Part(index), &blame)])
    }

    /// A cast did not look inside the function, box or tuple, so what comes out is checked.
    fn observe(&self, result: Term, ty: &Type) -> Term {
        match Shape::of(ty) {
            Some(shape) => check_shape(result, shape),
            None => result,
        }
    }

    /// Functions check their parameters on entry, and monotonic storage is plain.
    fn finish(&self, term: &mut Term) {
        let span = term.span;
        match term.node_mut() {
            Node::Primitive(primitive) => return *term = guarded_primitive(span, *primitive, check_shape),
            // A primitive named as the operator has had its operands fitted, so their shapes are right.
            Node::Apply(operator, operands) if matches!(operator.node(), Node::Primitive(_)) => {
                return operands.iter_mut().for_each(|operand| descend(|| self.finish(operand)));
            }
            Node::Lambda(params, body) => {
                // `_` may be written twice, and each needs a name of its own to be checked by.
                let last_blank = params.iter().rposition(|param| param.name == "_");
                let checks = params.iter_mut().enumerate().filter_map(|(index, param)| {
                    let shape = Shape::of(param.ty.as_ref()?)?;
                    if param.name == "_" && Some(index) != last_blank {
                        param.name = format!("_{{{index}}}").into();
                    }
                    Some(Statement::Do(check_shape(Term::new(span, Node::Var(param.name.clone())), shape)))
                });
                *body =
                    Term::block(span, checks.collect(), std::mem::replace(body, Term::literal(span, Literal::Unit)));
            }
            Node::Op(op, _) if let Op::Monotonic(operation, store, _) = *op => {
                *op = Op::Store(operation, store.plain());
            }
            _ => {}
        }
        term.node_mut().for_each_child_mut(|child| descend(|| self.finish(child)));
    }
}

fn check(term: Term, expected: Expected, blame: &Blame) -> Term {
    Term::op(blame.span, Op::Check(Check { expected, kind: Kind::Cast, label: blame.label.clone() }), [term])
}

fn check_shape(term: Term, shape: Shape) -> Term {
    let blame = Blame::at(term.span);
    check(term, Expected::Shape(shape), &blame)
}
