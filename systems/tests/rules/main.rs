//! Small programs whose results are worked out from each system's rules.

mod blame;
mod classes;
mod core_forms;
mod declarative;
mod limits;
mod machine;
mod ml;
mod traces;
mod typecase;
mod untyped;

use workbench_kernel::{Budget, Detail, Explanation, Outcome, Program, Source, Verdict, World};
use workbench_systems::registry;

fn parse(text: &str) -> Program {
    Program::parse(&Source::new(text)).unwrap_or_else(|fault| panic!("{fault}"))
}

fn run_within(system: &str, text: &str, budget: Budget) -> Outcome {
    registry().get(system).expect(system).run(&parse(text), &mut World::new(budget))
}

fn run(system: &str, text: &str) -> Outcome {
    run_within(system, text, Budget::default())
}

fn explain(system: &str, text: &str) -> Explanation {
    registry().get(system).expect(system).explain(&parse(text), "", Budget::default(), Detail::default())
}

/// The value; or the verdict, its kind and what is blamed.
fn summary(outcome: &Outcome) -> String {
    let (verdict, kind) = (Some(outcome.verdict.name()), outcome.kind.map(|kind| kind.name()));
    let words: Vec<&str> = [verdict, kind, outcome.blame.as_deref()].into_iter().flatten().collect();
    outcome.value.clone().unwrap_or_else(|| words.join(" "))
}

/// Each of `systems` gives each program its result, on the machine and on the stepper.
#[track_caller]
fn expect(systems: &str, cases: &[(&str, &str)]) {
    for system in systems.split(' ') {
        for (text, expected) in cases {
            let explanation = explain(system, text);
            let outcome = &explanation.outcome;
            assert_eq!(summary(outcome), *expected, "{system} on {text}: {:?}", outcome.message);
            if let Some(trace) = explanation.trace.filter(|trace| trace.end.verdict != Verdict::Timeout) {
                assert_eq!(summary(&trace.end), *expected, "{system}'s stepper on {text}");
            }
        }
    }
}
