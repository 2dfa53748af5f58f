//! The stepper's values, and the other terms that appear only as a program runs.

use std::rc::Rc;

use super::Stepper;
use crate::cast::{Action, Cast};
use crate::syntax::Store;
use crate::term::{Node, Op, Term};
use crate::{Datum, Deep, Layer, Literal, Name, Primitive, Shape, Span, Type};

/// A term that only the stepper makes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Running {
    /// A value.
    Value(Value),
    /// A closed term that has been substituted unevaluated, by `fix` or by name.
    Closed(Rc<Term>),
    /// A `letrec` variable, and its slot.
    Slot(Name, usize),
    /// Gives a `letrec` variable its value.
    Initialise(Name, usize, Term),
    /// The hole of an evaluation context.
    Hole,
}

/// A closed value. Sharing keeps substitution from copying it.
#[derive(Clone, Debug)]
pub struct Value(Rc<Deep<Content>>);

#[derive(Debug)]
pub(super) enum Content {
    Literal(Literal),
    Primitive(Primitive),
    /// A `lambda`, a `Lambda` or a `new`.
    Abstraction(Term),
    /// A constructor, and its operands.
    Data(Op, Vec<Value>),
    Location(Store, usize),
    Symbol(Name, u64),
    /// A value in `Dyn`. Its tag is the source of the cast that put it there.
    Tagged(Cast, Value),
    Wrapped(Cast, Value),
}

impl Value {
    pub(super) fn new(content: Content) -> Self {
        Self(Rc::new(Deep::new(content)))
    }

    pub(super) fn content(&self) -> &Content {
        &self.0
    }

    pub(super) fn at(&self, span: Span) -> Term {
        Term::new(span, Node::Running(Running::Value(self.clone())))
    }

    pub(super) fn literal(&self) -> Option<&Literal> {
        if let Content::Literal(literal) = self.content() { Some(literal) } else { None }
    }

    pub(super) fn integer(&self) -> Option<i64> {
        if let Some(Literal::Int(number)) = self.literal() { Some(*number) } else { None }
    }

    pub(super) fn is_symbol(&self, other: &Value) -> Option<bool> {
        match (self.content(), other.content()) {
            (Content::Symbol(_, left), Content::Symbol(_, right)) => Some(left == right),
            _ => None,
        }
    }

    pub(super) fn shape(&self) -> Option<Shape> {
        match self.content() {
            Content::Literal(literal) => Shape::of(&literal.ty()),
            Content::Primitive(primitive) => Some(Shape::Fun(primitive.params().len() as u32)),
            Content::Abstraction(term) if let Node::Lambda(params, _) = term.node() => {
                Some(Shape::Fun(params.len() as u32))
            }
            Content::Data(Op::Tuple, parts) => Some(Shape::Tuple(parts.len() as u32)),
            Content::Data(Op::Nil, _) => Some(Shape::Nil),
            Content::Data(Op::Cons, _) => Some(Shape::Cons),
            Content::Location(store, _) => Some(store.shape()),
            Content::Wrapped(cast, _) => Shape::of(&cast.to),
            _ => None,
        }
    }

    pub(super) fn datum<'a>(self) -> Datum<'a> {
        Datum::new(move || match self.content() {
            Content::Literal(literal) => Layer::Literal(literal.clone()),
            Content::Abstraction(term) if matches!(term.node(), Node::New(..)) => Layer::Word("<new>"),
            Content::Primitive(_) | Content::Abstraction(_) => Layer::Word("<function>"),
            Content::Location(store, _) => Layer::Word(if store.is_vector() { "<vector>" } else { "<box>" }),
            Content::Symbol(..) => Layer::Word("<class>"),
            Content::Tagged(_, inner) | Content::Wrapped(_, inner) => Layer::Around(inner.clone().datum()),
            Content::Data(op, parts) => {
                let part = |index: usize| parts[index].clone().datum();
                match (op, parts.first().map(Value::content)) {
                    (Op::Tuple, _) => Layer::Tuple((0..parts.len()).map(part).collect()),
                    (Op::Nil, _) => Layer::Word("nil"),
                    (Op::Cons, _) => Layer::Cons(part(0), part(1)),
                    (Op::Inject(label), _) => Layer::Inject(label.clone(), part(0)),
                    (Op::Pack, _) => Layer::Package(part(0)),
                    (Op::Classify, Some(Content::Symbol(name, _))) => Layer::Classified(name.clone(), part(1)),
                    (Op::Tag(class), _) => Layer::classed(*class, part(0)),
                    _ => Layer::Around(part(0)),
                }
            }
        })
    }
}

impl Term {
    pub(super) fn value(&self) -> Option<&Value> {
        if let Node::Running(Running::Value(value)) = self.node() { Some(value) } else { None }
    }
}

pub(super) fn values(terms: &[Term]) -> Vec<Value> {
    terms.iter().filter_map(Term::value).cloned().collect()
}

impl Stepper<'_, '_> {
    /// The value judgement, on a term whose operands are values. It takes no step; `Err` is a redex.
    pub(super) fn as_value(&mut self, term: Term) -> Result<Term, Term> {
        let span = term.span;
        let content = match term.node() {
            Node::Running(Running::Closed(closed)) => {
                closed.walk(&mut |_| self.work += 1);
                return Ok(Term::clone(closed));
            }
            Node::Literal(literal) => Content::Literal(literal.clone()),
            Node::Primitive(primitive) => Content::Primitive(*primitive),
            Node::Lambda(..) | Node::TypeLambda(..) | Node::New(..) => Content::Abstraction(term),
            Node::Op(
                op @ (Op::Tuple
                | Op::Inject(_)
                | Op::Fold
                | Op::Dynamic(_)
                | Op::Pack
                | Op::Classify
                | Op::Nil
                | Op::Cons
                | Op::Tag(_)),
                operands,
            ) => Content::Data(op.clone(), values(operands)),
            Node::Op(Op::Cast(cast), operands)
                if cast.from != Type::Dyn
                    && self.dynamics.casts.rule(&cast.from.unrolled(), &cast.to.unrolled()).1 == Action::Tag =>
            {
                match values(operands).pop().filter(|value| !matches!(value.content(), Content::Tagged(..))) {
                    Some(value) => Content::Tagged(cast.between(&cast.from.unrolled(), &cast.to), value),
                    None => return Err(term),
                }
            }
            _ => return Err(term),
        };
        Ok(Value::new(content).at(span))
    }
}
