//! Casts, one step at a time, by the system's rules.

use super::reduce::{by, stuck};
use super::value::{Content, Value};
use super::{Reduction, Stepper};
use crate::cast::{Action, Blame, Cast, failure, projection};
use crate::term::{Node, Op, Term};
use crate::{Shape, Span, Type};

/// `⟨cast⟩subject`, even where the cast changes nothing: the papers' wrappers keep such casts.
pub(super) fn under(cast: Cast, subject: Term) -> Term {
    Term::op(cast.blame.span, Op::Cast(cast.into()), [subject])
}

/// What the wrapper of `cast` does with these operands.
pub(super) fn wrapper_body(span: Span, cast: &Cast, inner: &Value, operands: Vec<Term>) -> Option<Term> {
    let mut parts = cast.parts().filter(|parts| parts.len() == operands.len() + 1)?;
    let result = parts.pop()?;
    let operands = parts.into_iter().zip(operands).map(|(cast, operand)| under(cast, operand)).collect();
    Some(under(result, Term::new(span, Node::Apply(inner.at(span), operands))))
}

impl Stepper<'_, '_> {
    pub(super) fn cast(&mut self, span: Span, written: &Cast, subject: &Value) -> Reduction {
        // Siek and Taha's `unbox`: a value in Dyn is cast from its tag.
        let (source, value) = match (&written.from, subject.content()) {
            (Type::Dyn, Content::Tagged(tagging, inner)) => (tagging.from.clone(), inner),
            (Type::Dyn, _) | (_, Content::Tagged(..)) => {
                return stuck("the value does not have the cast's source type");
            }
            (source, _) => (source.unrolled(), subject),
        };
        let cast = written.between(&source, &written.to.unrolled());
        let rules = self.dynamics.casts;
        let (rule, action) = rules.rule(&cast.from, &cast.to);
        match (action, value.content(), cast.parts()) {
            (Action::Keep, ..) => Ok((rule, value.at(span))),
            (Action::Fail, ..) => Err((rule, failure(rules, &cast))),
            (Action::Tag, ..) => Ok((rule, Value::new(Content::Tagged(cast, value.clone())).at(span))),
            (Action::Via(middle), ..) => Ok((
                rule,
                under(cast.between(&middle, &cast.to), under(cast.between(&cast.from, &middle), value.at(span))),
            )),
            (Action::Parts, Content::Data(Op::Tuple, parts), Some(casts)) if parts.len() == casts.len() => {
                let parts: Vec<Term> =
                    casts.into_iter().zip(parts).map(|(cast, part)| under(cast, part.at(span))).collect();
                Ok((rule, Term::op(span, Op::Tuple, parts)))
            }
            (Action::Wrap, _, Some(_)) if value.shape() == Shape::of(&cast.from) => {
                let wrapped = Value::new(Content::Wrapped(cast, value.clone()));
                match self.doomed(&wrapped) {
                    Some(doomed) => Err(("eager-fail", failure(rules, &doomed))),
                    None => Ok((rule, wrapped.at(span))),
                }
            }
            (Action::Refine, &Content::Location(store, location), Some(_)) if store.is_monotonic() => {
                by(rule, self.refine(location, &cast).map(|()| value.at(span)))
            }
            _ => stuck("the value does not have the cast's source type"),
        }
    }

    /// Under eager rules, the failure that is already certain among a value's wrappers.
    fn doomed(&mut self, mut value: &Value) -> Option<Cast> {
        let composition = self.dynamics.casts.composition().filter(|composition| composition.is_eager())?;
        let mut wrappers = Vec::new();
        while let Content::Wrapped(cast, inner) = value.content() {
            wrappers.push(cast.clone());
            value = inner;
        }
        wrappers.reverse();
        self.work += 8 * wrappers.len();
        composition.doomed(&wrappers)
    }

    pub(super) fn apply_wrapped(&self, span: Span, cast: &Cast, inner: &Value, operands: Vec<Term>) -> Reduction {
        match wrapper_body(span, cast, inner, operands) {
            Some(body) => Ok(("β/wrapper", body)),
            None => stuck("the operator is not a function of that many operands"),
        }
    }

    pub(super) fn project_tagged(&self, span: Span, index: u32, blame: &Blame, subject: &Value) -> Reduction {
        let Content::Tagged(tagging, tuple) = subject.content() else { return stuck("the value is not in Dyn") };
        let part = Term::op(span, Op::Project(index), [tuple.at(span)]);
        by("proj/Dyn", projection(&tagging.from, index, blame).map(|cast| under(cast, part)))
    }
}
