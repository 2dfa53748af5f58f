//! Definitional equivalence of untyped λ-terms (Harper 2011, §19.1), by e-graph.
//!
//! It is undecidable (Corollary 19.4), so there are three answers, and none is a guess.

mod print;
mod proof;
mod read;
mod search;
mod terms;

use egg::Id;
use workbench_kernel::{Fault, Name, Program};

use print::Vocabulary;
use search::{Finding, Search};
use terms::Terms;

/// egg explains by native recursion, as deep as a term is. Only the part that is used takes memory.
const STACK_BYTES: usize = 512 << 20;

/// What each of the two searches may spend. Time is not among them, so answers repeat.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    /// β steps.
    pub steps: usize,
    /// New nodes, counting a shared part once.
    pub nodes: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self { steps: 10_000, nodes: 200_000 }
    }
}

impl Limits {
    /// The most nodes in all the terms passed through, written out.
    fn nodes_passed(self) -> usize {
        self.nodes.saturating_mul(50)
    }
}

/// How to print a term.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// `(lambda (x) (f x))`
    Sexp,
    /// `λx. f x`
    Lambda,
}

/// A term of one [`Problem`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Term(Id);

/// Which way a β step goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// The term before reduces to this one.
    Reduce,
    /// This term reduces to the one before.
    Expand,
}

/// Whether two terms are equivalent.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Answer {
    /// They are. These steps, each of which has been checked, lead from the first to the second.
    Equivalent(Vec<(Direction, Term)>),
    /// They have these distinct normal forms.
    Different([Term; 2]),
    /// Neither was shown within the limits.
    Unknown,
}

/// Terms that can be compared with each other.
#[derive(Default)]
pub struct Problem {
    terms: Terms,
    definitions: Vec<(Name, Id)>,
}

impl Problem {
    /// Adds the term of a program that has only the forms of `lambda`. It may have free variables.
    pub fn read(&mut self, program: &Program) -> Result<Term, Fault> {
        read::term(program, &mut self.terms, &mut self.definitions).map(Term)
    }

    /// Decides whether `left ≡ right`, if that can be done within the limits.
    pub fn decide(&mut self, left: Term, right: Term, limits: Limits) -> Result<Answer, Fault> {
        std::thread::scope(|scope| {
            let worker = std::thread::Builder::new().stack_size(STACK_BYTES);
            let worker = worker.spawn_scoped(scope, || decide(&mut self.terms, [left.0, right.0], limits));
            let worker = worker.map_err(|error| Fault::error(format!("cannot start the search: {error}")))?;
            worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        })
    }

    /// A printer of this problem's terms. If it `abbreviates`, it writes a defined λ as its name.
    pub fn printer(&self, notation: Notation, abbreviates: bool) -> impl Fn(Term) -> String {
        let vocabulary = Vocabulary::new(self.terms.free_variables(), &self.definitions, &self.terms);
        move |term| vocabulary.print(&self.terms, term.0, notation, abbreviates)
    }
}

fn decide(terms: &mut Terms, sides: [Id; 2], limits: Limits) -> Result<Answer, Fault> {
    let strategies: [fn(Search) -> Option<Finding>; 2] = [|search| search.reduce(), |search| search.saturate()];
    for strategy in strategies {
        match strategy(Search::new(terms, sides, limits)) {
            Some(Finding::NormalForms(forms)) => return Ok(Answer::Different(forms.map(Term))),
            Some(Finding::Equivalent(explanation)) if let Some(chain) = proof::chain(terms, &explanation, limits) => {
                let directions = proof::check(terms, &chain, sides, limits)?;
                return Ok(Answer::Equivalent(
                    directions.into_iter().zip(chain.into_iter().skip(1).map(Term)).collect(),
                ));
            }
            _ => {}
        }
    }
    Ok(Answer::Unknown)
}
