//! `typecase`: the type Dynamic of Abadi, Cardelli, Pierce and Plotkin 1991.

mod polymorphism;

use workbench_kernel::check::{Checker, Discipline, Disciplined, Judged, TypeVariable, Typed, Wording};
use workbench_kernel::syntax::{Annotation, Expr, Family, Form, Guard};
use workbench_kernel::term::{Op, Pattern};
use workbench_kernel::{About, Span, Type};

use crate::rules::existentials::{self, confine};
use crate::rules::sums;

/// `static`, with `Dyn` as an ordinary type: nothing converts to or from it implicitly.
pub struct Typecase;

/// The `typecase` column.
pub fn system() -> Disciplined<Typecase> {
    let summary = "static, with Dyn entered by dynamic and left by typecase";
    let families = [Family::Sums, Family::Dynamic, Family::Polymorphism, Family::Existentials];
    let about = About::new("typecase", summary, "Abadi, Cardelli, Pierce and Plotkin 1991");
    Disciplined { about: about.reading(&families), discipline: Typecase }
}

/// The paper's rules have no names, so they go by their sections.
const WORDING: Wording = Wording::of_equality(&[
    ("Var", "§4.2 var"),
    ("Lam", "§4.2 λ"),
    ("App", "§4.2 app"),
    ("Ifz", "§4.2 test"),
    ("Dynamic", "§4.2 dynamic"),
    ("Typecase", "§4.2 typecase"),
    ("β", "§4.3 app"),
    ("typecase", "§4.3 typecase"),
    ("typecase-else", "§4.3 else"),
    ("TypeLam", "§6.1 Λ"),
    ("Inst", "§6.1 inst"),
    ("Pack", "§6.2 pack"),
    ("Open", "§6.2 open"),
]);

impl Discipline for Typecase {
    fn wording(&self) -> &Wording {
        &WORDING
    }

    fn own_rule(&self, checker: &mut Checker, expr: &Expr) -> Option<Judged> {
        match expr.form() {
            Form::Dynamic(value, tag) => Some(dynamic(checker.by("Dynamic"), expr.span, value, tag)),
            Form::Typecase(subject, guards, otherwise) => {
                Some(typecase(checker.by("Typecase"), expr.span, subject, guards, otherwise))
            }
            _ => polymorphism::rule(checker, expr)
                .or_else(|| existentials::rule(checker, expr))
                .or_else(|| sums::rule(checker, expr)),
        }
    }
}

/// §4.2: the value has the type claimed for it. §6.2: the tag does not mention an opened type.
fn dynamic(checker: &mut Checker, span: Span, value: &Expr, written: &Annotation) -> Judged {
    let tag = checker.annotation(written)?;
    let is_opened = |name: &_| checker.sort_of(name) == Some(TypeVariable::Opened);
    if let Some(opened) = written.ty.free_variables().into_iter().find(|name| is_opened(name)) {
        let message = format!("a tag may not mention `{opened}`, the hidden type of an opened package");
        return Err(checker.refuse(written.span, || format!("{opened} is not an opened type"), message));
    }
    let value = checker.check(value, &tag)?;
    Ok(Typed::op(span, Op::Dynamic(tag), [value], Type::Dyn))
}

/// §4.2: the selector is a `Dyn`, and all the branches have one type.
fn typecase(checker: &mut Checker, span: Span, subject: &Expr, guards: &[Guard], otherwise: &Expr) -> Judged {
    let subject = checker.check(subject, &Type::Dyn)?;
    let branches = guards.iter().map(|guard| checker.scoped(|checker| branch(checker, guard)));
    let mut branches = branches.collect::<Judged<Vec<_>>>()?;
    branches.push((Pattern::Any, checker.infer(otherwise)?));
    checker.branch(span, subject, branches)
}

/// A branch is checked once, with its pattern variables as the paper's Skolem constants.
fn branch(checker: &mut Checker, guard: &Guard) -> Judged<(Pattern, Typed)> {
    let mut variables = Vec::new();
    for variable in &guard.variables {
        let sort = polymorphism::sort_in_guard(variable, &guard.pattern.ty).map_err(|message| {
            checker.refuse(guard.pattern.span, || format!("the guard determines {variable}"), message)
        })?;
        variables.push(checker.bind_type(variable, sort));
    }
    let pattern = checker.annotation(&guard.pattern)?;
    let body = checker.infer_with(&guard.name, &pattern, &guard.body)?;
    confine(checker, &variables, &body)?;
    Ok((Pattern::Guard(variables, pattern, guard.name.clone()), body))
}
