//! Packages, after Mitchell and Plotkin 1988.

use workbench_kernel::check::{Checker, Judged, TypeVariable, Typed};
use workbench_kernel::syntax::{Annotation, Expr, Form};
use workbench_kernel::term::{Op, Pattern};
use workbench_kernel::{Name, Span, Type};

pub(crate) fn rule(checker: &mut Checker, expr: &Expr) -> Option<Judged> {
    Some(match expr.form() {
        Form::Pack(witness, value, ty) => pack(checker.by("Pack"), expr.span, witness, value, ty),
        Form::Open(package, variable, name, body) => {
            open(checker.by("Open"), expr.span, package, [variable, name], body)
        }
        _ => return None,
    })
}

fn pack(checker: &mut Checker, span: Span, witness: &Annotation, value: &Expr, written: &Annotation) -> Judged {
    let (witness, ty) = (checker.annotation(witness)?, checker.annotation(written)?);
    let Type::Exists(scope) = &ty else { return Err(checker.refuse_type(written.span, &ty, "an Exists")) };
    let content = scope.instantiate(&witness).within_limit()?;
    Ok(Typed::op(span, Op::Pack, [checker.check(value, &content)?], ty))
}

/// The hidden type is opaque in the body, and may not escape it.
fn open(checker: &mut Checker, span: Span, package: &Expr, [variable, name]: [&Name; 2], body: &Expr) -> Judged {
    let package = checker.infer(package)?;
    let Type::Exists(scope) = &package.ty else { return Err(checker.refuse_operand(&package, "an Exists")) };
    let hidden = checker.bind_type(variable, TypeVariable::Opened);
    let body = checker.infer_with(name, &scope.instantiate(&Type::Var(hidden.clone())).within_limit()?, body)?;
    confine(checker, std::slice::from_ref(&hidden), &body)?;
    checker.branch(span, package.term, vec![(Pattern::Package(hidden, name.clone()), body)])
}

/// Rejects a branch whose type mentions a variable that is in scope only inside it.
pub(crate) fn confine(checker: &mut Checker, variables: &[Name], branch: &Typed) -> Judged<()> {
    let Some(escaping) = branch.ty.free_variables().into_iter().find(|free| variables.contains(free)) else {
        return Ok(());
    };
    let ty = branch.ty.brief();
    let message = format!("the type variable `{escaping}` escapes its scope in the type {ty}");
    Err(checker.refuse(branch.span, || format!("{escaping} is not free in {ty}"), message))
}
