//! Terms with named variables, in either notation.

use egg::Id;
use rustc_hash::{FxHashMap, FxHashSet};
use workbench_kernel::{Name, Scopes, descend};

use super::Notation;
use super::terms::{Node, Terms};

/// The names that mean the same all through an answer.
pub(super) struct Vocabulary {
    /// No bound variable may take one of these.
    taken: FxHashSet<Name>,
    defined: FxHashMap<Id, Name>,
}

impl Vocabulary {
    /// Keeps the definitions of λs whose names have no other meaning on either side.
    pub fn new(free: impl Iterator<Item = Name>, definitions: &[(Name, Id)], terms: &Terms) -> Self {
        let mut meanings: FxHashMap<Name, Option<Id>> =
            free.chain(["lambda".into()]).map(|name| (name, None)).collect();
        for (name, term) in definitions {
            let meaning = meanings.entry(name.clone()).or_insert(Some(*term));
            *meaning = meaning.filter(|earlier| earlier == term);
        }
        let is_kept =
            |(name, term): &&(Name, Id)| meanings[name].is_some() && matches!(terms.node(*term), Node::Lambda(_));
        let defined = definitions.iter().rev().filter(is_kept).map(|(name, term)| (*term, name.clone())).collect();
        Self { taken: meanings.into_keys().collect(), defined }
    }

    /// `term`, with the names of definitions for its parts if `abbreviates`.
    pub fn print(&self, terms: &Terms, term: Id, notation: Notation, abbreviates: bool) -> String {
        let (bound, levels, out) = Default::default();
        let mut printer = Printer { terms, vocabulary: self, notation, abbreviates, bound, levels, out };
        printer.term(term, Position::Alone);
        printer.out
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Position {
    Alone,
    Operator,
    Operand,
}

struct Printer<'a> {
    terms: &'a Terms,
    vocabulary: &'a Vocabulary,
    notation: Notation,
    abbreviates: bool,
    /// The variables of the enclosing λs, the outermost first, and the position of each among them.
    bound: Vec<Name>,
    levels: Scopes<usize>,
    out: String,
}

impl Printer<'_> {
    fn term(&mut self, term: Id, position: Position) {
        let is_sexp = self.notation == Notation::Sexp;
        descend(|| match self.terms.node(term) {
            _ if self.abbreviates
                && let Some(name) = self.vocabulary.defined.get(&term) =>
            {
                self.out.push_str(name)
            }
            Node::Free(name) => self.out.push_str(name),
            Node::Bound(index) => self.out.push_str(&self.bound[self.bound.len() - 1 - index]),
            &Node::Lambda(body) => self.bracketed(is_sexp || position != Position::Alone, |printer| {
                let (name, level) = (printer.name_for(term), printer.bound.len());
                printer.out.extend(if is_sexp { ["lambda (", &name, ") "] } else { ["λ", &name, ". "] });
                printer.levels.bind(name.clone(), level);
                printer.bound.push(name);
                printer.term(body, Position::Alone);
                printer.bound.pop();
                printer.levels.leave(level);
            }),
            &Node::Apply([operator, operand]) => self.bracketed(is_sexp || position == Position::Operand, |printer| {
                printer.term(operator, Position::Operator);
                printer.out.push(' ');
                printer.term(operand, Position::Operand);
            }),
        });
    }

    fn bracketed(&mut self, is_needed: bool, inside: impl FnOnce(&mut Self)) {
        self.out.extend(is_needed.then_some('('));
        inside(self);
        self.out.extend(is_needed.then_some(')'));
    }

    /// The name that the λ's variable was written with, primed if it could capture another.
    fn name_for(&self, lambda: Id) -> Name {
        let (facts, level) = (self.terms.facts(lambda), self.bound.len());
        let could_capture = |name: &str| {
            self.vocabulary.taken.contains(name)
                || self.levels.get(name).is_some_and(|outer| level - outer <= facts.reach)
        };
        let mut name = facts.hint.to_string();
        while could_capture(&name) {
            name = if name.ends_with("''") { format!("{}{level}", name.trim_end_matches('\'')) } else { name + "'" };
        }
        name.into()
    }
}
