//! The outermost shape of a value: Harper's *class*, and all that a first-order check can see.

use std::fmt;

use super::Type;

/// What a value is, leaving aside what is in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Shape {
    /// An integer.
    Num,
    /// A boolean.
    Bool,
    /// `()`
    Unit,
    /// A string.
    String,
    /// A character.
    Char,
    /// A float.
    Float,
    /// A box.
    Box,
    /// A vector.
    Vector,
    /// A tuple of this many parts.
    Tuple(u32),
    /// A function of this many parameters.
    Fun(u32),
    /// The empty list.
    Nil,
    /// A Lisp pair.
    Cons,
}

impl Shape {
    /// The shape that every value of `ty` has, if there is one.
    pub fn of(ty: &Type) -> Option<Shape> {
        Some(match ty {
            Type::Int => Self::Num,
            Type::Bool => Self::Bool,
            Type::Unit => Self::Unit,
            Type::String => Self::String,
            Type::Char => Self::Char,
            Type::Float => Self::Float,
            Type::Ref(_) | Type::MRef(_) => Self::Box,
            Type::Vect(_) | Type::MVect(_) => Self::Vector,
            Type::Tuple(parts) => Self::Tuple(parts.len() as u32),
            Type::Fun(signature) => Self::Fun(signature.params().len() as u32),
            Type::Rec(_) => return Self::of(&ty.unrolled()),
            _ => return None,
        })
    }

    /// The type of what a value of this class carries, with `part` in every part.
    #[doc(hidden)]
    pub fn payload(self, part: &Type) -> Type {
        let parts = |count: u32| std::iter::repeat_n(part.clone(), count as usize);
        match self {
            Self::Num => Type::Int,
            Self::Bool => Type::Bool,
            Self::Unit | Self::Nil => Type::Unit,
            Self::String => Type::String,
            Self::Char => Type::Char,
            Self::Float => Type::Float,
            Self::Box => Type::Ref(part.clone().into()),
            Self::Vector => Type::Vect(part.clone().into()),
            Self::Tuple(width) => Type::tuple(parts(width)),
            Self::Fun(arity) => Type::function(parts(arity), part.clone()),
            Self::Cons => Type::tuple(parts(2)),
        }
    }
}

impl fmt::Display for Shape {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Num => "num",
            Self::Bool => "bool",
            Self::Unit => "unit",
            Self::String => "string",
            Self::Char => "char",
            Self::Float => "float",
            Self::Box => "box",
            Self::Vector => "vector",
            Self::Fun(1) => "fun",
            Self::Nil => "nil",
            Self::Cons => "cons",
            Self::Tuple(width) => return write!(out, "(tuple {width})"),
            Self::Fun(arity) => return write!(out, "(fun {arity})"),
        })
    }
}
