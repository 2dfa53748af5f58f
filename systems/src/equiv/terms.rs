//! λ-terms up to the names of bound variables, each stored once, and β-reduction on them.

use egg::{Id, define_language};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};
use workbench_kernel::{Name, descend};

define_language! {
    /// One layer of a term. In [`Terms`] its children are terms; in an e-graph they are classes.
    pub(super) enum Node {
        "λ" = Lambda(Id),
        "ap" = Apply([Id; 2]),
        // The variable of an enclosing λ, the innermost being 0.
        Bound(usize),
        Free(Name),
    }
}

/// The deepest that a term may get. It bounds the stack that egg needs to explain one.
pub(super) const DEEPEST: usize = 30_000;

/// What is known of a term without looking inside it.
#[derive(Clone)]
pub(super) struct Facts {
    /// How many nodes it has when written out.
    pub size: usize,
    pub depth: usize,
    /// How many enclosing λs it needs to bind its variables.
    pub reach: usize,
    pub is_normal: bool,
    /// For a λ, the name that its variable first had.
    pub hint: Name,
}

/// Every term made so far. An operation gives `None` when there is no room for its result.
#[derive(Default)]
pub(super) struct Terms {
    all: IndexMap<Node, Facts, FxBuildHasher>,
    room: usize,
}

impl Terms {
    /// Makes room for just this many more nodes.
    pub fn allow(&mut self, nodes: usize) {
        self.room = self.all.len().saturating_add(nodes);
    }

    pub fn node(&self, term: Id) -> &Node {
        self.all.get_index(term.into()).expect("a term is made before it is used").0
    }

    pub fn facts(&self, term: Id) -> &Facts {
        &self.all[usize::from(term)]
    }

    pub fn free_variables(&self) -> impl Iterator<Item = Name> {
        self.all.keys().filter_map(|node| if let Node::Free(name) = node { Some(name.clone()) } else { None })
    }

    pub fn make(&mut self, node: Node) -> Option<Id> {
        self.make_named(node, Name::new_static("x"))
    }

    pub fn make_named(&mut self, node: Node, hint: Name) -> Option<Id> {
        if let Some(index) = self.all.get_index_of(&node) {
            return Some(index.into());
        }
        let (size, depth, reach, is_normal) = match node {
            Node::Free(_) => (0, 0, 0, true),
            Node::Bound(index) => (0, 0, index + 1, true),
            Node::Lambda(body) => {
                let body = self.facts(body);
                (body.size, body.depth, body.reach.saturating_sub(1), body.is_normal)
            }
            Node::Apply(parts) => {
                let [left, right] = parts.map(|part| self.facts(part));
                let is_normal = left.is_normal && right.is_normal && !matches!(self.node(parts[0]), Node::Lambda(_));
                (
                    left.size.saturating_add(right.size),
                    left.depth.max(right.depth),
                    left.reach.max(right.reach),
                    is_normal,
                )
            }
        };
        let facts = Facts { size: size.saturating_add(1), depth: depth + 1, reach, is_normal, hint };
        (self.all.len() < self.room && depth < DEEPEST).then(|| self.all.insert_full(node, facts).0.into())
    }

    /// β: `(λx. u) v` gives `[v/x]u`. Any other term gives nothing.
    pub fn contract(&mut self, redex: Id) -> Option<Id> {
        let &Node::Apply([operator, operand]) = self.node(redex) else { return None };
        let &Node::Lambda(body) = self.node(operator) else { return None };
        self.replace(body, 0, &mut FxHashMap::default(), &|terms, index, depth| match index == depth {
            true => terms.shift(operand, depth),
            false => terms.make(Node::Bound(index - 1)),
        })
    }

    /// Contracts the leftmost outermost redex. Repeating this finds the normal form if there is one.
    pub fn step(&mut self, term: Id) -> Option<Id> {
        descend(|| match *self.node(term) {
            Node::Apply([operator, _]) if matches!(self.node(operator), Node::Lambda(_)) => self.contract(term),
            Node::Apply(mut parts) => {
                let side = usize::from(self.facts(parts[0]).is_normal);
                parts[side] = self.step(parts[side])?;
                self.make(Node::Apply(parts))
            }
            Node::Lambda(body) => {
                let body = self.step(body)?;
                self.make_named(Node::Lambda(body), self.facts(term).hint.clone())
            }
            Node::Bound(_) | Node::Free(_) => None,
        })
    }

    /// Whether contracting exactly one redex of `from` gives `to`.
    pub fn is_step(&mut self, from: Id, to: Id) -> bool {
        let inside = match (self.node(from), self.node(to)) {
            (&Node::Lambda(from), &Node::Lambda(to)) => Some((from, to)),
            (&Node::Apply([from, same]), &Node::Apply([to, other])) if same == other => Some((from, to)),
            (&Node::Apply([same, from]), &Node::Apply([other, to])) if same == other => Some((from, to)),
            _ => None,
        };
        inside.is_some_and(|(from, to)| descend(|| self.is_step(from, to))) || self.contract(from) == Some(to)
    }

    /// The term as it is written under `by` more λs.
    fn shift(&mut self, term: Id, by: usize) -> Option<Id> {
        self.replace(term, 0, &mut FxHashMap::default(), &|terms, index, _| terms.make(Node::Bound(index + by)))
    }

    /// Replaces each variable that is bound outside the `depth` λs passed so far.
    fn replace(
        &mut self,
        term: Id,
        depth: usize,
        done: &mut FxHashMap<(Id, usize), Id>,
        image: &dyn Fn(&mut Self, usize, usize) -> Option<Id>,
    ) -> Option<Id> {
        if self.facts(term).reach <= depth {
            return Some(term);
        }
        if let Some(&replaced) = done.get(&(term, depth)) {
            return Some(replaced);
        }
        let replaced = descend(|| match *self.node(term) {
            Node::Bound(index) => image(self, index, depth),
            Node::Lambda(body) => {
                let body = self.replace(body, depth + 1, done, image)?;
                self.make_named(Node::Lambda(body), self.facts(term).hint.clone())
            }
            Node::Apply([operator, operand]) => {
                let parts = [self.replace(operator, depth, done, image)?, self.replace(operand, depth, done, image)?];
                self.make(Node::Apply(parts))
            }
            Node::Free(_) => Some(term),
        })?;
        done.insert((term, depth), replaced);
        Some(replaced)
    }
}
