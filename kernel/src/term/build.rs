//! Shorthands for the terms that every elaboration builds.

use super::{Node, Op, Pattern, Statement, Term, Variable};
use crate::cast::{Blame, Cast};
use crate::{Literal, Name, Span, Type};

impl Term {
    /// A constant.
    pub fn literal(span: Span, literal: Literal) -> Self {
        Self::new(span, Node::Literal(literal))
    }

    /// An operation on these operands.
    pub fn op(span: Span, op: Op, operands: impl Into<Vec<Term>>) -> Self {
        Self::new(span, Node::Op(op, operands.into()))
    }

    /// The statements, then `result`.
    pub fn block(span: Span, statements: Vec<Statement>, result: Term) -> Self {
        if statements.is_empty() { result } else { Self::new(span, Node::Block(statements, result)) }
    }

    /// A whole program. Its result is its last statement's, if that is an expression.
    pub fn program(mut statements: Vec<Statement>) -> Self {
        let result = match statements.pop_if(|last| matches!(last, Statement::Do(_))) {
            Some(Statement::Do(result)) => result,
            _ => Self::literal(Span::default(), Literal::Unit),
        };
        Self::block(result.span, statements, result)
    }

    /// The branch of the first test that holds, else `otherwise`.
    pub fn conditional(span: Span, clauses: Vec<(Term, Term)>, otherwise: Term) -> Self {
        clauses.into_iter().rfold(otherwise, |otherwise, (test, then)| {
            Self::new(span, Node::Match(test, vec![(Pattern::Bool(true), then), (Pattern::Bool(false), otherwise)]))
        })
    }

    /// `and` (when `decisive` is false) or `or`: the first test that gives `decisive` ends it.
    pub fn connective(span: Span, decisive: bool, mut tests: Vec<Term>) -> Self {
        let constant = |truth| Self::literal(span, Literal::Bool(truth));
        let last = tests.pop().unwrap_or_else(|| constant(!decisive));
        tests.into_iter().rfold(last, |rest, test| {
            let (then, otherwise) = if decisive { (constant(true), rest) } else { (rest, constant(false)) };
            Self::conditional(span, vec![(test, then)], otherwise)
        })
    }

    /// This term under a cast, or as it is if the two types are the same.
    pub fn cast(self, from: &Type, to: &Type, blame: &Blame) -> Self {
        if from == to {
            return self;
        }
        Self::op(blame.span, Op::Cast(Cast { from: from.clone(), to: to.clone(), blame: blame.clone() }.into()), [self])
    }
}

impl Variable {
    /// A variable of this type.
    pub(crate) fn typed(name: &Name, ty: &Type) -> Self {
        Self { name: name.clone(), ty: Some(ty.clone()) }
    }

    /// A variable with no type.
    pub fn untyped(name: &Name) -> Self {
        Self { name: name.clone(), ty: None }
    }
}
