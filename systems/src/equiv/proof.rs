//! From egg's explanation to a chain of whole terms, each one β step from the last.

use std::rc::Rc;

use egg::{Explanation, Id, Language, TreeTerm};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use workbench_kernel::{Fault, descend};

use super::terms::{Node, Terms};
use super::{Direction, Limits};

type Tree = Rc<TreeTerm<Node>>;

/// The terms that the explanation passes through, with its detours cut out; `None` past the limits.
pub(super) fn chain(terms: &mut Terms, explanation: &Explanation<Node>, limits: Limits) -> Option<Vec<Id>> {
    terms.allow(limits.nodes.saturating_mul(4));
    let mut flattener = Flattener { terms, done: FxHashMap::default(), room: limits.nodes_passed() };
    flattener.sequence(&explanation.explanation_trees)
}

/// Checks a chain from one side to the other without trusting the e-graph, and says which way each
/// step goes.
pub(super) fn check(terms: &mut Terms, chain: &[Id], sides: [Id; 2], limits: Limits) -> Result<Vec<Direction>, Fault> {
    let direction = |pair: &[Id]| {
        let mut is_step = |from, to| {
            terms.allow(limits.nodes);
            terms.is_step(from, to)
        };
        let reduces = is_step(pair[0], pair[1]).then_some(Direction::Reduce);
        reduces.or_else(|| is_step(pair[1], pair[0]).then_some(Direction::Expand))
    };
    let directions = chain.windows(2).map(direction).collect::<Option<_>>();
    let joins_the_sides = [chain.first(), chain.last()] == sides.each_ref().map(Some);
    directions.filter(|_| joins_the_sides).ok_or_else(|| Fault::error("the e-graph gave a proof that does not check"))
}

struct Flattener<'a> {
    terms: &'a mut Terms,
    /// An explanation shares its parts.
    done: FxHashMap<*const TreeTerm<Node>, Rc<[Id]>>,
    /// How many more terms may be listed.
    room: usize,
}

impl Flattener<'_> {
    fn sequence(&mut self, trees: &[Tree]) -> Option<Vec<Id>> {
        let mut chain = IndexSet::<Id, FxBuildHasher>::default();
        for tree in trees {
            let terms = self.tree(tree)?;
            self.room = self.room.checked_sub(terms.len())?;
            for &term in terms.iter() {
                let (first_visit, _) = chain.insert_full(term);
                chain.truncate(first_visit + 1);
            }
        }
        Some(chain.into_iter().collect())
    }

    /// Takes the children through their chains, from left to right.
    fn tree(&mut self, tree: &Tree) -> Option<Rc<[Id]>> {
        if let Some(chain) = self.done.get(&Rc::as_ptr(tree)) {
            return Some(chain.clone());
        }
        let children = tree.child_proofs.iter().map(|child| descend(|| self.sequence(child)));
        let children: Vec<Vec<Id>> = children.collect::<Option<_>>()?;
        let mut node = tree.node.clone();
        node.children_mut().iter_mut().zip(&children).for_each(|(child, chain)| *child = chain[0]);
        let mut chain = vec![self.terms.make(node.clone())?];
        for (position, steps) in children.iter().enumerate() {
            for &step in &steps[1..] {
                node.children_mut()[position] = step;
                // A λ keeps the name of its variable from step to step.
                chain.push(self.terms.make_named(node.clone(), self.terms.facts(chain[0]).hint.clone())?);
            }
        }
        Some(self.done.entry(Rc::as_ptr(tree)).or_insert(chain.into()).clone())
    }
}
