//! The e-graph of terms. β (19.3f) merges classes; egg supplies the rest of rules 19.3, which make
//! equivalence a congruence.
//!
//! Bound variables are numbered, so a contraction holds under any λs, and is made on whole terms,
//! so each merge is one step that a reader can follow.

use std::collections::VecDeque;

use egg::{EGraph, Explanation, Id, Language};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use workbench_kernel::descend;

use super::Limits;
use super::terms::{Node, Terms};

/// How many times every redex in the e-graph is contracted.
const ROUNDS: usize = 30;

/// What a search found.
pub(super) enum Finding {
    Equivalent(Explanation<Node>),
    NormalForms([Id; 2]),
}

pub(super) struct Search<'a> {
    terms: &'a mut Terms,
    sides: [Id; 2],
    egraph: EGraph<Node, ()>,
    /// The e-graph's own id for each term in it.
    ids: IndexMap<Id, Id, FxBuildHasher>,
    /// What is left of the limits.
    steps: usize,
    nodes_passed: usize,
}

impl<'a> Search<'a> {
    pub fn new(terms: &'a mut Terms, sides: [Id; 2], limits: Limits) -> Self {
        terms.allow(limits.nodes);
        let egraph = EGraph::default().with_explanations_enabled().without_explanation_length_optimization();
        let (steps, nodes_passed) = (limits.steps, limits.nodes_passed());
        let mut search = Self { terms, sides, egraph, ids: IndexMap::default(), steps, nodes_passed };
        sides.into_iter().for_each(|side| _ = search.add(side));
        search
    }

    /// Reduces the two sides in normal order, by turns, until they meet or are both normal.
    pub fn reduce(mut self) -> Option<Finding> {
        let mut moving = VecDeque::from(self.sides);
        let mut seen: FxHashSet<Id> = self.sides.into_iter().collect();
        // A side stops at a term that has been seen: it has met the other, or is going round in a circle.
        while let Some(term) = moving.pop_front().filter(|_| self.class(self.sides[0]) != self.class(self.sides[1])) {
            if !self.terms.facts(term).is_normal
                && let Some(next) = self.terms.step(term)
                && self.merge(term, next).is_some()
                && seen.insert(next)
            {
                moving.push_back(next);
            }
        }
        self.finding()
    }

    /// Contracts every redex, round after round. This finds the equations of terms whose head
    /// never stops reducing.
    pub fn saturate(mut self) -> Option<Finding> {
        for _ in 0..ROUNDS {
            if self.have_met() || self.round() != Some(true) {
                break;
            }
        }
        self.finding()
    }

    /// Applies each class that holds a λ to its operands, taking the smallest term of each class.
    /// Says whether anything was merged, unless a limit was reached.
    fn round(&mut self) -> Option<bool> {
        let (any, lambdas) =
            (self.smallest(|_| true), self.smallest(|term| matches!(self.terms.node(term), Node::Lambda(_))));
        let mut redexes: Vec<[Id; 2]> = Vec::new();
        for &term in self.ids.keys() {
            if let Node::Apply([operator, operand]) = *self.terms.node(term)
                && let Some(&lambda) = lambdas.get(&self.class(operator))
            {
                redexes.push([lambda, any[&self.class(operand)]]);
            }
        }
        redexes.sort_by_key(|parts| (parts.iter().map(|&part| self.terms.facts(part).size).max(), *parts));
        redexes.dedup();
        let mut has_merged = false;
        for parts in redexes {
            let redex = self.terms.make(Node::Apply(parts))?;
            let contractum = self.terms.contract(redex)?;
            has_merged |= self.merge(redex, contractum)?;
        }
        Some(has_merged)
    }

    /// The smallest wanted term of each class.
    fn smallest(&self, is_wanted: impl Fn(Id) -> bool) -> FxHashMap<Id, Id> {
        let mut smallest = FxHashMap::default();
        for &term in self.ids.keys().filter(|&&term| is_wanted(term)) {
            let best = smallest.entry(self.class(term)).or_insert(term);
            if self.terms.facts(term).size < self.terms.facts(*best).size {
                *best = term;
            }
        }
        smallest
    }

    /// Records a β step. Says whether it was news, unless a limit was reached.
    fn merge(&mut self, from: Id, to: Id) -> Option<bool> {
        self.nodes_passed = self.nodes_passed.checked_sub(self.terms.facts(to).size)?;
        self.steps.checked_sub(1)?;
        let (from, to) = (self.add(from), self.add(to));
        let is_news = self.egraph.union_trusted(from, to, "β");
        self.steps -= usize::from(is_news);
        Some(is_news)
    }

    fn add(&mut self, term: Id) -> Id {
        if let Some(&id) = self.ids.get(&term) {
            return id;
        }
        let node = self.terms.node(term).clone().map_children(|child| descend(|| self.add(child)));
        let id = self.egraph.add_uncanonical(node);
        self.ids.insert(term, id);
        id
    }

    fn class(&self, term: Id) -> Id {
        self.egraph.find(self.ids[&term])
    }

    fn have_met(&mut self) -> bool {
        self.egraph.rebuild();
        self.class(self.sides[0]) == self.class(self.sides[1])
    }

    /// Normal forms that differ are not equivalent, by the Church–Rosser theorem.
    fn finding(mut self) -> Option<Finding> {
        if self.have_met() {
            let [left, right] = self.sides.map(|side| self.ids[&side]);
            return Some(Finding::Equivalent(self.egraph.explain_id_equivalence(left, right)));
        }
        let normal = self.smallest(|term| self.terms.facts(term).is_normal);
        let [left, right] = self.sides.map(|side| normal.get(&self.class(side)).copied());
        Some(Finding::NormalForms([left?, right?]))
    }
}
