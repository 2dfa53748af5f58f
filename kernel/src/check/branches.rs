//! Conditionals, and how their branches join.

use super::{Checker, Judged, Typed};
use crate::syntax::Expr;
use crate::term::{Node, Pattern, Term};
use crate::{Name, Span, Type};

impl Checker<'_> {
    /// If, Cond: each test is a `Bool`, and the branches join.
    pub(super) fn conditional<'e>(
        &mut self,
        span: Span,
        clauses: impl IntoIterator<Item = (&'e Expr, &'e Expr)>,
        otherwise: &Expr,
    ) -> Judged {
        let (mut tests, mut branches) = (Vec::new(), Vec::new());
        for (test, then) in clauses {
            tests.push(self.check(test, &Type::Bool)?);
            branches.push(self.infer(then)?);
        }
        let otherwise = self.infer(otherwise)?;
        let ty = self.join(span, branches.iter().chain([&otherwise]))?;
        let branches = branches.into_iter().map(|branch| self.fit(branch, &ty)).collect::<Judged<Vec<_>>>()?;
        let term = Term::conditional(span, tests.into_iter().zip(branches).collect(), self.fit(otherwise, &ty)?);
        Ok(Typed { term, ty, span })
    }

    /// And, Or: every operand is a `Bool`.
    pub(super) fn connective(&mut self, span: Span, decisive: bool, tests: &[Expr]) -> Judged {
        let tests = tests.iter().map(|test| self.check(test, &Type::Bool)).collect::<Judged<_>>()?;
        Ok(Typed { term: Term::connective(span, decisive, tests), ty: Type::Bool, span })
    }

    /// Ifz: the second branch has the number before the test.
    pub(super) fn ifz(&mut self, span: Span, test: &Expr, zero: &Expr, name: &Name, successor: &Expr) -> Judged {
        let test = self.by("Ifz").check(test, &Type::Int)?;
        let zero = (Pattern::Ints(vec![0]), self.infer(zero)?);
        let successor = (Pattern::Successor(name.clone()), self.infer_with(name, &Type::Int, successor)?);
        self.branch(span, test, vec![zero, successor])
    }

    pub(super) fn switch(
        &mut self,
        span: Span,
        subject: &Expr,
        clauses: &[(Vec<i64>, Expr)],
        otherwise: &Expr,
    ) -> Judged {
        let subject = self.by("Switch").check(subject, &Type::Int)?;
        let arms =
            clauses.iter().map(|(keys, body)| (Pattern::Ints(keys.clone()), body)).chain([(Pattern::Any, otherwise)]);
        let arms = arms.map(|(pattern, body)| Ok((pattern, self.infer(body)?))).collect::<Judged<_>>()?;
        self.branch(span, subject, arms)
    }

    /// Γ, x : τ ⊢ e
    pub fn infer_with(&mut self, name: &Name, ty: &Type, expr: &Expr) -> Judged {
        self.scoped(|checker| {
            checker.bind(name, ty);
            checker.infer(expr)
        })
    }

    /// The conclusion of any rule that branches on a subject: the arms join.
    pub fn branch(&mut self, span: Span, subject: Term, arms: Vec<(Pattern, Typed)>) -> Judged {
        let ty = self.join(span, arms.iter().map(|(_, body)| body))?;
        let mut arms =
            arms.into_iter().map(|(pattern, body)| Ok((pattern, self.fit(body, &ty)?))).collect::<Judged<Vec<_>>>()?;
        arms.shrink_to_fit();
        Ok(Typed::new(span, Node::Match(subject, arms), ty))
    }

    fn join<'t>(&mut self, span: Span, mut branches: impl Iterator<Item = &'t Typed>) -> Judged<Type> {
        let Some(first) = branches.next() else {
            return Err(self.refuse(
                span,
                || "there is a branch".into(),
                "there is no branch to take a type from".into(),
            ));
        };
        branches.try_fold(first.ty.clone(), |earlier, branch| {
            if branch.ty == earlier {
                return Ok(earlier);
            }
            let (wording, joined) = (self.discipline.wording(), self.discipline.join(&earlier, &branch.ty));
            let (left, right) = (|| earlier.brief(), || branch.ty.brief());
            let Some(joined) = joined else {
                let message =
                    format!("this branch has type {}, which {} the earlier {}", right(), wording.misfit, left());
                return Err(self.refuse(branch.span, || (wording.fits)(&right(), &left()), message));
            };
            self.notebook.condition(true, || format!("{} {} {} = {}", left(), wording.join, right(), joined.brief()));
            joined.within_limit()
        })
    }
}
