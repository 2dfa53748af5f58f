//! Types. Parts are shared, and bound variables are numbered, so `==` is equality up to renaming.

mod binding;
mod matching;
mod node;
mod print;
mod shape;

use std::hash::{Hash, Hasher};
use std::mem::discriminant;

use rustc_hash::FxHashSet;

pub use node::{Part, Parts, Scope, Signature, Variants};
pub(crate) use print::Abbreviated;
pub use shape::Shape;

use crate::deep::descend;
use crate::{Fault, Kind, Name, limits};
use node::{Naming, Node, Summary};

/// A type of the shared language. Cloning is cheap.
#[derive(Clone)]
#[non_exhaustive]
pub enum Type {
    /// `Int`
    Int,
    /// `Bool`
    Bool,
    /// `Unit`
    Unit,
    /// `String`
    String,
    /// `Char`
    Char,
    /// `Float`
    Float,
    /// `Dyn`
    Dyn,
    /// `Clsfd`
    Clsfd,
    /// `(T ... -> T)`
    Fun(Signature),
    /// `(Tuple T ...)`, with one part at least.
    Tuple(Parts),
    /// `(Ref T)`
    Ref(Part),
    /// `(Vect T)`
    Vect(Part),
    /// `(MRef T)`
    MRef(Part),
    /// `(MVect T)`
    MVect(Part),
    /// `(Sum [l T] ...)`
    Sum(Variants),
    /// `(Mu X T)`: iso-recursive.
    Mu(Scope),
    /// `(Rec X T)`: equi-recursive.
    Rec(Scope),
    /// `(Forall X T)`
    Forall(Scope),
    /// `(Exists X T)`
    Exists(Scope),
    /// `(Sym T U)`: two parts.
    Sym(Parts),
    /// `(Class T)`
    Class(Part),
    /// `(F T)`: two parts, a functional pattern variable and its argument.
    Apply(Parts),
    /// What a functional pattern variable stands for. It cannot be written.
    Operator(Scope),
    /// A variable that the type itself does not bind.
    Var(Name),
    /// The variable of an enclosing [`Scope`], the innermost being 0.
    Bound(u32),
}

impl Type {
    /// `(params ... -> result)`
    pub fn function(params: impl IntoIterator<Item = Type>, result: Type) -> Self {
        Self::Fun(Signature(Node::new(params.into_iter().chain([result]).collect(), Naming::None)))
    }

    /// `(Tuple parts ...)`, which is `Unit` when there are none.
    pub fn tuple(parts: impl IntoIterator<Item = Type>) -> Self {
        let parts: Vec<Type> = parts.into_iter().collect();
        if parts.is_empty() { Self::Unit } else { Self::Tuple(parts.into()) }
    }

    /// `(Sum [label type] ...)`. The labels must differ.
    pub fn sum(variants: impl IntoIterator<Item = (Name, Type)>) -> Self {
        Self::Sum(Variants::new(variants.into_iter().collect()))
    }

    /// The types directly inside this one. A function's result comes after its parameters.
    pub fn parts(&self) -> &[Type] {
        self.node().map_or(&[], Node::parts)
    }

    /// Whether the two have the same outermost constructor, with the same arity and labels.
    pub fn same_constructor(&self, other: &Type) -> bool {
        match (self, other) {
            (Self::Var(left), Self::Var(right)) => left == right,
            (Self::Bound(left), Self::Bound(right)) => left == right,
            (Self::Sum(left), Self::Sum(right)) => left.sorted_labels() == right.sorted_labels(),
            _ => discriminant(self) == discriminant(other) && self.parts().len() == other.parts().len(),
        }
    }

    /// This type's constructor around other parts, as many as [`parts`](Self::parts) gives.
    pub fn with_parts(&self, parts: Vec<Type>) -> Type {
        let Some(node) = self.node() else { return self.clone() };
        let node = node.with_parts(parts);
        match self {
            Self::Fun(_) => Self::Fun(Signature(node)),
            Self::Tuple(_) => Self::Tuple(Parts(node)),
            Self::Sym(_) => Self::Sym(Parts(node)),
            Self::Apply(_) => Self::Apply(Parts(node)),
            Self::Ref(_) => Self::Ref(Part(node)),
            Self::Vect(_) => Self::Vect(Part(node)),
            Self::MRef(_) => Self::MRef(Part(node)),
            Self::MVect(_) => Self::MVect(Part(node)),
            Self::Class(_) => Self::Class(Part(node)),
            Self::Sum(_) => Self::Sum(Variants(node)),
            Self::Mu(_) => Self::Mu(Scope(node)),
            Self::Rec(_) => Self::Rec(Scope(node)),
            Self::Forall(_) => Self::Forall(Scope(node)),
            Self::Exists(_) => Self::Exists(Scope(node)),
            _ => Self::Operator(Scope(node)),
        }
    }

    /// This type's constructor around the image of each part.
    pub fn map_parts(&self, image: impl FnMut(&Type) -> Type) -> Type {
        descend(|| self.with_parts(self.parts().iter().map(image).collect()))
    }

    /// Whether the two have the same constructor, and `related` holds part by part.
    pub fn all_parts(&self, other: &Type, mut related: impl FnMut(&Type, &Type) -> bool) -> bool {
        let mut pairs = self.parts().iter().zip(other.parts());
        self.same_constructor(other) && descend(|| pairs.all(|(left, right)| related(left, right)))
    }

    /// Combines two types with the same constructor, part by part.
    pub fn zip_parts(&self, other: &Type, mut combine: impl FnMut(&Type, &Type) -> Option<Type>) -> Option<Type> {
        if !self.same_constructor(other) {
            return None;
        }
        let pairs = self.parts().iter().zip(other.parts());
        let parts = descend(|| pairs.map(|(left, right)| combine(left, right)).collect::<Option<_>>())?;
        Some(self.with_parts(parts))
    }

    /// Whether `Dyn` occurs in the type.
    pub fn mentions_dyn(&self) -> bool {
        self.summary().has_dyn
    }

    /// How many constructors the type has when written out, up to `u32::MAX`.
    pub fn size(&self) -> u32 {
        self.summary().size
    }

    /// The type, unless it has grown past [`limits::TYPE_SIZE`].
    #[doc(hidden)]
    pub fn within_limit(self) -> Result<Type, Fault> {
        if self.size() <= limits::TYPE_SIZE {
            return Ok(self);
        }
        let message = format!("a type has grown past the limit of {} constructors", limits::TYPE_SIZE);
        Err(Fault::timeout(Kind::Memory, message))
    }

    fn node(&self) -> Option<&Node> {
        match self {
            Self::Fun(Signature(node))
            | Self::Tuple(Parts(node))
            | Self::Sym(Parts(node))
            | Self::Apply(Parts(node))
            | Self::Ref(Part(node))
            | Self::Vect(Part(node))
            | Self::MRef(Part(node))
            | Self::MVect(Part(node))
            | Self::Class(Part(node))
            | Self::Sum(Variants(node))
            | Self::Mu(Scope(node))
            | Self::Rec(Scope(node))
            | Self::Forall(Scope(node))
            | Self::Exists(Scope(node))
            | Self::Operator(Scope(node)) => Some(node),
            _ => None,
        }
    }

    fn summary(&self) -> Summary {
        self.node().map_or_else(|| Summary::of_leaf(self), Node::summary)
    }
}

impl PartialEq for Type {
    fn eq(&self, other: &Type) -> bool {
        self.equals(other, &mut FxHashSet::default())
    }
}

impl Type {
    /// `compared` holds the large pairs met already. Unfolding nested `Rec`s shares them exponentially often.
    fn equals(&self, other: &Type, compared: &mut FxHashSet<[usize; 2]>) -> bool {
        const LARGE: u32 = 256;
        match (self.node(), other.node()) {
            (Some(left), Some(right)) if left.address() != right.address() => {
                left.summary().hash == right.summary().hash
                    && (self.size() > LARGE && !compared.insert([left.address(), right.address()])
                        || self.all_parts(other, |left, right| left.equals(right, compared)))
            }
            _ => self.same_constructor(other),
        }
    }
}

impl Eq for Type {}

impl Hash for Type {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        discriminant(self).hash(hasher);
        match self {
            Self::Var(name) => name.hash(hasher),
            Self::Bound(index) => index.hash(hasher),
            _ => self.node().map(|node| node.summary().hash).hash(hasher),
        }
    }
}
