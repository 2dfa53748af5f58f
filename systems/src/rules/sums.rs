//! Labelled sums, and iso-recursive types.

use rustc_hash::FxHashSet;
use workbench_kernel::check::{Checker, Judged, Typed};
use workbench_kernel::syntax::{Annotation, Arm, Expr, Form};
use workbench_kernel::term::{Op, Pattern};
use workbench_kernel::{Fault, Name, Span, Type};

pub(crate) fn rule(checker: &mut Checker, expr: &Expr) -> Option<Judged> {
    Some(match expr.form() {
        Form::Inject(label, value, ty) => inject(checker.by("Inject"), expr.span, label, value, ty),
        Form::Case(subject, arms, otherwise) => case(checker.by("Case"), expr.span, subject, arms, otherwise.as_ref()),
        Form::Fold(ty, value) => fold(checker.by("Fold"), expr.span, ty, value),
        Form::Unfold(value) => unfold(checker.by("Unfold"), expr.span, value),
        _ => return None,
    })
}

fn inject(checker: &mut Checker, span: Span, label: &Name, value: &Expr, written: &Annotation) -> Judged {
    let ty = checker.annotation(written)?;
    let Type::Sum(variants) = &ty else { return Err(checker.refuse_type(written.span, &ty, "a Sum")) };
    let summand = variants.get(label).ok_or_else(|| no_such_label(checker, written.span, &ty, label))?;
    Ok(Typed::op(span, Op::Inject(label.clone()), [checker.check(value, summand)?], ty))
}

/// Each label has one branch at most, and without an `else` each has one.
fn case(checker: &mut Checker, span: Span, subject: &Expr, arms: &[Arm], otherwise: Option<&Expr>) -> Judged {
    let subject = checker.infer(subject)?;
    let Type::Sum(variants) = &subject.ty else { return Err(checker.refuse_operand(&subject, "a Sum")) };
    let (mut branches, mut covered) = (Vec::new(), FxHashSet::default());
    for Arm { label, name, body } in arms {
        let summand =
            variants.get(&label.name).ok_or_else(|| no_such_label(checker, label.span, &subject.ty, &label.name))?;
        if !covered.insert(&label.name) {
            return Err(checker.refuse(
                label.span,
                || "the labels differ".into(),
                format!("`{}` has two branches", label.name),
            ));
        }
        branches.push((Pattern::Label(label.name.clone(), name.clone()), checker.infer_with(name, summand, body)?));
    }
    if let Some(otherwise) = otherwise {
        branches.push((Pattern::Any, checker.infer(otherwise)?));
    } else if let Some((missing, _)) = variants.iter().find(|(label, _)| !covered.contains(label)) {
        let message = format!("there is no branch for `{missing}` of {}, and no `else`", subject.ty.brief());
        return Err(checker.refuse(span, || format!("{missing} has a branch"), message));
    }
    checker.branch(span, subject.term, branches)
}

fn no_such_label(checker: &mut Checker, span: Span, sum: &Type, label: &Name) -> Fault {
    checker.refuse(
        span,
        || format!("{label} is a label of {}", sum.brief()),
        format!("{} has no label `{label}`", sum.brief()),
    )
}

fn fold(checker: &mut Checker, span: Span, written: &Annotation, value: &Expr) -> Judged {
    let ty = checker.annotation(written)?;
    let Type::Mu(scope) = &ty else { return Err(checker.refuse_type(written.span, &ty, "a Mu")) };
    let unfolded = scope.instantiate(&ty).within_limit()?;
    Ok(Typed::op(span, Op::Fold, [checker.check(value, &unfolded)?], ty))
}

fn unfold(checker: &mut Checker, span: Span, value: &Expr) -> Judged {
    let value = checker.infer(value)?;
    let Type::Mu(scope) = &value.ty else { return Err(checker.refuse_operand(&value, "a Mu")) };
    Ok(Typed::op(span, Op::Unfold, [value.term], scope.instantiate(&value.ty)))
}
