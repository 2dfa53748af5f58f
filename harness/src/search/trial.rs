//! One generated program under one system.

use workbench_kernel::{Budget, Outcome, Program, System, Verdict, World};

use crate::guard_outcome;

/// What a generated program may spend. One that ends at all ends well within it.
pub fn budget() -> Budget {
    let mut budget = Budget::default().with_fuel(2_000);
    (budget.memory, budget.output) = (16 << 20, 64 << 10);
    budget
}

/// Checks and runs a generated program.
pub fn run(system: &dyn System, program: &Program) -> Outcome {
    guard_outcome(|| system.run(program, &mut World::new(budget())))
}

/// Checks it only.
pub fn check(system: &dyn System, program: &Program) -> Outcome {
    guard_outcome(|| system.check(program))
}

/// Whether the program passed the static check and its run ended within the budget.
pub(crate) fn ran(outcome: &Outcome) -> bool {
    matches!(outcome.verdict, Verdict::Accepted | Verdict::Failed | Verdict::Stuck)
}

/// Whether the outcome is the system's own judgement, and so can be compared with another.
pub(crate) fn is_decided(outcome: &Outcome) -> bool {
    let is_cut = outcome.value.as_ref().is_some_and(|value| value.ends_with('…'));
    (ran(outcome) || outcome.verdict == Verdict::Rejected) && !is_cut
}
