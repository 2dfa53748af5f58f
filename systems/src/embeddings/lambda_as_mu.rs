//! `lambda-as-mu`: the untyped λ-calculus is uni-typed, with `D = μt.t → t` (Harper 2011, §19.4).

use workbench_kernel::syntax::{Binding, Expr, Form, Item};
use workbench_kernel::types::Scope;
use workbench_kernel::{Fault, Program, System, Type, descend};

use super::build::At;
use super::{Embedding, Translation};
use crate::{lambda, simple};

pub(crate) fn system() -> impl System {
    let about =
        lambda::about("lambda-as-mu", "lambda translated into static, with D = (Mu X (X -> X))", "Harper 2011, §19.4");
    let d = Type::Mu(Scope::new("X".into(), Type::function([Type::Bound(0)], Type::Bound(0))));
    Embedding { about, source: lambda::system(), translation: Dagger { d }, target: simple::system() }
}

/// Harper's `u†`.
struct Dagger {
    d: Type,
}

impl Translation for Dagger {
    fn translate(&self, program: &Program) -> Result<Program, Fault> {
        let pure = lambda::pure(program)?;
        let items = pure.items().iter().map(|item| match item {
            Item::Expr(expr) => Item::Expr(self.expr(expr)),
            Item::Define(binding) => Item::Define(self.binding(binding)),
            _ => item.clone(),
        });
        Ok(Program::new(program.source().clone(), items.collect()).abbreviating(vec![("D".into(), self.d.clone())]))
    }
}

impl Dagger {
    fn expr(&self, expr: &Expr) -> Expr {
        let at = At(expr.span);
        descend(|| match expr.form() {
            // 19.16b
            Form::Lambda(lambda) => {
                at.expr(Form::Fold(at.ty(&self.d), at.lambda(&lambda.params[0].name, &self.d, self.expr(&lambda.body))))
            }
            // 19.16c
            Form::Apply(operator, operands) => {
                at.expr(Form::Apply(at.expr(Form::Unfold(self.expr(operator))), vec![self.expr(&operands[0])]))
            }
            Form::Let(kind, bindings, body) => at.expr(Form::Let(
                *kind,
                bindings.iter().map(|binding| self.binding(binding)).collect(),
                self.expr(body),
            )),
            Form::Ann(subject, ..) => self.expr(subject),
            // 19.16a
            _ => expr.clone(),
        })
    }

    fn binding(&self, Binding { param, value }: &Binding) -> Binding {
        Binding { param: At(param.span).param(&param.name, None), value: self.expr(value) }
    }
}
