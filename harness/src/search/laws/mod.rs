//! The table of laws against systems.

mod fits;
mod statements;
mod subject;

use std::sync::Arc;

use indexmap::IndexMap;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use workbench_kernel::{Name, Program, System};

pub use statements::Law;

use super::scan::scan;
use super::{Breakdown, Heading, Plan, Progress, Tally};
use crate::Budgets;
use subject::Subject;

/// The two ends of the spectrum, with which some laws compare a system. Without one, its law does not apply.
#[derive(Clone, Copy)]
pub struct References<'a> {
    /// A simply typed system.
    pub typed: Option<&'a dyn System>,
    /// A dynamically typed system.
    pub untyped: Option<&'a dyn System>,
}

/// The result of [`laws`].
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Laws {
    /// What was searched. The count is for each cell.
    #[serde(flatten)]
    pub heading: Heading,
    /// The rows.
    pub laws: Vec<LawRow>,
}

/// One law under every system.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct LawRow {
    /// The law's short name.
    pub name: String,
    /// What it says.
    pub statement: String,
    /// The cells, by system.
    pub results: IndexMap<Name, LawCell>,
}

/// One law under one system.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct LawCell {
    /// What came of it.
    pub status: Status,
    /// Why the law does not apply.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub why: Option<String>,
    /// The search for a counter-example.
    #[serde(flatten)]
    pub tally: Tally,
}

/// What came of testing a law.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Status {
    /// It held on every program that exercised it, and there was one.
    Held,
    /// There is a counter-example.
    Broken,
    /// No program exercised it.
    Untested,
    /// The system lacks what the law speaks of.
    DoesNotApply,
}

impl LawCell {
    pub(super) fn new(why: Option<String>, tally: Tally) -> Self {
        let status = match tally {
            _ if why.is_some() => Status::DoesNotApply,
            Tally { found: Some(_), .. } => Status::Broken,
            Tally { exercised: 0, .. } => Status::Untested,
            _ => Status::Held,
        };
        Self { status, why, tally }
    }
}

/// Tests each system against each law. `progress` counts cells.
pub fn laws(
    laws: &[Law],
    systems: &[Arc<dyn System>],
    references: References,
    plan: &Plan,
    progress: Progress,
) -> Laws {
    let systems: Vec<&dyn System> = systems.iter().map(|system| &**system).collect();
    let probe = |system| Breakdown::on_every_probe(system).map_or_else(|| Ok(Subject::probe(system, references)), Err);
    let subjects: Vec<Result<Subject, Breakdown>> = systems.par_iter().copied().map(probe).collect();
    let cell = |law: Law, name: &Name, subject: &Result<Subject, Breakdown>| {
        let cell = match subject.as_ref().map(|subject| (subject, law.programs(subject, plan))) {
            Err(breakdown) => LawCell::new(None, Tally::stopped_by(breakdown.clone())),
            Ok((_, Err(why))) => LawCell::new(Some(why.into()), Tally::default()),
            Ok((subject, Ok(programs))) => {
                let question = |program: &Program| law.test(subject, program).unwrap_or_else(|answer| answer);
                let title = format!("{name} breaks the law {}", law.name());
                LawCell::new(None, scan(plan, &programs, &title, &question, &|| ()))
            }
        };
        progress();
        (name.clone(), cell)
    };
    let row = |&law: &Law| {
        let cells: Vec<_> = systems
            .par_iter()
            .zip(&subjects)
            .map(|(system, subject)| cell(law, &system.about().name, subject))
            .collect();
        LawRow { name: law.name().into(), statement: law.statement(references), results: cells.into_iter().collect() }
    };
    let forms: Vec<_> = subjects.iter().map(|subject| subject.as_ref().ok().map(|it| &it.forms)).collect();
    let heading = Heading::new("laws", &systems, plan, (laws, forms), &Budgets::default());
    Laws { heading, laws: laws.iter().map(row).collect() }
}
