//! Writes generated programs to a folder.

use std::fs;
use std::path::Path;
use std::sync::Arc;

use indexmap::IndexMap;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use workbench_kernel::{Name, System, Verdict};

use super::{Breakdown, Heading, Plan, Progress, trial};
use crate::Budgets;
use crate::generate::{Enumeration, Forms, Generator, read};

/// What kind of programs to write.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Recipe {
    /// About how many characters a random program has.
    pub size: usize,
    /// The share of random programs, in percent, that may have slips.
    pub slips: usize,
    /// Whether to start with every program of as many sizes as fit.
    pub enumerate: bool,
}

/// The result of [`generate`].
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Generated {
    /// Whose forms were used.
    #[serde(flatten)]
    pub heading: Heading,
    /// What kind of programs they are.
    pub recipe: Recipe,
    /// How many were written.
    pub tried: u64,
    /// How many pass some system's check.
    pub exercised: u64,
    /// How many pass each system's check.
    pub checked: IndexMap<Name, u64>,
    /// How many checks gave `error`.
    pub errors: u64,
    /// The first of those, or the probe after which a system was left out.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub first_error: Option<Breakdown>,
}

/// Writes the plan's programs into `folder`, as `sSEED-NUMBER.wb`. `progress` counts them.
pub fn generate(
    folder: &Path,
    systems: &[Arc<dyn System>],
    recipe: Recipe,
    plan: &Plan,
    progress: Progress,
) -> Result<Generated, String> {
    let systems: Vec<&dyn System> = systems.iter().map(|system| &**system).collect();
    let broken: Vec<_> = systems.iter().map(|system| Breakdown::on_every_probe(*system)).collect();
    let working: Vec<_> =
        systems.iter().zip(&broken).filter(|(_, broken)| broken.is_none()).map(|(it, _)| *it).collect();
    let forms = Forms::of(if working.is_empty() { &systems } else { &working });
    let small = Enumeration::new(&forms, if recipe.enumerate { plan.count } else { 0 });
    let random = Generator::new(forms.clone(), plan.seed).with_slips(recipe.slips);
    let none = Generated {
        heading: Heading::new("generate", &systems, plan, (recipe, forms), &Budgets::default()),
        recipe,
        tried: 0,
        exercised: 0,
        errors: 0,
        first_error: Breakdown::first(broken.clone()),
        checked: systems.iter().map(|system| (system.about().name.clone(), 0)).collect(),
    };
    fs::create_dir_all(folder).map_err(|error| format!("cannot make the folder `{}`: {error}", folder.display()))?;
    let write = |mut sum: Generated, index: u64| {
        let enumerated = small.program(index).and_then(|text| read(&text));
        let program = enumerated.unwrap_or_else(|| random.program_of_length(index - small.count(), recipe.size));
        let path = folder.join(format!("s{}-{index:06}.wb", plan.seed));
        fs::write(&path, format!("{}\n", program.source().text()))
            .map_err(|error| format!("cannot write `{}`: {error}", path.display()))?;
        let mut is_exercised = false;
        for system in &working {
            let (name, outcome) = (&system.about().name, trial::check(*system, &program));
            if let Some(breakdown) = Breakdown::of(name, &program, &outcome) {
                sum.errors += 1;
                sum.first_error = Breakdown::first([sum.first_error, Some(breakdown.at(index))]);
            } else if outcome.verdict == Verdict::Accepted {
                sum.checked[name] += 1;
                is_exercised = true;
            }
        }
        (sum.tried, sum.exercised) = (sum.tried + 1, sum.exercised + u64::from(is_exercised));
        progress();
        Ok(sum)
    };
    let sums = plan.share(plan.count).par_bridge().try_fold(|| none.clone(), write);
    sums.try_reduce(|| none.clone(), |left, right| Ok(left.plus(right)))
}

impl Generated {
    pub(super) fn plus(mut self, other: Self) -> Self {
        let own = [&mut self.tried, &mut self.exercised, &mut self.errors].into_iter().chain(self.checked.values_mut());
        let added = [other.tried, other.exercised, other.errors].into_iter().chain(other.checked.into_values());
        own.zip(added).for_each(|(own, added)| *own = own.saturating_add(added));
        Self { first_error: Breakdown::first([self.first_error, other.first_error]), ..self }
    }
}
