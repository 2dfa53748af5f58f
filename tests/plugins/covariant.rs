//! The Rust example.

use workbench::{Budget, Detail, Outcome, Program, Source, Verdict, World};

#[expect(dead_code, reason = "its `main` is run by `.ci/plugins`")]
#[path = "../../examples/covariant_references.rs"]
mod example;

const COUNTER_EXAMPLE: &str = include_str!("../../corpus/siek-taha/ref-aliasing.wb");

fn run(system: &str, text: &str) -> Outcome {
    let program = Program::parse(&Source::new(text)).unwrap();
    example::registry().get(system).unwrap().run(&program, &mut World::new(Budget::default()))
}

#[test]
fn the_papers_counter_example_is_stuck() {
    assert_eq!(run("gradual", COUNTER_EXAMPLE).verdict, Verdict::Rejected);
    assert_eq!(run("covariant", COUNTER_EXAMPLE).verdict, Verdict::Stuck);
}

#[test]
fn the_new_rule_holds_inside_other_types_and_changes_nothing_else() {
    let inside = "(ann (lambda ([r : (Ref Int)]) 0) ((Ref Dyn) -> Int))";
    assert_eq!(run("gradual", inside).verdict, Verdict::Rejected);
    assert_eq!(run("covariant", inside).verdict, Verdict::Accepted);
    for text in ["(ann (box 1) (Ref Bool))", "((lambda (x) (succ x)) #t)", "(unbox (box 1))"] {
        assert_eq!(run("covariant", text), run("gradual", text));
    }
}

#[test]
fn a_variation_is_explained_like_the_original() {
    let program = Program::parse(&Source::new(COUNTER_EXAMPLE)).unwrap();
    let registry = example::registry();
    let explanation = registry.get("covariant").unwrap().explain(&program, "", Budget::default(), Detail::default());
    assert!(explanation.derivations[0].holds);
    let trace = explanation.trace.unwrap();
    assert!(trace.steps.iter().any(|step| step.rule == "ECSTR"));
    assert_eq!(trace.end.verdict, Verdict::Stuck);
}
