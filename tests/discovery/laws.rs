//! The known faults of the systems, and no others.

use std::sync::Arc;

use workbench_harness::search::{Finding, Law, LawCell, Plan, References, Status, laws};
use workbench_kernel::{About, Outcome, Program, System, Verdict, World};
use workbench_systems::gradual::vary;

use crate::bugs::CovariantReferences;
use crate::system;

fn cell(law: Law, subject: Arc<dyn System>, count: u64) -> LawCell {
    let (typed, untyped) = (system("static"), system("dyn"));
    let references = References { typed: Some(&*typed), untyped: Some(&*untyped) };
    laws(&[law], &[subject], references, &Plan::new(1, count), &|| ()).laws[0].results[0].clone()
}

fn counter_example(law: Law, subject: Arc<dyn System>) -> Finding {
    cell(law, subject, 2_000).tally.found.unwrap_or_else(|| panic!("{law:?} held"))
}

#[test]
fn gradual_breaks_both_guarantees_through_invariant_references() {
    for law in [Law::StaticGuarantee, Law::DynamicGuarantee] {
        let found = counter_example(law, system("gradual"));
        assert!(found.program.contains("box") && found.variant.unwrap().contains("Dyn"), "{}", found.program);
        assert!(found.size <= 10, "{}", found.program);
    }
}

#[test]
fn quasi_static_accepts_a_fully_annotated_ill_typed_program() {
    let found = counter_example(Law::EqualsTyped, system("quasi-static"));
    assert_eq!(found.results["static"].verdict, Verdict::Rejected);
    assert_ne!(found.results["quasi-static"].verdict, Verdict::Rejected);
}

#[test]
fn erasure_returns_values_of_the_wrong_type_and_transient_does_inside_tuples() {
    assert!(counter_example(Law::ValueFits, system("erasure")).size <= 5);
    assert!(counter_example(Law::ValueFits, system("transient")).program.contains("tuple"));
}

#[test]
fn covariant_references_get_stuck() {
    let covariant = vary(About::new("covariant", "references are covariant", ""), CovariantReferences);
    let found = counter_example(Law::NeverStuck, Arc::new(covariant));
    assert!(found.results["covariant"].verdict == Verdict::Stuck && found.program.contains("box"), "{}", found.witness);
}

#[test]
fn the_blame_calculus_keeps_every_law() {
    for law in Law::ALL {
        let cell = cell(law, system("lazy-ud"), 100);
        assert!(cell.status == Status::Held && cell.tally.exercised >= 10, "{law:?}: {cell:?}");
    }
}

#[test]
fn a_law_does_not_apply_to_a_system_that_lacks_what_it_speaks_of() {
    for (law, name) in [
        (Law::StaticGuarantee, "static"),
        (Law::DynamicGuarantee, "ml"),
        (Law::EmbedsUntyped, "typecase"),
        (Law::EqualsTyped, "dyn"),
        (Law::ValueFits, "lambda"),
        (Law::BlameSafety, "erasure"),
    ] {
        assert_eq!(cell(law, system(name), 10).status, Status::DoesNotApply, "{law:?}, {name}");
    }
}

/// Passes every program, and then does this.
struct Always(About, fn() -> Outcome);

impl System for Always {
    fn about(&self) -> &About {
        &self.0
    }

    fn run(&self, _: &Program, _: &mut World) -> Outcome {
        self.1()
    }
}

#[test]
fn a_system_that_never_answers_has_not_kept_a_law() {
    let always = |answer| cell(Law::NeverStuck, Arc::new(Always(About::new("mine", "", ""), answer)), 50);
    let (slow, broken) = (always(|| Outcome::new(Verdict::Timeout)), always(|| panic!("broken")));
    assert_eq!((slow.status, slow.tally.errors), (Status::Untested, 0));
    assert_eq!((broken.status, broken.tally.tried), (Status::Untested, 0));
    assert!(broken.tally.first_error.unwrap().message.contains("broken"));
}
