//! λN and HOP: cases worked out from the rules, and the paper's theorems on generated terms.
//!
//! `PROPERTY_SCALE=1000 PROPERTY_SEED=7 cargo test --release -p workbench-systems --test hop` tries many more.

mod confluence;
mod explanations;
mod generator;
mod limits;
mod properties;
mod running;
mod types;

use std::sync::LazyLock;

use workbench_kernel::{Budget, Detail, Explanation, Outcome, Program, Registry, Source, System, World};

fn system(name: &str) -> &'static dyn System {
    static REGISTRY: LazyLock<Registry> = LazyLock::new(workbench_systems::registry);
    &**REGISTRY.get(name).unwrap()
}

fn parse(text: &str) -> Program {
    Program::parse(&Source::new(text)).unwrap_or_else(|fault| panic!("{fault}: {text}"))
}

fn run_within(name: &str, text: &str, budget: Budget) -> Outcome {
    system(name).run(&parse(text), &mut World::new(budget))
}

fn run(name: &str, text: &str) -> Outcome {
    run_within(name, text, Budget::default().with_fuel(5_000))
}

fn explain(name: &str, text: &str) -> Explanation {
    let mut detail = Detail::default();
    detail.stepper_fuel = 1_000;
    system(name).explain(&parse(text), "", Budget::default().with_fuel(5_000), detail)
}

/// The value; or else the verdict, and the kind if there is one.
fn cell(outcome: &Outcome) -> String {
    match (&outcome.value, outcome.kind) {
        (Some(value), _) => value.clone(),
        (None, Some(kind)) => format!("{} {kind}", outcome.verdict),
        (None, None) => outcome.verdict.to_string(),
    }
}

const ERR: &str = "failed unbound";
const OMEGA: &str = "((lambda (x) (x x)) (lambda (x) (x x)))";
