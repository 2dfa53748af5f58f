//! The parts of a form that give its value, and other shorthands that the passes share.

use workbench_kernel::syntax::{Expr, Form, Lambda};
use workbench_kernel::{Literal, Shape};

/// Says, for each child of `form` in the order written, whether the form's value can be that child's.
pub(super) fn tail_test(form: &Form) -> impl FnMut() -> bool + use<> {
    let mut count = 0;
    form.for_each_child(|_| count += 1);
    let is_tail: fn(usize, usize) -> bool = match form {
        Form::Let(..) | Form::Begin(_) => |index, count| index + 1 == count,
        Form::If(..) | Form::Ifz(..) | Form::Switch(..) | Form::Case(..) => |index, _| index > 0,
        Form::Cond(..) => |index, count| index % 2 == 1 || index + 1 == count,
        _ => |_, _| false,
    };
    let mut seen = 0;
    move || {
        seen += 1;
        is_tail(seen - 1, count)
    }
}

/// Whether the form's value is always that of one of its children.
pub(super) fn has_tails(form: &Form) -> bool {
    use Form::*;
    matches!(form, Let(..) | Begin(_) | If(..) | Ifz(..) | Switch(..) | Case(..) | Cond(..))
}

/// Visits the children whose value can be the form's.
pub(super) fn for_each_tail_mut(form: &mut Form, mut visit: impl FnMut(&mut Expr)) {
    let mut is_tail = tail_test(form);
    form.for_each_child_mut(|child| {
        if is_tail() {
            visit(child);
        }
    });
}

/// The function that `expr` is: a `lambda`, perhaps inside a `fix`.
pub(super) fn lambda_of(expr: &Expr) -> Option<&Lambda> {
    let inner = if let Form::Fix(_, body) = expr.form() { body } else { expr };
    if let Form::Lambda(lambda) = inner.form() { Some(lambda) } else { None }
}

/// Takes an expression out of its place, leaving `()`.
pub(super) fn take(expr: &mut Expr) -> Expr {
    std::mem::replace(expr, Expr::new(expr.span, Form::Literal(Literal::Unit)))
}

/// Puts `Form::Tag` or `Form::Untag` around an expression.
pub(super) fn wrap(expr: &mut Expr, form: fn(Shape, Expr) -> Form, class: Shape) {
    *expr = Expr::new(expr.span, form(class, take(expr)));
}
