//! `fluid`: simple types with fluid binding of symbols (Harper 2009, ch. 34).

use workbench_kernel::check::{Checker, Discipline, Disciplined, Judged, Typed, Wording};
use workbench_kernel::syntax::{Expr, Family, Form, Symbol};
use workbench_kernel::term::{Node, Op};
use workbench_kernel::{About, Span, Type};

use crate::rules::symbols;
use crate::simple::Simple;

/// `static`, with symbols, `put` and `get`.
pub struct Fluid;

/// The `fluid` column.
pub fn system() -> Disciplined<Fluid> {
    let about = About::new("fluid", "static, with symbols bound for the extent of a body", "Harper 2009, ch. 34");
    Disciplined { about: about.reading(&[Family::Sums, Family::Symbols, Family::Fluid]), discipline: Fluid }
}

impl Discipline for Fluid {
    fn wording(&self) -> &Wording {
        Simple.wording()
    }

    fn meaning(&self, written: Type) -> Result<Type, &'static str> {
        Simple.meaning(written)
    }

    fn own_rule(&self, checker: &mut Checker, expr: &Expr) -> Option<Judged> {
        match expr.form() {
            Form::Get(symbol) => Some(get(checker.by("Get"), expr.span, symbol)),
            Form::Put(symbol, value, body) => Some(put(checker.by("Put"), expr.span, symbol, value, body)),
            _ => symbols::rule(checker, expr).or_else(|| Simple.own_rule(checker, expr)),
        }
    }
}

/// 34.1a: the type says nothing of whether the symbol is bound.
fn get(checker: &mut Checker, span: Span, symbol: &Symbol) -> Judged {
    let (symbol, ty) = checker.symbol(symbol)?;
    Ok(Typed::op(span, Op::Get, [symbol], ty))
}

/// 34.1b: `put` extends neither Σ nor Γ.
fn put(checker: &mut Checker, span: Span, symbol: &Symbol, value: &Expr, body: &Expr) -> Judged {
    let (symbol, ty) = checker.symbol(symbol)?;
    let (value, body) = (checker.check(value, &ty)?, checker.infer(body)?);
    Ok(Typed::new(span, Node::Put([symbol, value, body.term]), body.ty))
}
