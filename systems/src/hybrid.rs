//! `hybrid`: simple types with `Dyn`, and explicit `tag` and `untag` (Harper 2011, ch. 21).

use workbench_kernel::check::{Checker, Discipline, Disciplined, Judged, Typed, Wording};
use workbench_kernel::syntax::{Expr, Family, Form};
use workbench_kernel::term::Op;
use workbench_kernel::{About, Shape, Span, Type};

use crate::rules::sums;

/// `static`, with a type of classified values.
pub struct Hybrid;

/// The `hybrid` column.
pub fn system() -> Disciplined<Hybrid> {
    let about = About::new("hybrid", "static, with Dyn entered by tag and left by untag", "Harper 2011, ch. 21");
    Disciplined { about: about.reading(&[Family::Sums, Family::Hybrid]), discipline: Hybrid }
}

const WORDING: Wording =
    Wording::of_equality(&[("Tag/num", "21.1a"), ("Tag/fun", "21.1b"), ("Untag/num", "21.1c"), ("Untag/fun", "21.1d")]);

impl Discipline for Hybrid {
    fn wording(&self) -> &Wording {
        &WORDING
    }

    fn own_rule(&self, checker: &mut Checker, expr: &Expr) -> Option<Judged> {
        match expr.form() {
            Form::Tag(class, value) => Some(tag(checker, expr.span, *class, value)),
            Form::Untag(class, value) => Some(untag(checker, expr.span, *class, value)),
            _ => sums::rule(checker, expr),
        }
    }
}

/// 21.1a and 21.1b: a class labels a value of its payload's type.
fn tag(checker: &mut Checker, span: Span, class: Shape, value: &Expr) -> Judged {
    checker.by(by_class(class, ["Tag/num", "Tag/fun", "Tag"]));
    Ok(Typed::op(span, Op::Tag(class), [checker.check(value, &class.payload(&Type::Dyn))?], Type::Dyn))
}

/// 21.1c and 21.1d: the class is checked at run time.
fn untag(checker: &mut Checker, span: Span, class: Shape, value: &Expr) -> Judged {
    checker.by(by_class(class, ["Untag/num", "Untag/fun", "Untag"]));
    Ok(Typed::op(span, Op::Untag(class), [checker.check(value, &Type::Dyn)?], class.payload(&Type::Dyn)))
}

/// The book numbers the rules of its own two classes only.
fn by_class(class: Shape, [number, function, other]: [&'static str; 3]) -> &'static str {
    match class {
        Shape::Num => number,
        Shape::Fun(_) => function,
        _ => other,
    }
}
