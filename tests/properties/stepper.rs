//! The machine against the reference stepper.

use workbench_harness::generate::{Dialect, Forms};
use workbench_harness::search::trial::{budget, run};
use workbench_kernel::Verdict::{self, *};
use workbench_kernel::{Detail, Program, System};

use crate::support::*;

fn agreement(system: &dyn System, program: &Program) -> Result<Verdict, String> {
    // The stepper is slow on a program that never ends, and there would be nothing to compare.
    if run(system, program).verdict == Timeout {
        return Ok(Timeout);
    }
    let mut detail = Detail::default();
    (detail.steps, detail.judgements, detail.stepper_fuel) = (0, 0, 1_000);
    let explanation = system.explain(program, "", budget(), detail);
    match explanation.trace {
        _ if explanation.outcome.verdict == Stuck => Err(format!("{:?}", explanation.outcome)),
        Some(trace) => same(&explanation.outcome, &trace.end, behaviour_and_blame),
        None if matches!(explanation.outcome.verdict, Accepted | Failed) => Err("it ran, and has no trace".into()),
        None => Ok(explanation.outcome.verdict),
    }
}

#[test]
fn the_machine_and_the_stepper_agree() {
    for system in systems() {
        for_all(&system.about().name, &generator(Forms::of(&[system])), 60, |program| agreement(system, program))
            .often(Accepted, 20);
    }
}

#[test]
fn composing_casts_changes_neither_the_result_nor_the_blame() {
    for name in BLAME_CALCULI {
        let chains = generator(Forms::of(&[system(name)])).in_dialect(Dialect::Casts).with_slips(70);
        for_all(name, &chains, 150, |program| agreement(system(name), program)).often(Accepted, 30).often(Failed, 15);
    }
}
