//! What compound types hold: shared parts, with a summary that spares most traversals.

use std::hash::BuildHasher;
use std::ops::Deref;
use std::sync::Arc;

use rustc_hash::FxBuildHasher;

use super::Type;
use crate::Name;
use crate::deep::descend;

#[derive(Clone)]
pub(super) struct Node(Arc<Contents>);

struct Contents {
    parts: Vec<Type>,
    naming: Naming,
    summary: Summary,
}

#[derive(Clone)]
pub(super) enum Naming {
    None,
    /// The name that a bound variable was written with.
    Binder(Name),
    /// A sum's parts are in the order of `sorted`, so that the written order does not matter.
    Labels {
        sorted: Arc<[Name]>,
        written: Arc<[Name]>,
    },
}

#[derive(Clone, Copy)]
pub(super) struct Summary {
    pub hash: u64,
    pub size: u32,
    /// How many enclosing binders the type refers to.
    pub reach: u32,
    pub has_dyn: bool,
    pub has_var: bool,
}

impl Summary {
    pub fn of_leaf(leaf: &Type) -> Self {
        Self {
            hash: 0,
            size: 1,
            reach: if let Type::Bound(index) = leaf { index + 1 } else { 0 },
            has_dyn: matches!(leaf, Type::Dyn),
            has_var: matches!(leaf, Type::Var(_)),
        }
    }
}

impl Node {
    pub fn new(parts: Vec<Type>, naming: Naming) -> Self {
        let mut summary = Summary { hash: FxBuildHasher.hash_one(&parts), ..Summary::of_leaf(&Type::Unit) };
        for part in parts.iter().map(Type::summary) {
            summary.size = summary.size.saturating_add(part.size);
            summary.reach = summary.reach.max(part.reach);
            summary.has_dyn |= part.has_dyn;
            summary.has_var |= part.has_var;
        }
        if matches!(naming, Naming::Binder(_)) {
            summary.reach = summary.reach.saturating_sub(1);
        }
        Self(Arc::new(Contents { parts, naming, summary }))
    }

    pub fn with_parts(&self, parts: Vec<Type>) -> Self {
        assert_eq!(parts.len(), self.parts().len(), "a constructor keeps its arity");
        Self::new(parts, self.0.naming.clone())
    }

    pub fn parts(&self) -> &[Type] {
        &self.0.parts
    }

    pub fn summary(&self) -> Summary {
        self.0.summary
    }

    pub fn address(&self) -> usize {
        Arc::as_ptr(&self.0).addr()
    }

    pub fn binder(&self) -> Option<&Name> {
        if let Naming::Binder(name) = &self.0.naming { Some(name) } else { None }
    }
}

impl Drop for Contents {
    fn drop(&mut self) {
        descend(|| self.parts.clear());
    }
}

/// The parameters and the result of a function type.
#[derive(Clone)]
pub struct Signature(pub(super) Node);

impl Signature {
    /// The parameters' types.
    pub fn params(&self) -> &[Type] {
        &self.0.parts()[..self.0.parts().len() - 1]
    }

    /// The result's type.
    pub fn result(&self) -> &Type {
        &self.0.parts()[self.params().len()]
    }
}

/// The one type inside a constructor such as `Ref`.
#[derive(Clone)]
pub struct Part(pub(super) Node);

impl From<Type> for Part {
    fn from(part: Type) -> Self {
        Self(Node::new(vec![part], Naming::None))
    }
}

impl Deref for Part {
    type Target = Type;

    fn deref(&self) -> &Type {
        &self.0.parts()[0]
    }
}

/// The types inside a constructor such as `Tuple`.
#[derive(Clone)]
pub struct Parts(pub(super) Node);

impl From<Vec<Type>> for Parts {
    fn from(parts: Vec<Type>) -> Self {
        Self(Node::new(parts, Naming::None))
    }
}

impl Deref for Parts {
    type Target = [Type];

    fn deref(&self) -> &[Type] {
        self.0.parts()
    }
}

/// The labelled summands of a sum type.
#[derive(Clone)]
pub struct Variants(pub(super) Node);

impl Variants {
    pub(super) fn new(mut variants: Vec<(Name, Type)>) -> Self {
        let written = variants.iter().map(|(label, _)| label.clone()).collect();
        variants.sort_by(|left, right| left.0.cmp(&right.0));
        let (sorted, parts): (Vec<Name>, _) = variants.into_iter().unzip();
        Self(Node::new(parts, Naming::Labels { sorted: sorted.into(), written }))
    }

    /// The type of the summand with this label.
    pub fn get(&self, label: &str) -> Option<&Type> {
        let index = self.sorted_labels().binary_search_by(|other| other.as_str().cmp(label));
        Some(&self.0.parts()[index.ok()?])
    }

    /// The summands, in the order written.
    pub fn iter(&self) -> impl Iterator<Item = (&Name, &Type)> {
        self.labels().1.iter().filter_map(|label| Some((label, self.get(label)?)))
    }

    pub(super) fn sorted_labels(&self) -> &[Name] {
        self.labels().0
    }

    fn labels(&self) -> (&[Name], &[Name]) {
        match &self.0.0.naming {
            Naming::Labels { sorted, written } => (sorted, written),
            _ => (&[], &[]),
        }
    }
}

/// A type under a binder, whose variable is [`Type::Bound`]`(0)` in it.
#[derive(Clone)]
pub struct Scope(pub(super) Node);

impl Scope {
    /// A scope around a body whose variable is already numbered. `name` is only for printing.
    pub fn new(name: Name, body: Type) -> Self {
        Self(Node::new(vec![body], Naming::Binder(name)))
    }

    /// The name that the variable was written with.
    pub fn name(&self) -> &str {
        self.0.binder().map_or("X", Name::as_str)
    }

    /// The body, with its variable numbered.
    pub fn body(&self) -> &Type {
        &self.0.parts()[0]
    }
}
