//! Check elimination (Harper 2011, §21.2): a `dyn` or `hybrid` program, as a `hybrid` program that
//! does the same with fewer tags and checks.
//!
//! `explicit` writes out the tags and checks of `dyn`. Then `algebra` cancels them in an e-graph,
//! and `retype` gives variables and functions the types that `flow` finds, until neither has
//! more to do.

mod algebra;
mod effects;
mod explicit;
mod flow;
mod names;
mod reaching;
mod retype;
mod rule;
mod share;
mod tails;

use std::collections::BTreeMap;

use workbench_kernel::syntax::{Form, Item};
use workbench_kernel::{Calculus, Fault, Notebook, Program, Source};

use crate::{dynamic, hybrid};
use names::Names;
pub use rule::Rule;

/// The most expressions in a program to optimize.
pub const MOST_EXPRESSIONS: usize = 100_000;
/// The most times that types are changed. Each time can show the way to another.
const ROUNDS: usize = 12;

/// The system whose meaning a program has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// `dyn`: tags and checks are implicit.
    Dyn,
    /// `hybrid`: they are written.
    Hybrid,
}

impl Dialect {
    /// `dyn`, unless the program has a form that only `hybrid` reads, or has types that it accepts.
    pub fn of(program: &Program) -> Self {
        let mut has_types = program.items().iter().any(|item| item.annotations().next().is_some());
        program.walk(|expr| expr.form().for_each_annotation(|_| has_types = true));
        let only_hybrid_reads = Self::Dyn.admit(program).is_err() && Self::Hybrid.admit(program).is_ok();
        if only_hybrid_reads || (has_types && Self::Hybrid.check(program).is_ok()) { Self::Hybrid } else { Self::Dyn }
    }

    /// The name of the system.
    pub fn name(self) -> &'static str {
        match self {
            Self::Dyn => "dyn",
            Self::Hybrid => "hybrid",
        }
    }

    fn calculus(self) -> Box<dyn Calculus> {
        match self {
            Self::Dyn => Box::new(dynamic::system()),
            Self::Hybrid => Box::new(hybrid::system()),
        }
    }

    fn admit(self, program: &Program) -> Result<(), Fault> {
        self.calculus().description().admit(program)
    }

    fn check(self, program: &Program) -> Result<(), Fault> {
        self.admit(program)?;
        self.calculus().elaborate(program, &mut Notebook::default()).map(drop)
    }
}

/// How many tags and checks a program has in its text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Written {
    /// Its `tag`s.
    pub tags: usize,
    /// Its `untag`s.
    pub checks: usize,
}

impl Written {
    /// Counts them.
    fn of(program: &Program) -> Self {
        let mut written = Self::default();
        program.walk(|expr| match expr.form() {
            Form::Tag(..) => written.tags += 1,
            Form::Untag(..) => written.checks += 1,
            _ => {}
        });
        written
    }
}

/// An optimized program, and how it came about.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Optimized {
    /// The `hybrid` program. Its source is its printed text.
    pub program: Program,
    /// The rewrites used, and how often.
    pub rewrites: BTreeMap<Rule, usize>,
    /// What the original has, once its tags and checks are written out.
    pub before: Written,
    /// What the result has.
    pub after: Written,
}

/// The rewrites made so far.
#[derive(Default)]
struct Log(BTreeMap<Rule, usize>);

impl Log {
    fn note(&mut self, rule: Rule) {
        *self.0.entry(rule).or_default() += 1;
    }
}

/// Optimizes a program that `dialect` accepts. Within its budgets, the result has the same verdict,
/// kind of failure, value and output.
pub fn optimize(program: &Program, dialect: Dialect) -> Result<Optimized, Fault> {
    refuse_if_huge(program)?;
    dialect.check(program)?;
    let explicit = if dialect == Dialect::Dyn { explicit::translate(program)? } else { program.clone() };
    let (mut items, mut log) = (explicit.items().to_vec(), Log::default());
    let mut names = Names::make_unique(&mut items);
    algebra::simplify(&mut items, &mut log);
    for _ in 0..ROUNDS {
        if !retype::retype(&mut items, &mut names, &mut log) {
            break;
        }
        algebra::simplify(&mut items, &mut log);
    }
    share::share_checks(&mut items, &mut names, &mut log);
    names.restore(&mut items);
    let program = read_back(&explicit, items)?;
    Ok(Optimized { before: Written::of(&explicit), after: Written::of(&program), program, rewrites: log.0 })
}

fn refuse_if_huge(program: &Program) -> Result<(), Fault> {
    let mut size = 0;
    program.walk(|_| size += 1);
    if size <= MOST_EXPRESSIONS {
        return Ok(());
    }
    Err(Fault::error(format!("the program has {size} expressions, and `optimize` takes at most {MOST_EXPRESSIONS}")))
}

/// The result as its user will meet it: printed, read and checked.
fn read_back(original: &Program, items: Vec<Item>) -> Result<Program, Fault> {
    let text = Program::new(original.source().clone(), items).abbreviating(original.abbreviations().to_vec());
    let program = Program::parse(&Source::new(text.to_string()))
        .map_err(|fault| Fault::error(format!("with its tags and checks written out, {fault}")))?;
    Dialect::Hybrid.check(&program).map_err(|fault| Fault::error(format!("`hybrid` refuses the result: {fault}")))?;
    Ok(program)
}
