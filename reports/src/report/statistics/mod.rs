//! Everything that a report counts. Systems are known by their columns.

pub mod baseline;
pub mod order;

use std::cmp::Reverse;
use std::collections::BTreeMap;

use indexmap::IndexMap;
use workbench_kernel::Verdict;

use super::{Specimen, Study};

/// Whether the system judged the program at all.
fn is_judged(verdict: Verdict) -> bool {
    !matches!(verdict, Verdict::Unsupported | Verdict::Error)
}

/// Whether the verdict says for good whether the system accepts the program.
pub fn is_decided(verdict: Verdict) -> bool {
    is_judged(verdict) && verdict != Verdict::Timeout
}

/// How many of these programs have the verdict under the system.
pub fn total(programs: &[&Specimen], system: usize, verdict: Verdict) -> usize {
    programs.iter().filter(|program| program.verdict(system) == verdict).count()
}

/// The programs of each folder, by the folder's name.
pub fn folders(study: &Study) -> BTreeMap<&str, Vec<&Specimen>> {
    let mut folders = BTreeMap::<_, Vec<_>>::new();
    study.specimens.iter().for_each(|program| folders.entry(program.folder()).or_default().push(program));
    folders
}

/// The verdicts that some cell has, in the usual order.
pub fn verdicts_seen(study: &Study) -> Vec<Verdict> {
    let cells = || study.specimens.iter().flat_map(|program| program.row.results.values());
    Verdict::ALL.iter().copied().filter(|&verdict| cells().any(|cell| cell.verdict == verdict)).collect()
}

/// How far two systems agree.
#[derive(Clone, Copy)]
pub struct Agreement {
    /// The programs that both judge.
    pub shared: usize,
    /// Those of them on which the cells agree.
    pub agreed: usize,
}

impl Agreement {
    /// The agreement of every system with every system.
    pub fn of_all(study: &Study) -> Vec<Vec<Self>> {
        let systems = 0..study.systems.len();
        systems.clone().map(|a| systems.clone().map(|b| Self::of(study, a, b)).collect()).collect()
    }

    fn of(study: &Study, a: usize, b: usize) -> Self {
        let shared =
            study.specimens.iter().filter(|program| is_judged(program.verdict(a)) && is_judged(program.verdict(b)));
        let agreed = shared.clone().filter(|program| program.cell(a).agrees_with(program.cell(b)));
        Self { agreed: agreed.count(), shared: shared.count() }
    }

    /// Rounded down, so that 100 means every program. There is none if no program is shared.
    pub fn percent(self) -> Option<usize> {
        (self.agreed * 100).checked_div(self.shared)
    }
}

/// The programs that have the same verdict as each other under every system.
pub struct Pattern<'a> {
    pub verdicts: Vec<Verdict>,
    pub programs: usize,
    /// The first of the shortest.
    pub shortest: &'a Specimen,
}

/// Every pattern, the commonest first.
pub fn patterns(study: &Study) -> Vec<Pattern<'_>> {
    let mut groups = IndexMap::<Vec<Verdict>, (usize, &Specimen)>::new();
    for program in &study.specimens {
        let verdicts = program.row.results.values().map(|cell| cell.verdict).collect();
        let (programs, shortest) = groups.entry(verdicts).or_insert((0, program));
        *programs += 1;
        if program.size < shortest.size {
            *shortest = program;
        }
    }
    groups.sort_by_key(|_, &(programs, shortest)| (Reverse(programs), shortest.size));
    groups.into_iter().map(|(verdicts, (programs, shortest))| Pattern { verdicts, programs, shortest }).collect()
}
