//! Symbol generation (Harper 2009, §34.4).

use workbench_kernel::check::{Checker, Judged, Typed};
use workbench_kernel::syntax::{Annotation, Expr, Form, Symbol};
use workbench_kernel::term::{Node, Op};
use workbench_kernel::{Span, Type};

pub(crate) fn rule(checker: &mut Checker, expr: &Expr) -> Option<Judged> {
    Some(match expr.form() {
        Form::New(symbol, ty, body) => abstraction(checker.by("New"), expr.span, symbol, ty, body),
        Form::Gen(abstraction) => generation(checker.by("Gen"), expr.span, abstraction),
        _ => return None,
    })
}

/// 34.5a: the body is checked with a new symbol in Σ.
fn abstraction(checker: &mut Checker, span: Span, symbol: &Symbol, written: &Annotation, body: &Expr) -> Judged {
    let ty = checker.annotation(written)?;
    let symbol = checker.bind_symbol(symbol, &ty);
    let body = checker.infer(body)?;
    Ok(Typed::new(span, Node::New(symbol, body.term), Type::Sym(vec![ty, body.ty].into())))
}

/// 34.5b: `gen` supplies the symbol, and has the body's type.
fn generation(checker: &mut Checker, span: Span, abstraction: &Expr) -> Judged {
    let abstraction = checker.infer(abstraction)?;
    let Type::Sym(parts) = &abstraction.ty else { return Err(checker.refuse_operand(&abstraction, "a Sym")) };
    Ok(Typed::op(span, Op::Gen, [abstraction.term], parts[1].clone()))
}
