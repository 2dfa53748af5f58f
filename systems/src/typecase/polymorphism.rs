//! §6: explicit polymorphism, with types passed at run time, and functional pattern variables.

use workbench_kernel::check::{Checker, Judged, TypeVariable, Typed};
use workbench_kernel::syntax::{Annotation, Expr, Form};
use workbench_kernel::term::{Node, Op};
use workbench_kernel::types::Scope;
use workbench_kernel::{Name, Span, Type};

pub(super) fn rule(checker: &mut Checker, expr: &Expr) -> Option<Judged> {
    Some(match expr.form() {
        Form::TypeLambda(variable, body) => abstraction(checker.by("TypeLam"), expr.span, variable, body),
        Form::Inst(subject, argument) => instance(checker.by("Inst"), expr.span, subject, argument),
        _ => return None,
    })
}

fn abstraction(checker: &mut Checker, span: Span, written: &Name, body: &Expr) -> Judged {
    let variable = checker.bind_type(written, TypeVariable::Type);
    let body = checker.infer(body)?;
    let scope = Scope::new(written.clone(), Scope::binding(&variable, &body.ty).body().clone());
    Ok(Typed::new(span, Node::TypeLambda(variable, body.term), Type::Forall(scope)))
}

fn instance(checker: &mut Checker, span: Span, subject: &Expr, argument: &Annotation) -> Judged {
    let subject = checker.infer(subject)?;
    let Type::Forall(scope) = &subject.ty else { return Err(checker.refuse_operand(&subject, "a Forall")) };
    let argument = checker.annotation(argument)?;
    let ty = scope.instantiate(&argument);
    Ok(Typed::op(span, Op::Inst(argument), [subject.term], ty))
}

/// What a pattern variable ranges over, or why its guard does not determine it.
///
/// §6.5 leaves the matching of functional variables open. Here one is applied only to a variable
/// that the guard binds, as in both of §6.4's examples, so that a match has one answer.
pub(super) fn sort_in_guard(variable: &Name, pattern: &Type) -> Result<TypeVariable, String> {
    let (mut sort, mut pending) = (None, vec![pattern]);
    while let Some(part) = pending.pop() {
        match (part, part.parts()) {
            (Type::Var(name), _) if name == variable => sort = sort.or(Some(TypeVariable::Type)),
            (Type::Apply(_), [Type::Var(name), Type::Bound(_)]) if name == variable => {
                sort = Some(TypeVariable::Operator)
            }
            (Type::Apply(_), [Type::Var(name), _]) if name == variable => {
                return Err(format!(
                    "the functional pattern variable `{name}` could match in more than one way: \
                     in its own guard, apply it only to a variable that the guard binds, as in (Forall Z ({name} Z))"
                ));
            }
            (_, parts) => pending.extend(parts.iter().filter(|part| part.has_free_variables())),
        }
    }
    sort.ok_or_else(|| format!("the pattern variable `{variable}` does not occur in its guard"))
}
