//! `quasi-static-declarative`: Figure 3 of Siek and Taha 2006, with its subsumption rule.
//!
//! Whether some derivation survives plausibility rewriting is decided without search. QSUB can raise
//! any operator to `Dyn`, and QAPP1 then casts it down to `(A ... -> Dyn)`. That is plausible exactly
//! when the operator is a `Dyn` or a function of that arity, whatever the operands are, and QAPP2
//! needs such a function too. So an application has a derivation just when it has one by QAPP1, and
//! can then have type `Dyn` with no up-cast for a later down-cast to collapse against. Only an
//! operator's type can make a term fail, so that is the one place where the choice matters.

use workbench_kernel::check::{Checker, Disciplined, Judged, Typed};
use workbench_kernel::syntax::{Expr, Form};
use workbench_kernel::term::Node;
use workbench_kernel::{About, Span, Type};

use super::QuasiStatic;
use super::subtyping::is_plausible;

/// The `quasi-static-declarative` column.
pub fn system() -> Disciplined<QuasiStatic> {
    let summary = "quasi-static with subsumption anywhere, which lets ill-typed calls through";
    let about = About::new("quasi-static-declarative", summary, "Thatte 1990, from Siek and Taha 2006, Figure 3");
    Disciplined { about, discipline: QuasiStatic { is_declarative: true } }
}

/// The rule for an application, whose result is to be applied to `next_arity` operands if it is an operator.
pub(super) fn rule(checker: &mut Checker, expr: &Expr, next_arity: Option<usize>) -> Option<Judged> {
    let Form::Apply(operator, operands) = expr.form() else { return None };
    Some(application(checker.by("App"), expr.span, operator, operands, next_arity))
}

fn application(
    checker: &mut Checker,
    span: Span,
    operator: &Expr,
    operands: &[Expr],
    next_arity: Option<usize>,
) -> Judged {
    let operator = checker.derive(operator, |checker| {
        rule(checker, operator, Some(operands.len())).unwrap_or_else(|| checker.core_rule(operator))
    })?;
    let operands = operands.iter().map(|operand| checker.infer(operand)).collect::<Judged<Vec<_>>>()?;
    match operator.ty.clone() {
        // QAPP2, as the algorithm would.
        Type::Fun(signature)
            if signature.params().len() == operands.len()
                && operands.iter().zip(signature.params()).all(|(operand, param)| is_plausible(&operand.ty, param))
                && next_arity.is_none_or(|arity| can_be_applied(signature.result(), arity)) =>
        {
            let fitted =
                operands.into_iter().zip(signature.params()).map(|(operand, param)| checker.fit(operand, param));
            Ok(Typed::new(span, Node::Apply(operator.term, fitted.collect::<Judged<_>>()?), signature.result().clone()))
        }
        // QSUB on the operator, then QAPP1.
        ty => {
            if ty != Type::Dyn {
                checker.premise("QSUB", || format!("{} <: Dyn", ty.brief()));
            }
            checker.apply_unknown(span, operator, operands)
        }
    }
}

fn can_be_applied(ty: &Type, arity: usize) -> bool {
    matches!(ty, Type::Fun(signature) if signature.params().len() == arity) || *ty == Type::Dyn
}
