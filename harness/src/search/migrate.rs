//! One program at every degree of precision, from its own annotations to `Dyn` everywhere.

use std::collections::BTreeMap;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError};

use indexmap::IndexMap;
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use workbench_kernel::text::abridge;
use workbench_kernel::{Location, Name, Outcome, System, Verdict};

use super::lattice::{LOST, Loosenings};
use super::{Breakdown, Heading, Progress};
use crate::{Budgets, Loaded};

/// The most rows of the table. Neighbouring degrees share a row if there are more.
const MOST_DEGREES: usize = 12;

/// The result of [`migrate`].
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Migration {
    /// What was searched.
    #[serde(flatten)]
    pub heading: Heading,
    /// The program's name.
    pub name: String,
    /// How many ways there are of loosening it, if the number has 64 bits.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub possible: Option<u64>,
    /// How many were tried.
    pub tried: u64,
    /// How many of those some system ran to an end.
    pub exercised: u64,
    /// The annotations that are not `Dyn` already, in the order written.
    pub annotations: Vec<Site>,
    /// The results, from the most precise programs to the least.
    pub degrees: Vec<Degree>,
    /// The first loosening on which a system gave `error`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub first_error: Option<Breakdown>,
    runs: Vec<Run>,
}

/// One annotation, and what it does.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Site {
    /// Where it is written.
    pub location: Location,
    /// The type written.
    #[serde(rename = "type")]
    pub ty: String,
    /// Its part of a run's `kept`.
    digits: Range<usize>,
    /// What making it `Dyn` does, under each system where it does something.
    pub effects: IndexMap<Name, Effect>,
}

/// What making one annotation `Dyn` does under one system.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Effect {
    /// The results before and after, for the first two programs tried that differ only here and disagree.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub change: Option<[String; 2]>,
    /// How many more checks the program as written performs, if its result stays the same.
    pub checks: i64,
}

/// The programs that keep some number of type constructors.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Degree {
    /// The fewest constructors kept, and the most.
    pub precision: [usize; 2],
    /// How many programs were tried.
    pub programs: u64,
    /// How they fared, by system.
    pub results: IndexMap<Name, Fared>,
}

/// How some programs fared under one system.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Fared {
    /// How many had each verdict.
    pub verdicts: BTreeMap<Verdict, u64>,
    /// The fewest, the median and the most checks performed, among those that ran to an end.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub checks: Option<[u64; 3]>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Run {
    index: u64,
    /// The program's mask.
    kept: String,
    results: IndexMap<Name, Cell>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Cell {
    verdict: Verdict,
    /// The value and the output, with a hash for what is cut; or else the verdict.
    result: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    checks: Option<u64>,
}

impl Cell {
    fn of(Outcome { verdict, value, output, checks, .. }: Outcome) -> Self {
        let mut result = match value.filter(|_| verdict == Verdict::Accepted) {
            Some(value) if output.is_empty() => value,
            Some(value) => format!("{value} » {output:?}"),
            None => verdict.name().into(),
        };
        if result.len() > 48 {
            let hash: String = Sha256::digest(&result)[..6].iter().map(|byte| format!("{byte:02x}")).collect();
            result = format!("{}#{hash}", abridge(&result, 32));
        }
        Self { verdict, result, checks }
    }

    fn ran(&self) -> bool {
        matches!(self.verdict, Verdict::Accepted | Verdict::Failed | Verdict::Stuck)
    }

    fn is_decided(&self) -> bool {
        self.ran() || self.verdict == Verdict::Rejected
    }
}

/// Runs the loosenings of `loaded`'s program under each system. `progress` counts them.
pub fn migrate(
    loaded: &Loaded,
    Loosenings { program, plan, lattice, masks }: &Loosenings,
    systems: &[Arc<dyn System>],
    budgets: &Budgets,
    progress: Progress,
) -> Migration {
    let first_error = Mutex::new(None);
    let run = |index: u64| {
        let mask = &masks[index as usize];
        let unreadable = || Outcome::error("with its types written out, the program is past a limit").into();
        let loosened = Loaded { program: lattice.apply(program, mask).ok_or_else(unreadable), ..loaded.clone() };
        let (results, shown) = (loosened.row(systems, budgets).results, loosened.program.as_ref().unwrap_or(program));
        if let Some(breakdown) = results.iter().find_map(|(name, cell)| Breakdown::of(name, shown, cell)) {
            let mut first = first_error.lock().unwrap_or_else(PoisonError::into_inner);
            *first = Breakdown::first([first.take(), Some(breakdown.at(index))]);
        }
        let results = results.into_iter().map(|(name, cell)| (name, Cell::of(cell)));
        let run = Run { index, kept: String::from_utf8_lossy(mask).into(), results: results.collect() };
        progress();
        run
    };
    let sites = lattice.sites.iter().map(|(annotation, digits)| Site {
        location: program.source().locate(annotation.span),
        ty: annotation.ty.brief(),
        digits: digits.clone(),
        effects: IndexMap::new(),
    });
    let systems: Vec<&dyn System> = systems.iter().map(|system| &**system).collect();
    let job = (&loaded.name, program.source().text(), &loaded.input);
    let migration = Migration {
        heading: Heading::new("migrate", &systems, plan, job, budgets),
        name: loaded.name.clone(),
        possible: lattice.count(),
        tried: 0,
        exercised: 0,
        annotations: sites.collect(),
        degrees: Vec::new(),
        runs: plan.share(masks.len() as u64).collect::<Vec<_>>().into_par_iter().map(run).collect(),
        first_error: first_error.into_inner().unwrap_or_else(PoisonError::into_inner),
    };
    migration.summarised()
}

impl Migration {
    pub(super) fn join(mut self, others: Vec<Self>) -> Self {
        for other in others {
            self.first_error = Breakdown::first([self.first_error, other.first_error]);
            self.runs.extend(other.runs);
        }
        self.runs.sort_by_key(|run| run.index);
        self.summarised()
    }

    /// How many type constructors the program as written has.
    pub fn precision(&self) -> usize {
        self.annotations.last().map_or(0, |site| site.digits.end)
    }

    /// Works out all but the runs from the runs.
    fn summarised(mut self) -> Self {
        self.tried = self.runs.len() as u64;
        self.exercised = self.runs.iter().filter(|run| run.results.values().any(Cell::ran)).count() as u64;
        self.degrees = self.by_degree();
        let effects = self.effects();
        self.annotations.iter_mut().zip(effects).for_each(|(site, effects)| site.effects = effects);
        self
    }

    /// The program as written and the one with `Dyn` everywhere each have a row of their own.
    fn by_degree(&self) -> Vec<Degree> {
        let (top, mut rows) = (self.precision(), BTreeMap::<usize, Vec<(usize, &Run)>>::new());
        for run in &self.runs {
            let kept = run.kept.bytes().filter(|&digit| digit != LOST).count();
            let row = match kept {
                _ if kept == 0 || kept >= top || top < MOST_DEGREES => kept,
                _ => 1 + (kept - 1) * (MOST_DEGREES - 2) / (top - 1),
            };
            rows.entry(row).or_default().push((kept, run));
        }
        let degree = |runs: Vec<(usize, &Run)>| Degree {
            precision: runs.iter().fold([usize::MAX, 0], |[least, most], &(kept, _)| [least.min(kept), most.max(kept)]),
            programs: runs.len() as u64,
            results: (self.heading.systems.iter())
                .map(|name| (name.clone(), fared(runs.iter().filter_map(|(_, run)| run.results.get(name)))))
                .collect(),
        };
        rows.into_values().rev().map(degree).collect()
    }

    fn effects(&self) -> Vec<IndexMap<Name, Effect>> {
        // A run's key is the sum of a hash for each annotation not lost, so a neighbour's key is one subtraction away.
        let hash = |run: &Run, site: &Site| match run.kept.get(site.digits.clone()) {
            Some(digits) if digits.bytes().any(|digit| digit != LOST) => {
                u128::from(BuildHasherDefault::<DefaultHasher>::default().hash_one((site.digits.start, digits)))
            }
            _ => 0,
        };
        let keys: Vec<u128> =
            self.runs.iter().map(|run| self.annotations.iter().map(|site| hash(run, site)).sum()).collect();
        let by_key: FxHashMap<u128, &Run> = keys.iter().copied().zip(&self.runs).collect();
        let effects_of = |site: &Site| {
            let neighbours = self.runs.iter().zip(&keys).filter_map(|(run, key)| {
                by_key
                    .get(&(key - hash(run, site)))
                    .filter(|looser| looser.index != run.index)
                    .map(|looser| (run, *looser))
            });
            let neighbours: Vec<(&Run, &Run)> = neighbours.collect();
            let systems = self.heading.systems.iter();
            systems.filter_map(|name| Some((name.clone(), effect(&neighbours, name)?))).collect()
        };
        self.annotations.par_iter().map(effects_of).collect()
    }
}

fn fared<'a>(cells: impl Iterator<Item = &'a Cell>) -> Fared {
    let (mut verdicts, mut checks) = (BTreeMap::new(), Vec::new());
    for cell in cells {
        *verdicts.entry(cell.verdict).or_default() += 1;
        checks.extend(cell.checks.filter(|_| cell.ran()));
    }
    checks.sort_unstable();
    Fared { verdicts, checks: checks.last().map(|&most| [checks[0], checks[checks.len() / 2], most]) }
}

/// `neighbours` are the pairs of runs that differ only in that the second has lost one annotation.
fn effect(neighbours: &[(&Run, &Run)], system: &Name) -> Option<Effect> {
    let cells = neighbours.iter().filter_map(|(precise, looser)| {
        let (before, after) = (precise.results.get(system)?, looser.results.get(system)?);
        (before.is_decided() && after.is_decided()).then_some((precise.index, before, after))
    });
    let change = cells.clone().find(|(_, before, after)| before.result != after.result);
    let as_written = cells.take(1).find(|(index, before, after)| *index == 0 && before.result == after.result);
    let checks =
        as_written.and_then(|(_, before, after)| after.checks?.checked_signed_diff(before.checks?)).unwrap_or(0);
    let change = change.map(|(_, before, after)| [before.result.clone(), after.result.clone()]);
    (change.is_some() || checks != 0).then_some(Effect { change, checks })
}
