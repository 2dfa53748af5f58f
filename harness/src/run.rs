//! The parallel run. Results come back in the order of the programs, whatever the number of workers.

use std::sync::Arc;

use rayon::prelude::*;
use workbench_kernel::{Budget, Outcome, Row, System, World};

use crate::{Entry, Loaded, guard_outcome};

/// A worker takes at most this many programs at once, so that slow neighbours are shared out.
const BATCH: usize = 16;

/// What each cell may spend.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Budgets {
    /// What holds where neither the user nor a header says otherwise.
    pub usual: Budget,
    /// The fuel that the user asked for. It beats a `fuel` header.
    pub fuel: Option<u64>,
}

impl Budgets {
    /// The budget for one of this program's cells.
    pub fn of(&self, loaded: &Loaded) -> Budget {
        self.usual.with_fuel(self.fuel.or(loaded.headers.fuel).unwrap_or(self.usual.fuel))
    }
}

/// Loads each program on a worker and hands it to `work`. Its tree is dropped as soon as `work` is done with it.
pub fn map_programs<T: Send>(entries: &[Entry], work: impl Fn(&Loaded) -> T + Sync) -> Vec<T> {
    let batch = (entries.len() / 1000).clamp(1, BATCH);
    entries.par_iter().with_max_len(batch).map(|entry| work(&entry.load())).collect()
}

impl Loaded {
    /// One cell.
    pub fn run(&self, system: &dyn System, budgets: &Budgets) -> Outcome {
        match &self.program {
            Ok(program) => guard_outcome(|| {
                system.run(program, &mut World::new(budgets.of(self)).with_input(self.input.as_bytes()))
            }),
            Err(unreadable) => Outcome::clone(unreadable),
        }
    }

    /// The program's row. Idle workers share its cells.
    pub fn row(&self, systems: &[Arc<dyn System>], budgets: &Budgets) -> Row {
        let cell = |system: &Arc<dyn System>| (system.about().name.clone(), self.run(system.as_ref(), budgets));
        let results = match systems {
            [only] => [cell(only)].into(),
            _ => systems.par_iter().map(cell).collect::<Vec<_>>().into_iter().collect(),
        };
        Row { name: self.name.clone(), path: self.path.clone(), title: self.headers.title.clone(), results }
    }
}
