//! The constructors of types, and the ways in which inference ends without one.

use std::cell::Cell;
use std::rc::Rc;

use workbench_kernel::{Span, Type};

use crate::hop::cause::{Cause, Class};
use crate::hop::term::Label;

/// A type's position in a graph of constraints, or in a scheme.
pub type Id = usize;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Shape {
    /// `⊤`, the type of `err`.
    Top,
    Base(Type),
    /// `P → T`. Its parts are the types of these names, in order; the type of every other name; and `T`.
    Arrow(Rc<[Label]>),
    Tuple(usize),
    /// An upper bound only: any tuple with this part.
    Part(u32),
}

/// A type that is not a variable.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Head {
    pub shape: Shape,
    pub parts: Vec<Id>,
    /// Where such a value is made or needed.
    pub span: Span,
    /// Why a `⊤` is `err`. The `⊤` of a close has no cause until it reaches a name that is looked up.
    pub cause: Option<Box<Cause>>,
}

impl Head {
    pub fn new(span: Span, shape: Shape, parts: Vec<Id>) -> Self {
        Self { shape, parts, span, cause: None }
    }

    pub fn err(span: Span, cause: Cause) -> Self {
        Self { cause: Some(Box::new(cause)), ..Self::new(span, Shape::Top, Vec::new()) }
    }

    /// `{fields | rest} → result`, of fields in the order of their labels.
    pub fn arrow(span: Span, fields: impl IntoIterator<Item = (Label, Id)>, rest: Id, result: Id) -> Self {
        let (labels, mut parts): (Vec<Label>, Vec<Id>) = fields.into_iter().unzip();
        parts.extend([rest, result]);
        Self::new(span, Shape::Arrow(labels.into()), parts)
    }

    /// The names that an arrow lists.
    pub fn labels(&self) -> &[Label] {
        if let Shape::Arrow(labels) = &self.shape { labels } else { &[] }
    }

    /// The names that an arrow lists, with their types.
    pub fn fields(&self) -> impl Iterator<Item = (Label, Id)> {
        self.labels().iter().copied().zip(self.parts.iter().copied())
    }

    /// An arrow's type for the names that it does not list: `⊤`, or a family of variables.
    pub fn rest(&self) -> Id {
        self.parts[self.parts.len() - 2]
    }

    pub fn result(&self) -> Id {
        self.parts[self.parts.len() - 1]
    }

    /// How many of the first parts are contravariant.
    pub fn parameters(&self) -> usize {
        if let Shape::Arrow(_) = self.shape { self.parts.len() - 1 } else { 0 }
    }

    /// Two bounds of one variable combine into one when their sorts are equal.
    pub fn sort(&self) -> (u8, usize) {
        match &self.shape {
            Shape::Top => (0, 0),
            Shape::Base(Type::Int) => (1, 0),
            Shape::Base(Type::Float) => (2, 0),
            Shape::Base(Type::String) => (3, 0),
            Shape::Base(Type::Char) => (4, 0),
            Shape::Base(_) => (5, 0),
            Shape::Tuple(width) => (6, *width),
            Shape::Part(index) => (7, *index as usize),
            Shape::Arrow(_) => (8, 0),
        }
    }

    /// `⊤` is of no class.
    pub fn class(&self) -> Option<Class> {
        Some(match &self.shape {
            Shape::Top => return None,
            Shape::Base(ty) => Class::Constant(ty.clone()),
            Shape::Arrow(_) => Class::Abstraction,
            Shape::Tuple(width) => Class::Tuple(*width),
            Shape::Part(index) => Class::Part(*index),
        })
    }
}

pub enum Refusal {
    /// The constraints imply `found ≤ wanted`, and no rule gives that.
    Clash {
        found: Rc<Head>,
        wanted: Rc<Head>,
    },
    /// The program's type is trivial, because of this `⊤`.
    Trivial(Rc<Head>),
    TooLarge,
}

/// The work that inference may still do, in types made and constraints looked at.
pub struct Meter(Cell<usize>);

impl Meter {
    pub fn new(work: usize) -> Self {
        Self(Cell::new(work))
    }

    pub fn allow(&self, work: usize) {
        self.0.update(|left| left.saturating_add(work));
    }

    pub fn spend(&self, work: usize) -> Result<(), Refusal> {
        self.0.set(self.0.get().checked_sub(work).ok_or(Refusal::TooLarge)?);
        Ok(())
    }
}
