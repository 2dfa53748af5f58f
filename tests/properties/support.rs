//! Runs a property over generated programs, and shrinks the first that breaks it.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use rayon::prelude::*;
use workbench_harness::generate::{Forms, Generator, shrink};
use workbench_kernel::{Outcome, Program, Registry, System, Verdict};

static REGISTRY: LazyLock<Registry> = LazyLock::new(workbench_systems::registry);

pub const BLAME_CALCULI: [&str; 4] = ["lazy-d", "lazy-ud", "eager-d", "eager-ud"];

pub fn system(name: &str) -> &'static dyn System {
    &**REGISTRY.get(name).unwrap()
}

pub fn systems() -> impl Iterator<Item = &'static dyn System> {
    REGISTRY.all().map(|system| &**system)
}

fn setting(name: &str) -> u64 {
    std::env::var(name).map_or(1, |value| value.parse().unwrap())
}

pub fn generator(forms: Forms) -> Generator {
    Generator::new(forms, setting("PROPERTY_SEED"))
}

/// How often each verdict was reached.
pub struct Reached {
    what: String,
    verdicts: BTreeMap<Verdict, u64>,
}

impl Reached {
    /// Asserts that at least this share of the programs, in percent, had the verdict.
    #[track_caller]
    pub fn often(&self, verdict: Verdict, percent: u64) -> &Self {
        let (count, total) = (self.verdicts.get(&verdict).copied().unwrap_or(0), self.verdicts.values().sum::<u64>());
        assert!(100 * count >= percent * total, "{}: too few are {verdict}: {:?}", self.what, self.verdicts);
        self
    }
}

/// The property gives the verdict that it saw, or what is wrong.
pub fn for_all(
    what: &str,
    generator: &Generator,
    count: u64,
    property: impl Fn(&Program) -> Result<Verdict, String> + Sync,
) -> Reached {
    let judge = |index| property(&generator.program(index)).map_err(|_| index);
    let results: Vec<_> = (0..count * setting("PROPERTY_SCALE")).into_par_iter().map(judge).collect();
    let mut verdicts = BTreeMap::new();
    for result in results {
        let verdict = result.unwrap_or_else(|index| {
            let small = shrink(&generator.program(index), |program| property(program).is_err());
            panic!("{what}, program {index}:\n{}\n{}", small.source().text(), property(&small).unwrap_err())
        });
        *verdicts.entry(verdict).or_default() += 1;
    }
    Reached { what: what.into(), verdicts }
}

/// The two outcomes look the same through `view`, unless one ran out of a budget.
pub fn same<T: PartialEq>(left: &Outcome, right: &Outcome, view: impl Fn(&Outcome) -> T) -> Result<Verdict, String> {
    match () {
        () if left.verdict == Verdict::Timeout || right.verdict == Verdict::Timeout => Ok(Verdict::Timeout),
        () if view(left) == view(right) => Ok(left.verdict),
        () => Err(format!("{left:?}\n{right:?}")),
    }
}

/// Verdict, kind, value and output.
pub fn behaviour(outcome: &Outcome) -> impl PartialEq + use<> {
    (outcome.verdict, outcome.kind, outcome.value.clone(), outcome.output.clone())
}

/// The same, with blame and location.
pub fn behaviour_and_blame(outcome: &Outcome) -> impl PartialEq + use<> {
    (behaviour(outcome), outcome.blame.clone(), outcome.location)
}
