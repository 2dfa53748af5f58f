//! `classified`: dynamic classification and first-class classes (Harper 2009, ch. 36).

use workbench_kernel::check::{Checker, Discipline, Disciplined, Judged, TypeVariable, Typed, Wording};
use workbench_kernel::syntax::{Annotation, Arm, Expr, Family, Form, Symbol};
use workbench_kernel::term::{Node, Op, Pattern};
use workbench_kernel::types::Scope;
use workbench_kernel::{About, Name, Span, Type};

use crate::rules::{existentials, symbols};
use crate::simple::Simple;

/// `static`, with symbols as classes, and packages.
pub struct Classified;

/// The `classified` column.
pub fn system() -> Disciplined<Classified> {
    let about =
        About::new("classified", "static, with values classified by symbols made at run time", "Harper 2009, ch. 36");
    let families = [Family::Sums, Family::Symbols, Family::Classification, Family::Existentials];
    Disciplined { about: about.reading(&families), discipline: Classified }
}

impl Discipline for Classified {
    fn wording(&self) -> &Wording {
        Simple.wording()
    }

    fn meaning(&self, written: Type) -> Result<Type, &'static str> {
        Simple.meaning(written)
    }

    fn own_rule(&self, checker: &mut Checker, expr: &Expr) -> Option<Judged> {
        let span = expr.span;
        match expr.form() {
            Form::Classify(symbol, value) => Some(classify(checker.by("Classify"), span, symbol, value)),
            Form::Ccase(subject, arms, otherwise) => Some(ccase(checker.by("Ccase"), span, subject, arms, otherwise)),
            Form::Class(symbol) => Some(class(checker.by("Class"), span, symbol)),
            Form::ClassCase(variable, motive, subject, arms, otherwise) => {
                Some(class_case(checker.by("ClassCase"), span, (variable, motive), subject, arms, otherwise))
            }
            _ => symbols::rule(checker, expr)
                .or_else(|| existentials::rule(checker, expr))
                .or_else(|| Simple.own_rule(checker, expr)),
        }
    }
}

/// 36.1a: the symbol decides the type of what it classifies.
fn classify(checker: &mut Checker, span: Span, symbol: &Symbol, value: &Expr) -> Judged {
    let (symbol, ty) = checker.symbol(symbol)?;
    Ok(Typed::op(span, Op::Classify, [symbol, checker.check(value, &ty)?], Type::Clsfd))
}

/// 36.1b, with 36.1c for each arm.
fn ccase(checker: &mut Checker, span: Span, subject: &Expr, arms: &[Arm], otherwise: &Expr) -> Judged {
    let subject = checker.check(subject, &Type::Clsfd)?;
    let mut branches = Vec::new();
    for Arm { label, name, body } in arms {
        let (symbol, ty) = checker.symbol(label)?;
        branches.push((Pattern::Classified(symbol, name.clone()), checker.infer_with(name, &ty, body)?));
    }
    branches.push((Pattern::Any, checker.infer(otherwise)?));
    checker.branch(span, subject, branches)
}

/// 36.3a: a symbol is a class of its own type.
fn class(checker: &mut Checker, span: Span, symbol: &Symbol) -> Judged {
    let (term, ty) = checker.symbol(symbol)?;
    Ok(Typed { term, ty: Type::Class(ty.into()), span })
}

/// 36.3b: each arm has the motive at its own symbol's type, and the whole has it at the subject's.
fn class_case(
    checker: &mut Checker,
    span: Span,
    (variable, motive): (&Name, &Annotation),
    subject: &Expr,
    arms: &[(Symbol, Expr)],
    otherwise: &Expr,
) -> Judged {
    let motive = checker.scoped(|checker| {
        let variable = checker.bind_type(variable, TypeVariable::Type);
        checker.annotation(motive).map(|body| Scope::binding(&variable, &body))
    })?;
    let subject = checker.infer(subject)?;
    let Type::Class(content) = &subject.ty else { return Err(checker.refuse_operand(&subject, "a Class")) };
    let ty = motive.instantiate(content).within_limit()?;
    let mut branches = Vec::new();
    for (symbol, body) in arms {
        let (symbol, content) = checker.symbol(symbol)?;
        branches.push((Pattern::Class(symbol), checker.check(body, &motive.instantiate(&content).within_limit()?)?));
    }
    branches.push((Pattern::Any, checker.check(otherwise, &ty)?));
    Ok(Typed::new(span, Node::Match(subject.term, branches), ty))
}
