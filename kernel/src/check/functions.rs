//! Abstraction and application.

use super::{Checker, Judged, Typed};
use crate::syntax::{Expr, Lambda, Param};
use crate::term::Node;
use crate::text::count;
use crate::{Span, Type};

impl Checker<'_> {
    /// Lam: the result has its written type, else `result` (in a `letrec`), else the body's.
    pub(super) fn lambda(&mut self, span: Span, lambda: &Lambda, result: Option<&Type>) -> Judged {
        self.by("Lam");
        let types = lambda.params.iter().map(|param| self.param_type(param)).collect::<Judged<Vec<_>>>()?;
        let written = lambda.result.as_ref().map(|result| self.annotation(result)).transpose()?;
        let params = lambda.params.iter().zip(&types).map(|(param, ty)| self.bind(&param.name, ty)).collect();
        let body = self.infer(&lambda.body)?;
        let result = written.or(result.cloned()).unwrap_or_else(|| body.ty.clone());
        let body = self.fit(body, &result)?;
        Ok(Typed::new(span, Node::Lambda(params, body), Type::function(types, result)))
    }

    /// Applies an operator that has been checked.
    pub fn apply(&mut self, span: Span, operator: Typed, operands: &[Expr]) -> Judged {
        match operator.ty.unrolled() {
            Type::Fun(signature) if signature.params().len() == operands.len() => {
                let mut fitted = Vec::with_capacity(operands.len());
                for (operand, param) in operands.iter().zip(signature.params()) {
                    let operand = self.infer(operand)?;
                    if operand.ty != *param {
                        self.by("App/cast");
                    }
                    fitted.push(self.fit(operand, param)?);
                }
                Ok(self.observed(span, Node::Apply(operator.term, fitted), signature.result()))
            }
            Type::Fun(signature) => {
                let (ty, wanted, given) =
                    (operator.ty.brief(), signature.params().len(), count(operands.len(), "operand"));
                let message = format!(
                    "a function of type {ty} takes {}, and is given {}",
                    count(wanted, "operand"),
                    operands.len()
                );
                Err(self.refuse(span, || format!("{ty} takes {given}"), message))
            }
            ty if self.is_unknown(&ty) => {
                let operands =
                    operands.iter().map(|operand| self.by("App/Dyn").infer(operand)).collect::<Judged<_>>()?;
                self.apply_unknown(span, operator, operands)
            }
            _ => Err(self.refuse_operand(&operator, "a function")),
        }
    }

    /// CAPP1: an operator of unknown type is cast to a function of the operands' types.
    pub fn apply_unknown(&mut self, span: Span, operator: Typed, operands: Vec<Typed>) -> Judged {
        let wanted = Type::function(operands.iter().map(|operand| operand.ty.clone()), Type::Dyn);
        let operator = self.by("App/Dyn").fit(operator, &wanted)?;
        Ok(Typed::new(
            span,
            Node::Apply(operator, operands.into_iter().map(|operand| operand.term).collect()),
            Type::Dyn,
        ))
    }

    /// Fix: the body has the type of the variable that stands for it.
    pub(super) fn fix(&mut self, span: Span, param: &Param, body: &Expr) -> Judged {
        let ty = self.by("Fix").param_type(param)?;
        let variable = self.bind(&param.name, &ty);
        Ok(Typed::new(span, Node::Fix(variable, self.check(body, &ty)?), ty))
    }
}
